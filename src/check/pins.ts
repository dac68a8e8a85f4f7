/** Finds where pins and pads lie. */
import type { Point } from "../base/geometry.js";
import type { Design, Pin } from "../model/design.js";
import type { Floorplan, PlacedBlock } from "../model/floorplan.js";

const QUARTER_TURNS = "NWSE";

/** Turns an offset with its block, to the left, and then mirrors it in x if the block is flipped. */
export function turned({ x, y }: Point, { orientation }: PlacedBlock): Point {
  for (let turns = QUARTER_TURNS.indexOf(orientation.slice(-1)); turns > 0; turns--) [x, y] = [-y, x];
  return { x: orientation.startsWith("F") ? -x : x, y };
}

export function locateOnBlock(pin: Pin, block: PlacedBlock, floorplan: Floorplan): Point {
  const { x: dx, y: dy } = turned(floorplan.pins === "offset" ? { x: pin.dx, y: pin.dy } : { x: 0, y: 0 }, block);
  return { x: block.x + block.width / 2 + dx * block.width, y: block.y + block.height / 2 + dy * block.height };
}

/** The position of each pad, or undefined for one that adds nothing to the wirelength. */
export function locatePads(design: Design, floorplan: Floorplan): (Point | undefined)[] {
  const positions = design.pads.map((pad) => pad.position);
  if (floorplan.pads === "fixed") return positions;
  if (floorplan.pads === "ignore") return positions.map(() => undefined);

  function stretch(axis: "x" | "y", onto: number): (value: number) => number {
    const low = positions.reduce((least, at) => Math.min(least, at?.[axis] ?? 0), 0);
    const high = positions.reduce((most, at) => Math.max(most, at?.[axis] ?? 0), 0);
    return (value) => (high > low ? ((value - low) / (high - low)) * onto : 0);
  }
  const alongX = stretch("x", floorplan.die.width);
  const alongY = stretch("y", floorplan.die.height);
  return positions.map((at) => at && { x: alongX(at.x), y: alongY(at.y) });
}

export function spanOf(points: readonly Point[]): number {
  const spread = (values: number[]): number =>
    values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  return points.length === 0 ? 0 : spread(points.map(({ x }) => x)) + spread(points.map(({ y }) => y));
}
