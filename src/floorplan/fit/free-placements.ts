/** Turns the layouts of a run into free placements, for legalising, spreading and squeezing in shifters. */
import { centreOf, distance, type Point, type Rect, type Size } from "../../base/geometry.js";
import { clamp, leastBy } from "../../base/numbers.js";
import type { GridProblem } from "../../model/grid.js";
import { commonSize } from "../../model/groups.js";
import type { Layout, OrientedRect } from "../../model/layout.js";
import { bodyOf } from "../../model/slots.js";
import { FreePlacement } from "../../place/free/placement.js";
import { type DomainOrder, orderOf } from "../../place/free/domain-order.js";
import { placeNear } from "../../place/free/layouts.js";
import { blockInstance, type Instance } from "../../place/free/instances.js";
import type { Context } from "../setup/context.js";
import type { Run } from "../setup/run.js";
import { FITTING } from "./tuning.js";

/** What a free placement is made from. The lists are by instance. */
export interface StartingPoint extends Pick<FreePlacement, "die" | "instances" | "order"> {
  /** About where each is to lie. */
  readonly bodies: readonly OrientedRect[];
  /** The domain that each starts in, if it may. */
  readonly homes: readonly number[];
  /** Whether an instance may lie in a domain of this level. By default all may. */
  readonly allows?: (instance: number, level: number) => boolean;
}

/** The blocks of a layout, as they lie in it. */
export function startFrom(context: Context, layout: Layout): StartingPoint {
  const { problem } = context;
  const { die } = layout;
  const bodies = layout.blocks.map((slot, block) => bodyOf(problem, block, slot));
  const instances = instancesNear(problem, die, bodies);
  return { die, instances, bodies, order: orderIn(context, layout.domains), homes: nearestDomains(layout, bodies) };
}

/** The blocks as instances. Each `sameShape` group gets one size for good: the one nearest to its median width. */
export function instancesNear(problem: GridProblem, die: Size, sizes: readonly Size[]): Instance[] {
  const common = new Map(
    problem.sameShape.flatMap((group) => {
      const widths = group.map((block) => sizes[block].width).sort((a, b) => a - b);
      const size = commonSize(problem, group, widths[group.length >> 1]);
      return group.map((block) => [block, size]);
    }),
  );
  return sizes.map((_, block) => blockInstance(problem, die, block, common.get(block)));
}

export function orderIn({ settings, scale }: Context, domains: Layout["domains"]): DomainOrder | undefined {
  return domains && orderOf(domains, Math.ceil(settings.domainGap * scale));
}

/** By block: the index of the domain that is nearest to its centre. */
export function nearestDomains({ domains = [] }: Layout, bodies: readonly Rect[]): number[] {
  const away = (rect: Rect, { x, y }: Point): number =>
    distance({ x, y }, { x: clamp(x, rect.x, rect.x + rect.width), y: clamp(y, rect.y, rect.y + rect.height) });
  return bodies.map((body) => leastBy(domains.keys(), (at) => away(domains[at], centreOf(body))) ?? 0);
}

/** Undefined if some instance has no footprint or no domain. */
export function freePlacement({ problem }: Context, start: StartingPoint): FreePlacement | undefined {
  const { die, instances, bodies, order, homes, allows } = start;
  const domainsOf = instances.map((_, instance) =>
    order ? [...order.levels.keys()].filter((at) => allows?.(instance, order.levels[at]) ?? true) : [0],
  );
  if (instances.some(({ footprints }, instance) => footprints.length === 0 || domainsOf[instance].length === 0))
    return undefined;
  const places = instances.map((instance, at) =>
    placeNear(instance, problem.pitch, bodies[at], domainsOf[at].includes(homes[at]) ? homes[at] : domainsOf[at][0]),
  );
  return new FreePlacement(problem, die, instances, places, order, domainsOf);
}

/** The share of a long search that is worth making. A few instances have few arrangements, which a short one covers. */
export function thoroughness(instanceCount: number): number {
  return Math.min(1, (instanceCount / FITTING.fewInstances) ** 2);
}

/** The moves that one restart may spend on separating a placement. */
export function separationMoves({ context, workload, failedTries }: Run, instanceCount: number): number {
  const { movesByTry, movesPerInstance } = FITTING;
  const tries = context.settings.isTrialDie ? 0 : Math.min(failedTries.outline, movesByTry.length - 1);
  return (
    (thoroughness(instanceCount) * movesByTry[tries]) / workload.restarts +
    (context.settings.isTrialDie ? FITTING.trialShare : 1) * movesPerInstance * instanceCount
  );
}
