/**
 * Judges a placed chip from its netlist and its spec alone.
 *
 * The steps build on each other: the cells are matched with the netlist, their rows give them their supplies, and they are
 * then wired and timed. A fault that leaves the next step nothing to work on ends the check early.
 */
import type { Size } from "../../base/geometry.js";
import type { Gates } from "../../model/gates.js";
import type { ChipMetrics, ChipNetlist, ChipPlacement } from "../../model/placed-chip.js";
import { checkBuses } from "../gates/judge.js";
import { checkLimits } from "../gates/limits.js";
import { checkNames, namesOf } from "../lookup.js";
import { checkMetrics, ROUNDING, type Violation } from "../violation.js";
import { blockPieces, checkBlocks, checkCellsInAreas, constraintsOf } from "./blocks.js";
import { checkGivenFloor, checkRowsAreClear, checkTaps, checkUntouched } from "./floor.js";
import { checkMasters, checkMissing, checkRemovals } from "./logic.js";
import { measureChip } from "./metrics.js";
import { checkPins } from "./pins.js";
import { placedCircuitOf } from "./placed-circuit.js";
import { isMacro, type Member, rosterOf } from "./roster.js";
import { checkChipDomains, checkRows, rowsOf } from "./rows.js";
import { sitesOf } from "./sites.js";
import { checkAddedMasters, checkBlockSupplies, checkCrossings, checkOffered } from "./supplies.js";
import { treesOf } from "./trees.js";

/** What the verifier found in a placed chip. */
export interface ChipVerdict {
  /** Empty if the placement is legal and its metrics are true. */
  readonly violations: readonly Violation[];
  /** Recomputed. Undefined if wrong cells, supplies or sites leave nothing to compute them from. */
  readonly metrics: ChipMetrics | undefined;
}

/**
 * Judges a placed chip from scratch: its rows, domains, cells and pins, its logic and shifters, its timing and its metrics.
 *
 * The figures in `singleSupply` are not checked. They come from another placement, which the result does not hold, so they
 * cannot be recomputed.
 *
 * @param netlist - As `readChip` gives it.
 * @param placement - From any source. It is judged by its own cycle time, wire capacitance and uncertainty between supplies.
 * @returns What is wrong with it, if anything, and its true metrics.
 */
export function verifyPlacement({ design, spec }: ChipNetlist, placement: ChipPlacement): ChipVerdict {
  const gates = design.gates as Gates;
  const site = design.originals?.site as Size;
  const tolerance = ROUNDING * (placement.die.width + placement.die.height);
  const { roster, violations: strangers } = rosterOf(design, gates, placement.cells);
  if (strangers.length > 0) return { violations: strangers, metrics: undefined };
  const misfits = [
    ...checkMissing(gates, roster),
    ...checkMasters(gates, roster),
    ...checkAddedMasters(gates, roster),
    ...checkNames(namesOf(gates.ports), namesOf(placement.pins), "a port of the design"),
    ...checkOffered(gates, spec, placement, roster),
  ];
  if (misfits.length > 0) return { violations: misfits, metrics: undefined };

  const rows = rowsOf(placement, site, tolerance);
  const cells = roster.members.filter((member) => !isMacro(member));
  const sites = sitesOf(cells, rows, site, tolerance);
  const { trees, violations: miswired } = treesOf(gates, roster);
  const constraints = constraintsOf(design, spec.constraints);
  const pieces = blockPieces(design, placement, roster, tolerance);
  const violations = [
    ...checkChipDomains(placement, tolerance),
    ...checkRows(placement, rows, site, tolerance),
    ...checkRowsAreClear(design, constraints, placement.die, rows, pieces, tolerance),
    ...checkGivenFloor(design, placement.die, rows, site, tolerance),
    ...sites.violations,
    ...checkTaps(design.originals?.floor?.taps ?? [], sites, tolerance),
    ...checkBlocks(design, constraints, placement, pieces, tolerance),
    ...checkCellsInAreas(design, constraints, placement, cells, tolerance),
    ...checkPins(design, placement, tolerance),
    ...checkUntouched(design, gates, roster, tolerance),
    ...checkRemovals(gates, roster),
    ...miswired,
  ];
  if (miswired.length > 0 || sites.rowOf.size < cells.length) return { violations, metrics: undefined };

  const supplyOf = (member: Member): number => member.cell.supply ?? sites.rowOf.get(member)?.supply ?? NaN;
  const placed = placedCircuitOf(gates, placement, roster, trees, (member) => gates.supplies.indexOf(supplyOf(member)));
  const { metrics, violations: late } = measureChip(placed, placement);
  return {
    violations: [
      ...violations,
      ...checkBlockSupplies(spec, roster, supplyOf),
      ...checkBuses(placed.signals, design, gates),
      ...checkCrossings(gates, placed),
      ...late,
      ...checkLimits(placed.signals, gates, (net) => trees.signalOf[net]),
      ...checkMetrics(placement.metrics, metrics, { hpwl: tolerance }),
    ],
    metrics,
  };
}
