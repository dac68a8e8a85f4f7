/** Checks the domains and the rows, and finds the supply of each row. */
import type { Rect, Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { ChipPlacement, ChipRow } from "../../model/placed-chip.js";
import { closePairs, holds, overlaps } from "../boxes.js";
import type { Violation } from "../violation.js";

/** Rows on different supplies are at least so many row heights apart, in x or in y. */
const GAP_ROWS = 2;

export interface Row extends ChipRow, Rect {
  readonly supply: number;
}

export const rowName = ({ x, y }: Rect): string => `the row at (${x}, ${y})`;

export const isOnGrid = (offset: number, pitch: number, tolerance: number): boolean =>
  Math.abs(offset - pitch * Math.round(offset / pitch)) <= tolerance;

/** A row that crosses the border of a domain counts as that domain's. */
export function rowsOf({ rows, domains, coreSupply }: ChipPlacement, site: Size, tolerance: number): Row[] {
  return rows.map((row) => {
    const box = { ...row, width: row.sites * site.width, height: site.height };
    return { ...box, supply: domains.find((domain) => overlaps(domain, box, tolerance))?.supply ?? coreSupply };
  });
}

export function* checkChipDomains({ domains, die }: ChipPlacement, tolerance: number): Generator<Violation> {
  const fault = (message: string): Violation => ({ kind: "domain", message });
  const names = new Set<string>();
  for (const domain of domains) {
    if (names.has(domain.name)) yield fault(`two domains are called ${quote(domain.name)}`);
    names.add(domain.name);
    if (!holds({ x: 0, y: 0, ...die }, domain, tolerance))
      yield fault(`the domain ${quote(domain.name)} is not inside the die`);
  }
  for (const { a, b, sharedX, sharedY } of closePairs(domains, 0))
    if (Math.min(sharedX, sharedY) > tolerance)
      yield fault(`the domains ${quote(domains[a].name)} and ${quote(domains[b].name)} overlap`);
}

export function* checkRows(
  { domains, die }: ChipPlacement,
  rows: readonly Row[],
  site: Size,
  tolerance: number,
): Generator<Violation> {
  for (const row of rows) {
    if (!holds({ x: 0, y: 0, ...die }, row, tolerance))
      yield { kind: "outside", message: `${rowName(row)} is not inside the die` };
    if (!isOnGrid(row.x - rows[0].x, site.width, tolerance) || !isOnGrid(row.y - rows[0].y, site.height, tolerance))
      yield { kind: "constraint", message: `${rowName(row)} is off the grid of sites that ${rowName(rows[0])} sets` };
    const crossed = domains.find((domain) => overlaps(domain, row, tolerance) && !holds(domain, row, tolerance));
    if (crossed) yield { kind: "domain", message: `${rowName(row)} crosses the border of ${quote(crossed.name)}` };
  }
  yield* checkNeighbours(rows, GAP_ROWS * site.height, tolerance);
}

/** Rows are long and low, so the sweep goes upwards. */
function* checkNeighbours(rows: readonly Row[], gap: number, tolerance: number): Generator<Violation> {
  const transposed = rows.map(({ x, y, width, height }) => ({ x: y, y: x, width: height, height: width }));
  for (const { a, b, sharedX: sharedY, sharedY: sharedX } of closePairs(transposed, gap)) {
    const both = (): string => `${rowName(rows[a])} and ${rowName(rows[b])}`;
    const [least, most] = [Math.min(sharedX, sharedY), Math.max(sharedX, sharedY)];
    if (least > tolerance) {
      yield { kind: "overlap", message: `${both()} overlap` };
    } else if (rows[a].supply !== rows[b].supply) {
      const supplies = `${rows[a].supply} V and ${rows[b].supply} V`;
      if (least > tolerance - gap)
        yield { kind: "domain", message: `${both()} are on ${supplies}, and closer than ${gap}` };
    } else if (least >= -tolerance && most > tolerance) {
      // Rows that are stacked share a rail and so are mirrored, and rows that are side by side share both.
      const isStacked = sharedX > sharedY;
      if (isStacked === (rows[a].isFlipped === rows[b].isFlipped))
        yield { kind: "overlap", message: `${both()} touch, with power against ground` };
    }
  }
}
