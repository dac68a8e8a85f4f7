/** A timer for a placed chip. The verifier puts the added cells into the netlist, and the planner's timer traces its paths. */
import { placedCircuitOf } from "../../check/chip/placed-circuit.js";
import { rosterOf } from "../../check/chip/roster.js";
import { treesOf } from "../../check/chip/trees.js";
import { gateGraph } from "../../gates/graph.js";
import { GateTimer } from "../../gates/timer.js";
import { type ChipSubject, gatesOf, type ShownCell } from "./cells.js";

const FEMTOFARADS_PER_PICOFARAD = 1000;

/** It counts the wires' loads and the uncertainty between supplies. A removed buffer stays in it, with open pins. */
export function placedTimer(subject: ChipSubject, cells: readonly ShownCell[]): GateTimer {
  const { netlist, placement } = subject;
  const gates = gatesOf(subject);
  const cornerByName = new Map(cells.map(({ name, supply }) => [name, gates.supplies.indexOf(supply)]));
  const cornerOf = (name: string): number => cornerByName.get(name) ?? 0;
  const { roster } = rosterOf(netlist.design, gates, placement.cells);
  const { trees } = treesOf(gates, roster);
  const { signals, lengths } = placedCircuitOf(gates, placement, roster, trees, ({ name }) => cornerOf(name));
  const circuit = signals.circuit.gates;
  const corners = circuit.instances.map(cornerOf);
  const wireLoads = lengths.map((length) => (length * placement.wireCapacitance) / FEMTOFARADS_PER_PICOFARAD);
  const supplySkew = { corners, uncertainty: placement.supplyUncertainty };
  const timer = new GateTimer(gateGraph({ ...circuit, wireLoads, supplySkew }));
  corners.forEach((corner, instance) => timer.delays.setCorner(instance, corner));
  return timer;
}
