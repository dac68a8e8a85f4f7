/** Checks that the cells stand on the sites of rows, the right way up and apart, and finds the row of each. */
import type { Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import { addTo } from "../lookup.js";
import type { Violation } from "../violation.js";
import type { Member } from "./roster.js";
import { isOnGrid, type Row } from "./rows.js";

export interface Sites {
  /** The lowest row under each cell that is on sites. */
  readonly rowOf: ReadonlyMap<Member, Row>;
  /** The cells that stand on each row or reach into it, from left to right. */
  readonly cellsOn: ReadonlyMap<Row, readonly Member[]>;
  readonly violations: readonly Violation[];
}

export function sitesOf(cells: readonly Member[], rows: readonly Row[], site: Size, tolerance: number): Sites {
  const levelOf = (y: number): number => Math.round((y - (rows.at(0)?.y ?? 0)) / site.height);
  const byLevel = new Map<number, Row[]>();
  for (const row of rows) addTo(byLevel, levelOf(row.y), row);
  const rowUnder = ({ x, width }: Member, y: number): Row | undefined =>
    byLevel
      .get(levelOf(y))
      ?.find(
        (row) =>
          Math.abs(row.y - y) <= tolerance &&
          x >= row.x - tolerance &&
          x + width <= row.x + row.width + tolerance &&
          isOnGrid(x - row.x, site.width, tolerance),
      );

  const rowOf = new Map<Member, Row>();
  const cellsOn = new Map<Row, Member[]>();
  const violations: Violation[] = [];
  for (const member of cells) {
    const { name, x, y, height, cell } = member;
    const levels = Math.max(1, Math.ceil((height - tolerance) / site.height));
    const under = Array.from({ length: levels }, (_, level) => rowUnder(member, y + level * site.height));
    if (/[WE]$/.test(cell.orientation) || !under.every((row) => row !== undefined)) {
      const message = `${quote(name)} at (${x}, ${y}) in ${cell.orientation} is not on the sites of a row`;
      violations.push({ kind: "outside", message });
      continue;
    }
    rowOf.set(member, under[0]);
    for (const row of under) addTo(cellsOn, row, member);
    violations.push(...checkRails(member, under[0], levels));
  }
  for (const own of cellsOn.values()) own.sort((a, b) => a.x - b.x);
  return { rowOf, cellsOn, violations: [...violations, ...checkOverlaps(cellsOn.values(), tolerance)] };
}

/** A cell of an even number of rows has ground along both edges, whichever way up it is. Mirroring in x moves no rail. */
function* checkRails({ name, cell: { orientation } }: Member, row: Row, levels: number): Generator<Violation> {
  const isFlipped = orientation === "FS" || orientation === "S";
  const fault = (message: string): Violation => ({ kind: "shape", message: `${quote(name)} ${message}` });
  if (levels % 2 === 0 && row.isFlipped) yield fault(`takes ${levels} rows, and must stand on an upright one`);
  else if (isFlipped !== row.isFlipped)
    yield fault(`is in ${orientation} on ${row.isFlipped ? "a flipped" : "an upright"} row, so its rails are swapped`);
}

function* checkOverlaps(rows: Iterable<readonly Member[]>, tolerance: number): Generator<Violation> {
  const messages = new Set<string>();
  for (const cells of rows) {
    let furthest = cells[0];
    for (const cell of cells.slice(1)) {
      if (cell.x < furthest.x + furthest.width - tolerance)
        messages.add(`${quote(furthest.name)} overlaps ${quote(cell.name)}`);
      if (cell.x + cell.width > furthest.x + furthest.width) furthest = cell;
    }
  }
  for (const message of messages) yield { kind: "overlap", message };
}
