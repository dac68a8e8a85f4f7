/** Plain objects with some of their keys left out. */

/** Only these keys, in this order. */
export function pick<T, Key extends keyof T>(values: T, keys: readonly Key[]): Pick<T, NoInfer<Key>> {
  return Object.fromEntries(keys.map((key) => [key, values[key]])) as Pick<T, Key>;
}

/** Without the keys whose value is undefined, which would overwrite others in a spread. */
export function definedOnly<T extends object>(values: T): T {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as T;
}
