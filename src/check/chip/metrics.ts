/** Times a placed circuit, and finds its metrics. */
import type { ChipMetrics, ChipPlacement } from "../../model/placed-chip.js";
import { gatePower } from "../gates/power.js";
import { GatePaths } from "../gates/timing.js";
import { total, type Violation } from "../violation.js";
import type { PlacedCircuit } from "./placed-circuit.js";
import { isMacro } from "./roster.js";

/** Wires have no resistance, so they only load their drivers. */
const NO_WIRE_DELAY = (): number => 0;

/** The paths of a placed circuit, under an uncertainty between its supplies. */
export const pathsOf = ({ signals }: PlacedCircuit, supplyUncertainty: number): GatePaths =>
  new GatePaths(signals, NO_WIRE_DELAY, supplyUncertainty);

/** The violations are those of timing. */
export function measureChip(
  placed: PlacedCircuit,
  { cycleTime, supplyUncertainty, die }: ChipPlacement,
): { metrics: ChipMetrics; violations: Violation[] } {
  const { signals, members, added, lengths } = placed;
  const { circuit, cornerOf } = signals;
  const instances = circuit.instances.filter(({ index }) => members[index]);
  const isUncertain = supplyUncertainty > 0 && new Set(instances.map(cornerOf)).size > 1;
  const certain = pathsOf(placed, 0);
  const violations = [...(isUncertain ? pathsOf(placed, supplyUncertainty) : certain).violationsAt(cycleTime)];

  // In an endless cycle, only the leakage is left.
  const clocked = instances.filter(({ nets }) => nets.some((net) => net >= 0 && circuit.nets[net].clocks.length > 0));
  const stillPower = (period: number): number => gatePower(signals, period, { instances: clocked, isDataStill: true });
  const shifters = added.filter(({ converts }) => converts).length;
  const metrics = {
    criticalDelay: certain.shortestPeriod(),
    power: gatePower(signals, cycleTime, { instances }),
    clockPower: stillPower(cycleTime) - stillPower(Infinity),
    hpwl: total(lengths),
    area: die.width * die.height,
    cellArea: total(members.map((member) => (member && !isMacro(member) ? member.width * member.height : 0))),
    shifters,
    buffers: added.length - shifters,
  };
  return { metrics, violations };
}
