/** Reads a figure off a cell's tables, between their points and beyond them along straight lines. */
import type { Table } from "../model/cells.js";

export function lookUp({ x, y, values }: Table, atX: number, atY: number): number {
  let i = 0;
  let j = 0;
  while (i + 2 < x.length && atX >= x[i + 1]) i++;
  while (j + 2 < y.length && atY >= y[j + 1]) j++;
  const near = i * y.length + j;
  const alongY = y.length > 1 ? (atY - y[j]) / (y[j + 1] - y[j]) : 0;
  const next = y.length > 1 ? 1 : 0;
  const low = values[near] + alongY * (values[near + next] - values[near]);
  if (x.length === 1) return low;
  const far = near + y.length;
  const high = values[far] + alongY * (values[far + next] - values[far]);
  return low + ((atX - x[i]) / (x[i + 1] - x[i])) * (high - low);
}

/** It is 0 without any table. */
export function worstIn(tables: readonly Table[], atX: number, atY: number): number {
  let worst = tables.length > 0 ? -Infinity : 0;
  for (let at = 0; at < tables.length; at++) worst = Math.max(worst, lookUp(tables[at], atX, atY));
  return worst;
}

/** The same for early timing. */
export function bestIn(tables: readonly Table[], atX: number, atY: number): number {
  let best = tables.length > 0 ? Infinity : 0;
  for (let at = 0; at < tables.length; at++) best = Math.min(best, lookUp(tables[at], atX, atY));
  return best;
}
