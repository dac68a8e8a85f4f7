/** The rules of placement as pictures show them. */
import { areaOf, contains, intersection, lengthTolerance, type Rect } from "../base/geometry.js";
import { leastBy } from "../base/numbers.js";
import { constraintSets, hasHalo, turnedMargins, withMargins } from "../model/rules.js";
import type { Analysis, BlockFacts } from "./analysis.js";

export interface RuleShapes {
  /** The core, if it is smaller than the die. Otherwise this is empty. */
  readonly core: readonly Rect[];
  readonly keepOuts: readonly Rect[];
  readonly halos: readonly Rect[];
  readonly regions: readonly Rect[];
}

export function ruleShapes({ design, spec, problem, floorplan, layout, blocks }: Analysis): RuleShapes {
  const die = { x: 0, y: 0, ...floorplan.die };
  const onDie = (rects: readonly Rect[]): Rect[] =>
    rects.map((rect) => intersection(rect, die)).filter((rect) => areaOf(rect) > 0);
  const halos = problem.rules.flatMap((rules, at) =>
    hasHalo(rules)
      ? blocks[at].parts.map((part) => withMargins(part, turnedMargins(rules.halo, layout.blocks[at].orientation)))
      : [],
  );
  return {
    core: problem.core && !contains(problem.core, die, lengthTolerance(problem.side)) ? [problem.core] : [],
    keepOuts: onDie(problem.keepOuts),
    halos: onDie(halos),
    regions: onDie(
      constraintSets(design, spec, floorplan.die).flatMap(({ regions = [] }) => regions.flatMap(({ rects }) => rects)),
    ),
  };
}

/** Where a block's name goes. */
export function largestPart({ parts }: BlockFacts): Rect {
  return leastBy(parts, (part) => -areaOf(part)) ?? parts[0];
}
