/** An operating point for every block, with the cost and the delays under the true model kept in step. */
import { hasSpecialShifters } from "../../model/crossings.js";
import { type Levels, levelsOf, type Picks, powerOf, shiftedConnections } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import type { Curve } from "../../model/spec.js";
import { latestAllowed, type ShiftedWires, type Timer, type TimingModel, type WireDelays } from "../../timing/model.js";
import { type Surcharges, TieCosts } from "./tie-costs.js";

/** The share by which a running total may drift from the true one, through rounding. */
const COST_DRIFT = 1e-9;

/** By block: some of its picks. */
export type Options = readonly (readonly number[])[];

export class Assignment implements ShiftedWires {
  readonly picks: Picks;
  readonly levels: Levels;
  /** By block: the picks that a search may give it. */
  options: Options;
  /** Its delays follow the picks. Its times are only as recent as its last update. */
  readonly timer: Timer;
  readonly deadline: number;

  private readonly ties: TieCosts;
  private blockPower = 0;
  /** All blocks' points in a row: a block's pick is at `firstPoint[block] + pick`. */
  private readonly firstPoint: Int32Array;
  private readonly pointLevel: Int32Array;
  private readonly pointDelay: Float64Array;
  private readonly pointPower: Float64Array;
  /** By the driver's level, if the plain shifter is the only cell. That is the usual case, and it is on the hottest path. */
  private readonly plainShifterDelay: Float64Array | undefined;

  /** Starts with every block on pick 0. */
  constructor(
    readonly problem: Problem,
    readonly timing: TimingModel,
    readonly wires: WireDelays,
    private readonly surcharges: Surcharges,
    cycleTime: number,
  ) {
    const { curves } = problem;
    this.ties = new TieCosts(problem, surcharges);
    this.levels = this.ties.levels;
    this.picks = new Int32Array(curves.length);
    this.options = curves.map((points) => [...points.level.keys()]);
    this.deadline = latestAllowed(cycleTime);
    this.firstPoint = new Int32Array(curves.length + 1);
    curves.forEach((points, block) => (this.firstPoint[block + 1] = this.firstPoint[block] + points.level.length));
    this.pointLevel = Int32Array.from(curves.flatMap((points) => points.level));
    this.pointDelay = Float64Array.from(curves.flatMap((points) => points.delay));
    this.pointPower = Float64Array.from(curves.flatMap((points) => points.power));
    this.timer = timing.newTimer(cycleTime, wires);
    const isPlain = timing.delayGraph && !hasSpecialShifters(problem);
    this.plainShifterDelay = isPlain ? Float64Array.from(problem.shifter.delay) : undefined;
    curves.forEach((points, block) => {
      this.blockPower += points.power[0];
      this.setPick(block, 0);
    });
  }

  get cost(): number {
    return this.blockPower + this.ties.total;
  }

  load(picks: Picks): void {
    for (let block = 0; block < picks.length; block++)
      if (picks[block] !== this.picks[block]) this.setPick(block, picks[block]);
  }

  setPick(block: number, pick: number): void {
    const { fanIn, fanOut } = this.timing;
    const first = this.firstPoint[block];
    this.blockPower += this.pointPower[first + pick] - this.pointPower[first + this.picks[block]];
    this.picks[block] = pick;
    this.ties.setLevel(block, this.pointLevel[first + pick]);
    this.timer.setPoint(block, this.levels[block], this.pointDelay[first + pick]);
    for (let slot = fanIn.first[block]; slot < fanIn.first[block + 1]; slot++) this.refreshWire(fanIn.items[slot]);
    for (let slot = fanOut.first[block]; slot < fanOut.first[block + 1]; slot++) this.refreshWire(fanOut.items[slot]);
  }

  /** Takes up a change to the wire's ends or to its own delays. */
  refreshWire(wire: number): void {
    this.timer.wireDelay[wire] = this.wireDelayAt(
      wire,
      this.levels[this.timing.driver[wire]],
      this.levels[this.timing.sink[wire]],
    );
  }

  levelAt(block: number, pick: number): number {
    return this.pointLevel[this.firstPoint[block] + pick];
  }

  /** All the cost that involves the block if it alone took this pick. */
  costAt(block: number, pick: number): number {
    return this.pointPower[this.firstPoint[block] + pick] + this.ties.costAt(block, this.levelAt(block, pick));
  }

  /** By block: the delay and the cost of each of its options, with all other blocks as they are. */
  curves(): Curve[] {
    return this.options.map((picks, block) => ({
      delay: picks.map((pick) => this.blockDelayAt(block, pick)),
      power: picks.map((pick) => this.costAt(block, pick)),
    }));
  }

  costChange(block: number, pick: number): number {
    return this.costAt(block, pick) - this.costAt(block, this.picks[block]);
  }

  blockDelayAt(block: number, pick: number): number {
    return this.pointDelay[this.firstPoint[block] + pick];
  }

  wireDelayAt(wire: number, driverLevel: number, sinkLevel: number): number {
    const { direct, detour } = this.wires;
    const plain = this.plainShifterDelay;
    if (plain) return driverLevel > sinkLevel ? direct[wire] + (plain[driverLevel] + detour[wire]) : direct[wire];
    return (
      direct[wire] + this.timing.shiftDelay(this.problem, this.timing.wires[wire], driverLevel, sinkLevel, detour[wire])
    );
  }

  /** The longest path through the block if it alone took this pick. It needs its neighbours' times to be right. */
  longestThrough(block: number, pick: number): number {
    return this.timer.longestWith(block, this.levelAt(block, pick), this.blockDelayAt(block, pick), this);
  }

  /** Throws unless the levels, the delays and the cost are those that the picks give from scratch. For tests. */
  checkInvariants(): void {
    const { problem, picks, timer, timing, surcharges } = this;
    const levels = levelsOf(problem, picks);
    picks.forEach((pick, block) => {
      if (this.levels[block] !== levels[block] || timer.blockDelay[block] !== problem.curves[block].delay[pick])
        throw new Error(`Block ${block} is out of step with its pick.`);
    });
    timer.wireDelay.forEach((delay, wire) => {
      if (delay !== this.wireDelayAt(wire, levels[timing.driver[wire]], levels[timing.sink[wire]]))
        throw new Error(`Wire ${wire} is out of step with its blocks.`);
    });
    const cost =
      powerOf(problem, picks) +
      surcharges.shifter * shiftedConnections(problem, levels).length +
      surcharges.border * surcharges.neighbours.filter(([a, b]) => levels[a] !== levels[b]).length;
    if (Math.abs(this.cost - cost) > COST_DRIFT * cost) throw new Error(`The cost is ${cost}, not ${this.cost}.`);
  }
}
