/** Checks what became of the netlist's own instances: which were removed, and which have another master. */
import { quote } from "../../base/names.js";
import type { Cell } from "../../model/cells.js";
import type { GateConstraints } from "../../model/gate-constraints.js";
import type { Gates } from "../../model/gates.js";
import { circuitOf } from "../gates/circuit.js";
import type { Violation } from "../violation.js";
import { isMacro, type Roster, shapeOf } from "./roster.js";

/** The input and the output of a cell whose only output always follows its only input. */
export function bufferPins({ pins, arcs }: Cell): { input: number; output: number } | undefined {
  const input = pins.findIndex(({ isInput, isOutput }) => isInput && !isOutput);
  const output = pins.findIndex(({ isInput, isOutput, isTristate }) => isOutput && !isInput && !isTristate);
  if (pins.length !== 2 || input < 0 || output < 0 || arcs.length === 0) return undefined;
  const follows = arcs.every(({ kind, fromEdge, toEdge }) => kind === "logic" && fromEdge === toEdge);
  return follows && (pins[output].truth ?? "01") === "01" ? { input, output } : undefined;
}

/** Only buffers may be missing. */
export function* checkMissing(gates: Gates, { kept }: Roster): Generator<Violation> {
  for (const [instance, member] of kept.entries()) {
    if (member) continue;
    const shape = shapeOf(gates, gates.typeOf[instance]);
    if (shape.kind === "macro" || !bufferPins(shape))
      yield { kind: "blocks", message: `${quote(gates.instances[instance])} is not placed` };
  }
}

/** A buffer must stay if the constraints name it, if a clock passes it, or if its output shares a net with another driver. */
export function* checkRemovals(gates: Gates, { kept }: Roster): Generator<Violation> {
  if (kept.every(Boolean)) return;
  const { instances, nets } = circuitOf(gates);
  const named = namedBy(gates.constraints);
  for (const { index, name, shape, firstPin, nets: own } of instances) {
    if (kept[index]) continue;
    const fault = (why: string): Violation => ({
      kind: "blocks",
      message: `the buffer ${quote(name)} was removed, but ${why}`,
    });
    const output = nets[own[shape.pins.findIndex(({ isOutput }) => isOutput)]] as (typeof nets)[number] | undefined;
    if (named.instances.has(index) || own.some((_, pin) => named.pins.has(firstPin + pin)))
      yield fault("a timing constraint names it");
    else if (own.some((net) => net >= 0 && nets[net].clocks.length > 0)) yield fault("it is on the net of a clock");
    else if (output && output.drivers.length + output.inputs.length > 1) yield fault("its net has another driver");
  }
}

function namedBy(constraints: GateConstraints): { pins: Set<number>; instances: Set<number> } {
  const { clocks, exceptions, derates, pinLatencies = [], disabledPins = [], disabledArcs = [] } = constraints;
  const { constantPins = [], gatingSetups = [] } = constraints;
  const ends = exceptions.flatMap(({ from, to }) => [from ?? [], to ?? []].flat());
  const throughs = exceptions.flatMap(({ through = [] }) => through);
  return {
    pins: new Set([
      ...[...clocks, ...ends, ...throughs].flatMap(({ pins = [] }) => pins),
      ...pinLatencies.map(({ pin }) => pin),
      ...[...constantPins, ...gatingSetups].map(([pin]) => pin),
      ...disabledPins,
      ...disabledArcs.flat(),
    ]),
    instances: new Set([...ends, ...(derates?.instances ?? [])].flatMap(({ instances }) => instances)),
  };
}

/** All of a cell but its name and its figures. */
function behaviourOf({ kind, pins, arcs, checks }: Cell): string {
  return JSON.stringify([
    kind,
    pins.map(({ name, isInput, isOutput, truth, enable }) => [name, isInput, isOutput, truth, enable]),
    arcs.map((arc) => [arc.kind, arc.from, arc.fromEdge, arc.to, arc.toEdge]),
    checks.map(({ pin, edge, clock, clockEdge }) => [pin, edge, clock, clockEdge]),
  ]);
}

/** A cell may change for one of the same function and pins that the libraries offer. A macro may not change. */
export function* checkMasters(gates: Gates, { members }: Roster): Generator<Violation> {
  const behaviours = gates.cells.map((_, type) => behaviourOf(shapeOf(gates, type)));
  const offered = new Map(gates.driveStrengths?.map(([type, ...others]) => [type, others]));
  for (const member of members) {
    const { name, cell, type, instance } = member;
    const given = instance === undefined ? type : gates.typeOf[instance];
    if (given === type) continue;
    const change = `${quote(name)} was a ${quote(shapeOf(gates, given).name)} and is now a ${quote(cell.master)}`;
    if (behaviours[given] !== behaviours[type])
      yield { kind: "blocks", message: `${change}, which has another function or other pins` };
    else if (isMacro(member) || !offered.get(given)?.includes(type))
      yield { kind: "blocks", message: `${change}, which is not offered in its place` };
  }
}
