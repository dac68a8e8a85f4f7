/** A global placement and first trees from an earlier placement, in place of the analytical ones. */
import { boxAroundRects, centreOf, type Rect, type Size } from "../../base/geometry.js";
import { clamp, leastBy, sum } from "../../base/numbers.js";
import { type Block, blockArea } from "../../model/design.js";
import type { OrientedRect } from "../../model/layout.js";
import type { Netlist } from "../../model/netlist.js";
import type { InitialPlacement } from "./analytical.js";
import type { TreeNode } from "./first-tree.js";
import { SmoothWires } from "./smooth-wires.js";

/**
 * `former` holds the slot of each block that was placed before, and `frame` is the part of that placement which maps
 * onto the die. A new block goes amid those that it shares nets with.
 */
export function initialPlacementFrom(
  blocks: readonly Block[],
  former: readonly (OrientedRect | undefined)[],
  frame: Rect,
  netlist: Netlist,
  die: Size,
): InitialPlacement {
  const neighbours = blocks.map((): Rect[] => []);
  for (const { pins } of netlist.nets) {
    const placed = pins.flatMap((pin) => former[pin.index] ?? []);
    for (const { index } of pins)
      if (!former[index] && placed.length > 0) neighbours[index].push(boxAroundRects(placed));
  }
  const slots = blocks.map((block, at): OrientedRect => {
    const around = (neighbours[at].length > 0 ? neighbours[at] : [frame]).map(centreOf);
    const side = Math.ceil(Math.sqrt(blockArea(block)));
    const start = (axis: "x" | "y"): number => sum(around.map((point) => point[axis])) / around.length - side / 2;
    return former[at] ?? { x: start("x"), y: start("y"), width: side, height: side, orientation: 0 };
  });
  const centres = slots.map(centreOf).map(({ x, y }) => ({
    x: clamp((x - frame.x) / frame.width, 0, 1) * die.width,
    y: clamp((y - frame.y) / frame.height, 0, 1) * die.height,
  }));
  const coordinates = Float64Array.from(centres.flatMap(({ x, y }) => [x, y]));
  return { centres, slots, wirelength: new SmoothWires(netlist, blocks.length, die).length(coordinates) };
}

/**
 * The B*-tree of these members of a placement. Each slides left until it meets a block, which becomes its parent, and
 * children go from the lowest up. The chains from the wall then never cross, so if the placement was legal, the tree
 * packs into no more room and keeps its order. Takes quadratic time.
 */
export function treeOf(slots: readonly OrientedRect[], members: readonly number[]): TreeNode[] {
  const wall = { block: -1, right: 0, children: [] as number[] };
  const slid = new Map<number, typeof wall>();
  const isBeside = (a: Rect, b: Rect): boolean => a.y < b.y + b.height && b.y < a.y + a.height;
  for (const block of members.toSorted((a, b) => centreOf(slots[a]).x - centreOf(slots[b]).x)) {
    const inTheWay = [...slid.values()].filter((other) => isBeside(slots[other.block], slots[block]));
    const parent = leastBy(inTheWay, ({ right }) => -right) ?? wall;
    parent.children.push(block);
    slid.set(block, { block, right: parent.right + slots[block].width, children: [] });
  }
  const preorder = (blocks: readonly number[], depth: number): TreeNode[] =>
    blocks
      .toSorted((a, b) => slots[a].y - slots[b].y)
      .flatMap((block) => [
        { block, depth, orientation: slots[block].orientation, width: slots[block].width },
        ...preorder(slid.get(block)?.children ?? [], depth + 1),
      ]);
  return preorder(wall.children, 1);
}
