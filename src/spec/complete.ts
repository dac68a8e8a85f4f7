/** Makes a whole spec from any part of one: applies overrides, fills gaps from the default model, and cuts loops. */
import { type Diagnostic, InputError, inputError } from "../base/errors.js";
import { boxAroundRects, halfPerimeter } from "../base/geometry.js";
import { listSome, quote } from "../base/names.js";
import { largest, roundUpTo } from "../base/numbers.js";
import { definedOnly } from "../base/objects.js";
import { findConnections } from "../model/connections.js";
import type { Constraints } from "../model/constraints.js";
import { type Block, type Design, fixedAt, heightRange, widthRange } from "../model/design.js";
import { withoutGateFigures } from "../model/gates.js";
import { hasPlacedRules } from "../model/grid.js";
import { makeProblem, timedConnections } from "../model/problem.js";
import {
  type BlockPair,
  type BlockSpec,
  type Curve,
  figuresAt,
  type PartialSpec,
  type ShifterSpec,
  type Spec,
  type SpecOverrides,
} from "../model/spec.js";
import { timingModel } from "../timing/choose-model.js";
import { cutLoops } from "../timing/loops.js";
import { DEFAULT_SUPPLIES, DefaultModel, type Figure, untimedNetsOf } from "./default-model.js";
import { specFaults } from "./faults.js";
import { specOfGates } from "./gates.js";
import { gapWarnings, loopWarnings, paddingWarnings, unconnectedWarnings, unfixedWarnings } from "./warnings.js";

/** A whole spec, and warnings about what was assumed for it. */
export interface CompletedSpec {
  readonly spec: Spec;
  readonly warnings: readonly Diagnostic[];
}

/**
 * The default cycle time lets every wire be this many times the design's side. That is twice the mean distance in a
 * random placement, so it can be met, and it leaves some slack for lower supplies.
 */
const GENEROUS_WIRE = 1.25;

/**
 * Makes a whole spec from any part of one, and cuts the feedback loops that it leaves.
 *
 * @param design - The blocks, pads and nets, as `readDesign` gives them.
 * @param given - Any part of a spec. The default model fills in the rest.
 * @param overrides - A cycle time and supplies that replace the spec's.
 * @returns The spec with nothing left out, and warnings about what was assumed.
 * @throws An `InputError` if the spec does not fit the design.
 */
export function completeSpec(design: Design, given: PartialSpec = {}, overrides: SpecOverrides = {}): CompletedSpec {
  for (const { cause, remedy } of specFaults(design, given)) throw new InputError([{ cause, remedy }]);
  if (!design.gates) return completed(design, given, overrides);
  // A spec that is whole already holds the gates' own figures, which are no fault of the user's.
  const isWhole = given.shifter?.delay?.every((delay) => design.gates?.shifter.delay.includes(delay));
  const ofGates = specOfGates(design, design.gates, isWhole ? withoutGateFigures(given) : given, overrides);
  const { spec, warnings } = completed(design, ofGates.spec, {});
  return { spec, warnings: [...ofGates.warnings, ...warnings] };
}

function completed(design: Design, given: PartialSpec, overrides: SpecOverrides): CompletedSpec {
  const offered = offeredSupplies(given, overrides.supplies);
  const supplies = (overrides.supplies ?? offered).toSorted((a, b) => b - a);
  const inForce = supplies.map((supply) => offered.indexOf(supply));

  const untimedNets = untimedNetsOf(design, given);
  const connections = findConnections(design, untimedNets);
  const clocked = given.clocking?.registers.map(({ driver, sink }): BlockPair => [driver, sink]) ?? [];
  const isPlain = timedConnections(design, connections, [...(given.registered ?? []), ...clocked]);
  const cuts = cutLoops(
    design.blocks.length,
    connections.filter((_, at) => isPlain[at] && !design.gates),
  ).map(([driver, sink]): BlockPair => [design.blocks[driver].name, design.blocks[sink].name]);

  const givenCurves = design.blocks.map((block) => given.blocks?.get(block.name));
  const model = new DefaultModel(design, offered, givenCurves, connections.length);
  const synthetic = new Set(given.synthetic);
  function orDefault<T>(key: string, value: T | undefined, fallback: () => T): T {
    if (value === undefined) synthetic.add(key);
    return value ?? fallback();
  }
  function curve<T extends BlockSpec>(key: string, part: T | undefined, figures: (of: Figure) => number[]): T & Curve {
    const [delay, power] = (["delay", "power"] as const).map((of) => orDefault(key, part?.[of], () => figures(of)));
    return figuresAt({ ...part, delay, power } as T & Curve, inForce);
  }

  const shifter = curve("shifter", { delay: given.shifter?.delay, power: given.shifter?.power }, (key) =>
    model.shifterFigures(key),
  );
  /** A figure that the spec leaves out is that of an ordinary shifter driven from the second supply. */
  function specialShifter(key: "down" | "pad" | "isolation", isNeeded: unknown): Partial<ShifterSpec> {
    const figure = (of: Figure): number =>
      orDefault(`shifter.${key}`, given.shifter?.[key]?.[of], () => largest(shifter[of].slice(0, 2)));
    return isNeeded || given.shifter?.[key] ? { [key]: { delay: figure("delay"), power: figure("power") } } : {};
  }

  const blockCurve = (at: number): BlockSpec & Curve =>
    curve("blocks", givenCurves[at], (key) => model.blockFigures(at, key));

  const untimed: Spec = {
    supplies,
    cycleTime: Infinity,
    wireDelay: orDefault("wireDelay", given.wireDelay, () => model.wireDelay()),
    shifter: {
      width: orDefault("shifter", given.shifter?.width, () => model.shifterSize().width),
      height: orDefault("shifter", given.shifter?.height, () => model.shifterSize().height),
      ...shifter,
      ...specialShifter("down", false),
      ...specialShifter("pad", given.constraints?.padSupplies?.length),
      ...specialShifter("isolation", given.constraints?.switchable?.length),
      ...((overrides.shareShifters ?? given.shifter?.shared) && { shared: true }),
    },
    untimedNets,
    registered: [...(given.registered ?? []), ...cuts],
    blocks: new Map(design.blocks.map(({ name }, at) => [name, offeredOnly(blockCurve(at), supplies)])),
    synthetic: [],
    ...definedOnly({
      constraints: constraintsOf(design, given.constraints),
      clocking: given.clocking,
      netWeights: given.netWeights && weightsByIndex(design, given.netWeights),
      units: given.units,
      wireCapacitance: given.wireCapacitance,
      cells: design.cells?.settings,
    }),
  };
  assertEachBlockHasSupply(design, untimed);
  if (overrides.cycleTime !== undefined) synthetic.delete("cycleTime");
  const cycleTime = orDefault("cycleTime", overrides.cycleTime ?? given.cycleTime, () =>
    easyCycleTime(design, untimed),
  );
  return {
    spec: { ...untimed, cycleTime, synthetic: [...synthetic].sort() },
    warnings: [
      ...gapWarnings(design, given),
      ...loopWarnings(cuts),
      ...paddingWarnings(given, cuts),
      ...unfixedWarnings(design, given),
      ...(connections.length === 0 ? unconnectedWarnings(design, untimedNets) : []),
    ],
  };
}

/** The supplies that the spec's figures follow. */
function offeredSupplies(given: PartialSpec, wanted: readonly number[] = []): readonly number[] {
  const offered = given.supplies ?? DEFAULT_SUPPLIES;
  const missing = wanted.find((supply) => !offered.includes(supply));
  if (missing === undefined) return offered;
  if (!given.supplies && !given.blocks?.size && !given.shifter?.delay && !given.shifter?.power) return wanted;
  throw inputError(
    `the spec has no supply of ${missing} V`,
    `Choose from ${offered.join(", ")}, or add it to the spec${wanted.filter(Number.isInteger).length > 1 ? "; decimals take a point, as in 1.2" : ""}`,
  );
}

/** A weight by index counts before one by name. */
function weightsByIndex({ nets }: Design, given: NonNullable<PartialSpec["netWeights"]>): Spec["netWeights"] {
  const weightOf = new Map(given.map(({ net, weight }) => [net, weight]));
  return nets.flatMap(({ name }, net) => {
    const weight = weightOf.get(net) ?? weightOf.get(name ?? net);
    return weight === undefined ? [] : { net, weight };
  });
}

function easyCycleTime(design: Design, spec: Spec): number {
  const problem = makeProblem(design, spec, { pads: "ignore", pins: "center" });
  const timing = timingModel({ ...problem, required: problem.required.map(() => Infinity) });
  const timer = timing.newTimer(1);
  const girth = (block: Block): number => widthRange(block)[0] + heightRange(block)[0];
  // Blocks that are held in place, or kept apart by what is in the way, may need wires across all of that.
  const places = [...problem.keepOuts, ...problem.fixed.flatMap((rect, at) => rect ?? problem.rules[at].cage ?? [])];
  const whole = { x: 0, y: 0, ...(design.outline ?? { width: problem.side, height: problem.side }) };
  const reach = hasPlacedRules(problem) ? halfPerimeter(boxAroundRects([whole, ...places])) : 0;
  timer.blockDelay.set(problem.curves.map((curve) => curve.delay[0]));
  timing.wires.forEach(({ driver, sink }, wire) => {
    // Between large blocks, even a wire to the next one is long.
    const length = Math.max(
      GENEROUS_WIRE * problem.side,
      reach,
      girth(design.blocks[driver.index]) + girth(design.blocks[sink.index]),
    );
    const [from, to] = [driver, sink].map(({ index }) => problem.curves[index].level[0]);
    timer.wireDelay[wire] = spec.wireDelay * length + timing.shiftDelay(problem, timing.wires[wire], from, to, 0);
  });
  return roundUpTo(timer.update().shortestPeriod() || 1, 3);
}

/**
 * Drops barred supplies that are not in use. Otherwise the written spec would name a supply that it lacks, and not be
 * read again.
 */
function offeredOnly<T extends BlockSpec>(block: T, supplies: readonly number[]): T {
  return block.barred ? { ...block, barred: block.barred.filter((supply) => supplies.includes(supply)) } : block;
}

/**
 * Adds the design's fixed and upright blocks to the constraints. An empty "fixed" frees the former, and any "upright"
 * replaces the latter.
 */
function constraintsOf({ blocks }: Design, given: Constraints = {}): Constraints | undefined {
  const [moved, freed] = [given.fixed, given.orientations].map(
    (entries) => new Set(entries?.map(({ block }) => block)),
  );
  const ofFile = blocks.flatMap((block) =>
    block.placement?.isFixed && !moved.has(block.name) ? [fixedAt(block, block.placement)] : [],
  );
  const fixed = given.fixed?.length === 0 ? [] : [...(given.fixed ?? []), ...ofFile];
  const upright = blocks
    .filter((block) => block.upright && !freed.has(block.name) && !/[WE]$/.test(block.placement?.orientation ?? ""))
    .map(({ name }) => name);
  const constraints = definedOnly({
    ...(upright.length > 0 && { upright }),
    ...definedOnly(given),
    fixed: fixed.length + ofFile.length > 0 ? fixed : undefined,
  });
  return Object.keys(constraints).length > 0 ? constraints : undefined;
}

function assertEachBlockHasSupply(design: Design, spec: Spec): void {
  if (![...spec.blocks.values()].some(({ supply, barred }) => supply ?? barred)) return;
  const { curves, groups } = makeProblem(design, spec, { pads: "ignore", pins: "center" });
  const at = curves.findIndex(({ level }) => level.length === 0);
  if (at < 0) return;
  const names = (groups.find((group) => group.includes(at)) ?? [at]).map((block) => quote(design.blocks[block].name));
  const who = names.length > 1 ? `${listSome(names)}, which must share one,` : names[0];
  throw inputError(
    `of the supplies ${spec.supplies.join(", ")}, none is left that ${who} may run on`,
    "Check what is pinned and barred",
  );
}
