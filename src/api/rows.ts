/** Placement in rows as the library offers it: search, have the verifier pass the result, and write it. */
import { inputError } from "../base/errors.js";
import type { Size } from "../base/geometry.js";
import { printable } from "../base/names.js";
import { verifyRows } from "../check/rows/verify.js";
import { formatJson } from "../formats/json/text.js";
import { METRIC_NAMES, type Metrics, type PlacedBlock } from "../model/floorplan.js";
import type { Gates } from "../model/gates.js";
import { GATE_MODEL } from "../model/gates.js";
import { LIMITS } from "../model/limits.js";
import type { Originals } from "../model/originals.js";
import type { LibraryNetlist, RowNetlist, RowPlacement } from "../model/rows.js";
import type { Variant } from "../model/spec.js";
import { uncheckedIn, uncheckedKey } from "../model/unchecked.js";
import { analyse, type Analysis } from "../report/analysis.js";
import type { GateFacts } from "../report/gate-facts.js";
import { type RowFacts, rowsPicture, rowsSections } from "../report/rows.js";
import { counted } from "../report/wording.js";
import { suppliedBench } from "../rows/bench-cells.js";
import { suppliedGates } from "../rows/library-cells.js";
import { checkRowOptions, type RowOptions } from "../rows/options.js";
import { type FoundRows, type NoRows, placeInRows, type RowAlternative } from "../rows/pipeline.js";
import { completeSpec } from "../spec/complete.js";
import { readSource } from "./files.js";
import { membersOf } from "./row-netlist.js";
import { writeSheet } from "./sheet.js";

/** A legal placement with what it was made from. */
export interface PlacedRows {
  readonly status: "ok";
  readonly netlist: RowNetlist;
  readonly placement: RowPlacement;
  /** The size of one site. `sizes` gives each cell of the placement its width in sites and its height in rows. */
  readonly site: Size;
  readonly sizes: readonly Size[];
  /** The same netlist on one supply and in two regions. It is empty if no cell is low. */
  readonly alternatives: readonly RowAlternative[];
  /** With `highOutputs` and two voltages: these figures as an entry of a block's `variants`. Each list has the one figure of its high rail. */
  readonly variant?: Variant;
  /** Whether the time limit or the signal cut the search short. */
  readonly hurried: boolean;
}

/** Tell the two apart by `status`. */
export type RowsOutcome = PlacedRows | NoRows;

/**
 * Gives each cell a supply and a site, in rows that have one supply each.
 *
 * @param netlist - The cells, as `readCells` or `cellsOfBlock` gives them.
 * @param options - The utilisation, the cycle time and the rest. See `RowOptions`.
 * @returns A verified placement, or why there is none and what would work.
 * @throws An `InputError` for a combinational loop or a bad option.
 */
export async function placeRows(netlist: RowNetlist, options: RowOptions = {}): Promise<RowsOutcome> {
  checkRowOptions(options);
  const given = options.supplies?.toSorted((a, b) => b - a);
  const supplies = (netlist.kind === "bench" ? given : suppliesFor(netlist, given))?.slice(0, options.maxSupplies);
  const rowOptions = { ...options, maxSupplies: supplies?.length ?? options.maxSupplies };
  const found = await (netlist.kind === "bench"
    ? placeInRows((goal) => suppliedBench(netlist, goal), rowOptions)
    : placeGates(netlist, supplies ?? [], rowOptions));
  if (found.status !== "ok") return found;

  const library = netlist.kind === "library" ? netlist : undefined;
  const settings = library?.design.cells && { ...library.design.cells.settings, utilisation: undefined };
  const placement = {
    ...uncheckedKey(uncheckedIn(library?.design, library?.chip?.floorplan)),
    block: library?.chip?.block,
    settings,
    supplies,
    highOutputs: options.highOutputs || undefined,
    gateModel: library && GATE_MODEL,
    ...found.placement,
  };
  const [violation] = verifyRows(netlist, placement).violations;
  if (violation) throw new Error(`The verifier rejected the placer's result: ${violation.message}.`);
  const { power, criticalDelay } = placement.metrics;
  const variant =
    options.highOutputs && supplies?.length === 2
      ? { name: "mixed rows", rails: [supplies[0], supplies[1]] as const, delay: [criticalDelay], power: [power] }
      : undefined;
  const { site, widths, heights } = found.cells;
  const sizes = Array.from(widths, (width, cell) => ({ width, height: heights[cell] }));
  return {
    status: "ok",
    netlist,
    placement,
    site: { width: site.width, height: site.height },
    sizes,
    alternatives: found.alternatives,
    variant,
    hurried: found.hurried,
  };
}

function suppliesFor({ design, chip }: LibraryNetlist, given: readonly number[] | undefined): readonly number[] {
  const { supplies } = design.gates as Gates;
  const missing = given?.find((supply) => !supplies.includes(supply));
  if (missing !== undefined)
    throw inputError(`no library is for ${missing} V`, `Choose from ${supplies.join(", ")}, or add one to --liberty`);
  const blockSupply = chip?.floorplan.blocks.find(({ name }) => name === chip.block)?.supply;
  if (given && blockSupply !== undefined && given[0] !== blockSupply)
    throw inputError(`in the chip, this block is on ${blockSupply} V`, "Give that as the high supply");
  return given ?? supplies.slice(supplies.indexOf(blockSupply ?? supplies[0])).slice(0, 2);
}

function placeGates(
  netlist: LibraryNetlist,
  supplies: readonly number[],
  options: RowOptions,
): Promise<FoundRows | NoRows> {
  const { design, chip } = netlist;
  const gates = design.gates as Gates;
  const [high, low = high] = supplies.map((supply) => gates.supplies.indexOf(supply));
  const cycleTime =
    options.cycleTime ?? chip?.floorplan.cycleTime ?? (gates.isCycleTimeGuessed ? undefined : gates.cycleTime);
  const {
    chip: { graph, figures, limits },
    timerAsPlaced,
  } = hostOf(netlist, supplies[0], cycleTime ?? gates.cycleTime).gates as GateFacts;
  const context = { gates, graph, figures, limits, members: membersOf(netlist), high, low, timer: timerAsPlaced };
  const outline = chip?.floorplan.blocks.find(({ name }) => name === chip.block);
  return placeInRows((goal) => ({ ...suppliedGates(context, design.originals as Originals, goal), outline }), {
    ...options,
    cycleTime,
  });
}

/**
 * The floorplan in which the cells are timed and exported. For a whole netlist, a floorplan of one block is made up.
 */
function hostOf({ design, chip }: LibraryNetlist, supply: number, cycleTime: number): Analysis {
  if (chip) return analyse(design, chip.spec, { ...chip.floorplan, cycleTime });
  const { spec } = completeSpec(design, {}, { supplies: [supply], cycleTime });
  const die = { width: 1, height: 1 };
  const blocks = design.blocks.map(({ name }): PlacedBlock => ({ name, x: 0, y: 0, ...die, orientation: "N", supply }));
  const metrics = Object.fromEntries(METRIC_NAMES.map((name) => [name, NaN])) as Record<keyof Metrics, number>;
  return analyse(design, spec, {
    cycleTime,
    supplies: [supply],
    pads: "ignore",
    pins: "center",
    die,
    blocks,
    shifters: [],
    metrics,
  });
}

/**
 * Reads a placement. It does not verify it.
 *
 * @param path - A `rows.json`.
 * @returns The placement that it holds.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readRows(path: string): Promise<RowPlacement> {
  return (await import("../formats/json/rows.js")).parseRows(await readSource(path, undefined, LIMITS.defBytes));
}

export const rowFacts = (placed: PlacedRows): RowFacts => ({ ...placed, isSynthetic: placed.netlist.kind === "bench" });

/**
 * Writes `rows.json`, the report, the picture and the page, and for cells with libraries the DEF, the netlists and a timing script.
 *
 * @param folder - Where to write. It is made if need be.
 * @param placed - The outcome of a successful `placeRows`.
 * @returns The paths that were written.
 * @throws An `InputError` if one cannot be written.
 */
export async function writeRows(folder: string, placed: PlacedRows): Promise<string[]> {
  const { netlist, placement, variant } = placed;
  const { supplies = [], cycleTime = placement.metrics.criticalDelay } = placement;
  const facts = rowFacts(placed);
  const sheet = {
    title: printable(netlist.name),
    subtitle: `Rows of ${counted(placement.cells.length, "cell")}`,
    pictures: [{ file: "rows.svg", heading: "Cells and rows by supply", picture: rowsPicture(facts) }],
    sections: rowsSections(facts),
  };
  return writeSheet(folder, sheet, [
    ["rows.json", (await import("../formats/json/rows.js")).formatRows(placement)],
    ...(variant ? [["variant.json", formatJson({ ...variant })] as const] : []),
    ...(netlist.kind === "library"
      ? (await import("../export/index.js")).rowFiles(hostOf(netlist, supplies[0], cycleTime), placement)
      : []),
  ]);
}
