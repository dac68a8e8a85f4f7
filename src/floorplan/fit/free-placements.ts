/** Free placements for the layouts of a run: their instances, and which domains each may lie in. */
import { centreOf, distance, type Point, type Rect, type Size } from "../../base/geometry.js";
import { clamp, leastBy } from "../../base/numbers.js";
import type { Layout, OrientedRect } from "../../model/layout.js";
import { bodyOf } from "../../model/slots.js";
import { FreePlacement } from "../../place/free/placement.js";
import { type DomainOrder, orderOf } from "../../place/free/domain-order.js";
import { placeNear } from "../../place/free/layouts.js";
import { blockInstance, type Instance } from "../../place/free/instances.js";
import type { Context } from "../setup/context.js";
import type { Run } from "../setup/run.js";
import { FITTING } from "./tuning.js";

/** A placement, and by instance the domains that it may be in. */
export interface SeparationTask {
  readonly placement: FreePlacement;
  readonly domainsOf: readonly (readonly number[])[];
}

export function blockInstances({ problem }: Context, die: Size): Instance[] {
  return problem.design.blocks.map((_, block) => blockInstance(problem, die, block));
}

export function bodiesIn({ problem }: Context, { blocks }: Layout): OrientedRect[] {
  return blocks.map((slot, block) => bodyOf(problem, block, slot));
}

export function orderIn({ settings, scale }: Context, { domains }: Layout): DomainOrder | undefined {
  return domains && orderOf(domains, Math.ceil(settings.domainGap * scale));
}

/** By block: the index of the domain that is nearest to its centre. */
export function nearestDomains({ domains = [] }: Layout, bodies: readonly Rect[]): number[] {
  const away = (rect: Rect, { x, y }: Point): number =>
    distance({ x, y }, { x: clamp(x, rect.x, rect.x + rect.width), y: clamp(y, rect.y, rect.y + rect.height) });
  return bodies.map((body) => leastBy(domains.keys(), (at) => away(domains[at], centreOf(body))) ?? 0);
}

/** What a puzzle is made from, by instance. */
export interface StartingPoint {
  readonly instances: readonly Instance[];
  readonly bodies: readonly OrientedRect[];
  readonly order: DomainOrder | undefined;
  /** The domain that it starts in if it may, and whether it may be in one of this level. */
  readonly homes: readonly number[];
  readonly allows: (instance: number, level: number) => boolean;
}

/** Undefined if some instance has no footprint or no domain. */
export function separationTask(
  { problem }: Context,
  die: Size,
  { instances, bodies, order, homes, allows }: StartingPoint,
): SeparationTask | undefined {
  const domainsOf = instances.map((_, instance) =>
    order ? [...order.levels.keys()].filter((at) => allows(instance, order.levels[at])) : [0],
  );
  if (instances.some(({ footprints }, instance) => footprints.length === 0 || domainsOf[instance].length === 0))
    return undefined;
  const places = instances.map((instance, at) =>
    placeNear(instance, problem.pitch, bodies[at], domainsOf[at].includes(homes[at]) ? homes[at] : domainsOf[at][0]),
  );
  return { placement: new FreePlacement(problem, die, instances, places, order), domainsOf };
}

/** The share of a long search that so many instances are worth. */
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
