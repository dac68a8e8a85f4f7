/** Items grouped by a whole-number key: those of key k are `items[first[k]]` up to, not including, `items[first[k + 1]]`. */

export interface Grouping {
  readonly first: Int32Array;
  readonly items: Int32Array;
}

/** Groups the indices of `keys`, in their order. */
export function groupByKey(keys: ArrayLike<number>, keyCount: number): Grouping {
  const first = new Int32Array(keyCount + 1);
  for (let item = 0; item < keys.length; item++) first[keys[item] + 1]++;
  for (let key = 0; key < keyCount; key++) first[key + 1] += first[key];
  const next = first.slice();
  const items = new Int32Array(keys.length);
  for (let item = 0; item < keys.length; item++) items[next[keys[item]]++] = item;
  return { first, items };
}

export function groupOf({ first, items }: Grouping, key: number): Int32Array {
  return items.subarray(first[key], first[key + 1]);
}

/** The items that share a key, in the order in which the keys first come. */
export function groupedBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return [...groups.values()];
}

/** Adds an item to the list under a key. */
export function addTo<Key, T>(lists: Map<Key, T[]>, key: Key, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
