/**
 * Domains that pinned blocks could live with, for an attempt that starts afresh.
 *
 * Problem: a block that is pinned to a supply, and fixed or tied as well, needs a domain of that supply at its place.
 * Most slicings of the die have none, and no moving of blocks would mend that.
 *
 * Invariant: of many random slicings, the one is taken that leaves the fewest blocks without a domain, and then
 * overfills its supplies least. No cut crosses a fixed block if it can stop short of it.
 */
import { areaOf, AXES, boundsOf, contains, endOf, movedBy, overlap, type Rect } from "../../base/geometry.js";
import { clamp, indices, leastBy, sum } from "../../base/numbers.js";
import { oneOf, type Random, randomBelow, shuffled } from "../../base/random.js";
import { roundedOutwards } from "../../base/rounding.js";
import { blockArea } from "../../model/design.js";
import type { Domain } from "../../model/layout.js";
import type { Points } from "../../model/operating-points.js";
import type { Instance, Footprint } from "../../place/free/instances.js";
import { splitRect } from "../../place/rects.js";
import { fewestLevels } from "../setup/choose-supplies.js";
import type { Run } from "../setup/run.js";
import type { StartingPoint } from "./free-placements.js";
import { FITTING } from "./tuning.js";

export function guessDomains({ context, random }: Run, { die, instances }: StartingPoint): Domain[] {
  const { problem, settings } = context;
  const needed = fewestLevels(problem);
  const highest = Math.min(...problem.curves.map(({ level }) => level[0]));
  const most = settings.domains ?? 1;
  const least = needed.length < most && !needed.includes(highest) ? [highest, ...needed] : needed;
  const whole = { x: 0, y: 0, ...die };
  if (least.length === 1) return [{ ...whole, level: least[0] }];
  const fixed = problem.fixed.flatMap((rect) => (rect ? roundedOutwards(rect) : []));

  function guess(): Domain[] {
    const room = Math.min(most, instances.length) - least.length;
    const spare = indices(room).filter(() => random() < FITTING.spareDomainShare);
    const levels = shuffled([...least, ...spare.map(() => oneOf(least, random))], random);
    const rects = [whole];
    while (rects.length < levels.length)
      rects.push(...cutInTwo(rects.splice(randomBelow(random, rects.length), 1)[0], fixed, random));
    return rects.map((rect, at) => ({ ...rect, level: levels[at] }));
  }
  function costOf(domains: readonly Domain[]): number {
    const room = domains.map(areaOf);
    let withoutDomain = 0;
    for (const [block, instance] of instances.entries()) {
      const homes = homesFor(problem.curves[block], instance, domains);
      const area = blockArea(problem.design.blocks[block]);
      const open = sum(homes.map((home) => areaOf(domains[home])));
      if (homes.length === 0) withoutDomain++;
      else if (homes.length < domains.length)
        for (const home of homes) room[home] -= (area * areaOf(domains[home])) / open;
    }
    return withoutDomain + sum(room.map((left) => Math.max(0, -left))) / areaOf(die);
  }
  return leastBy(indices(FITTING.domainGuesses).map(guess), costOf) ?? [];
}

function cutInTwo(rect: Rect, fixed: readonly Rect[], random: Random): Rect[] {
  const axis = oneOf(AXES, random);
  const wanted = rect[axis.start] + Math.round(rect[axis.extent] * random());
  const crossed = fixed.find(
    (block) => overlap(block, rect) && block[axis.start] < wanted && wanted < endOf(block, axis),
  );
  const at = crossed ? oneOf([crossed[axis.start], endOf(crossed, axis)], random) : wanted;
  return splitRect(rect, axis, clamp(at - rect[axis.start], 0, rect[axis.extent]));
}

/** The domains that a block can run in and lie in. The cuts will move, so a movable block's centre is enough. */
export function homesFor({ level }: Points, { footprints, isFixed }: Instance, domains: readonly Domain[]): number[] {
  const holds = (domain: Rect, { range, width, height }: Footprint): boolean => {
    if (isFixed) return contains(domain, { x: range.minX, y: range.minY, width, height });
    const { minX, minY, maxX, maxY } = boundsOf(movedBy(domain, -width / 2, -height / 2));
    return minX <= range.maxX && maxX >= range.minX && minY <= range.maxY && maxY >= range.minY;
  };
  return [...domains.keys()].filter(
    (at) => level.includes(domains[at].level) && footprints.some((footprint) => holds(domains[at], footprint)),
  );
}
