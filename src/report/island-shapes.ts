/** Islands as pictures show them: their blocks, the gaps that join those, and the border around both. */
import { overlap, type Rect } from "../base/geometry.js";
import { neighbourPairs } from "../place/islands.js";
import type { Analysis } from "./analysis.js";
import { borderOf, bridgeBetween, type Segment } from "./island-border.js";

export interface IslandShape {
  readonly level: number;
  /** The gaps across which its blocks face each other. */
  readonly bridges: readonly Rect[];
  readonly border: readonly Segment[];
}

/** Gaps below this share of the design's side would not show, and count as closed. */
const HAIRLINE = 5e-5;

/** A floorplan with power domains has none, since pictures show the domains in their place. */
export function islandShapes({ problem, floorplan, blocks, islands }: Analysis): IslandShape[] {
  if (floorplan.domains) return [];
  const bridgesFrom = blocks.map((): Rect[] => []);
  for (const [a, b] of neighbourPairs(problem, blocks)) {
    const bridge =
      blocks[a].level === blocks[b].level && !overlap(blocks[a], blocks[b], HAIRLINE * problem.side)
        ? bridgeBetween(blocks[a], blocks[b])
        : undefined;
    if (bridge) bridgesFrom[a].push(bridge);
  }
  return islands.map((members) => {
    const bridges = members.flatMap((block) => bridgesFrom[block]);
    const border = borderOf([...members.flatMap((block) => blocks[block].parts), ...bridges], HAIRLINE * problem.side);
    return { level: blocks[members[0]].level, bridges, border };
  });
}
