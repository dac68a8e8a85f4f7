/**
 * A rival to the annealed layout, for a design that consists mostly of equal blocks: they stand in an array, as close as
 * their halos allow, and the other blocks stand beside it. Annealing seldom finds such a crystal, or keeps it.
 */
import {
  across,
  AXES,
  type Axis,
  boxAround,
  boxAroundRects,
  movedBy,
  type Point,
  type Size,
} from "../../base/geometry.js";
import { indices, largest, leastBy, sum } from "../../base/numbers.js";
import { ceilToGrid, roundDown, roundUp } from "../../base/rounding.js";
import { blockArea } from "../../model/design.js";
import type { GridProblem } from "../../model/grid.js";
import { type Layout, type OrientedRect, pinPosition } from "../../model/layout.js";
import { type Netlist, padBoxOn } from "../../model/netlist.js";
import { turnedMargins } from "../../model/rules.js";
import { bodyOf, sizeNear, slotAround } from "../../model/slots.js";
import { type ArrayShape, type ArraySites, arraySites } from "../../place/global/array-sites.js";
import { ARRAYS } from "../../place/global/tuning.js";
import type { Context } from "../setup/context.js";
import type { Run } from "../setup/run.js";

/** How the blocks of an array lie: in which orientation and size, and how far from corner to corner. */
interface Tile extends Size {
  readonly orientation: number;
  readonly step: Point;
}

/** Undefined if the design has no array, or if its wires would be no shorter than those of the rival layout. */
export function asArray({ context, random }: Run, rival: Layout | undefined): Layout | undefined {
  const { problem, netlist, settings } = context;
  const members = equalBlocks(problem);
  const isArray = members.length >= Math.max(ARRAYS.fewestBlocks, ARRAYS.leastShare * problem.curves.length);
  if (!isArray || settings.domains || settings.from) return undefined;

  const tiles = problem.rules[members[0]].orientations.map((orientation) => tileOf(problem, members, orientation));
  const shapes = shapesFor(problem, members.length, tiles);
  let best = rival;
  let shortest = rival ? wirelengthOf(context, rival) : Infinity;
  for (const array of arraySites(among(members, netlist), members.length, shapes, random).flatMap(imagesOf)) {
    for (const tile of tiles.filter((each) => fits(problem, array, each))) {
      const layout = layOut(problem, members, array, tile);
      const length = wirelengthOf(context, layout);
      if (length >= shortest) continue;
      best = layout;
      shortest = length;
    }
  }
  return best === rival ? undefined : best;
}

/** The largest set of movable blocks that have the same shape and may lie in the same orientations. */
function equalBlocks({ design, fixed, rules }: GridProblem): number[] {
  const sets = new Map<string, number[]>();
  design.blocks.forEach((block, at) => {
    if (fixed[at]) return;
    const { width, height } = sizeNear(block, 0, Math.sqrt(blockArea(block)));
    const key = [width, height, ...rules[at].orientations].join();
    if (sets.get(key)?.push(at) === undefined) sets.set(key, [at]);
  });
  return leastBy(sets.values(), (set) => -set.length) ?? [];
}

/** The nets between these blocks, which are numbered anew. */
function among(members: readonly number[], netlist: Netlist): Netlist {
  const numberOf = new Map(members.map((block, at) => [block, at]));
  const nets = netlist.nets.map(({ pins, count }) => ({
    pins: pins
      .filter(({ index }) => numberOf.has(index))
      .map((pin) => ({ ...pin, index: numberOf.get(pin.index) ?? 0 })),
    pads: undefined,
    count,
  }));
  return { ...netlist, nets: nets.filter(({ pins }) => pins.length > 1) };
}

/** A soft block is as square as it can be. */
function sizeOf({ design }: GridProblem, block: number, orientation: number): Size {
  const shape = design.blocks[block];
  const width = ceilToGrid(sizeNear(shape, orientation, Math.sqrt(blockArea(shape))).width);
  return { width, height: ceilToGrid(sizeNear(shape, orientation, width).height) };
}

/** The halos of neighbours may overlap, so the gap between them is the wider halo and not the sum. */
function tileOf(problem: GridProblem, members: readonly number[], orientation: number): Tile {
  const { rules, channel, pitch } = problem;
  const size = sizeOf(problem, members[0], orientation);
  const halos = members.map((block) => turnedMargins(rules[block].halo, orientation));
  const gapX = largest(halos.map(({ left, right }) => Math.max(left, right, channel.x)));
  const gapY = largest(halos.map(({ bottom, top }) => Math.max(bottom, top, channel.y)));
  const step = { x: roundUp(size.width + gapX, pitch.x), y: roundUp(size.height + gapY, pitch.y) };
  return { ...size, orientation, step };
}

function extentOf({ columns, rows }: ArrayShape, { width, height, step }: Tile): Size {
  return { width: (columns - 1) * step.x + width, height: (rows - 1) * step.y + height };
}

function fits({ outline }: GridProblem, shape: ArrayShape, tile: Tile): boolean {
  const { width, height } = extentOf(shape, tile);
  if (outline) return width <= outline.width && height <= outline.height;
  return Math.max(width / height, height / width) <= ARRAYS.widestAspect;
}

/** The arrays that fit as they are or on their side, with no more rows than columns. Only the last column may have gaps. */
function shapesFor(problem: GridProblem, count: number, tiles: readonly Tile[]): ArrayShape[] {
  return indices(Math.ceil(Math.sqrt(count)))
    .map((at) => ({ columns: Math.ceil(count / (at + 1)), rows: at + 1 }))
    .filter(({ columns, rows }) =>
      tiles.some(
        (tile) => fits(problem, { columns, rows }, tile) || fits(problem, { columns: rows, rows: columns }, tile),
      ),
    );
}

/** The eight turns and mirror images. They differ in whether the pins of neighbours face each other, and in the way to the pads. */
function imagesOf({ columns, rows, sites }: ArraySites): ArraySites[] {
  return [sites, sites.map(({ x, y }) => ({ x: columns - 1 - x, y }))]
    .flatMap((image) => [image, image.map(({ x, y }) => ({ x, y: rows - 1 - y }))])
    .flatMap((image) => [
      { columns, rows, sites: image },
      { columns: rows, rows: columns, sites: image.map(({ x, y }) => ({ x: y, y: x })) },
    ]);
}

/** In the middle of a fixed die. It may still break rules, or be too large with the blocks beside the array. */
function layOut(problem: GridProblem, members: readonly number[], array: ArraySites, tile: Tile): Layout {
  const { outline, fixed, pitch, channel } = problem;
  const { width, height, orientation, step } = tile;
  const slots = new Map<number, OrientedRect>();
  array.sites.forEach(({ x, y }, at) =>
    slots.set(
      members[at],
      slotAround(problem, members[at], { x: x * step.x, y: y * step.y, width, height, orientation }),
    ),
  );
  const extent = extentOf(array, tile);
  const roomier = leastBy(AXES, (axis) => extent[axis.extent] - (outline?.[axis.extent] ?? 0)) ?? AXES[0];
  shelveOthers(problem, slots, roomier);

  const box = boxAroundRects([...slots.values()]);
  const die = outline ?? { width: box.width - channel.x, height: box.height - channel.y };
  const [dx, dy] = AXES.map(({ start, extent: side }) => {
    const margin = (die[side] + channel[start] - box[side]) / 2;
    return roundDown(Math.max(0, margin - box[start]), pitch[start]);
  });
  const blocks = fixed.map((rect, block) =>
    rect ? slotAround(problem, block, rect) : movedBy(slots.get(block) ?? { ...box, orientation }, dx, dy),
  );
  return { die, blocks, shifters: new Map() };
}

/** Adds the movable blocks that have no slot yet, largest first, on shelves that lie beyond the others along the axis. */
function shelveOthers(problem: GridProblem, slots: Map<number, OrientedRect>, axis: Axis): void {
  const along = across(axis);
  const array = boxAroundRects([...slots.values()]);
  const others = indices(problem.fixed.length)
    .filter((block) => !problem.fixed[block] && !slots.has(block))
    .map((block) => {
      const [orientation] = problem.rules[block].orientations;
      return {
        block,
        slot: slotAround(problem, block, { x: 0, y: 0, ...sizeOf(problem, block, orientation), orientation }),
      };
    })
    .sort((a, b) => b.slot[axis.extent] - a.slot[axis.extent]);
  let shelf = array[axis.start] + array[axis.extent];
  let depth = 0;
  let filled = 0;
  for (const { block, slot } of others) {
    if (filled + slot[along.extent] > array[along.extent]) {
      shelf += depth;
      depth = 0;
      filled = 0;
    }
    slots.set(block, { ...slot, [axis.start]: shelf, [along.start]: array[along.start] + filled });
    depth = Math.max(depth, slot[axis.extent]);
    filled += slot[along.extent];
  }
}

function wirelengthOf({ problem, netlist }: Context, { die, blocks: slots }: Layout): number {
  const blocks = slots.map((slot, block) => bodyOf(problem, block, slot));
  return sum(
    netlist.nets.map((net) => {
      const pads = padBoxOn(netlist, net, die);
      const corners = pads ? [pads, { x: pads.x + pads.width, y: pads.y + pads.height }] : [];
      const { width, height } = boxAround([...net.pins.map((pin) => pinPosition(blocks, pin)), ...corners]);
      return net.count * (width + height);
    }),
  );
}
