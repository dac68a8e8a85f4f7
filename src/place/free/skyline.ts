/**
 * Packs rectangles that may overlap or stick out into an area, in one sweep and about where they were.
 *
 * Problem: a run that is out of time needs a legal layout at once. Separation keeps wires shorter, but nobody can tell
 * how long it will take.
 *
 * Invariant: all below the skyline is taken or given up, and all above it is free. The rectangles queue from the lowest
 * up. The lowest gap of the skyline gets the one near the front of the queue that suits it best, and is given up if none
 * fits. A rectangle that has waited too long for a gap is laid over several steps of the skyline.
 * Large rectangles fit best where the sweep begins, so it is tried from each of the four sides.
 *
 * Cost: n sqrt(n).
 *
 * Source: the best-fit heuristic of Burke, Kendall and Whitwell, A new placement heuristic for the orthogonal
 * stock-cutting problem (2004), with a cost for moving.
 */
import { areaOf, type Point, type Rect } from "../../base/geometry.js";
import { clamp, indices, leastBy, sum } from "../../base/numbers.js";
import { SKYLINE } from "./tuning.js";

/** A level stretch of the skyline. */
interface Step extends Point {
  readonly width: number;
}

type Mirror = <T extends Rect>(rect: T) => T;

const same: Mirror = (rect) => rect;
const upsideDown: Mirror = (rect) => ({ ...rect, y: 0 - rect.y - rect.height });
const onItsSide: Mirror = (rect) => ({ ...rect, x: rect.y, y: rect.x, width: rect.height, height: rect.width });
const turnedRight: Mirror = (rect) => upsideDown(onItsSide(rect));
const turnedLeft: Mirror = (rect) => onItsSide(upsideDown(rect));

/** The sweep goes upwards, so for another direction the rectangles are mirrored, and then mirrored back. */
const DIRECTIONS: readonly (readonly [there: Mirror, back: Mirror])[] = [
  [same, same],
  [upsideDown, upsideDown],
  [onItsSide, onItsSide],
  [turnedRight, turnedLeft],
];

/** The side of the mean rectangle, and the figures of one attempt. The reach is a length here. */
interface Limits {
  readonly side: number;
  readonly reach: number;
  readonly headStart: number;
}

/** The rectangles keep their sizes. Undefined if they did not fit, however far they were allowed to move. */
export function packOnSkyline<T extends Rect>(rects: readonly T[], area: Rect): T[] | undefined {
  if (rects.some(({ width, height }) => width > area.width || height > area.height)) return undefined;
  const side = Math.sqrt(sum(rects.map(areaOf)) / rects.length);
  for (const { reach, headStart } of SKYLINE.attempts) {
    for (const [there, back] of DIRECTIONS) {
      const packed = sweep(rects.map(there), there(area), { side, reach: reach * side, headStart });
      if (packed) return packed.map(back);
    }
  }
  return undefined;
}

function sweep<T extends Rect>(rects: readonly T[], area: Rect, limits: Limits): T[] | undefined {
  const choices = Math.ceil((SKYLINE.rowsAhead * area.width) / limits.side);
  const turns = rects.map(({ y, height }) => Math.max(area.y, y) - limits.headStart * height);
  const queue = indices(rects.length).sort((a, b) => turns[a] - turns[b]);
  const packed = [...rects];
  let skyline: Step[] = [{ x: area.x, y: area.y, width: area.width }];
  /** How many have passed the first of the queue. */
  let passed = 0;

  while (queue.length > 0) {
    const lowest = leastBy(skyline.keys(), (at) => skyline[at].y) ?? 0;
    const front = queue.slice(0, choices).map((at) => rects[at]);
    const isForced = passed > choices || skyline.length === 1;
    const place = isForced ? overSteps(skyline, front[0], area) : intoGap(skyline, lowest, front, limits);
    if (!place) {
      skyline = covered(skyline, { ...skyline[lowest], y: Math.min(...wallsOf(skyline, lowest)) });
      continue;
    }
    const { rank, x, y } = place;
    const [index] = queue.splice(rank, 1);
    const { width, height } = rects[index];
    if (y + height > area.y + area.height) return undefined;
    packed[index] = { ...rects[index], x, y };
    skyline = covered(skyline, { x, y: y + height, width });
    passed = rank === 0 ? 0 : passed + 1;
  }
  return packed;
}

/** Where the rectangle with this rank in the queue goes. */
interface Place extends Point {
  readonly rank: number;
}

/** The heights to the left and to the right of a step. */
function wallsOf(skyline: readonly Step[], at: number): number[] {
  return [at - 1, at + 1].map((other) => (other >= 0 && other < skyline.length ? skyline[other].y : Infinity));
}

/** The best of these rectangles for a gap, at either end of it. Undefined if all are too wide or too far away. */
function intoGap(
  skyline: readonly Step[],
  at: number,
  front: readonly Rect[],
  { side, reach }: Limits,
): Place | undefined {
  const gap = skyline[at];
  const walls = wallsOf(skyline, at);
  let best: Place | undefined;
  let least = Infinity;
  for (let rank = 0; rank < front.length; rank++) {
    const rect = front[rank];
    const rest = gap.width - rect.width;
    if (rest < 0) continue;
    const sliver = rest < SKYLINE.narrowestGap * side ? rest : SKYLINE.laterSliver * side;
    const cost = rect.y + SKYLINE.sliverCost * sliver - SKYLINE.sizeBonus * rect.width;
    for (let end = 0; end < 2; end++) {
      const x = gap.x + end * rest;
      const ledge = Math.min(side, Math.abs(gap.y + rect.height - walls[end]));
      const total = cost + Math.abs(x - rect.x) + SKYLINE.ledgeCost * ledge;
      if (total >= least || Math.abs(x - rect.x) > reach) continue;
      least = total;
      best = { rank, x, y: gap.y };
    }
  }
  return best;
}

/** The place for the first of the queue that is low and near, whatever it leaves empty beneath it. */
function overSteps(skyline: readonly Step[], rect: Rect, area: Rect): Place {
  const places = [rect, ...skyline].map((start): Place => {
    const x = clamp(start.x, area.x, area.x + area.width - rect.width);
    const beneath = skyline.filter((other) => other.x < x + rect.width && other.x + other.width > x);
    return { rank: 0, x, y: Math.max(...beneath.map(({ y }) => y)) };
  });
  return leastBy(places, ({ x, y }) => SKYLINE.sliverCost * y + Math.abs(x - rect.x)) ?? places[0];
}

/** The skyline with a new step over whatever was there. Neighbours of one height are joined. */
function covered(skyline: readonly Step[], top: Step): Step[] {
  const steps: Step[] = [];
  function add(from: number, to: number, y: number): void {
    if (to <= from) return;
    const x = steps.at(-1)?.y === y ? (steps.pop()?.x ?? from) : from;
    steps.push({ x, y, width: to - x });
  }
  for (const { x, y, width } of skyline) add(x, Math.min(x + width, top.x), y);
  add(top.x, top.x + top.width, top.y);
  for (const { x, y, width } of skyline) add(Math.max(x, top.x + top.width), x + width, y);
  return steps;
}
