/**
 * The paths of a design of gates that have been seen to matter, reduced to what blocks and wires add to them.
 *
 * Problem: one delay cannot describe a block of gates, and timing them all takes far too long for a search. But few
 * paths decide. Searches work on those, and each answer is then timed on the gates, which adds the paths that it broke.
 *
 * Invariant: a path's figures are exact for the supplies on which it was last measured. On others they are those of a
 * chip on one supply, which differ only in the slews at the borders.
 *
 * Cost: to learn, a timing of the gates and a walk back from each late end.
 *
 * Source: constraint generation, as in Kelley's cutting planes (1960).
 */
import { addTo } from "../../base/grouping.js";
import { nodeOf } from "../../gates/arcs.js";
import type { LimitFault } from "../../gates/limits.js";
import type { GateTimer } from "../../gates/timer.js";
import type { GatePath } from "../../gates/trace.js";
import type { Levels } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import type { CriticalPath } from "../model.js";
import { PATH_POOL } from "../tuning.js";
import type { WireGraph } from "../wire-graph.js";
import {
  type BlockPath,
  clockStages,
  dataStages,
  type Hop,
  lengthOf,
  type PathInputs,
  periodOf,
  type Stage,
} from "./block-path.js";
import { INSIDE, type TimedChip } from "./chip.js";

/** A path adds nothing if a known one through the same wires is within this share of it. */
const ALIKE = 1e-9;

export class PathPool {
  readonly paths: BlockPath[] = [];
  /** By block: the indices of the paths through it. */
  readonly through: number[][];
  private readonly alike = new Map<string, BlockPath[]>();
  private readonly wireOf: Int32Array;
  /** By block: the path that stands for its limits on slew and load. */
  private readonly barred = new Map<number, BlockPath>();

  constructor(
    readonly problem: Problem,
    readonly graph: WireGraph,
    readonly chip: TimedChip,
  ) {
    this.through = problem.curves.map(() => []);
    this.wireOf = new Int32Array(problem.connections.length);
    graph.wires.forEach(({ connections }, wire) => connections.forEach((at) => (this.wireOf[at] = wire)));
  }

  /** The timer of the gates, set to these supplies and wires. It is yet to be updated. */
  gatesAt({ levels, wireDelay, detourDelay }: PathInputs): GateTimer {
    const { connections, corners } = this.problem;
    const delays = connections.map(
      ({ driver, sink }, at) =>
        wireDelay[this.wireOf[at]] + (levels[driver.index] > levels[sink.index] ? detourDelay[at] : 0),
    );
    return this.chip.timerAt(
      levels.map((level) => corners[level]),
      delays,
    );
  }

  /** The blocks that a path of gates passes, and the wires between them. */
  routeOf(timer: GateTimer, path: GatePath): CriticalPath {
    const stages = dataStages(this.chip, timer, path);
    const hops = stages.filter(({ connection }) => connection !== INSIDE);
    const first = stages.at(0);
    const origin = first && (this.problem.connections[first.connection]?.driver.index ?? first.block);
    return {
      blocks: origin === undefined ? [] : [origin, ...hops.map(({ block }) => block)],
      wires: hops.map(({ connection }) => this.wireOf[connection]),
      isLoop: false,
    };
  }

  /** Adds the paths that need more than this period. The timer must be up to date for the inputs. */
  learn(timer: GateTimer, inputs: PathInputs, least: number): void {
    const enough = this.paths.length + PATH_POOL.mostLearnt;
    const seen = new Set<string>();
    for (const arrival of timer.arrivalsBeyond(least, inputs.deadline).slice(0, PATH_POOL.mostTraced)) {
      const gates = this.chip.tracer.pathTo(arrival);
      const route = this.routeOf(timer, gates);
      const key = `${route.blocks.at(0)} ${route.wires.join()}`;
      if (seen.size === seen.add(key).size) continue;
      const path = this.reduced(timer, gates, route, inputs);
      const alike = this.alike.get(key) ?? [];
      if (alike.some((known) => periodOf(known, inputs) >= periodOf(path, inputs) * (1 - ALIKE))) continue;
      const same = alike.find((known) => known.gates && isSameWay(known.gates, gates));
      if (same) {
        this.measure(timer, same, inputs.levels);
        same.rest += gates.length - lengthOf(same, inputs);
      } else {
        addTo(this.alike, key, path);
        this.add(path);
      }
      if (this.paths.length === enough) return;
    }
  }

  /** Keeps the blocks that break these limits off their present supplies and the lower ones, by a path that is late there. */
  learnLimits(faults: readonly LimitFault[], { levels, deadline }: PathInputs): void {
    const { gates, limits } = this.chip;
    const canRise = (cell: number): boolean =>
      levels[gates.blockOf[cell]] > this.problem.curves[gates.blockOf[cell]].level[0];
    for (const fault of faults) {
      // If no block can rise, the path is late on all supplies, and the search ends.
      const block = gates.blockOf[limits.culpritOf(fault, canRise) ?? 0];
      const path = this.barred.get(block) ?? {
        route: { blocks: [block], wires: [], isLoop: false },
        cycles: 0,
        segments: [{ block, delay: new Float64Array(this.problem.levelCount).fill(-Infinity) }],
        hops: [],
        rest: 0,
      };
      if (!this.barred.has(block)) this.add(path);
      this.barred.set(block, path);
      for (let level = levels[block]; level < this.problem.levelCount; level++)
        path.segments[0].delay[level] = (1 + level - levels[block]) * PATH_POOL.limitLateness * deadline;
    }
  }

  /** Makes the figures exact for the supplies that the timer has. */
  remeasure(timer: GateTimer, levels: Levels): void {
    for (const path of this.paths) this.measure(timer, path, levels);
  }

  /** With its figures on every level. */
  private reduced(timer: GateTimer, gates: GatePath, route: CriticalPath, inputs: PathInputs): BlockPath {
    const { connections, corners } = this.problem;
    const figures = corners.map((corner) => this.chip.figures[corner]);
    const delays = new Map<number, Float64Array>();
    const hops: Hop[] = [];
    for (const { block, connection, input, sign, cell } of this.stagesOf(timer, gates)) {
      const delay = delays.get(block) ?? new Float64Array(corners.length);
      delays.set(block, delay);
      if (cell) figures.forEach((onLevel, level) => (delay[level] += sign * cell.derate * onLevel[cell.key][cell.at]));
      if (connection === INSIDE) continue;
      const node = nodeOf(this.chip.gates.netOf[input >> 1], input & 1);
      const shift = Float64Array.from(figures, ({ shiftDelay }) => shiftDelay[node]);
      const driver = connections[connection].driver.index;
      hops.push({ connection, wire: this.wireOf[connection], driver, sink: block, sign, shift });
    }
    const segments = [...delays].map(([block, delay]) => ({ block, delay }));
    const path = { gates, route, cycles: gates.cycles, segments, hops, rest: 0 };
    this.measure(timer, path, inputs.levels);
    path.rest = gates.length - lengthOf(path, inputs);
    return path;
  }

  private add(path: BlockPath): void {
    const blocks = new Set([...path.segments.map(({ block }) => block), ...path.hops.map(({ driver }) => driver)]);
    for (const block of blocks) this.through[block].push(this.paths.length);
    this.paths.push(path);
  }

  private measure(timer: GateTimer, { gates, segments, hops }: BlockPath, levels: Levels): void {
    if (!gates) return;
    const delays = new Map<number, number>();
    let hop = 0;
    for (const { block, connection, input, sign, cell } of this.stagesOf(timer, gates)) {
      if (cell) delays.set(block, (delays.get(block) ?? 0) + sign * cell.derate * timer.delays[cell.key][cell.at]);
      if (connection === INSIDE) continue;
      const { driver, shift } = hops[hop++];
      if (levels[driver] > levels[block]) shift[levels[driver]] = timer.delays.shiftDelay[input];
    }
    for (const { block, delay } of segments) delay[levels[block]] = delays.get(block) ?? 0;
  }

  private stagesOf(timer: GateTimer, path: GatePath): Stage[] {
    return [...dataStages(this.chip, timer, path), ...clockStages(this.chip, timer, path)];
  }
}

function isSameWay(a: GatePath, b: GatePath): boolean {
  const wayOf = ({ arcs, clockLegs }: GatePath): string =>
    `${arcs.join()} ${clockLegs.map(({ input }) => input).join()}`;
  return a.requirement === b.requirement && a.cycles === b.cycles && wayOf(a) === wayOf(b);
}
