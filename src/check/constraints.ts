/** Checks the constraints of the spec, and those of the design's files. */
import type { Rect, Size } from "../base/geometry.js";
import { quote } from "../base/names.js";
import type { Constraints } from "../model/constraints.js";
import type { Design } from "../model/design.js";
import type { Floorplan, PlacedBlock } from "../model/floorplan.js";
import { closePairs, holds, intersection, overlaps, uncoveredArea } from "./boxes.js";
import { checkSameShape, checkTogether } from "./groups.js";
import { isBlock, labelOf, liesAt, type Piece, withHalo } from "./pieces.js";
import { agree, type Violation } from "./violation.js";

const broken = (message: string): Violation => ({ kind: "constraint", message });

/** What one set of constraints is checked on. */
interface Scene {
  /** The pieces that the set binds, and their blocks by name. */
  readonly bound: readonly Piece[];
  readonly named: (name: string) => PlacedBlock[];
  /** All pieces. */
  readonly pieces: readonly Piece[];
  readonly tolerance: number;
}

export function* checkConstraints(
  design: Design,
  ofSpec: Constraints,
  { die }: Pick<Floorplan, "die">,
  pieces: readonly Piece[],
  tolerance: number,
): Generator<Violation> {
  const ofFiles = rulesOfFiles(design, ofSpec, die);
  const sceneOf = (bound: readonly Piece[]): Scene => {
    const byName = new Map(bound.flatMap(({ owner }) => (isBlock(owner) ? [[owner.name, [owner]]] : [])));
    return { bound, pieces, tolerance, named: (name) => byName.get(name) ?? [] };
  };
  const sets = [ofSpec, ...ofFiles];
  const core = sets.flatMap((set) => set.core ?? []).reduce(intersection, { x: 0, y: 0, ...die });

  const all = sceneOf(pieces);
  yield* checkFixed(ofSpec, all);
  yield* checkEdges(ofSpec, core, all);
  yield* checkChannel(ofSpec, all);
  yield* checkGroups(ofSpec, all);
  yield* checkTogether(ofSpec, pieces, tolerance);
  yield* checkSameShape(ofSpec, all.named);
  yield* checkGrid(ofSpec, all);
  yield* checkPlaces(ofSpec, all);

  // The files' rules do not bind the blocks that the same files fix, nor do their grids bind any fixed block.
  const fixed = new Set(ofSpec.fixed?.map(({ block }) => block));
  const chosen = pieces.filter(({ isGiven }) => !isGiven);
  for (const set of ofFiles) {
    yield* checkGrid(set, sceneOf(chosen.filter(({ owner }) => !(isBlock(owner) && fixed.has(owner.name)))));
    yield* checkPlaces(set, sceneOf(chosen));
  }

  const cellArea = sets.find((set) => set.cellArea !== undefined)?.cellArea ?? 0;
  const left = cellArea > 0 ? uncoveredArea(core, [...pieces, ...sets.flatMap((set) => set.keepOuts ?? [])]) : 0;
  if (left < cellArea && !agree(left, cellArea))
    yield broken(`the standard cells need an area of ${cellArea}, and only ${left} is left for them`);
}

export const isDieOfFiles = ({ outline }: Design, die: Size): boolean =>
  outline?.width === die.width && outline.height === die.height;

/** The sets of rules in the design's own files that hold on this die. */
export function rulesOfFiles(design: Design, ofSpec: Constraints, die: Size): Constraints[] {
  return [design.rules, isDieOfFiles(design, die) ? design.dieRules : undefined].flatMap((set) =>
    set ? unlessReplaced(set, ofSpec) : [],
  );
}

/** The spec's halo and orientations for a block take the place of the file's. */
function unlessReplaced(set: Constraints, ofSpec: Constraints): Constraints {
  const kept = <T extends { block: string }>(entries: readonly T[] = [], others: readonly T[] = []): T[] => {
    const replaced = new Set(others.map(({ block }) => block));
    return entries.filter(({ block }) => !replaced.has(block));
  };
  return { ...set, halos: kept(set.halos, ofSpec.halos), orientations: kept(set.orientations, ofSpec.orientations) };
}

function* checkFixed({ fixed = [] }: Constraints, { named, tolerance }: Scene): Generator<Violation> {
  for (const entry of fixed) {
    const { block, x, y, orientation = "N", width, height } = entry;
    const hasSize = (placed: PlacedBlock): boolean =>
      agree(placed.width, width ?? placed.width) && agree(placed.height, height ?? placed.height);
    if (!named(block).every((placed) => liesAt(placed, entry, tolerance) && hasSize(placed)))
      yield broken(`${quote(block)} is not as it is fixed, at (${x}, ${y}) in ${orientation}`);
  }
}

function* checkEdges({ onEdge = [] }: Constraints, core: Rect, { named, tolerance }: Scene): Generator<Violation> {
  for (const { block, side } of onEdge) {
    const gaps = named(block).map(({ x, y, width, height }) => ({
      left: x - core.x,
      bottom: y - core.y,
      right: core.x + core.width - x - width,
      top: core.y + core.height - y - height,
    }));
    const touches = gaps.every((gap) =>
      (side ? [gap[side]] : Object.values(gap)).some((distance) => Math.abs(distance) <= tolerance),
    );
    if (!touches) yield broken(`${quote(block)} does not touch the core's ${side ?? "outer"} edge`);
  }
}

function* checkGroups({ sameSupply = [], switchable = [] }: Constraints, { named }: Scene): Generator<Violation> {
  for (const group of [...sameSupply, ...switchable.map(({ blocks }) => blocks)]) {
    if (new Set(group.flatMap(named).map(({ supply }) => supply)).size > 1)
      yield broken(`${group.map(quote).join(", ")} do not share a supply`);
  }
}

function* checkChannel(constraints: Constraints, { bound, tolerance }: Scene): Generator<Violation> {
  const { channel = 0, channelX = channel, channelY = channel } = constraints;
  const parts = channelX + channelY > 0 ? bound.filter(({ owner }) => isBlock(owner)) : [];
  const width = channelX === channelY ? channelX : `${channelX} x ${channelY}`;
  for (const { a, b, sharedX, sharedY } of closePairs(parts, Math.max(channelX, channelY))) {
    const one = parts[a].owner;
    const other = parts[b].owner;
    if (one !== other && sharedX > tolerance - channelX && sharedY > tolerance - channelY)
      yield broken(`${labelOf(one)} and ${labelOf(other)} are closer than the channel of ${width}`);
  }
}

function* checkGrid(constraints: Constraints, { bound, tolerance }: Scene): Generator<Violation> {
  const { grid, gridX = grid, gridY = grid, gridOrigin = { x: 0, y: 0 } } = constraints;
  const isOff = (offset: number, pitch = 0): boolean =>
    pitch > 0 && Math.abs(offset - pitch * Math.round(offset / pitch)) > tolerance;
  for (const owner of new Set(bound.map((piece) => piece.owner))) {
    if (isOff(owner.x - gridOrigin.x, gridX)) yield broken(`${labelOf(owner)} is off the grid of ${gridX} in x`);
    else if (isOff(owner.y - gridOrigin.y, gridY)) yield broken(`${labelOf(owner)} is off the grid of ${gridY} in y`);
  }
}

function* checkPlaces(constraints: Constraints, scene: Scene): Generator<Violation> {
  const { upright = [], orientations = [], keepOuts = [], core } = constraints;
  const { bound, named, tolerance } = scene;
  for (const block of upright.flatMap(named)) {
    if (/[WE]$/.test(block.orientation)) yield broken(`${quote(block.name)} is turned, but must stay upright`);
  }
  for (const { block, allowed } of orientations) {
    for (const { orientation } of named(block).filter((placed) => !allowed.includes(placed.orientation)))
      yield broken(`${quote(block)} is in orientation ${orientation}, but may only be in ${allowed.join(", ")}`);
  }
  for (const piece of bound) {
    const keepOut = keepOuts.findIndex((area) => overlaps(area, piece, tolerance));
    if (keepOut >= 0)
      yield broken(`${labelOf(piece.owner)} lies in keep-out area ${keepOut}, ${describe(keepOuts[keepOut])}`);
    if (core && !holds(core, piece, tolerance))
      yield broken(`${labelOf(piece.owner)} is not inside the core, ${describe(core)}`);
  }
  yield* checkHalos(constraints, scene);
  yield* checkRegions(constraints, scene);
}

export function describe({ x, y, width, height }: Rect): string {
  return `${width} x ${height} at (${x}, ${y})`;
}

/** A block's halo holds even if the set does not bind that block, unless it binds neither of the two. */
function* checkHalos({ halos = [] }: Constraints, { bound, pieces, tolerance }: Scene): Generator<Violation> {
  if (halos.length === 0) return;
  const haloOf = new Map(halos.map((halo) => [halo.block, halo]));
  const isBound = new Set(bound);
  const grown = pieces.map((piece) => {
    const { owner } = piece;
    return isBlock(owner) && haloOf.has(owner.name) ? withHalo(piece, owner, haloOf.get(owner.name)) : piece;
  });
  function* intrusion(host: number, guest: number): Generator<Violation> {
    if (grown[host] !== pieces[host] && overlaps(grown[host], pieces[guest], tolerance))
      yield broken(`${labelOf(pieces[guest].owner)} lies in the halo of ${labelOf(pieces[host].owner)}`);
  }
  for (const { a, b } of closePairs(grown, 0)) {
    if (pieces[a].owner === pieces[b].owner || !(isBound.has(pieces[a]) || isBound.has(pieces[b]))) continue;
    yield* intrusion(a, b);
    yield* intrusion(b, a);
  }
}

function* checkRegions({ regions = [] }: Constraints, { bound, tolerance }: Scene): Generator<Violation> {
  for (const { blocks, rects, exclusive } of regions) {
    const members = new Set(blocks);
    for (const piece of bound) {
      const { owner } = piece;
      const belongs = isBlock(owner) ? members.has(owner.name) : members.has(owner.driver) || members.has(owner.sink);
      if (belongs && isBlock(owner) && uncoveredArea(piece, rects) > 2 * tolerance * (piece.width + piece.height))
        yield broken(`${labelOf(owner)} is not inside its region, ${describe(rects[0])}`);
      if (!belongs && exclusive && rects.some((rect) => overlaps(rect, piece, tolerance)))
        yield broken(`${labelOf(owner)} lies inside the fence of others, ${describe(rects[0])}`);
    }
  }
}
