/**
 * The legalising stage: from an annealed layout to one that keeps every rule of placement.
 *
 * The first attempt starts from the layout as it is, and moves only what is in the way. If that fails, further attempts
 * start from scattered blocks and other domains. They give up short wires for any floorplan at all. A run that
 * is out of time packs the blocks anew instead, if it can.
 */
import { areaOf } from "../../base/geometry.js";
import { oneOf } from "../../base/random.js";
import type { Layout } from "../../model/layout.js";
import { meanBlockSide, type Problem } from "../../model/problem.js";
import { isTied } from "../../model/rules.js";
import { layoutOf } from "../../place/free/layouts.js";
import { Separation } from "../../place/free/separate.js";
import { canBeShaped, shapeToFit } from "../../place/free/shaping.js";
import type { Annealed, Overfull } from "../search/estimates.js";
import { nothingMoves } from "../setup/context.js";
import type { Overflow } from "../setup/outcome.js";
import { shareWithin } from "../setup/pace.js";
import { mustRepack, type Run } from "../setup/run.js";
import { PROGRESS } from "../setup/tuning.js";
import {
  freePlacement,
  instancesNear,
  orderIn,
  separationMoves,
  startFrom,
  type StartingPoint,
} from "./free-placements.js";
import { guessDomains, homesFor } from "./guess-domains.js";
import { packInHurry } from "./hurried-packing.js";
import { FITTING } from "./tuning.js";

/** Done `gently`, it makes only the first attempt. */
export async function legalise(run: Run, annealed: Annealed | Overfull, how?: "gently"): Promise<Annealed | Overflow> {
  const { context } = run;
  const { problem } = context;
  const { layout } = annealed;
  // Annealing brings blocks near their edges, regions, groups and domains, but does not make sure that they keep to them.
  const mayBreakRules =
    problem.rules.some((rules) => isTied(rules) || rules.isGrouped) || (layout.domains && problem.fixed.some(Boolean));
  if (annealed.kind === "fitted" && (!mayBreakRules || nothingMoves(context))) return annealed;
  const isOutOfTime = (): boolean => mustRepack(run, 1);
  const grown = annealed.kind === "overfull" ? annealed.grown : undefined;
  let legal = await separate(run, layout, grown ? "gently" : how, isOutOfTime);
  if (!legal && grown) return legalise(run, { ...annealed, kind: "fitted", layout: grown }, how);
  if (!legal && isOutOfTime()) legal = packInHurry(context, layout) ?? (await separate(run, layout, how));
  return legal ? { ...annealed, kind: "fitted", layout: legal } : { kind: "overflow" };
}

/** Undefined if the moves run out, or as soon as it `givesUp`. */
async function separate(
  run: Run,
  layout: Layout,
  how: "gently" | undefined,
  givesUp = (): boolean => false,
): Promise<Layout | undefined> {
  const { context, random, pace } = run;
  if (givesUp()) return undefined;
  const given = startFrom(context, layout);
  const count = given.instances.length;
  const moves = separationMoves(run, count);
  const fewestAttempts = layout.domains ? FITTING.fewestDomainAttempts : 1;
  const perAttempt = Math.min(moves / fewestAttempts, FITTING.movesPerAttempt * count);
  // A large design loses so much by scattering that it is better annealed again, with more weight on fitting.
  const mayScatter = how !== "gently" && (count <= FITTING.mostScattered || run.failedTries.outline > 1);
  for (let spent = 0; spent < moves; spent += perAttempt) {
    const start = spent === 0 ? asAnnealed(run, layout, given, givesUp) : scattered(run, given);
    if (givesUp()) return undefined;
    const placement = freePlacement(context, start);
    const separation = placement && new Separation(placement, random, spent === 0);
    for (let made = 0; separation && made < perAttempt; made += FITTING.movesPerYield) {
      if (separation.run(Math.min(perAttempt - made, FITTING.movesPerYield))) return layoutOf(placement);
      if (givesUp()) return undefined;
      pace.advance(shareWithin([PROGRESS.shaping, 1], (spent + made) / moves));
      if ((await pace.isBehind(1)) && made > FITTING.movesPerInstance * count) break;
    }
    if (!mayScatter || (await pace.isBehind(1))) break;
  }
  return undefined;
}

/** No block may go to a slower domain than it was annealed in, since nothing here knows the timing. */
function asAnnealed(
  { context: { problem }, pace }: Run,
  layout: Layout,
  given: StartingPoint,
  givesUp: () => boolean,
): StartingPoint {
  function isOver(done: number): boolean {
    pace.advance(PROGRESS.shaping * done);
    return givesUp();
  }
  const bodies =
    canBeShaped(problem) && !layout.domains
      ? shapeToFit(problem.design.blocks, given.bodies, layout.die, meanBlockSide(problem), isOver)
      : given.bodies;
  const levels = given.homes.map((home) => given.order?.levels[home] ?? 0);
  const mayRun = levelRule(problem, given);
  const allows = (block: number, level: number): boolean =>
    mayRun(block, level) && (level <= levels[block] || !mayRun(block, levels[block]));
  return { ...given, bodies, allows };
}

function scattered(run: Run, given: StartingPoint): StartingPoint {
  const { context, random } = run;
  const { problem } = context;
  const domains = given.order && guessDomains(run, given);
  const homes = given.instances.map(
    (instance, block) => oneOf(domains ? homesFor(problem.curves[block], instance, domains) : [], random) ?? 0,
  );
  const bodies = given.bodies.map((body, block) => {
    const { x, y, width, height } = domains?.[homes[block]] ?? { x: 0, y: 0, ...given.die };
    return { ...body, x: x + random() * (width - body.width), y: y + random() * (height - body.height) };
  });
  // The size that a `sameShape` group had may be what did not fit, so it gets another.
  const sizes = bodies.map((body, block) =>
    problem.rules[block].isGrouped ? { ...body, width: 2 * random() * Math.sqrt(areaOf(body)) } : body,
  );
  const instances = instancesNear(problem, given.die, sizes);
  const start = { ...given, instances, bodies, homes, order: orderIn(context, domains) };
  return { ...start, allows: levelRule(problem, start) };
}

/** A block may have any level that it can run on. A group has just one: if possible, that of its first block's domain. */
function levelRule({ curves, groups }: Problem, { order, homes }: StartingPoint): Required<StartingPoint>["allows"] {
  const bound = new Map(
    groups.flatMap((group) => {
      const wished = [order?.levels[homes[group[0]]] ?? 0, ...(order?.levels ?? [])];
      const level = wished.find((each) => curves[group[0]].level.includes(each));
      return group.map((block) => [block, level]);
    }),
  );
  return (block, level) => curves[block].level.includes(level) && level === (bound.get(block) ?? level);
}
