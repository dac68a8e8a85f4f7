/** Small numeric helpers. */

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** Unlike `Math.max(...values)`, this takes any number of values. */
export function largest(values: Iterable<number>): number {
  let best = -Infinity;
  for (const value of values) best = Math.max(best, value);
  return best;
}

/** Unlike `Math.min(...values)`, this takes any number of values. */
export function smallest(values: Iterable<number>): number {
  let best = Infinity;
  for (const value of values) best = Math.min(best, value);
  return best;
}

/** Each value once, in ascending order. */
export function sortedDistinct(values: Iterable<number>): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** The first item with the lowest score, if there is any item. */
export function leastBy<T>(items: Iterable<T>, score: (item: T) => number): T | undefined {
  let best: T | undefined;
  let lowest = Infinity;
  for (const item of items) {
    const value = score(item);
    if (best === undefined || value < lowest) {
      best = item;
      lowest = value;
    }
  }
  return best;
}

/** 0, 1, ..., count - 1. The search calls this often, and `Array.from` is several times slower than the loop. */
export function indices(count: number): number[] {
  const all: number[] = [];
  for (let index = 0; index < count; index++) all.push(index);
  return all;
}

export function roundTo(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The least number with so many significant digits that is not below a positive `value`. */
export function roundUpTo(value: number, digits: number): number {
  const nearest = roundTo(value, digits);
  if (nearest >= value) return nearest;
  return roundTo(nearest + powerOfTen(Math.floor(Math.log10(value)) + 1 - digits), digits);
}

/** `base ** exponent` for a base of 0 or more. That operator rounds differently from Node 24 on, and these two do not. */
export function raised(base: number, exponent: number): number {
  return exponent === 0 ? 1 : exponent === 1 ? base : Math.exp(exponent * Math.log(base));
}

/** The point `share` of the way from `from` to `to`. */
export function mix(from: number, to: number, share: number): number {
  return from + share * (to - from);
}

/** The point `share` of the way from `from` to `to` on a logarithmic scale. */
export function geometric(from: number, to: number, share: number): number {
  return from * raised(to / from, share);
}

/** The last step from 1 to `limit` up to which the test holds, or 0. It is found by bisection. */
export function lastWhere(limit: number, holds: (step: number) => boolean): number {
  let low = 0;
  let high = limit;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (holds(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** For people to read: six significant digits, or all whole digits if there are more. */
export function formatNumber(value: number): string {
  return String(Math.abs(value) >= 1e6 ? Math.round(value) : roundTo(value, 6));
}

/** Exact, where `10 ** exponent` is off in the last digit on some engines. */
export function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}
