/** Finds the timing, the power and the violations of a placed design of gates, from the Liberty tables of its cells. */
import { quote } from "../../base/names.js";
import type { Design } from "../../model/design.js";
import type { Floorplan, PlacedBlock } from "../../model/floorplan.js";
import type { Gates } from "../../model/gates.js";
import type { TimingVerdict } from "../timing.js";
import type { Violation } from "../violation.js";
import type { Wiring } from "../wiring.js";
import { circuitOf, pinName } from "./circuit.js";
import type { Terminal } from "./netlist.js";
import { checkLimits } from "./limits.js";
import { gatePower } from "./power.js";
import { Signals } from "./signals.js";
import { GatePaths } from "./timing.js";

export function judgeGates(
  design: Design,
  gates: Gates,
  { cycleTime }: Floorplan,
  placed: readonly PlacedBlock[],
  wiring: Wiring,
): TimingVerdict & { readonly power: number } {
  const corners = placed.map(({ supply }) => gates.supplies.indexOf(supply));
  const signals = new Signals(circuitOf(gates), ({ index }) => corners[gates.blockOf[index]]);
  const paths = pathsBetweenBlocks(signals, gates, wiring.links);
  const violations = [
    ...paths.violationsAt(cycleTime),
    ...checkBuses(signals, design, gates),
    ...checkLimits(signals, gates),
  ];
  if (signals.shifters.length !== wiring.shifterCount)
    violations.push({
      kind: "shifter",
      message: `the gates need ${signals.shifters.length} shifters, and the nets between the blocks account for ${wiring.shifterCount}`,
    });
  return { criticalDelay: paths.shortestPeriod(), violations, power: gatePower(signals, cycleTime) };
}

/** Only the wires from one block to another take time. */
export function pathsBetweenBlocks(
  signals: Signals,
  { blocks, blockOf, netOfNet }: Gates,
  links: Wiring["links"],
): GatePaths {
  const keyOf = (net: number, block: number): number => net * blocks.length + block;
  const delays = new Map(links.map(({ net, sink, wireDelay }) => [keyOf(netOfNet[net], sink), wireDelay]));
  return new GatePaths(signals, (net, { index }) => delays.get(keyOf(net, blockOf[index])) ?? 0);
}

/** No shifter can stand between the drivers of one net, so they must share a supply. */
export function* checkBuses({ circuit, cornerOf }: Signals, design: Design, gates: Gates): Generator<Violation> {
  const describe = ([driver, pin]: Terminal): string =>
    `${quote(pinName(driver, pin))} on ${gates.supplies[cornerOf(driver)]} V`;
  for (const [net, { drivers }] of circuit.nets.entries()) {
    const other = drivers.find(([driver]) => cornerOf(driver) !== cornerOf(drivers[0][0]));
    if (!other) continue;
    // Only the nets between blocks keep their names.
    const name = design.nets.find((_, at) => gates.netOfNet[at] === net)?.name ?? pinName(...drivers[0]);
    const message = `the net ${quote(name)} is driven by ${describe(drivers[0])} and by ${describe(other)}`;
    yield { kind: "supply", message };
  }
}
