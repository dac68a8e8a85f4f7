/** Rectangular domains as a slicing of the die, whose cuts can be moved. */
import { type Axis, contains, type Point, type Rect, type Size, X_AXIS, Y_AXIS } from "../../base/geometry.js";
import { clamp, indices, leastBy, sum } from "../../base/numbers.js";
import type { Domain } from "../../model/layout.js";
import { cutAt } from "../../place/global/regions.js";
import { splitRect } from "../../place/rects.js";
import { DOMAINS } from "./tuning.js";

/** Blocks that are to share a domain. */
export interface Cluster {
  readonly level: number;
  readonly members: readonly number[];
  readonly area: number;
  readonly centre: Point;
}

export interface Cut {
  readonly axis: Axis;
  /** The part of the rectangle that lies before the cut. */
  share: number;
  readonly parts: readonly [Cut | Cluster, Cut | Cluster];
}

/** Clusters paired up, before any cut is made. */
interface ClusterTree {
  readonly area: number;
  readonly centre: Point;
  readonly content: Cluster | readonly [ClusterTree, ClusterTree];
}

export class Tiling {
  readonly cuts: Cut[] = [];
  /** In the order of the domains. */
  readonly parts: Cluster[] = [];
  private readonly root: Cut | Cluster;

  /** Each domain gets its cluster's share of the free area, on the side where the cluster lies. */
  constructor(
    clusters: readonly Cluster[],
    die: Size,
    obstacles: readonly Rect[],
    private readonly gap: number,
  ) {
    const build = ({ content }: ClusterTree, rect: Rect): Cut | Cluster => {
      if ("level" in content) return this.parts[this.parts.push(content) - 1];
      const axis = rect.width >= rect.height ? X_AXIS : Y_AXIS;
      const [low, high] = content.toSorted((a, b) => a.centre[axis.start] - b.centre[axis.start]);
      const share = withinBounds(cutAt(rect, axis, low.area / (low.area + high.area), obstacles) / rect[axis.extent]);
      const [before, after] = this.split(rect, axis, share);
      const cut: Cut = { axis, share, parts: [build(low, before), build(high, after)] };
      this.cuts.push(cut);
      return cut;
    };
    const isShared = new Set(clusters.map(({ level }) => level)).size < clusters.length;
    const tree = isShared ? byPlace(clusters, die) : pairedByArea(clusters);
    this.root = build(tree, { x: 0, y: 0, width: die.width, height: die.height });
  }

  readonly rectsOn = ({ width, height }: Size): Domain[] => {
    const within = (node: Cut | Cluster, rect: Rect): Domain[] =>
      "level" in node
        ? [{ ...rect, level: node.level }]
        : this.split(rect, node.axis, node.share).flatMap((part, at) => within(node.parts[at], part));
    return within(this.root, { x: 0, y: 0, width, height });
  };

  /** For each rectangle, the level of the domain that holds all of it, if one does. */
  levelsAt(rects: readonly Rect[], die: Size): (number | undefined)[] {
    const domains = this.rectsOn(die);
    return rects.map((rect) => domains.find((domain) => contains(domain, rect))?.level);
  }

  private split(rect: Rect, axis: Axis, share: number): Rect[] {
    const usable = Math.max(0, rect[axis.extent] - this.gap);
    return splitRect(rect, axis, Math.round(share * usable), this.gap);
  }
}

export function withinBounds(share: number): number {
  return clamp(share, DOMAINS.narrowest, 1 - DOMAINS.narrowest);
}

/** The two smallest are paired first, as in a Huffman code, so that a small domain is a corner and not a long strip. */
function pairedByArea(clusters: readonly Cluster[]): ClusterTree {
  const trees = clusters.map((content): ClusterTree => ({ area: content.area, centre: content.centre, content }));
  while (trees.length > 1) {
    const [a, b] = trees.sort((one, other) => one.area - other.area).splice(0, 2);
    trees.push(paired(a, b));
  }
  return trees[0];
}

/** For supplies with several clusters: halves the clusters by area and position, across the longer side. */
function byPlace(clusters: readonly Cluster[], { width, height }: Size): ClusterTree {
  if (clusters.length === 1) return pairedByArea(clusters);
  const axis = width >= height ? X_AXIS : Y_AXIS;
  const sorted = clusters.toSorted((a, b) => a.centre[axis.start] - b.centre[axis.start]);
  const shareOf = (count: number): number =>
    sum(sorted.slice(0, count).map(({ area }) => area)) / sum(sorted.map(({ area }) => area));
  const count = leastBy(indices(sorted.length).slice(1), (each) => Math.abs(shareOf(each) - 0.5)) ?? 1;
  const part = (share: number): Size => ({ width, height, [axis.extent]: share * { width, height }[axis.extent] });
  return paired(
    byPlace(sorted.slice(0, count), part(shareOf(count))),
    byPlace(sorted.slice(count), part(1 - shareOf(count))),
  );
}

function paired(a: ClusterTree, b: ClusterTree): ClusterTree {
  const area = a.area + b.area;
  const mean = (axis: "x" | "y"): number => (a.area * a.centre[axis] + b.area * b.centre[axis]) / area;
  return { area, centre: { x: mean("x"), y: mean("y") }, content: [a, b] };
}
