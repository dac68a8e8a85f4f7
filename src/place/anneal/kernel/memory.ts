/** Plain records in linear memory. An instance of the kernel serves one annealing run, so nothing is ever freed. */

export const VECTOR_BYTES = 16;

/** Zeroed memory, aligned for vectors. */
export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

/** The distance between neighbouring records of an array. */
export function strideOf<T>(): usize {
  return (offsetof<T>() + VECTOR_BYTES - 1) & ~(VECTOR_BYTES - 1);
}

/** The first of `count` records that lie side by side. */
export function allocateRecords<T>(count: i32): T {
  return changetype<T>(allocate(<usize>count * strideOf<T>()));
}

/** The record `count` places after this one. */
export function skip<T>(record: T, count: i32): T {
  return changetype<T>(changetype<usize>(record) + <usize>count * strideOf<T>());
}

/** The two ranges may overlap. */
export function copyRecords<T>(to: T, from: T, count: i32): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), <usize>count * strideOf<T>());
}
