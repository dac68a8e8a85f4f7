/** Global placement of cells, by the floorplanner's analytical placer, and the supply of each row that follows from it. */
import type { Point } from "../base/geometry.js";
import { clamp, indices, leastBy, sum } from "../base/numbers.js";
import { randomStream } from "../base/random.js";
import type { Block, Pin } from "../model/design.js";
import { placeAnalytically } from "../place/global/analytical.js";
import { spectralPoints } from "../place/global/spectral.js";
import { type CoreSize, demandOf, HIGH, LOW, type RowCells, sitesOn } from "./cells.js";
import { DETAIL, GLOBAL } from "./tuning.js";

/** The cells' centres, which may still overlap, and the rows that they are spread over. */
interface GlobalPlacement {
  readonly centres: readonly Point[];
  readonly firstRow: number;
  readonly rowCount: number;
}

export interface GlobalSettings {
  /** Whether the high cells stay below the low ones. */
  readonly isSplit?: boolean;
  readonly seed: number;
  /** So many global placements are compared, each of so many steps. */
  readonly tries: number;
  readonly steps: number;
  readonly isOver: () => boolean;
}

export function placeGlobally(cells: RowCells, size: CoreSize, how: GlobalSettings): GlobalPlacement {
  const { isSplit = false, seed, tries, steps, isOver } = how;
  const random = randomStream(seed, "rows");
  const { site, widths, classes } = cells;
  const [high, low] = demandOf(cells);
  const isMixed = high > 0 && low > 0;
  const fill = isMixed ? GLOBAL.mixedFill : GLOBAL.singleFill;
  const shrink = Math.min(1, Math.sqrt((high + low) / fill / (size.rowCount * size.sites)));
  const rowCount = Math.min(size.rowCount, Math.ceil(shrink * size.rowCount));
  const die = {
    width: (shrink ** 2 * size.rowCount * size.sites * site.width) / rowCount,
    height: rowCount * site.height,
  };
  const border = (die.height * high) / (high + low);
  const cages = [
    { y: 0, height: border },
    { y: border, height: die.height - border },
  ];
  const ground = {
    blocks: Array.from(widths, (width, cell): Block => ({
      kind: "hard",
      name: "",
      width: width * site.width,
      height: cells.heights[cell] * site.height,
    })),
    fixed: Array.from(widths, () => undefined),
    obstacles: [],
    rules: isSplit
      ? Array.from(classes, (supply) => ({ edges: [[]], cage: { x: 0, width: die.width, ...cages[supply] } }))
      : [],
  };
  const nets = cells.nets
    .filter(({ length }) => length <= DETAIL.mostPins)
    .map((net) => ({
      pins: net.map((index): Pin => ({ on: "block", index, dx: 0, dy: 0, output: false })),
      pads: undefined,
      count: 1,
    }));
  const netlist = { nets, padsAreScaled: false, netOfWire: [] };
  const rarer = high < low ? HIGH : LOW;
  const banded = isMixed && !isSplit ? classes.map((supply) => Number(supply === rarer)) : undefined;
  const placements = indices(tries).map((at) =>
    placeAnalytically(ground, netlist, die, steps, random, {
      isOver,
      banded,
      start: at % 2 === 0 ? spectralPoints(netlist, widths.length, die, random) : undefined,
    }),
  );
  const firstRow = (size.rowCount - rowCount) >> 1;
  const dx = (size.sites * site.width - die.width) / 2;
  const dy = firstRow * site.height;
  const { centres } = leastBy(placements, ({ wirelength }) => wirelength) ?? placements[0];
  return { centres: centres.map(({ x, y }) => ({ x: x + dx, y: y + dy })), firstRow, rowCount };
}

/**
 * Each supply gets rows in proportion to its cells. Going up, a row has the supply that is furthest behind with the cells below it.
 * With `evenness` towards 1, the supplies alternate more, which gives converting cells more borders.
 */
export function rowSupplies(cells: RowCells, global: GlobalPlacement, allRows: number, evenness: number): Uint8Array {
  const { centres, firstRow, rowCount } = global;
  const { site, rowGroup } = cells;
  const demands = demandOf(cells);
  const rows = new Uint8Array(allRows).fill(demands[HIGH] > 0 ? HIGH : LOW);
  if (demands.includes(0)) return rows;
  const arrived = [HIGH, LOW].map(() => new Float64Array(allRows));
  centres.forEach(({ y }, cell) => {
    const row = clamp(Math.floor(y / site.height), firstRow, firstRow + rowCount - 1);
    for (const supply of [HIGH, LOW]) arrived[supply][row] += (1 - evenness) * sitesOn(cells, cell, supply);
  });
  const perRow = sum(demands) / rowCount;
  const behind = [0, 0];
  for (let first = 0; first < allRows; first += rowGroup) {
    const group = indices(rowGroup).map((at) => first + at);
    const inside = group.filter((row) => row >= firstRow && row < firstRow + rowCount);
    for (const supply of [HIGH, LOW])
      behind[supply] += sum(inside.map((row) => arrived[supply][row] + (evenness * demands[supply]) / rowCount));
    // The spare rows at the bottom and the top alternate, so that either supply can overflow into them.
    const supply = inside.length === 0 ? (first / rowGroup) % 2 : behind[HIGH] >= behind[LOW] ? HIGH : LOW;
    behind[supply] -= perRow * inside.length;
    rows.fill(supply, first, first + rowGroup);
  }
  for (const supply of [HIGH, LOW]) if (!rows.includes(supply)) rows.fill(supply, 0, rowGroup);
  return rows;
}

/** The high rows below, and the low ones above. */
export function splitRows(cells: RowCells, { firstRow, rowCount }: GlobalPlacement, allRows: number): Uint8Array {
  const [high, low] = demandOf(cells);
  const border = cells.rowGroup * Math.round((firstRow + (rowCount * high) / (high + low)) / cells.rowGroup);
  return new Uint8Array(allRows).fill(LOW).fill(HIGH, 0, clamp(border, cells.rowGroup, allRows - 1));
}
