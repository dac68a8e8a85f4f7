/**
 * Says when each arrival is due at the end of its path, and when it passes a latch.
 *
 * Source: the required times of OpenSTA (search/VisitPathEnds.cc and search/PathEnd.cc).
 */
import type { GateConstraints, PathException } from "../../model/gate-constraints.js";
import { addTo } from "../lookup.js";
import type { Arrival, LatchInput, Times } from "./arrivals.js";
import { clocksAt, pinName } from "./circuit.js";
import type { ClockTree } from "./clock-tree.js";
import { CycleCounter } from "./cycles.js";
import type { PathEnd } from "./ends.js";
import { type Exceptions, isFalse } from "./exceptions.js";
import type { Deadline, Passage } from "./latches.js";
import type { Signals } from "./signals.js";

/** The time of `source` must not be later than this deadline. */
export interface Requirement extends Deadline {
  readonly name: string;
  readonly source: Times;
  /** The exception, if the deadline is that of a maximum delay. */
  readonly limit?: PathException;
}

export class Requirements {
  readonly setups: Requirement[] = [];
  readonly maxDelays: Requirement[] = [];
  readonly passages: Passage[] = [];
  private readonly counter: CycleCounter;
  /** By data pin. */
  private readonly latchInputs = new Map<number | undefined, LatchInput[]>();

  constructor(
    private readonly constraints: GateConstraints,
    private readonly clocks: ClockTree,
    private readonly exceptions: Exceptions,
    latchInputs: readonly LatchInput[],
    private readonly supplyUncertainty: number,
  ) {
    this.counter = new CycleCounter(constraints.clocks);
    for (const input of latchInputs) addTo(this.latchInputs, input.instance.firstPin + input.pin, input);
  }

  add(end: PathEnd): void {
    for (const arrival of end.arrivals) {
      const { tag, source, delay } = arrival;
      const exception = this.exceptions.inForce(tag.progress, end.point, end.capture);
      if (exception?.maxDelay !== undefined) this.addMaxDelay(end, arrival, exception, exception.maxDelay);
      else if (tag.launch && end.capture && !(exception && isFalse(exception))) {
        const cycles = this.counter.between(tag.launch, end.capture, exception);
        this.setups.push({ name: end.name, source, cycles, time: this.dueAfterEdge(end, arrival) - delay });
      }
      if (end.kind === "latch") this.addPassages(end, arrival);
    }
  }

  /** When data is due after the capturing edge of the clock's waveform. It is negative for an ideal clock without latency. */
  private dueAfterEdge(end: PathEnd, arrival: Arrival): number {
    const { capture, margin } = end;
    if (!capture) return -margin;
    const credit = this.clocks.credit(arrival.origin, capture.arrival);
    return capture.latency + credit - this.uncertainty(arrival, end, capture.clock) - margin;
  }

  private uncertainty({ tag }: Arrival, { corner }: PathEnd, capture: number): number {
    const crosses = tag.corner !== undefined && corner !== undefined && tag.corner !== corner;
    return this.constraints.uncertainty[tag.launch?.clock ?? capture][capture] + (crosses ? this.supplyUncertainty : 0);
  }

  private addMaxDelay(end: PathEnd, arrival: Arrival, limit: PathException, maxDelay: number): void {
    const { kind, name, capture, margin } = end;
    // The maximum delay replaces a gating check, and runs to the enable as to a pin without a clock.
    if (kind === "gate" && capture) return;
    const isOpenLatch = kind === "latch" && capture !== undefined;
    let due = this.dueAfterEdge(end, arrival);
    if (limit.ignoresClockLatency) due = isOpenLatch ? 0 : -margin;
    else if (kind === "output" && capture) due = -this.uncertainty(arrival, end, capture.clock) - margin;
    const cycles = isOpenLatch && !limit.ignoresClockLatency ? this.counter.windowBefore(capture) : 0;
    this.maxDelays.push({ name, source: arrival.source, cycles, time: maxDelay + due - arrival.delay, limit });
  }

  /** The end is the check at the edge that closes the latch. The other edge of the same clock opens it. */
  private addPassages(end: PathEnd, arrival: Arrival): void {
    const { point, capture } = end;
    const { tag, source, delay, origin } = arrival;
    if (!capture || !tag.launch) return;
    for (const { edge, opening, corner, departure } of this.latchInputs.get(point.pin) ?? []) {
      if (corner !== tag.corner) continue;
      if (edge !== point.edge || opening.clock !== capture.clock || opening.clockEdge === capture.clockEdge) continue;
      const exception = this.exceptions.inForce(tag.progress, point, opening);
      if (exception && (isFalse(exception) || exception.maxDelay !== undefined)) continue;
      const cycles = this.counter.between(tag.launch, capture, exception);
      const latency = this.clocks.latencyOf(opening, "early");
      const opens = {
        cycles: cycles - this.counter.windowBefore(capture),
        time: latency + this.clocks.credit(origin, opening) - this.uncertainty(arrival, end, opening.clock),
      };
      const closes = { cycles, time: this.dueAfterEdge(end, arrival) };
      this.passages.push({
        source,
        delay,
        opens,
        closes,
        latency: this.clocks.ignoredLatencyOf(opening, "early"),
        departure,
      });
    }
  }
}

/** The least period of a pin, against a clock that reaches it. */
export interface LeastPeriod {
  readonly name: string;
  readonly clock: string;
  readonly period: number;
  /** The least cycle time that gives the clock that period. */
  readonly cycleTime: number;
}

export function leastPeriodsOf(signals: Signals): LeastPeriod[] {
  const { circuit } = signals;
  const found: LeastPeriod[] = [];
  for (const instance of circuit.instances) {
    signals.cellOf(instance).pins.forEach(({ minPeriod }, pin) => {
      if (minPeriod === undefined || circuit.constants.valueAt(instance, pin) !== undefined) return;
      for (const clock of clocksAt(circuit, instance, pin)) {
        const { name, period } = circuit.gates.constraints.clocks[clock];
        found.push({ name: pinName(instance, pin), clock: name, period: minPeriod, cycleTime: minPeriod / period });
      }
    });
  }
  return found;
}
