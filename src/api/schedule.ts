/** Scheduling as the library offers it: read, search, have the verifier pass the result, and write it. */
import { basename, join } from "node:path";
import type { Diagnostic } from "../base/errors.js";
import { printable } from "../base/names.js";
import { checkTransfers, verifySchedule } from "../check/schedule.js";
import { assertLegal, verify } from "../check/verify.js";
import { encodingWarnings } from "../formats/text/source.js";
import { type Dataflow, DEFAULT_LIBRARY, type UnitLibrary } from "../model/dataflow.js";
import type { Schedule } from "../model/schedule.js";
import { frontChart, ganttChart, powerChart, scheduleFacts } from "../report/schedule-pictures.js";
import { scheduleSections } from "../report/schedule-tables.js";
import { counted } from "../report/wording.js";
import type { FrontPoint } from "../schedule/front.js";
import { libraryFaults, type ScheduleOptions } from "../schedule/options.js";
import { type NoSchedule, type RailSet, runScheduling } from "../schedule/pipeline.js";
import type { LoopFigures } from "../schedule/with-floorplan.js";
import { readSource } from "./files.js";
import { DEFAULT_OUTPUTS, type Subject, writeOutputs } from "./outputs.js";
import type { ReadOptions } from "./read-options.js";
import { writeSheet } from "./sheet.js";

/** A legal schedule with what it was made from. */
export interface Scheduled {
  readonly status: "ok";
  readonly graph: Dataflow;
  /** The one in force: with the supplies that were chosen, and their regulators' loss. */
  readonly library: UnitLibrary;
  readonly schedule: Schedule;
  /** What the options asked for. */
  readonly rails?: readonly RailSet[];
  readonly front?: readonly FrontPoint[];
  readonly loop?: LoopFigures;
  readonly datapath?: Subject;
  readonly warnings: readonly Diagnostic[];
}

/** Tell the two apart by `status`. */
export type ScheduleOutcome = Scheduled | NoSchedule;

/**
 * Reads a data-flow graph.
 *
 * @param path - A Graphviz DOT file, which may be gzipped.
 * @param options - Only `encoding` counts.
 * @returns The graph, and warnings.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readDataflow(
  path: string,
  options: ReadOptions = {},
): Promise<{ graph: Dataflow; warnings: Diagnostic[] }> {
  const source = await readSource(path, options.encoding);
  const { parseDot } = await import("../formats/dot/index.js");
  const { graph, warnings } = parseDot(basename(path).replace(/(\.(dot|gv))?(\.gz)?$/i, ""), source);
  return { graph, warnings: [...encodingWarnings(source), ...warnings] };
}

/**
 * Reads a library of functional units.
 *
 * @param path - A JSON file.
 * @returns The library.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readUnitLibrary(path: string): Promise<UnitLibrary> {
  return (await import("../formats/json/schedule.js")).parseLibrary(await readSource(path), libraryFaults);
}

/**
 * Reads a schedule. It does not verify it.
 *
 * @param path - A `schedule.json`.
 * @returns The schedule that it holds.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readSchedule(path: string): Promise<Schedule> {
  return (await import("../formats/json/schedule.js")).parseSchedule(await readSource(path));
}

/**
 * Gives each operation a step, a supply and a unit.
 *
 * @param graph - The operations and their dependencies, as `readDataflow` gives them.
 * @param library - The units. By default, a multiplier and an ALU on 5, 3.3 and 2.4 V.
 * @param options - The limits, the goal and the rest. See `ScheduleOptions`.
 * @returns A verified schedule, or why there is none and what would work.
 * @throws An `InputError` for a cycle, an operation that no unit does, or a bad option.
 */
export async function schedule(
  graph: Dataflow,
  library: UnitLibrary = DEFAULT_LIBRARY,
  options: ScheduleOptions = {},
): Promise<ScheduleOutcome> {
  const found = await runScheduling(graph, library, options);
  if (found.status !== "ok") return found;
  const { placed, ...rest } = found;
  // The placement was made under the last round's spec, and its figures follow the schedule's.
  const metrics = placed && verify(placed.design, placed.spec, placed.floorplan).metrics;
  const datapath = placed &&
    metrics && {
      design: placed.design,
      spec: placed.spec,
      trace: placed.trace,
      floorplan: { ...placed.floorplan, metrics },
    };
  if (datapath) assertLegal(datapath.design, datapath.spec, datapath.floorplan);
  const [violation] = [
    ...verifySchedule(graph, found.library, found.schedule).violations,
    ...(datapath ? checkTransfers(graph, found.schedule, datapath) : []),
  ];
  if (violation) throw new Error(`The verifier rejected the scheduler's result: ${violation.message}.`);
  return { ...rest, graph, datapath };
}

/**
 * Writes `schedule.json`, `library.json`, the report, the pictures and the page, and any floorplan into `datapath/`.
 *
 * @param folder - Where to write. It is made if need be.
 * @param scheduled - The outcome of a successful `schedule`.
 * @returns The paths that were written.
 * @throws An `InputError` if one cannot be written.
 */
export async function writeSchedule(folder: string, scheduled: Scheduled): Promise<string[]> {
  const { graph, library, front, datapath } = scheduled;
  const { formatLibrary, formatSchedule } = await import("../formats/json/schedule.js");
  const facts = scheduleFacts(graph, library, scheduled.schedule);
  const pictures = [
    { file: "gantt.svg", heading: "Operations by unit", picture: ganttChart(facts) },
    { file: "power.svg", heading: "Power by rail", picture: powerChart(facts) },
    ...(front?.length
      ? [{ file: "front.svg", heading: "Energy against area, by latency", picture: frontChart(front) }]
      : []),
  ];
  const sheet = {
    title: printable(graph.name),
    subtitle: `Schedule of ${counted(graph.operations.length, "operation")}`,
    pictures,
    sections: scheduleSections(facts, scheduled),
  };
  const placed = datapath ? await writeOutputs(join(folder, "datapath"), datapath, [...DEFAULT_OUTPUTS, "pl"]) : [];
  const written = await writeSheet(folder, sheet, [
    ["schedule.json", formatSchedule(scheduled.schedule)],
    ["library.json", formatLibrary(library)],
  ]);
  return [...written, ...placed];
}
