/**
 * What would work. A cycle time or an outline is planned with, under the same options, before it is said to work.
 * Where that would take too long, or no trial succeeds, the advice says so.
 */
import { InputError } from "../../base/errors.js";
import { areaOf, type Axis, type Size, X_AXIS, Y_AXIS } from "../../base/geometry.js";
import { leastBy, roundTo, roundUpTo, sum } from "../../base/numbers.js";
import { roundUp } from "../../base/rounding.js";
import { blockArea, coveredArea, heightRange, widthRange } from "../../model/design.js";
import { freeArea } from "../../model/grid.js";
import { turnsOf } from "../../model/rules.js";
import { slotBlocks } from "../../model/slots.js";
import { describeSize } from "../diagnose/failures.js";
import type { Runner } from "../restarts/runner.js";
import type { Context } from "../setup/context.js";
import { workloadFor } from "../setup/effort.js";
import type { Refusal } from "../setup/outcome.js";
import { findFloorplan, type PlanRequest } from "./find.js";
import { ADVICE } from "./tuning.js";

const DIGITS = 4;

/** Adds the advice to the message of a refusal, which was reached in `context`. */
export async function withAdvice(
  refusal: Refusal,
  request: PlanRequest,
  context: Context,
  runner: Runner,
): Promise<Refusal> {
  if (refusal.cause === "power" || (refusal.cause === "outline" && refusal.fewestIslands)) return refusal;
  if (refusal.cause === "timing" && Number.isNaN(refusal.workableCycleTime)) return refusal;
  const { moves, restarts } = workloadFor(context.settings.effort, context);
  // Cells are grouped anew for another cycle time, so a trial on these blocks would prove nothing.
  const isAffordable = (): boolean =>
    !context.timing.groupedFor && moves * restarts <= ADVICE.mostMoves && !request.withoutAdvice && !runner.isOver();
  function advised(advice: string, change?: { workableCycleTime: number }): Refusal {
    return { ...refusal, ...change, message: `${refusal.message}\n${advice}` };
  }

  if (refusal.cause === "timing") {
    let cycleTime = refusal.workableCycleTime;
    for (let tries = 0; tries < ADVICE.cycleTimeTries && isAffordable(); tries++) {
      const { outcome } = await findFloorplan({ ...request, spec: { ...request.spec, cycleTime } }, runner);
      if (outcome.status === "ok")
        return advised(`A cycle time of ${cycleTime} would work.`, { workableCycleTime: cycleTime });
      if (outcome.cause === "timing" && outcome.padding)
        return advised(`At a cycle time of ${cycleTime}, the setup checks pass. ${outcome.message}`);
      const next = outcome.cause === "timing" ? outcome.workableCycleTime : 0;
      cycleTime = roundUpTo(Math.max(next, cycleTime * (1 + ADVICE.cycleTimeStep * 2 ** tries)), DIGITS);
    }
    const pads = context.unscaled.required.some(Number.isFinite)
      ? ", if the required times at the pads can be met"
      : "";
    return advised(`As an estimate, a cycle time of ${cycleTime} may work${pads}.`, { workableCycleTime: cycleTime });
  }
  for (const growth of ADVICE.dieGrowths) {
    const outline = largerDie(context, growth);
    if (!isAffordable()) return advised(`As an estimate, an outline of ${describeSize(outline)} may work.`);
    if (await worksOn(outline, request, runner)) return advised(`An outline of ${describeSize(outline)} would work.`);
  }
  return advised("The larger dies that were tried did not help: loosen the constraints, or try a higher effort.");
}

/** Another die can contradict a constraint, such as a fixed block on its edge. */
async function worksOn(outline: Size, request: PlanRequest, runner: Runner): Promise<boolean> {
  try {
    const { outcome } = await findFloorplan({ ...request, settings: { ...request.settings, outline } }, runner);
    return outcome.status === "ok";
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Of the die's shape and never smaller, with room for all that it must hold, and then larger by this factor in area. */
function largerDie({ unscaled, problem, scale }: Context, growth: number): Size {
  const { outline = { width: unscaled.side, height: unscaled.side }, lattice } = unscaled;
  const slots = slotBlocks(problem);
  const lacking =
    sum(slots.map(blockArea)) / scale ** 2 - coveredArea(unscaled.design) + unscaled.cellArea - freeArea(unscaled);
  const factor = Math.sqrt(growth * (1 + Math.max(0, lacking) / areaOf(outline)));
  const die = { width: outline.width * factor, height: outline.height * factor };
  slots.forEach((slot, block) => {
    const least = { width: widthRange(slot)[0] / scale, height: heightRange(slot)[0] / scale };
    const sizes = [least, { width: least.height, height: least.width }].filter(
      (_, turn) => turnsOf(unscaled.rules[block])[turn],
    );
    const dies = sizes.map(({ width, height }) => ({
      width: Math.max(die.width, width),
      height: Math.max(die.height, height),
    }));
    Object.assign(die, leastBy(dies, areaOf));
  });
  // Growing by whole steps of the grid keeps blocks on the far edges on it.
  const rounded = ({ start, extent }: Axis): number => {
    const pitch = lattice[start]?.pitch;
    const onPitch = pitch && roundTo(outline[extent] + roundUp(die[extent] - outline[extent], pitch), 6);
    return onPitch || roundUpTo(die[extent], DIGITS);
  };
  return { width: rounded(X_AXIS), height: rounded(Y_AXIS) };
}
