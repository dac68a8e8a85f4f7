/**
 * Closes the gaps of exactly one site between two cells of a row.
 *
 * Problem: every gap gets filler cells, and many libraries have none that narrow. The cell after such a gap moves left
 * into it. A cell of two rows cannot move in one row alone, so the cells before the gap move right, if they have room.
 *
 * Cost: a pass over the sites, and one over the cells that abut, for each gap before a tall cell.
 */
import { classAt, type Positions, type RowCells, type RowCore } from "./cells.js";

/** It changes the positions, and returns the cells between which such a gap is still caught. */
export function closeSingleGaps(cells: RowCells, core: RowCore, { row, site }: Positions): number[] {
  const { widths, heights, classes } = cells;
  const byRow = Array.from({ length: core.rowCount }, (): number[] => []);
  row.forEach((own, cell) => {
    for (let layer = 0; layer < heights[cell]; layer++) byRow[own + layer].push(cell);
  });
  const caught: number[] = [];
  byRow.forEach((members, own) => {
    members.sort((a, b) => site[a] - site[b]);
    const gapBefore = (at: number): number =>
      at > 0 ? site[members[at]] - site[members[at - 1]] - widths[members[at - 1]] : Infinity;
    for (let at = 1; at < members.length; at++) {
      const cell = members[at];
      const gapClass = classAt(core, own, site[cell] - 1);
      if (gapBefore(at) !== 1) continue;
      if (heights[cell] === 1 && gapClass === classes[cell]) {
        site[cell]--;
        continue;
      }
      let first = at - 1;
      while (heights[members[first]] === 1 && gapBefore(first) === 0) first--;
      const abutting = members.slice(first, at);
      if (abutting.every((other) => heights[other] === 1 && classes[other] === gapClass))
        for (const other of abutting) site[other]++;
      else if (gapClass === classes[cell]) caught.push(...abutting, cell);
    }
  });
  return caught;
}
