/**
 * The verifier: judges a floorplan from the design and the spec alone.
 *
 * It shares only types and the quoting of names with the optimiser, so that a mistake there is not repeated here. It
 * is written to be plainly right rather than fast.
 */
import type { Diagnostic } from "../base/errors.js";
import { quote } from "../base/names.js";
import type { SkewModel } from "../model/clocking.js";
import type { Design } from "../model/design.js";
import type { Floorplan, Metrics } from "../model/floorplan.js";
import type { Spec } from "../model/spec.js";
import { checkPulsedLatches } from "./clocked-design.js";
import { checkConstraints } from "./constraints.js";
import { checkDomains } from "./domains.js";
import { checkPlacement, checkShape } from "./geometry.js";
import { checkNames, inDesignOrder, namesOf } from "./lookup.js";
import { boxArea, curveFor, measure } from "./measure.js";
import { piecesOf } from "./pieces.js";
import { asFirstReleaseRead, mayBeFromFirstRelease } from "./release-0.1.js";
import { forgiveOldGateModel } from "./release-0.2.js";
import { agree, checkMetrics, ROUNDING, total, type Violation } from "./violation.js";

/** What the verifier found. */
export interface Verdict {
  /** Empty if the floorplan is legal and its metrics are true. */
  readonly violations: readonly Violation[];
  /** Recomputed. Undefined if wrong blocks or supplies leave nothing to compute them from. */
  readonly metrics: Metrics | undefined;
  /** Figures that differ only because the result was made with an older model of gates. */
  readonly warnings?: readonly Diagnostic[];
}

/** Which older ways of finding its metrics a floorplan may have been made with. */
interface OldMetrics {
  readonly firstRelease: boolean;
  readonly gateModel: boolean;
}

/** Figures may differ by this much whatever their size, since a ratio near 0 has no digits to agree on. */
const RATIO_FLOOR = 1e-9;

/**
 * Judges a floorplan from scratch.
 *
 * @param design - The blocks, pads and nets, as `readDesign` gives them.
 * @param spec - A whole spec, as `completeSpec` gives it.
 * @param floorplan - From any source. Timing is judged against its own cycle time.
 * @param skew - A model of skew to judge it by, in place of its own. The metrics that it states are still held to its own.
 * @returns What is wrong with it, if anything, and its true metrics.
 */
export function verify(design: Design, spec: Spec, floorplan: Floorplan, skew?: SkewModel): Verdict {
  return judge(design, spec, floorplan, { firstRelease: true, gateModel: true }, skew);
}

/**
 * Throws at a violation in a result of the planner, where that is a bug. `plannedBy` is the release that made a stored
 * result. Only that of 0.1.0 may have the metrics of 0.1.0, and only a stored one those of an older model of gates.
 */
export function assertLegal(design: Design, spec: Spec, floorplan: Floorplan, plannedBy?: string): void {
  const mayBeOld = { firstRelease: plannedBy === "0.1.0", gateModel: plannedBy !== undefined };
  const { violations } = judge(design, spec, floorplan, mayBeOld);
  if (violations.length > 0) throw new Error(`The verifier rejected the optimiser's result: ${violations[0].message}.`);
}

function judge(design: Design, spec: Spec, floorplan: Floorplan, mayBeOld: OldMetrics, skew?: SkewModel): Verdict {
  const misfits = [
    ...checkNames(namesOf(design.blocks), namesOf(floorplan.blocks), "a block of the design"),
    ...checkSupplies(spec, floorplan),
  ];
  if (misfits.length > 0) return { violations: misfits, metrics: undefined };

  const placed = inDesignOrder(design, floorplan);
  const tolerance = ROUNDING * Math.sqrt(total(design.blocks.map(boxArea)));
  const { metrics, wiring, timing: asPlanned, timingUnder } = measure(design, spec, floorplan, placed, tolerance);
  const timing = skew ? timingUnder(skew) : asPlanned;
  const pieces = piecesOf(design, placed, floorplan.shifters, tolerance);
  const floors = { deadSpace: RATIO_FLOOR, ilo: RATIO_FLOOR, hpwl: tolerance, wirelength: tolerance };
  const hasOldGates = mayBeOld.gateModel && design.gates !== undefined && floorplan.gateModel === undefined;
  const { claimed, ...remarks } = hasOldGates
    ? forgiveOldGateModel(floorplan.metrics, metrics)
    : { claimed: floorplan.metrics };
  let untrue = [...checkMetrics(claimed, metrics, { ...floors, weightedHpwl: tolerance })];
  if (untrue.length > 0 && mayBeOld.firstRelease && mayBeFromFirstRelease(design, spec, floorplan)) {
    const old = measure(asFirstReleaseRead(design), { ...spec, netWeights: undefined }, floorplan, placed, tolerance);
    if ([...checkMetrics(floorplan.metrics, old.metrics, floors)].length === 0) untrue = [];
  }
  const violations = [
    ...design.blocks.flatMap((block, at) => [...checkShape(block, placed[at])]),
    ...checkPlacement(floorplan, pieces, spec.shifter, tolerance),
    ...wiring.violations,
    ...timing.violations,
    ...checkPulsedLatches(spec, floorplan),
    ...checkConstraints(design, spec.constraints ?? {}, floorplan, pieces, tolerance),
    ...checkDomains(floorplan, tolerance),
    ...checkIslandLimit(floorplan, metrics.islands),
    ...checkProof(floorplan, metrics.power),
    ...untrue,
  ];
  return { violations, metrics: { ...metrics, criticalDelay: timing.criticalDelay }, ...remarks };
}

function* checkIslandLimit({ maxIslands = Infinity }: Floorplan, islands: number): Generator<Violation> {
  if (islands > maxIslands)
    yield { kind: "constraint", message: `there are ${islands} islands, and at most ${maxIslands} are allowed` };
}

/** A proof cannot be retraced here, but it must at least agree with the power. */
function* checkProof({ proof }: Floorplan, power: number): Generator<Violation> {
  if (!proof || agree(proof.lowerBound, power) || (!proof.optimal && proof.lowerBound < power)) return;
  yield { kind: "metric", message: `the lower bound of ${proof.lowerBound} does not go with the power of ${power}` };
}

function* checkSupplies(spec: Spec, floorplan: Floorplan): Generator<Violation> {
  const fault = (message: string): Violation => ({ kind: "supply", message });
  for (const supply of floorplan.supplies)
    if (!spec.supplies.includes(supply)) yield fault(`the spec has no supply of ${supply} V`);
  for (const block of floorplan.blocks) {
    const { name, supply, variant } = block;
    const { supply: pinned = supply, barred = [] } = spec.blocks.get(name) ?? {};
    if (pinned !== supply || barred.includes(supply)) yield fault(`${quote(name)} may not run on ${supply} V`);
    if (!floorplan.supplies.includes(supply))
      yield fault(`${quote(name)} runs on ${supply} V, which is not one of the result's supplies`);
    if (variant === undefined) continue;
    const curve = curveFor(spec, block);
    if (!curve) yield fault(`${quote(name)} has no variant ${quote(variant)}`);
    const rails = curve?.rails;
    if (rails && !(rails[0] === supply && floorplan.supplies.includes(rails[1])))
      yield fault(`as ${quote(variant)}, ${quote(name)} must run on ${rails[0]} V, with ${rails[1]} V in use too`);
  }
}
