/** Finds the timing and the power of a placed design of gates, from the Liberty tables of its cells. */
import { quote } from "../../base/names.js";
import type { Floorplan, PlacedBlock } from "../../model/floorplan.js";
import type { Gates } from "../../model/gates.js";
import type { TimingVerdict } from "../timing.js";
import { ROUNDING, type Violation } from "../violation.js";
import type { Wiring } from "../wiring.js";
import { circuitOf } from "./circuit.js";
import { gatePower } from "./power.js";
import { Signals } from "./signals.js";
import { GatePaths } from "./timing.js";

export function judgeGates(
  gates: Gates,
  { cycleTime }: Floorplan,
  placed: readonly PlacedBlock[],
  wiring: Wiring,
): TimingVerdict & { readonly power: number } {
  const corners = placed.map(({ supply }) => gates.supplies.indexOf(supply));
  const signals = new Signals(circuitOf(gates), ({ index }) => corners[gates.blockOf[index]]);
  const paths = pathsBetweenBlocks(signals, wiring.links);
  const criticalDelay = paths.shortestPeriod();
  const violations: Violation[] = [];
  if (!(criticalDelay <= cycleTime * (1 + ROUNDING))) {
    const message = `the path to ${quote(paths.worstAt(cycleTime).name)} is late: the gates need a cycle of ${criticalDelay}, and have ${cycleTime}`;
    violations.push({ kind: "timing", message });
  }
  if (signals.shifters.length !== wiring.shifterCount)
    violations.push({
      kind: "shifter",
      message: `the gates need ${signals.shifters.length} shifters, and the nets between the blocks account for ${wiring.shifterCount}`,
    });
  return { criticalDelay, violations, power: gatePower(signals, cycleTime) };
}

/** Only the wires from one block to another take time. */
export function pathsBetweenBlocks(signals: Signals, links: Wiring["links"]): GatePaths {
  const { blocks, blockOf, netOfNet } = signals.circuit.gates;
  const keyOf = (net: number, block: number): number => net * blocks.length + block;
  const delays = new Map(links.map(({ net, sink, wireDelay }) => [keyOf(netOfNet[net], sink), wireDelay]));
  return new GatePaths(signals, (net, { index }) => delays.get(keyOf(net, blockOf[index])) ?? 0);
}
