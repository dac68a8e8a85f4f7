/** Zones: the die cut along the edges of its domains and fences, which decide what may lie where. */
import { coveredRects, freeRects } from "../base/free-space.js";
import { areaOf, boundsOf, contains, intersection, type Rect, rectOf, type Size } from "../base/geometry.js";
import { clamp, leastBy } from "../base/numbers.js";
import { roundedInwards } from "../base/rounding.js";
import type { GridProblem } from "./grid.js";
import type { Layout } from "./layout.js";
import { mergedGroups, type Problem } from "./problem.js";
import type { Fence } from "./rules.js";

export interface Zone extends Rect {
  /** The supply level of the domain that the zone lies in, if any. */
  readonly level?: number;
  /** The fences that the zone lies in. */
  readonly fences?: readonly Fence[];
}

/** Cuts the die into disjoint zones whose edges lie on the placement grid. */
export function zonesOf(problem: GridProblem, { die, domains = [] }: Layout): Zone[] {
  const whole = { x: 0, y: 0, ...die };
  let zones: Zone[] = [
    ...domains.map((domain) => ({ ...intersection(domain, whole), level: domain.level })),
    ...freeRects(domains, whole),
  ];
  for (const fence of problem.fences) {
    zones = zones.flatMap((zone) => [
      ...freeRects(fence.rects, zone).map((rect) => ({ ...zone, ...rect })),
      ...coveredRects(fence.rects, zone).map((rect) => ({ ...zone, ...rect, fences: [...(zone.fences ?? []), fence] })),
    ]);
  }
  return zones.map((zone) => ({ ...zone, ...roundedInwards(zone, problem.pitch) }));
}

/** The index of the domain that holds what lies of this block inside the die, or -1. */
export function homeOf({ die, domains = [] }: Layout, block: Rect): number {
  const inside = clampedInto(block, die);
  return domains.findIndex((domain) => contains(domain, inside, 1e-6));
}

/** By block of a layout in true rectangles: its domain. */
export function domainsOfBlocks(layout: Layout): number[] {
  const { die, domains = [] } = layout;
  const whole = { x: 0, y: 0, ...die };
  return layout.blocks.map(
    (block) => leastBy(domains.keys(), (at) => -areaOf(intersection(intersection(block, whole), domains[at]))) ?? -1,
  );
}

/** The problem in which the blocks of each domain share a supply too, whichever that is. */
export function withDomainGroups<T extends Problem>(problem: T, layout: Layout): T {
  if (!layout.domains) return problem;
  const domainOf = domainsOfBlocks(layout);
  const members = layout.domains.map((_, at) => [...domainOf.keys()].filter((block) => domainOf[block] === at));
  return { ...problem, groups: mergedGroups([...problem.groups, ...members]) };
}

/** The part of a rectangle that lies inside the die, or else the nearest strip of one unit. */
export function clampedInto(rect: Rect, { width, height }: Size): Rect {
  const { minX, minY, maxX, maxY } = boundsOf(rect);
  return rectOf({
    minX: clamp(minX, 0, width - 1),
    minY: clamp(minY, 0, height - 1),
    maxX: clamp(maxX, 1, width),
    maxY: clamp(maxY, 1, height),
  });
}
