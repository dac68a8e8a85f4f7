/** What `report.html` and `sweep.html` carry. The page's own code reads it; it is no public format. */
import type { Size } from "../base/geometry.js";
import type { Trace } from "../model/trace.js";
import type { Picture } from "./chart.js";

import type { Symbols } from "./wording.js";

export type Box = readonly [x: number, y: number, width: number, height: number];
export type PageBlock = readonly [...Box, level: number, delay: number, power: number, start: number, slack: number];
export type PageShifter = readonly [...Box, driver: number, sink: number, detour: number];

/** Sentences and a table. The first row holds the headings. */
export interface Section {
  readonly title: string;
  readonly notes: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface PageDesign {
  readonly name: string;
  readonly blockNames: readonly string[];
  /** By block, if it is made of cells: their names. */
  readonly cells?: readonly (readonly string[])[];
  /** Each pair of connected blocks, with its number of connections. */
  readonly links: readonly (readonly [driver: number, sink: number, count: number])[];
  readonly notes: readonly string[];
  /** What keeps its results from being called verified. */
  readonly unchecked?: Section;
  readonly units: Symbols;
}

export interface PageLayout {
  readonly die: Size;
  readonly cycleTime: number;
  readonly blocks: readonly PageBlock[];
  readonly shifters: readonly PageShifter[];
  readonly pads: readonly (readonly [x: number, y: number])[];
  readonly domains: readonly (readonly [...Box, level: number])[];
  readonly keepOuts: readonly Box[];
  readonly halos: readonly Box[];
  /** The core and the regions. */
  readonly bounds: readonly Box[];
  /** By block, for those that are no rectangles: what they cover. */
  readonly parts: Readonly<Record<number, readonly Box[] | undefined>>;
  /** Polylines, as x, y, x, y, ... */
  readonly borders: readonly (readonly number[])[];
  readonly criticalLines: readonly (readonly number[])[];
  readonly criticalDots: readonly (readonly number[])[];
  readonly criticalPath: readonly number[];
  /** With clocks, these take the place of the plain critical path. */
  readonly clocks?: { readonly waveform: Picture; readonly path: Section; readonly sections: readonly Section[] };
  /** For gates, these tables take the place of the plain critical path. */
  readonly gates?: readonly Section[];
  readonly figures: readonly (readonly string[])[];
  /** By level. The power includes that of the shifters which the supply drives. */
  readonly supplies: readonly { readonly supply: number; readonly blocks: number; readonly power: number }[];
  readonly trace: Trace;
}

/** A shifter or a buffer is one that the placer added. Those of the netlist are plain cells. */
export type CellRole = "cell" | "macro" | "shifter" | "buffer";

/** What many cells of a placed chip have in common. */
export interface PageCellKind extends Size {
  readonly master: string;
  readonly role: CellRole;
  readonly formerMaster?: string;
}

/** Its name is within its module. The slack is null if no timed path passes, and the power is in µW. */
export type PageCell = readonly [
  x: number,
  y: number,
  kind: number,
  level: number,
  slack: number | null,
  power: number,
  module: number,
  name: string,
];

export interface PageArea {
  readonly name: string;
  readonly box: Box;
}

/** A placed chip. An end of a net or a path is the index of a cell, or `~index` for a pin. */
export interface PageChip {
  readonly die: Size;
  readonly rowHeight: number;
  /** By level: every supply that has a library, so that a voltage has one colour on all chips of a design. */
  readonly supplies: readonly {
    readonly supply: number;
    readonly isInUse: boolean;
    readonly count: number;
    readonly power: number;
  }[];
  /** Rows that lie on top of each other make one. */
  readonly rowAreas: readonly (readonly [...Box, level: number])[];
  readonly domains: readonly (PageArea & { readonly level: number })[];
  readonly fences: readonly PageArea[];
  readonly pins: readonly (readonly [x: number, y: number, name: string])[];
  /** Their paths. The first is the top one, "". */
  readonly modules: readonly string[];
  readonly kinds: readonly PageCellKind[];
  readonly cells: readonly PageCell[];
  readonly nets: readonly (readonly [drivers: readonly number[], sinks: readonly number[]])[];
  /** There is an end for each row of the table, after its headings. */
  readonly criticalPath: { readonly ends: readonly number[]; readonly table: Section };
  readonly figures: Section["rows"];
  /** Those beside the layout, and those beneath it. */
  readonly cards: readonly Section[];
  readonly wideCards: readonly Section[];
}

/** A point of a sweep. */
export interface PlotPoint {
  /** Index of its design. */
  readonly design: number;
  readonly cycleTime: number;
  readonly maxSupplies: number;
  readonly maxIslands?: number;
  readonly whitespace?: number;
  /** Of a placed chip: its limit on domains, how many it has, and the share of its rows that cells were to take. */
  readonly maxDomains?: number;
  readonly domains?: number;
  readonly utilisation?: number;
  readonly seed: number;
  readonly status: string;
  readonly message?: string;
  readonly metrics?: { readonly power: number; readonly islands?: number };
  readonly singleSupplyPower?: number;
  readonly trimmedSupplyPower?: number;
  readonly trimmedSupplySaving?: number;
  readonly pareto: boolean;
}

export interface PagePoint<Layout = PageLayout> extends PlotPoint {
  /** Left out where the file would grow too large; `result` is then the way to it. */
  readonly layout?: Layout;
  readonly result?: string;
}

export interface ReportData {
  readonly kind: "report";
  readonly title: string;
  readonly design: PageDesign;
  readonly layout: PageLayout;
}

export interface ChipData {
  readonly kind: "chip";
  readonly title: string;
  readonly chip: PageChip;
}

export interface SweepData {
  readonly kind: "sweep";
  readonly title: string;
  readonly designs: readonly PageDesign[];
  readonly points: readonly PagePoint[];
}

export interface ChipSweepData {
  readonly kind: "chips";
  readonly title: string;
  readonly designs: readonly Pick<PageDesign, "name" | "units">[];
  readonly points: readonly PagePoint<PageChip>[];
}

/** Pictures and tables, one below the other. */
export interface SheetData {
  readonly kind: "sheet";
  readonly title: string;
  readonly subtitle: string;
  readonly pictures: readonly { readonly heading: string; readonly picture: Picture }[];
  readonly sections: readonly Section[];
}

export type PageData = ReportData | ChipData | SweepData | ChipSweepData | SheetData;
