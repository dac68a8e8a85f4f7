/** What is checked at the pins of cells: setup and recovery times, the enables of gates that a clock passes, and least periods. */
import { groupOf } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { FALL, RISE } from "../model/cells.js";
import { type ArcGraph, arcsInto, cellArcOf, LAUNCH, LOGIC, nodeOf } from "./arcs.js";
import type { ClockTree } from "./clock-tree.js";
import { bitOf, LiveArcs, NONE } from "./connectivity.js";

export interface PinCheck {
  readonly kind: "setup" | "gating" | "period";
  readonly instance: number;
  /** Twice a pin plus an edge: of the data, and of the clock that it must come before. A period has only the clock. */
  readonly input: number;
  readonly clockInput: number;
  /** Of a setup check: its index in its cell. */
  readonly cellCheck: number;
}

export function pinChecks(graph: ArcGraph, clocks: ClockTree): PinCheck[] {
  const { typeOf, firstPin } = graph.circuit;
  const checks: PinCheck[] = [];
  typeOf.forEach((type, instance) => {
    const shape = graph.shapes[type];
    const first = firstPin[instance];
    const live = shape.checks.length > 0 ? new LiveArcs(graph, instance) : undefined;
    shape.checks.forEach((check, cellCheck) => {
      if (!live?.hasCheck(check)) return;
      const input = nodeOf(first + check.pin, check.edge);
      checks.push({
        kind: "setup",
        instance,
        input,
        clockInput: nodeOf(first + check.clock, check.clockEdge),
        cellCheck,
      });
    });
    shape.pins.forEach((_, pin) => {
      const input = nodeOf(first + pin, RISE);
      if (graph.circuit.cells[type].some((cell) => cell?.pins[pin].minPeriod))
        checks.push({ kind: "period", instance, input, clockInput: input, cellCheck: NONE });
    });
  });
  return [...checks, ...gatingChecks(graph, clocks)];
}

/**
 * A gate whose clock input has a controlling value, as that of an AND or an OR has, must not see its enable change while
 * the clock has the other value. So the enable is due at the edge that leaves the controlling value. A multiplexer and an
 * XOR have no such value, and an integrated clock gate has checks in its library.
 */
function gatingChecks(graph: ArcGraph, clocks: ClockTree): PinCheck[] {
  const { typeOf, firstPin, constraints } = graph.circuit;
  const waived = new Set(constraints.gatingSetups?.flatMap(([pin, setup]) => (setup === null ? pin : [])));
  const checks = new Map<number, PinCheck>();
  for (const arc of new Set(clocks.steps.map((step) => step.arc))) {
    if (arc === NONE || graph.kind[arc] !== LOGIC) continue;
    const clockPin = graph.input[arc] >> 1;
    const instance = graph.instanceOf[clockPin];
    const shape = graph.shapes[typeOf[instance]];
    const output = graph.to[arc];
    const truth = shape.pins[cellArcOf(graph, arc).to].truth;
    const edge = truth === undefined ? undefined : releasingEdge(truth, bitOf(shape, clockPin - firstPin[instance]));
    if (edge === undefined || shape.checks.length > 0) continue;
    if (clocks.at(graph.input[arc]).length === 0 || !leadsToRegister(graph, output >> 1)) continue;
    for (const other of arcsInto(graph, output >> 1)) {
      const input = graph.input[other];
      if (graph.kind[other] !== LOGIC) continue;
      if (graph.instanceOf[input >> 1] !== instance || waived.has(input >> 1) || clocks.at(input).length > 0) continue;
      const clockInput = nodeOf(clockPin, edge);
      checks.set(input * graph.instanceOf.length + clockPin, {
        kind: "gating",
        instance,
        input,
        clockInput,
        cellCheck: NONE,
      });
    }
  }
  return [...checks.values()];
}

/** The edge with which an input leaves the value that decides the output alone, if it has such a value. */
function releasingEdge(truth: string, bit: number): number | undefined {
  const decides = (value: number): boolean =>
    indices(truth.length).every((setting) => (setting & bit) !== value || truth[setting] === truth[value]);
  return decides(0) ? RISE : decides(bit) ? FALL : undefined;
}

/** A clock that is only used as data needs no clean pulses. */
function leadsToRegister(graph: ArcGraph, net: number): boolean {
  const reached = new Set([net]);
  for (const from of reached) {
    for (const arc of groupOf(graph.arcsFrom, from)) {
      if (graph.kind[arc] === LAUNCH) return true;
      if (graph.kind[arc] === LOGIC) reached.add(graph.to[arc] >> 1);
    }
    if (groupOf(graph.sinksOf, from).some((pin) => isClockOfCheck(graph, pin))) return true;
  }
  return false;
}

function isClockOfCheck({ circuit, shapes, instanceOf }: ArcGraph, pin: number): boolean {
  const instance = instanceOf[pin];
  return shapes[circuit.typeOf[instance]].checks.some(({ clock }) => circuit.firstPin[instance] + clock === pin);
}
