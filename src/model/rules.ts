/** Where blocks may lie: the constraints of the spec and of the design's own files together, by block index. */
import { freeRects } from "../base/free-space.js";
import {
  type Axis,
  boxAroundRects,
  endOf,
  intersection,
  type Point,
  type Rect,
  type Size,
  X_AXIS,
  Y_AXIS,
} from "../base/geometry.js";
import { type Constraints, type Side, SIDES } from "./constraints.js";
import { type Block, blockIndexByName, type Design } from "./design.js";
import { ORIENTATIONS } from "./floorplan.js";
import { commonLattice, type Lattice, latticeOf } from "./lattice.js";
import type { OrientedRect } from "./layout.js";
import type { Spec } from "./spec.js";

export type Margins = Readonly<Record<Side, number>>;

export const NO_MARGINS: Margins = { left: 0, right: 0, bottom: 0, top: 0 };

export interface BlockRules {
  /** Indices into `ORIENTATIONS`. */
  readonly orientations: readonly number[];
  /** Around the unrotated block. */
  readonly halo: Margins;
  /** It touches all the sides of one of these lists. A block that need touch nothing has one empty list. */
  readonly edges: readonly (readonly Side[])[];
  /** The box around its region, if it has one. */
  readonly cage: Rect | undefined;
  /** Areas that are forbidden to this block: the notches of its region, and the fences of other blocks. */
  readonly barred: readonly Rect[];
  /** Whether it must abut other blocks, or have their shape. */
  readonly isGrouped: boolean;
}

export interface Fence {
  readonly rects: readonly Rect[];
  readonly members: ReadonlySet<number>;
}

export interface Rules {
  /** By block. */
  readonly rules: readonly BlockRules[];
  /** Where blocks and shifters lie. It is there if the die is fixed. */
  readonly core: Rect | undefined;
  readonly keepOuts: readonly Rect[];
  readonly fences: readonly Fence[];
  /** The least gap between two blocks, along each axis. */
  readonly channel: Point;
  readonly lattice: Lattice;
  readonly cellArea: number;
}

export function isDesignDie({ outline }: Design, die: Size | undefined): boolean {
  return outline !== undefined && outline.width === die?.width && outline.height === die.height;
}

/** The spec's constraints, and after them those of the design that hold on this die. */
export function constraintSets(design: Design, spec: Pick<Spec, "constraints">, die: Size | undefined): Constraints[] {
  return [spec.constraints, design.rules, isDesignDie(design, die) ? design.dieRules : undefined].map(
    (set) => set ?? {},
  );
}

/** All sets hold, except that the spec's halo, orientations and cell area take the place of the design's. */
export function rulesOf(design: Design, spec: Spec, die: Size | undefined): Rules {
  const sets = constraintSets(design, spec, die);
  const [{ channel = 0, channelX = channel, channelY = channel, upright, onEdge = [], together = [], sameShape = [] }] =
    sets;
  const indexOf = blockIndexByName(design);
  const byBlock = <T extends { block: string }>(
    listOf: (set: Constraints) => readonly T[] | undefined,
  ): Map<string, T> =>
    new Map(sets.toReversed().flatMap((set) => listOf(set)?.map((entry) => [entry.block, entry]) ?? []));
  const halos = byBlock((set) => set.halos);
  const orientations = byBlock((set) => set.orientations);
  const uprightNames = new Set(upright);
  const groupedNames = new Set([...together, ...sameShape].filter((list) => new Set(list).size > 1).flat());
  const regions = sets
    .flatMap((set) => set.regions ?? [])
    .map((region) => ({ ...region, members: new Set(region.blocks.flatMap((name) => indexOf.get(name) ?? [])) }));
  const fences = regions.filter(({ exclusive }) => exclusive);
  const boxes = regions.map(({ rects }) => boxAroundRects(rects));
  const notches = regions.map(({ rects }, at) => freeRects(rects, boxes[at]));

  const rules = design.blocks.map(({ name }, block): BlockRules => {
    const { left = 0, right = 0, bottom = 0, top = 0 } = halos.get(name) ?? {};
    const memberships = [...regions.keys()].filter((at) => regions[at].members.has(block));
    return {
      orientations: (orientations.get(name)?.allowed ?? ORIENTATIONS)
        .map((orientation) => ORIENTATIONS.indexOf(orientation))
        .filter((orientation) => orientation % 2 === 0 || !uprightNames.has(name)),
      halo: { left, right, bottom, top },
      edges: edgesOf(onEdge.filter((entry) => entry.block === name)),
      cage: memberships.length > 0 ? memberships.map((at) => boxes[at]).reduce(intersection) : undefined,
      barred: [
        ...memberships.flatMap((at) => notches[at]),
        ...fences.flatMap(({ members, rects }) => (members.has(block) ? [] : rects)),
      ],
      isGrouped: groupedNames.has(name),
    };
  });
  return {
    rules,
    core: die && sets.flatMap((set) => set.core ?? []).reduce(intersection, { x: 0, y: 0, ...die }),
    keepOuts: sets.flatMap((set) => set.keepOuts ?? []),
    fences: fences.map(({ rects, members }) => ({ rects, members })),
    channel: { x: channelX, y: channelY },
    lattice: commonLattice(sets.map(latticeOf)),
    cellArea: sets.find((set) => set.cellArea !== undefined)?.cellArea ?? 0,
  };
}

function edgesOf(entries: NonNullable<Constraints["onEdge"]>): Side[][] {
  const sides = entries.flatMap(({ side }) => side ?? []);
  return entries.length > 0 && sides.length === 0 ? SIDES.map((side) => [side]) : [sides];
}

/** Whether a rule restricts where the block lies: on an edge, in a region, or outside a fence. */
export function isTied({ edges, cage, barred }: BlockRules): boolean {
  return edges[0].length > 0 || cage !== undefined || barred.length > 0;
}

/** The side at the low end of an axis, and that at the high end. */
export function sidesAlong(axis: Axis): [Side, Side] {
  return axis === X_AXIS ? ["left", "right"] : ["bottom", "top"];
}

export function hasHalo({ halo }: BlockRules): boolean {
  return halo.left + halo.right + halo.bottom + halo.top > 0;
}

/** Whether it may lie as it is drawn or mirrored, and whether it may lie on its side. */
export function turnsOf({ orientations }: BlockRules): boolean[] {
  return [0, 1].map((turn) => orientations.some((orientation) => orientation % 2 === turn));
}

/** The margins of a block in this orientation. */
export function turnedMargins(margins: Margins, orientation: number): Margins {
  let { left, right, bottom, top } = margins;
  for (let turns = orientation % 4; turns > 0; turns--) [left, bottom, right, top] = [top, left, bottom, right];
  return orientation >= 4 ? { left: right, right: left, bottom, top } : { left, right, bottom, top };
}

export function withMargins({ x, y, width, height }: Rect, { left, right, bottom, top }: Margins): Rect {
  return { x: x - left, y: y - bottom, width: width + left + right, height: height + bottom + top };
}

/** The rectangles that a block covers when its box is `placed`. */
export function partsOf(block: Block, placed: OrientedRect): Rect[] {
  const { x, y, width, height, orientation } = placed;
  if (block.kind === "soft" || !block.shape) return [{ x, y, width, height }];
  return block.shape.map((part) => {
    const inset = {
      left: -part.x,
      right: endOf(part, X_AXIS) - block.width,
      bottom: -part.y,
      top: endOf(part, Y_AXIS) - block.height,
    };
    return withMargins(placed, turnedMargins(inset, orientation));
  });
}
