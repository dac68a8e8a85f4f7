/** All that stays the same while a chip is placed. */
import { areaOf } from "../base/geometry.js";
import { groupOf } from "../base/grouping.js";
import { indices, sum } from "../base/numbers.js";
import type { Pace } from "../floorplan/setup/pace.js";
import { type GateGraph, gateGraph } from "../gates/graph.js";
import { Limits } from "../gates/limits.js";
import { activityOf } from "../gates/power.js";
import { CellModels } from "./cell-models.js";
import { Progress } from "./progress.js";
import { type Signals, signalsOf } from "./signals.js";
import type { ChipTask, Floor } from "./task.js";
import { CHIP_EFFORTS } from "./tuning.js";

export interface Setting {
  readonly task: ChipTask;
  readonly effort: (typeof CHIP_EFFORTS)["normal"];
  readonly progress: Progress;
  /** Whether the chip may have several supplies, and the lowest that any cell may have. */
  readonly mayMix: boolean;
  readonly lowestCorner: number;
  /** Of the given netlist. */
  readonly graph: GateGraph;
  readonly signals: Signals;
  readonly models: CellModels;
  /** By given net, in a cycle. */
  readonly toggles: Float64Array;
  /** In pF for each µm. */
  readonly wireCapacitance: number;
  /** The floor for the given cells. What is fixed on it is the same on any other. */
  readonly firstFloor: Floor;
  /** By given instance: its fence, or -1. */
  readonly fenceOf: Int32Array;
  /** As "kind net": the limits that a signal breaks in the given netlist, and so need not keep. */
  readonly waived: ReadonlySet<string>;
}

/** For the progress that is shown: so many supplies usually lie below the one that the whole chip needs. */
const USUAL_LOWESTS = 2;
const PICOFARADS_PER_FEMTOFARAD = 1e-3;

export function settingFor(task: ChipTask, pace: Pace): Setting {
  const { gates, sizes, site, utilisation, untouchable } = task;
  const graph = gateGraph(gates);
  const models = new CellModels(gates, sizes, site);
  const inRows = gates.typeOf.filter((type) => graph.shapes[type].kind !== "macro");
  const firstFloor = task.floorFor(sum(inRows.map((type) => areaOf(models.sizes[type]))) / utilisation);
  const hasBuffers = models.bufferTypes.length > 0;
  const isKept = (instance: number): boolean =>
    !hasBuffers || untouchable.has(instance) || firstFloor.fixed.has(instance);
  const signals = signalsOf(graph, isKept);
  const fenceOf = new Int32Array(gates.typeOf.length).fill(-1);
  firstFloor.fences.forEach(({ cells }, fence) => cells.forEach((cell) => (fenceOf[cell] = fence)));
  const effort = CHIP_EFFORTS[task.effort];
  const offered = new Set(gates.typeOf.flatMap((_, instance) => task.cornersOf(instance)));
  const mayMix = task.mostSupplies > 1 && task.mostDomains > 0 && offered.size > 1;
  return {
    task,
    lowestCorner: Math.max(...offered),
    effort,
    progress: new Progress(pace, effort, mayMix ? Math.min(offered.size - 1, USUAL_LOWESTS) : 0),
    mayMix,
    graph,
    signals,
    models,
    toggles: Float64Array.from(indices(gates.netCount), (net) => activityOf(graph, net).toggles),
    wireCapacitance: PICOFARADS_PER_FEMTOFARAD * task.wireCapacitance,
    firstFloor,
    fenceOf,
    waived: new Set(new Limits(graph).given.map(({ kind, net }) => `${kind} ${signals.sourceOf[net]}`)),
  };
}

/** The given instances that drive a signal and that it reaches. */
export function instancesOn({ graph }: Setting, { net, pins }: Signals["all"][number]): number[] {
  return [...groupOf(graph.driversOf, net), ...pins].map((pin) => graph.instanceOf[pin]);
}
