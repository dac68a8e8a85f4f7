/** Gives the search its die. Constraints that name places need one, even if the outline is free. */
import { areaOf, type Axis, endOf, type Size, X_AXIS, Y_AXIS } from "../../base/geometry.js";
import { largest, roundTo, roundUpTo, sum } from "../../base/numbers.js";
import { blockArea, type Design, heightRange, widthRange } from "../../model/design.js";
import { hasPlacedRules } from "../../model/grid.js";
import { firstTickFrom } from "../../model/lattice.js";
import { sidesAlong } from "../../model/rules.js";
import { slotBlocks } from "../../model/slots.js";
import type { Spec } from "../../model/spec.js";
import { assertNoConflicts } from "./conflicts.js";
import { type Context, makeContext, varied } from "./context.js";
import type { Settings } from "./options.js";
import { PREPARATION } from "./tuning.js";

const DIGITS = 4;

/** The contexts to try in turn, until the blocks fit. Throws an `InputError` if constraints contradict each other. */
export function* prepare(design: Design, spec: Spec, settings: Settings): Generator<Context> {
  const given = makeContext(design, spec, settings);
  const { unscaled } = given;
  const hasOrigin = Object.values(unscaled.lattice).some((ticks) => ticks && ticks.origin !== 0);
  const needsDie = hasPlacedRules(unscaled) || unscaled.cellArea > 0 || hasOrigin || spec.constraints?.core;
  const whitespaces = needsDie && !settings.outline ? PREPARATION.trialWhitespaces : [undefined];
  for (const [at, whitespace] of whitespaces.entries()) {
    const outline = whitespace === undefined ? undefined : trialOutline(given, whitespace);
    const context = outline ? varied(given, {}, { outline, isTrialDie: at + 1 < whitespaces.length }) : given;
    if (at === 0) assertNoConflicts(context);
    yield context;
  }
}

/** As square as the constraints allow. A core, or a fixed block on the right or the top edge, decides where that is. */
function trialOutline({ unscaled, problem, spec, scale }: Context, whitespace: number): Size {
  const { fixed, rules, keepOuts, cellArea, lattice, design } = unscaled;
  const slots = slotBlocks(problem);
  const area = (1 + whitespace) * (sum(slots.map(blockArea)) / scale ** 2 + sum(keepOuts.map(areaOf)) + cellArea);
  const longest = largest(slots.flatMap((block) => [widthRange(block)[0], heightRange(block)[0]])) / scale;

  function extent(axis: Axis, wanted: number): number {
    const core = spec.constraints?.core;
    if (core) return endOf(core, axis) + Math.max(0, core[axis.start]);
    const onFarEdge = [...rules.keys()].filter((at) =>
      rules[at].edges.every((sides) => sides.includes(sidesAlong(axis)[1])),
    );
    const deciding = onFarEdge.flatMap((at) => fixed[at] ?? rules[at].cage ?? []).at(0);
    if (deciding) return endOf(deciding, axis);
    const ends = fixed.flatMap((rect, at) => rect ?? rules[at].cage ?? []).map((rect) => endOf(rect, axis));
    const least = Math.max(wanted, longest, largest(ends));
    // A hard block on that edge must have its other side on the grid.
    const [overhang = 0] = onFarEdge
      .map((at) => design.blocks[at])
      .flatMap((block) => (block.kind === "hard" ? block[axis.extent] : []));
    const ticks = lattice[axis.start];
    return ticks ? roundTo(firstTickFrom(least - overhang, ticks) + overhang, 14) : roundUpTo(least, DIGITS);
  }
  const height = extent(Y_AXIS, area / extent(X_AXIS, Math.sqrt(area)));
  return { width: extent(X_AXIS, area / height), height };
}
