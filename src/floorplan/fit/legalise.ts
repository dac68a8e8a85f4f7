/**
 * The legalising stage: from an annealed layout to one that keeps every rule of placement.
 *
 * The first attempt starts from the layout as it is, and moves only what is in the way. If that fails, further attempts
 * start from scattered blocks and other domains. They give up short wires for any floorplan at all.
 */
import { oneOf } from "../../base/random.js";
import type { Layout } from "../../model/layout.js";
import { meanBlockSide, type Problem } from "../../model/problem.js";
import { isTied } from "../../model/rules.js";
import type { DomainOrder } from "../../place/free/domain-order.js";
import { layoutOf } from "../../place/free/layouts.js";
import type { Instance } from "../../place/free/instances.js";
import { Separation } from "../../place/free/separate.js";
import { canBeShaped, shapeToFit } from "../../place/free/shaping.js";
import type { Annealed, Overfull } from "../search/estimates.js";
import { type Context, nothingMoves } from "../setup/context.js";
import type { Overflow } from "../setup/outcome.js";
import type { Run } from "../setup/run.js";
import {
  blockInstances,
  bodiesIn,
  nearestDomains,
  orderIn,
  type StartingPoint,
  separationTask,
  separationMoves,
} from "./free-placements.js";
import { guessDomains, homesFor } from "./guess-domains.js";
import { FITTING } from "./tuning.js";

export async function legalise(run: Run, annealed: Annealed | Overfull): Promise<Annealed | Overflow> {
  const { context, random, pace } = run;
  const { problem } = context;
  const { layout } = annealed;
  const isOnlyNear = problem.rules.some(isTied) || (layout.domains && problem.fixed.some(Boolean));
  if (annealed.kind === "fitted" && (!isOnlyNear || nothingMoves(context))) return annealed;
  const instances = blockInstances(context, layout.die);
  const moves = separationMoves(run, instances.length);
  const perAttempt = Math.min(
    moves / (layout.domains ? FITTING.fewestDomainAttempts : 1),
    FITTING.movesPerAttempt * instances.length,
  );
  // A large design loses so much by scattering that it is better annealed again, and more firmly.
  const mayScatter = instances.length <= FITTING.mostScattered || run.failedTries.outline > 1;
  for (let spent = 0; spent < moves; spent += perAttempt) {
    const start = spent === 0 ? asAnnealed(context, layout, instances) : scattered(run, layout, instances);
    const task = separationTask(context, layout.die, start);
    const separation = task && new Separation(task.placement, task.domainsOf, random, spent === 0);
    for (let made = 0; separation && made < perAttempt; made += FITTING.movesPerYield) {
      if (separation.run(Math.min(perAttempt - made, FITTING.movesPerYield)))
        return { ...annealed, kind: "fitted", layout: layoutOf(task.placement) };
      if (made > FITTING.movesPerInstance * instances.length && (await pace.isBehind(1))) break;
    }
    if (!mayScatter || (await pace.isBehind(1))) break;
  }
  return { kind: "overflow" };
}

/** No block may go to a slower domain than it was annealed in, since nothing here knows the timing. */
function asAnnealed(context: Context, layout: Layout, instances: readonly Instance[]): StartingPoint {
  const { problem } = context;
  const first = bodiesIn(context, layout);
  const isPlain = canBeShaped(problem) && !layout.domains;
  const bodies = isPlain ? shapeToFit(problem.design.blocks, first, layout.die, meanBlockSide(problem)) : first;
  const order = orderIn(context, layout);
  const homes = nearestDomains(layout, bodies);
  const levels = homes.map((home) => order?.levels[home] ?? 0);
  const mayRun = levelRule(problem, order, levels);
  const allows = (block: number, level: number): boolean =>
    mayRun(block, level) && (level <= levels[block] || !mayRun(block, levels[block]));
  return { instances, bodies, order, homes, allows };
}

function scattered(run: Run, layout: Layout, instances: readonly Instance[]): StartingPoint {
  const { context, random } = run;
  const { problem } = context;
  const domains = layout.domains && guessDomains(run, layout.die, instances);
  const order = orderIn(context, { ...layout, domains });
  const homes = instances.map(
    (instance, block) => oneOf(domains ? homesFor(problem.curves[block], instance, domains) : [], random) ?? 0,
  );
  const bodies = bodiesIn(context, layout).map((body, block) => {
    const { x, y, width, height } = domains?.[homes[block]] ?? { x: 0, y: 0, ...layout.die };
    return { ...body, x: x + random() * (width - body.width), y: y + random() * (height - body.height) };
  });
  return {
    instances,
    bodies,
    order,
    homes,
    allows: levelRule(
      problem,
      order,
      homes.map((home) => order?.levels[home] ?? 0),
    ),
  };
}

/** A block may have the levels that it can run on. A group has just one: that which its first block wishes, if it can. */
function levelRule(
  { curves, groups }: Problem,
  order: DomainOrder | undefined,
  wishes: readonly number[],
): StartingPoint["allows"] {
  const bound = new Map(
    groups.flatMap((group) => {
      const level = [wishes[group[0]], ...(order?.levels ?? [])].find((each) => curves[group[0]].level.includes(each));
      return group.map((block) => [block, level]);
    }),
  );
  return (block, level) => curves[block].level.includes(level) && level === (bound.get(block) ?? level);
}
