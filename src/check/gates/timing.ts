/**
 * Static timing analysis of the gates: the shortest period, the slacks, and what is late at a cycle time.
 *
 * The arrivals are found once. Without latches, each check then gives the period that it needs. With latches, what they
 * borrow depends on the cycle time, so the shortest one is found by bisection.
 */
import { quote } from "../../base/names.js";
import type { GateCircuit } from "../../model/gates.js";
import { ROUNDING, type Violation } from "../violation.js";
import { Arrivals } from "./arrivals.js";
import { circuitOf } from "./circuit.js";
import { ClockTree } from "./clock-tree.js";
import { Delays, type WireDelay } from "./delays.js";
import { PathEnds } from "./ends.js";
import { Exceptions } from "./exceptions.js";
import { Latches, timeOf } from "./latches.js";
import { type LeastPeriod, leastPeriodsOf, type Requirement, Requirements } from "./requirements.js";
import { Signals } from "./signals.js";

/** This leaves an error of about 1e-11 of the period, which is well within rounding. */
const BISECTIONS = 36;
const MOST_DOUBLINGS = 40;
/** Data that still gains time after so many open latches is taken to run in a loop that is too slow. */
const MOST_LATCHES = 256;
/** For slacks, such a loop is followed until the closing edges stop it. */
const MOST_PASSES = 100_000;

const fault = (message: string): Violation => ({ kind: "timing", message });

const periodFor = ({ source, cycles, time }: Requirement): number => (source.time - time) / cycles;

function slackOf(requirement: Requirement, cycleTime: number): number {
  const { source, limit } = requirement;
  return timeOf(requirement, cycleTime) - (limit?.ignoresClockLatency ? source.bareTime : source.time);
}

/** The setup slack at every end of a path, by its name, as `GatePaths.slacksAt` gives it. `corners` go by instance. */
export function endpointSlacks(
  gates: GateCircuit,
  corners: ArrayLike<number>,
  cycleTime: number,
  wireDelay: WireDelay = (): number => 0,
): Map<string, number> {
  return new GatePaths(new Signals(circuitOf(gates), ({ index }) => corners[index]), wireDelay).slacksAt(cycleTime);
}

export class GatePaths {
  private readonly requirements: Requirements;
  private readonly latches: Latches;
  private readonly leastPeriods: readonly LeastPeriod[];
  private readonly mostLatches: number;
  private shortest?: number;

  /** `supplyUncertainty` is taken off each check whose launching and capturing registers are on different supplies. */
  constructor(signals: Signals, wireDelay: WireDelay, supplyUncertainty = 0) {
    const { gates, instances } = signals.circuit;
    const { constraints } = gates;
    const corners = supplyUncertainty > 0 ? [...new Set(instances.map(signals.cornerOf))] : [];
    const delays = new Delays(signals, wireDelay);
    const clocks = new ClockTree(delays);
    const exceptions = new Exceptions(constraints.exceptions);
    const arrivals = new Arrivals(delays, clocks, exceptions, corners);
    this.requirements = new Requirements(constraints, clocks, exceptions, arrivals.latchInputs, supplyUncertainty);
    for (const end of new PathEnds(delays, clocks, arrivals).all()) this.requirements.add(end);
    this.latches = new Latches(this.requirements.passages, arrivals.borrowedSteps);
    this.leastPeriods = leastPeriodsOf(signals);
    // Without a loop, a path meets no input of a latch twice.
    this.mostLatches = Math.min(MOST_LATCHES, arrivals.latchInputs.length) + 1;
  }

  /** The least cycle time at which every setup check and least period is met. Maximum delays do not count. */
  shortestPeriod(): number {
    this.shortest ??= this.leastPeriods.reduce((most, { cycleTime }) => Math.max(most, cycleTime), this.setupPeriod());
    return this.shortest;
  }

  /** By the name of a pin or port: the least slack over its edges and clocks. At a latch, it is that to the closing edge. */
  slacksAt(cycleTime: number): Map<string, number> {
    this.latches.borrow(cycleTime, MOST_PASSES);
    const slacks = new Map<string, number>();
    for (const requirement of [...this.requirements.setups, ...this.requirements.maxDelays]) {
      const slack = slackOf(requirement, cycleTime);
      if (slack < (slacks.get(requirement.name) ?? Infinity)) slacks.set(requirement.name, slack);
    }
    return slacks;
  }

  /** The worst path and the worst least period that miss the cycle time, and every end that misses its maximum delay. */
  *violationsAt(cycleTime: number): Generator<Violation> {
    const allowed = cycleTime * (1 + ROUNDING);
    const need = `the gates need a cycle of ${this.shortestPeriod()}, and have ${cycleTime}`;
    const slowest = worstOf(this.leastPeriods, (least) => least.cycleTime);
    if (slowest && slowest.cycleTime > allowed)
      yield fault(
        `${quote(slowest.name)} needs a period of ${slowest.period} from the clock ${quote(slowest.clock)}: ${need}`,
      );
    if (!this.meetsSetups(allowed))
      yield fault(`the path to ${quote(worstOf(this.requirements.setups, periodFor)?.name ?? "")} is late: ${need}`);
    yield* this.missedMaxDelays(cycleTime);
  }

  *missedMaxDelays(cycleTime: number): Generator<Violation> {
    this.latches.borrow(cycleTime, this.mostLatches);
    const missed = new Map<string, Requirement>();
    for (const requirement of this.requirements.maxDelays) {
      const known = missed.get(requirement.name);
      if (slackOf(requirement, cycleTime) < (known ? slackOf(known, cycleTime) : -ROUNDING * cycleTime))
        missed.set(requirement.name, requirement);
    }
    for (const [name, requirement] of missed) {
      const excess = -slackOf(requirement, cycleTime);
      yield fault(`the path to ${quote(name)} misses its maximum delay of ${requirement.limit?.maxDelay} by ${excess}`);
    }
  }

  private setupPeriod(): number {
    const { setups, passages } = this.requirements;
    this.latches.clear();
    let enough = setups.reduce((most, setup) => Math.max(most, periodFor(setup)), 0);
    if (passages.length === 0) return enough;
    let tooShort = enough;
    for (let doublings = 0; !this.meetsSetups(enough); doublings++) {
      if (doublings === MOST_DOUBLINGS) return Infinity;
      tooShort = enough;
      enough = Math.max(2 * enough, 1);
    }
    for (let step = 0; step < BISECTIONS && tooShort < enough; step++) {
      const middle = (tooShort + enough) / 2;
      if (this.meetsSetups(middle)) enough = middle;
      else tooShort = middle;
    }
    return enough;
  }

  private meetsSetups(cycleTime: number): boolean {
    const isLate = (): boolean => this.requirements.setups.some((setup) => periodFor(setup) > cycleTime);
    return this.latches.borrow(cycleTime, this.mostLatches, isLate);
  }
}

function worstOf<T>(items: readonly T[], badness: (item: T) => number): T | undefined {
  return items.length > 0 ? items.reduce((a, b) => (badness(b) > badness(a) ? b : a)) : undefined;
}
