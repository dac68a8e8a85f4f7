/**
 * Times the blocks of a design of gates, on the paths of its pool.
 *
 * Invariant: the updates know only those paths, so they may be too hopeful. `updateExactly` and `confirm` ask the gates.
 * Wires count without their shifters here, as each path counts those itself.
 */
import { quote } from "../../base/names.js";
import { formatNumber, largest, sum } from "../../base/numbers.js";
import { describeFault } from "../../gates/limits.js";
import type { GateTimer } from "../../gates/timer.js";
import { endName } from "../../gates/trace.js";
import type { Levels } from "../../model/operating-points.js";
import { type CriticalPath, latestAllowed, type Timer } from "../model.js";
import { PATH_POOL } from "../tuning.js";
import type { WireGraph } from "../wire-graph.js";
import { type PathInputs, periodOf } from "./block-path.js";
import type { PathPool } from "./path-pool.js";

export class PathTimer implements Timer, PathInputs {
  readonly graph: WireGraph;
  /** The paths hold the delays of the blocks, so this only records what was set. */
  readonly blockDelay: Float64Array;
  readonly wireDelay: Float64Array;
  readonly levels: Levels;
  readonly detourDelay: Float64Array;
  readonly viewCount = 1;
  criticalDelay = 0;
  /** By path of the pool. */
  periods: number[] = [];
  private readonly timedLevels: Levels;
  private worst: CriticalPath | undefined;
  /** As of the last `updateExactly`. */
  private exact: { period: number; obstacle?: string } | undefined;

  /** Starts with every block on its highest supply. */
  constructor(
    readonly pool: PathPool,
    readonly deadline: number,
    detourOf: (connection: number) => number = () => 0,
  ) {
    this.graph = pool.graph;
    this.blockDelay = new Float64Array(pool.graph.blockCount);
    this.wireDelay = new Float64Array(pool.graph.wires.length);
    this.levels = Int32Array.from(pool.problem.curves, ({ level }) => level[0]);
    this.timedLevels = this.levels.slice();
    this.detourDelay = Float64Array.from(pool.problem.connections, (_, at) => detourOf(at));
  }

  setPoint(block: number, level: number, delay: number): void {
    this.levels[block] = level;
    this.blockDelay[block] = delay;
  }

  /** The timer of the gates, set to these supplies and wires. It is yet to be updated. */
  onGates(): GateTimer {
    return this.pool.gatesAt(this);
  }

  update(): this {
    this.updateStarts();
    return this;
  }

  updateStarts(): number {
    this.periods = this.pool.paths.map((path) => periodOf(path, this));
    this.timedLevels.set(this.levels);
    this.exact = undefined;
    this.criticalDelay = Math.max(0, largest(this.periods));
    this.worst = this.pool.paths[this.periods.indexOf(this.criticalDelay)]?.route;
    return this.criticalDelay;
  }

  updateStart(block: number): void {
    if (this.timedLevels[block] === this.levels[block]) return;
    this.timedLevels[block] = this.levels[block];
    for (const path of this.pool.through[block]) this.periods[path] = periodOf(this.pool.paths[path], this);
  }

  updateRemaining(): void {
    if (
      this.periods.length < this.pool.paths.length ||
      this.levels.some((level, block) => level !== this.timedLevels[block])
    )
      this.updateStarts();
  }

  shortestPeriod(): number {
    return (
      this.exact?.period ?? Math.max(0, largest(this.periods.filter((_, path) => this.pool.paths[path].cycles > 0)))
    );
  }

  obstacle(): string | undefined {
    return this.exact?.obstacle;
  }

  longestThrough(block: number): number {
    let longest = 0;
    for (const path of this.pool.through[block]) longest = Math.max(longest, this.periods[path]);
    return longest;
  }

  longestWith(block: number, level: number): number {
    const present = this.levels[block];
    let longest = 0;
    this.levels[block] = level;
    for (const path of this.pool.through[block]) longest = Math.max(longest, periodOf(this.pool.paths[path], this));
    this.levels[block] = present;
    return longest;
  }

  criticalPath(): CriticalPath {
    return this.worst ?? { blocks: [], wires: [], isLoop: false };
  }

  totalLateness(deadline: number): number {
    return sum(this.periods.map((period) => Math.max(0, period - deadline)));
  }

  /** The critical delay and the critical path are then those of the gates. */
  updateExactly(): this {
    const { tracer, limits, graph } = this.pool.chip;
    const timer = this.onGates();
    this.updateStarts();
    const period = timer.shortestPeriod();
    let [worst] = timer.arrivalsBeyond((1 - PATH_POOL.nearlyLate) * period);
    this.worst = worst && this.pool.routeOf(timer, tracer.pathTo(worst));
    this.criticalDelay = period;
    this.exact = { period };

    const [fault] = limits.faults(timer.delays);
    if (fault) {
      this.criticalDelay = Math.max(period, (1 + PATH_POOL.limitLateness) * this.deadline);
      this.exact.obstacle = describeFault(graph, fault);
    }
    // What is late in a cycle that is long enough can only be under a maximum delay.
    const enough = Math.max(latestAllowed(period), this.deadline);
    if (!graph.paths.requirements.some(({ cycles }) => cycles === 0) || timer.update(enough)) return this;
    [worst] = timer.arrivalsBeyond(enough, enough);
    if (!worst) return this;
    const path = tracer.pathTo(worst);
    this.worst = this.pool.routeOf(timer, path);
    this.criticalDelay = Math.max(this.criticalDelay, worst.period);
    const lateness = formatNumber(worst.period - enough);
    this.exact.obstacle = `the path to ${quote(endName(graph, path.end))} exceeds its set_max_delay by ${lateness} ps`;
    return this;
  }

  /** Whether the gates meet the deadline and their limits. If not, the pool then knows why. */
  confirm(deadline: number): boolean {
    const timer = this.onGates();
    const isInTime = timer.update(deadline);
    const faults = this.pool.chip.limits.faults(timer.delays);
    if (!isInTime) this.pool.learn(timer, this, (1 - PATH_POOL.nearlyLate) * deadline);
    this.pool.learnLimits(faults, this);
    return isInTime && faults.length === 0;
  }

  /** Brings the pool up to date for these supplies, with the paths within a share of the longest. */
  survey(band: number): void {
    const timer = this.onGates();
    const period = timer.shortestPeriod();
    this.pool.remeasure(timer, this.levels);
    this.pool.learn(timer, this, (1 - band) * period);
  }
}
