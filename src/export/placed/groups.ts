/**
 * Which cells of a domain can be in its group. OpenROAD's `check_placement` finds the row of a member by dividing its y by
 * its own height. That is the wrong row for a cell that is higher than a row, and above a gap that crosses the whole core,
 * which counts as a single row there. A cell that it would look for outside its region is left out, and is fixed instead,
 * so that no placer moves it to another supply.
 */
import { endOf, type Rect, Y_AXIS } from "../../base/geometry.js";
import { roundTo, sortedDistinct } from "../../base/numbers.js";
import type { Instance } from "../chip.js";
import { type HandOff, isMacro, TOLERANCE } from "./hand-off.js";

const DIGITS = 10;

/** The members of a region's group lie below this height. */
export function groupCeiling({ placement: { rows }, site }: HandOff, region: Rect): number {
  const edges = sortedDistinct(rows.flatMap(({ y }) => [y, y + site.height].map((edge) => roundTo(edge, DIGITS))));
  const rowsSeen = edges.filter((edge) => edge <= endOf(region, Y_AXIS) + TOLERANCE).length - 1;
  return edges[0] + rowsSeen * site.height;
}

/** A domain's cells, without its macros. */
export function groupOf(
  handOff: HandOff,
  { region, members }: HandOff["fenced"][number],
): Record<"grouped" | "fixed", Instance[]> {
  const ceiling = groupCeiling(handOff, region);
  const isGrouped = ({ place }: Instance): boolean =>
    place !== undefined && place.height <= handOff.site.height + TOLERANCE && place.y < ceiling - TOLERANCE;
  const cells = members.filter((member) => !isMacro(member));
  return { grouped: cells.filter(isGrouped), fixed: cells.filter((cell) => !isGrouped(cell)) };
}
