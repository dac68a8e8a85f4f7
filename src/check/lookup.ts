/** Finds things by their names. */
import { quote } from "../base/names.js";
import type { Design } from "../model/design.js";
import type { Floorplan, PlacedBlock } from "../model/floorplan.js";
import type { Violation } from "./violation.js";

export const pairKey = (driver: string, sink: string): string => JSON.stringify([driver, sink]);

export function byPair<T extends { driver: string; sink: string }>(entries: readonly T[] = []): Map<string, T> {
  return new Map(entries.map((entry) => [pairKey(entry.driver, entry.sink), entry]));
}

export function byName<T extends { name: string }>(entries: readonly T[]): Map<string, T> {
  return new Map(entries.map((entry) => [entry.name, entry]));
}

export const namesOf = (entries: readonly { name: string }[]): string[] => entries.map(({ name }) => name);

export function inDesignOrder(design: Design, floorplan: Floorplan): PlacedBlock[] {
  const placed = byName(floorplan.blocks);
  return design.blocks.flatMap(({ name }) => placed.get(name) ?? []);
}

/** Each wanted name must be placed once, and no other. `wantedAs` ends the message "x is not ...". */
export function* checkNames(
  wanted: readonly string[],
  placed: readonly string[],
  wantedAs: string,
): Generator<Violation> {
  const known = new Set(wanted);
  const missing = new Set(wanted);
  for (const name of placed) {
    if (missing.delete(name)) continue;
    yield { kind: "blocks", message: `${quote(name)} is ${known.has(name) ? "placed twice" : `not ${wantedAs}`}` };
  }
  for (const name of missing) yield { kind: "blocks", message: `${quote(name)} is not placed` };
}

/** Adds an item to the list that a map has for a key. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
