/**
 * The fixed blocks that break a rule. One that the design's own file fixes is a fact: it may stick out of the die, and
 * only the spec's rules bind it. The file's grids bind no fixed block.
 */
import RBush from "rbush";
import type { Diagnostic } from "../../base/errors.js";
import {
  areaOf,
  type Bounds,
  boundsOf,
  contains,
  distance,
  lengthTolerance,
  overlap,
  type Rect,
  type Size,
} from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import { formatNumber, largest } from "../../base/numbers.js";
import type { Side } from "../../model/constraints.js";
import { ORIENTATIONS } from "../../model/floorplan.js";
import { isShapeOf } from "../../model/groups.js";
import { isOnTicks } from "../../model/lattice.js";
import type { OrientedRect } from "../../model/layout.js";
import type { Problem } from "../../model/problem.js";
import {
  type Margins,
  NO_MARGINS,
  partsOf,
  type Rules,
  rulesOf,
  turnedMargins,
  turnsOf,
  withMargins,
} from "../../model/rules.js";
import type { Context } from "./context.js";

interface Fixed {
  readonly index: number;
  readonly name: string;
  readonly rect: OrientedRect;
  readonly parts: readonly Rect[];
  readonly isGiven: boolean;
}

/** All rules, and those of the spec alone. */
interface RuleSets {
  readonly all: Problem;
  readonly ofSpec: Rules;
  readonly specHasCore: boolean;
  readonly tolerance: number;
}

export function* fixedConflicts({ unscaled: all, spec }: Context): Generator<Diagnostic> {
  const { design } = all;
  const tolerance = lengthTolerance(all.side);
  const fixed = all.fixed.flatMap((rect, index): Fixed[] => {
    if (!rect) return [];
    const block = design.blocks[index];
    const { placement } = block;
    const isGiven =
      placement?.isFixed === true &&
      distance(placement, rect) <= tolerance &&
      placement.orientation === ORIENTATIONS[rect.orientation];
    return [{ index, name: quote(block.name), rect, parts: partsOf(block, rect), isGiven }];
  });
  if (fixed.length === 0) return;
  const ofSpec = rulesOf({ ...design, rules: undefined, dieRules: undefined }, spec, all.outline);
  const book = { all, ofSpec, specHasCore: spec.constraints?.core !== undefined, tolerance };
  for (const block of fixed) {
    const placed = `${block.name} is placed at (${formatNumber(block.rect.x)}, ${formatNumber(block.rect.y)})`;
    for (const [but, remedy] of faultsOf(block, book)) yield { cause: `${placed}, but ${but}`, remedy };
  }
  yield* pairConflicts(fixed, book);
}

function* faultsOf(
  { index, rect, parts, isGiven }: Fixed,
  { all, ofSpec, specHasCore, tolerance }: RuleSets,
): Generator<[but: string, remedy: string]> {
  const { rules, core, keepOuts } = isGiven ? ofSpec : all;
  const { orientations, edges, cage, barred } = rules[index];
  const size = ({ width, height }: Size): string => `${formatNumber(width)} x ${formatNumber(height)}`;
  const covers = (area: Rect): boolean => parts.some((part) => overlap(part, area, tolerance));
  const liesIn = (area: Rect): boolean => parts.every((part) => contains(area, part, tolerance));
  if (!isShapeOf(all.design.blocks[index], rect, rect.orientation))
    yield [`${size(rect)} breaks its area or aspect bounds`, "Correct its size"];
  if (core && all.outline && (!isGiven || specHasCore) && !liesIn(core)) {
    yield areaOf(core) < areaOf(all.outline)
      ? [`it does not lie inside the core of ${size(core)} at (${core.x}, ${core.y})`, "Move it into the core"]
      : [`it does not lie inside the die of ${size(core)}`, "Move it, or give a larger --outline"];
  }
  if (!orientations.includes(rect.orientation)) {
    const allowed = orientations.map((orientation) => ORIENTATIONS[orientation]).join(", ");
    const isUpright = rect.orientation % 2 === 1 && !turnsOf(rules[index])[1];
    yield [
      isUpright ? "it is turned, and must stay upright" : `its orientation is none of ${allowed}`,
      "Change its orientation, or allow it this one",
    ];
  }
  for (const axis of ["x", "y"] as const) {
    if (!isOnTicks(rect[axis], ofSpec.lattice[axis], tolerance))
      yield [`that is not on the grid of ${ofSpec.lattice[axis]?.pitch} in ${axis}`, "Move it, or change the grid"];
  }
  const touches = (side: Side): boolean =>
    !all.core || Math.abs(edgeOf(rect, side) - edgeOf(all.core, side)) <= tolerance;
  if (!edges.some((sides) => sides.every(touches)))
    yield ["it must touch an edge of the core that it does not", "Move it, or take it off onEdge"];
  if (cage && !liesIn(cage)) yield ["it does not lie inside its region", "Move it, or widen the region"];
  else if (barred.some(covers))
    yield ["it leaves its region, or lies in the fence of others", "Move it, or change the regions"];
  const keepOut = keepOuts.findIndex(covers);
  if (keepOut >= 0) {
    const area = keepOuts[keepOut];
    yield [
      `it overlaps keep-out area ${keepOut}, ${size(area)} at (${area.x}, ${area.y})`,
      "Move the block or the area",
    ];
  }
}

function edgeOf({ x, y, width, height }: Rect, side: Side): number {
  return { left: x, right: x + width, bottom: y, top: y + height }[side];
}

function* pairConflicts(fixed: readonly Fixed[], { all, ofSpec, tolerance }: RuleSets): Generator<Diagnostic> {
  const { channel } = all;
  const reach = Math.max(channel.x, channel.y, largest(all.rules.flatMap(({ halo }) => Object.values(halo))));
  const tree = new RBush<Bounds & Fixed>().load(fixed.map((block) => ({ ...boundsOf(block.rect), ...block })));
  const comesNear = (host: Fixed, guest: Fixed, margins: Margins): boolean =>
    host.parts.some((part) => guest.parts.some((other) => overlap(withMargins(part, margins), other, tolerance)));
  function faultOf(one: Fixed, other: Fixed): string | undefined {
    const { rules } = one.isGiven && other.isGiven ? ofSpec : all;
    const isInHalo = (host: Fixed, guest: Fixed): boolean =>
      comesNear(host, guest, turnedMargins(rules[host.index].halo, host.rect.orientation));
    if (comesNear(one, other, NO_MARGINS)) return "on top of each other";
    if (comesNear(one, other, { left: channel.x, right: channel.x, bottom: channel.y, top: channel.y }))
      return `closer than the channel of ${channel.x === channel.y ? channel.x : `${channel.x} x ${channel.y}`}`;
    return isInHalo(one, other) || isInHalo(other, one) ? "so that one lies in the halo of the other" : undefined;
  }
  for (const one of fixed) {
    for (const other of tree.search(boundsOf(one.rect, reach))) {
      const how = other.index > one.index && faultOf(one, other);
      if (how) yield { cause: `${one.name} and ${other.name} are placed ${how}`, remedy: "Move one of them" };
    }
  }
}
