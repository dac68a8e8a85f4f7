/**
 * Chooses the gates that go on the low supply, and the flip-flops that convert.
 *
 * Invariant: the minimum cut judges time by each supply alone, where a high gate hands a low one a better slew than it expects,
 * and loads differ a little. So its choice is timed on the gates, and cells that turn out late are kept high.
 *
 * Cost: a minimum cut and an incremental timing for each round of repair.
 */
import { groupOf } from "../base/grouping.js";
import { LOGIC } from "../gates/arcs.js";
import { NONE, sharedNets, UNKNOWN } from "../gates/connectivity.js";
import type { CharacterisedGates } from "../gates/corners.js";
import { gateGraph } from "../gates/graph.js";
import { instanceSlacks, latestArrivals, slacksOf } from "../gates/slack.js";
import { GateTimer } from "../gates/timer.js";
import { instancesOn, PathTracer } from "../gates/trace.js";
import { type Gates, OPEN, powerFrom } from "../model/gates.js";
import { latestAllowed } from "../timing/model.js";
import { type Fanout, lowCellsByMinCut } from "./supply-cut.js";
import { ROWS } from "./tuning.js";

/** The cells to be placed, within the circuit that they are timed in. */
export interface CellContext extends CharacterisedGates {
  readonly gates: Gates;
  readonly members: readonly number[];
  /** Corners of the libraries. With one supply they are the same. */
  readonly high: number;
  readonly low: number;
  /** Sets the chip's timer to the chip's wires, and to its supplies with the members high. */
  readonly timer: () => GateTimer;
}

export function timerWithLow({ timer: reset, members, low }: CellContext, isLow: ArrayLike<number>): GateTimer {
  const timer = reset();
  for (const instance of members) if (isLow[instance]) timer.delays.setCorner(instance, low);
  return timer;
}

/** By instance of the circuit. */
export function chooseLow(context: CellContext, deadline: number, highOutputs: boolean): Uint8Array {
  const { gates, graph, figures, members, high, low } = context;
  const cornerOf = context.timer().delays.cornerOf.slice();
  const powerAt = (corner: number, instance: number): number =>
    powerFrom(figures[corner].energy[instance], figures[corner].leakage[instance], deadline);
  const slacks = slacksIfLow(context, deadline);
  const gains = gates.typeOf.map((): number | undefined => undefined);
  for (const instance of members)
    if (slacks[instance] >= 0) gains[instance] = powerAt(high, instance) - powerAt(low, instance);

  const isMember = new Set(members);
  const isRegister = (instance: number): boolean =>
    isMember.has(instance) && graph.shapes[gates.typeOf[instance]].checks.length > 0;
  const price = powerFrom(figures[low].shifter.energy, figures[low].shifter.leakage, deadline);
  const portNets = new Set(gates.ports.map(({ net }) => net));
  const fanouts: Fanout[] = [];
  graph.driverOf.forEach((pin, net) => {
    const driver = graph.instanceOf[pin];
    const sinks = [...new Set(groupOf(graph.sinksOf, net).map((sink) => graph.instanceOf[sink]))].filter(
      (sink) => sink !== driver,
    );
    // The shifters between the chip's blocks must stay as they are, and a clock must have none.
    if (pin !== OPEN && cornerOf[driver] > high) for (const sink of sinks) gains[sink] = undefined;
    if (!isMember.has(driver)) return;
    const leaves = portNets.has(net) || sinks.some((sink) => !isMember.has(sink));
    if (graph.clockOf[net] !== UNKNOWN || (highOutputs && leaves)) gains[driver] = undefined;
    fanouts.push(
      { driver, sinks: sinks.filter(isRegister), price },
      { driver, sinks: sinks.filter((sink) => !isRegister(sink) && cornerOf[sink] < low) },
    );
  });
  // The drivers of one net share a supply: each can be low only if the next one is.
  for (const { drivers } of sharedNets(graph))
    drivers.forEach((driver, at) => fanouts.push({ driver, sinks: [drivers[(at + 1) % drivers.length]] }));

  for (let repair = 0; repair < ROWS.mostRepairs; repair++) {
    const isLow = lowCellsByMinCut(gains, fanouts);
    const timer = timerWithLow(context, isLow);
    const isInTime = timer.update(latestAllowed(deadline));
    const faults = context.limits.faults(timer.delays);
    if (isInTime && faults.length === 0) return isLow;
    const tracer = new PathTracer(timer);
    // The first low cell on each late path, or where there is none, the low cells that load it.
    const culprits = timer.arrivalsBeyond(latestAllowed(deadline), latestAllowed(deadline)).flatMap((arrival) => {
      const path = tracer.pathTo(arrival);
      const beside = (): number[] =>
        path.arcs.flatMap((arc) => [...groupOf(graph.sinksOf, graph.to[arc] >> 1)].map((pin) => graph.instanceOf[pin]));
      return (
        instancesOn(graph, path).find((instance) => isLow[instance]) ?? beside().filter((instance) => isLow[instance])
      );
    });
    culprits.push(...faults.flatMap((fault) => context.limits.culpritOf(fault, (cell) => isLow[cell] === 1) ?? []));
    if (culprits.length === 0) break;
    for (const instance of culprits) gains[instance] = undefined;
  }
  return new Uint8Array(gains.length);
}

/** By instance: its slack with all before it high, and it and all after it low. A register after it may need a shifter. */
function slacksIfLow(context: CellContext, deadline: number): Float64Array {
  let timer = context.timer();
  timer.update(deadline);
  const ifHigh = latestArrivals(timer);
  timer = timerWithLow(
    context,
    context.gates.typeOf.map(() => 1),
  );
  const { graph } = timer;
  const high = context.figures[context.high];
  const low = context.figures[context.low];
  const allowances = graph.paths.ends.map(({ input, node }, end) =>
    input === NONE ? 0 : Math.max(0, low.shiftDelay[node] + high.setup[end] - low.setup[end]),
  );
  const byPin = new Map<number, number>();
  graph.paths.ends.forEach(
    ({ input }, end) => input !== NONE && byPin.set(input >> 1, Math.max(byPin.get(input >> 1) ?? 0, allowances[end])),
  );
  for (const [pin, allowance] of byPin) timer.wireDelay[pin] += allowance;
  timer.update(deadline);
  const ifLow = latestArrivals(timer);
  const { arcs, ends, nodes } = slacksOf(timer, deadline);
  const earlier = (node: number): number => ifLow[node] - ifHigh[node];
  return instanceSlacks(timer, {
    nodes,
    arcs: arcs.map((slack, arc) => slack + (graph.kind[arc] === LOGIC ? earlier(graph.from[arc]) : 0)),
    ends: ends.map(
      (slack, end) => slack + earlier(graph.paths.ends[end].node) + (byPin.get(graph.paths.ends[end].input >> 1) ?? 0),
    ),
  });
}

/** The timer of the same circuit, in which as many flip-flops convert as can in time. The others keep a shifter before them. */
export function withConverters(
  timer: GateTimer,
  { gates, members, high }: CellContext,
  isLow: Uint8Array,
  deadline: number,
): GateTimer {
  const converterOf = new Map(gates.converterTypes);
  const { instanceOf, driverOf } = timer.graph;
  const hasLowDriver = (instance: number): boolean =>
    gates.netOf
      .slice(gates.firstPin[instance], gates.firstPin[instance + 1])
      .some((net) => net >= 0 && isLow[instanceOf[driverOf[net]]]);
  const chosen = new Set(
    members.filter(
      (instance) =>
        timer.delays.cornerOf[instance] === high && converterOf.has(gates.typeOf[instance]) && hasLowDriver(instance),
    ),
  );
  while (chosen.size > 0) {
    const typeOf = gates.typeOf.map((type, instance) =>
      chosen.has(instance) ? (converterOf.get(type) ?? type) : type,
    );
    const trial = new GateTimer(gateGraph({ ...gates, typeOf, converting: [...chosen] }));
    trial.wireDelay.set(timer.wireDelay);
    timer.delays.cornerOf.forEach((corner, instance) => trial.delays.setCorner(instance, corner));
    if (trial.update(latestAllowed(deadline))) return trial;
    const tracer = new PathTracer(trial);
    const late = trial
      .arrivalsBeyond(latestAllowed(deadline), latestAllowed(deadline))
      .flatMap((arrival) => instancesOn(trial.graph, tracer.pathTo(arrival)));
    if (late.filter((instance) => chosen.delete(instance)).length === 0) break;
  }
  return timer;
}
