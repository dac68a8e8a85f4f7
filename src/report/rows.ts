/** The picture and the tables of a placement in rows. */
import type { Rect, Size } from "../base/geometry.js";
import { groupedBy } from "../base/grouping.js";
import { sum } from "../base/numbers.js";
import { ROW_SUPPLIES, type RowCell, type RowPlacement, type RowSupply } from "../model/rows.js";
import type { RowAlternative } from "../rows/pipeline.js";
import { type Picture, SERIES_COLOURS } from "./chart.js";
import type { Section } from "./page-data.js";
import { PAPER } from "./palette.js";
import { boxes, keyRow } from "./shapes.js";
import { uncheckedLines, uncheckedSections } from "./verdict.js";
import { counted, figure, heading, percent, quantity, volts } from "./wording.js";

/** In pixels: the core's longer side, the margin that holds the rows' supplies, and the room for the key. */
const SIDE = 900;
const MARGIN = 22;
const TOP = 30;

export interface RowFacts {
  readonly placement: RowPlacement;
  readonly site: Size;
  /** By cell: in sites and rows. */
  readonly sizes: readonly Size[];
  readonly alternatives: readonly RowAlternative[];
  /** Whether the figures are the made-up ones of a netlist without libraries. */
  readonly isSynthetic: boolean;
}

function supplyName({ supplies }: RowPlacement, supply: RowSupply): string {
  const voltage = supplies?.[ROW_SUPPLIES.indexOf(supply)];
  return voltage === undefined ? supply : `${supply}, ${volts(voltage)}`;
}

const kindOf = ({ supply, shifts }: RowCell): RowCell["supply"] | "shifter" =>
  shifts === undefined ? supply : "shifter";

export function rowsPicture({ placement, site: grid, sizes }: RowFacts): Picture {
  const { rows, sites } = placement;
  const scale = SIDE / Math.max(sites * grid.width, rows.length * grid.height);
  const step = scale * grid.width;
  const pitch = scale * grid.height;
  const rectOf = (site: number, row: number, width: number, height: number): Rect => ({
    x: MARGIN + site * step,
    y: TOP + (rows.length - row - height) * pitch,
    width: width * step,
    height: height * pitch,
  });
  const fills = {
    high: SERIES_COLOURS[1],
    low: SERIES_COLOURS[0],
    converting: SERIES_COLOURS[2],
    shifter: SERIES_COLOURS[3],
  };
  const supplies = ROW_SUPPLIES.filter((supply) => rows.includes(supply));
  const bands = supplies.flatMap((supply) => {
    const rowRects = rows.flatMap((other, row) => (other === supply ? rectOf(0, row, sites, 1) : []));
    const tabs = rowRects.map((rect) => ({ ...rect, x: 4, width: MARGIN - 10 }));
    return [
      boxes(rowRects, { fill: fills[supply], opacity: 0.18 }),
      boxes(tabs, { fill: fills[supply] }, `Rows: ${supplyName(placement, supply)}`),
    ];
  });
  const groups = groupedBy([...placement.cells.entries()], ([, cell]) => kindOf(cell))
    .map((members) => {
      const kind = kindOf(members[0][1]);
      const name =
        kind === "converting" ? "converting flip-flop" : kind === "shifter" ? kind : supplyName(placement, kind);
      const rects = members.map(([at, { site, row }]) => rectOf(site, row, sizes[at].width, sizes[at].height));
      return { name, fill: fills[kind], rects };
    })
    .sort((a, b) => b.rects.length - a.rects.length);
  const key = groups.map(({ name, fill }) => [name, fill] as const);
  const border = { stroke: PAPER, "stroke-width": Math.min(0.8, pitch / 16) };
  const cells = groups.map(({ name, fill, rects }) =>
    boxes(rects, { fill, ...border }, `${figure(rects.length)} cells: ${name}`),
  );
  return {
    width: Math.max(sites * step + 2 * MARGIN, 0.6 * SIDE),
    height: rows.length * pitch + TOP + MARGIN / 2,
    shapes: [...keyRow(key, MARGIN, 16), ...bands, ...cells],
  };
}

function unitsOf({ isSynthetic }: RowFacts): Record<"length" | "time" | "power", string> {
  return isSynthetic ? { length: "", time: "", power: "" } : { length: "µm", time: "ps", power: "mW" };
}

export function rowsSummary(facts: RowFacts): string {
  const [verdict, ...figures] = resultNotes(facts);
  return [verdict, ...uncheckedLines(facts.placement.unchecked ?? []), ...figures].join("\n");
}

function resultNotes(facts: RowFacts): string[] {
  const { placement, alternatives, isSynthetic } = facts;
  const { metrics, rows, sites, cells, cycleTime = metrics.criticalDelay } = placement;
  const units = unitsOf(facts);
  const single = alternatives.find(({ name }) => name === "one supply");
  const low = cells.filter(({ supply }) => supply === "low").length;
  return [
    `${counted(cells.length, "cell")}, ${figure(low)} on the low supply, in ${counted(rows.length, "row")} of ${counted(sites, "site")}, ${percent(metrics.utilisation)} full. Legal ${placement.unchecked ? "as far as it was checked" : "and verified"}.`,
    `Power ${quantity(metrics.power, units.power)}${single ? `, ${percent(1 - metrics.power / single.power)} less than on one supply` : ""}. HPWL ${quantity(metrics.hpwl, units.length)}.`,
    `The longest path takes ${quantity(metrics.criticalDelay, units.time)} of ${quantity(cycleTime, units.time)}.`,
    isSynthetic ? "The sizes, delays and powers are synthetic." : "Timing and power are without wire load.",
  ];
}

export function rowsSections(facts: RowFacts): Section[] {
  const { placement, sizes, alternatives } = facts;
  const units = unitsOf(facts);
  const single = alternatives.find(({ name }) => name === "one supply");
  const ratio = (value = NaN, other = NaN): string => (value / other >= 0 ? (value / other).toFixed(2) : "-");
  const comparison = {
    title: "Beside other ways to build it",
    notes: [
      "Each is placed with the same small effort, so that the wires can be compared with each other.",
      "Two regions have the same cells as mixed rows, and a strap must bring the low supply to each converter.",
    ],
    rows: [
      ["", heading("Power", units.power), "of one supply's", heading("HPWL", units.length), "of one supply's"],
      ...alternatives.map(({ name, power, hpwl }) => [
        name,
        figure(power),
        ratio(power, single?.power),
        hpwl === undefined ? "not placed" : figure(hpwl),
        ratio(hpwl, single?.hpwl),
      ]),
    ],
  };
  const taken = (supply: RowSupply): number =>
    sum(
      placement.cells.map(
        ({ row }, at) =>
          sizes[at].width *
          placement.rows.slice(row, row + sizes[at].height).filter((other) => other === supply).length,
      ),
    );
  const count = (kind: ReturnType<typeof kindOf>): number =>
    placement.cells.filter((cell) => kindOf(cell) === kind).length;
  const bySupply = ROW_SUPPLIES.filter((supply) => placement.rows.includes(supply)).map((supply) => {
    const rows = placement.rows.filter((other) => other === supply).length;
    const full = taken(supply) / (rows * placement.sites);
    return [supplyName(placement, supply), figure(rows), figure(count(supply)), percent(full)];
  });
  return [
    { title: "Result", notes: resultNotes(facts), rows: [] },
    ...uncheckedSections(placement.unchecked ?? []),
    {
      title: "Supplies",
      notes: [
        `Between them: ${counted(count("converting"), "converting flip-flop")} and ${counted(count("shifter"), "shifter")}.`,
      ],
      rows: [["Supply", "Rows", "Cells", "Sites taken"], ...bySupply],
    },
    ...(alternatives.length > 0 ? [comparison] : []),
  ];
}
