/**
 * Loose annealing: blocks lie anywhere on the die, in no tree, and pay for the area that they overlap.
 *
 * Problem: a move in a B*-tree shifts all the blocks behind it, so a tree must be warm to change at all, and that melts
 * the order that global placement found. A loose block moves alone, and so can be annealed cold.
 *
 * Invariant: each block has a weight on its overlaps, which rises while it overlaps more than is tolerated and sinks
 * otherwise. So blocks in a jam push harder than the rest, and whitespace flows to where it is needed.
 *
 * Cost: a visit to a block gathers its neighbours once, and then tries several moves among them.
 *
 * Source: the penalty on overlap is that of Sechen and Sangiovanni-Vincentelli's TimberWolf (1985).
 */
import { boxOfRect, gather, gathered, gatheredCount, listAll, mostCells, moveBody } from "./bodies";
import { overlapOf, prepareCells, setClearance, sharedExtents, withClearance } from "./bodies";
import { fieldCostAt, scaleMaps } from "./maps";
import { allocateRecords, skip } from "./memory";
import { randomTurn } from "./moves";
import { randomBelow, randomExponential, randomFraction, randomSigned } from "./random";
import { Block, Body, Listing, Node } from "./records";
import { pitchX, pitchY, shape, shapeOrTurn } from "./shapes";
import { keepWires, placeTerminals, restartVisits, restoreTerminals, startVisit, wireCostChange } from "./wires";

/** A visit tries this many moves of the block alone, and then one swap. */
const MOVES_PER_VISIT = 8;
/** Of those moves: the turns, and those that bring it edge to edge with a neighbour. The rest shift it at random. */
const TURN_SHARE: f32 = 0.2;
const ABUT_SHARE: f32 = 0.25;
/** The lane of a body that no lane may move. */
const NO_LANE = -1;

/** The blocks in their order, then the obstacles. */
let bodies = changetype<Body>(0);
let bodyCount = 0;
let movers = new StaticArray<Body>(0);
let dieWidth = 0;
let dieHeight = 0;
/** Holds the shape of the move on trial. */
const trial = allocateRecords<Node>(1);

// The rules of the round. `LooseStage` in the host explains them.
let temperature: f32 = 0;
let reach: f32 = 0;
let overlapCost: f32 = 0;
let threshold: f32 = 0;
let toleratedShare: f32 = 0;
let weightStep: f32 = 0;
let heaviest: f32 = 0;
let swapMargin: f32 = 0;

export function prepareBodies(mostBodies: i32, width: i32, height: i32): void {
  bodies = allocateRecords<Body>(mostBodies);
  movers = new StaticArray<Body>(mostBodies);
  dieWidth = width;
  dieHeight = height;
  prepareCells(mostBodies, width, height);
}

export function addFixedBody(x: i32, y: i32, width: i32, height: i32): void {
  addBody(boxOfRect(x, y, width, height), mostCells(width, height));
}

/** Adds the block with its centre here, as near to this orientation as it may be. */
export function addLooseBlock(block: Block, x: i32, y: i32, orientation: i32): void {
  shape(trial, block, orientation ^ 1, 0);
  const cellsIfTurned = mostCells(trial.width, trial.height);
  shape(trial, block, orientation, 0);
  const box = trialBox(x - (trial.width >> 1), y - (trial.height >> 1));
  const body = addBody(box, max(cellsIfTurned, mostCells(trial.width, trial.height)));
  body.block = block;
  body.orientation = trial.orientation;
  updateBlock(body);
}

function addBody(box: v128, cellCount: i32): Body {
  const body = skip(bodies, bodyCount++);
  body.box = box;
  body.weight = 1;
  body.listings = allocateRecords<Listing>(cellCount);
  return body;
}

function isLoose(body: Body): bool {
  return changetype<usize>(body.block) != 0;
}

export function bodyAddress(index: i32): usize {
  return changetype<usize>(skip(bodies, index));
}

/** Gives the blocks the places of their bodies. It takes effect with the next `setDie`. */
export function adoptBodies(): void {
  for (let index = 0; index < bodyCount; index++) if (isLoose(skip(bodies, index))) updateBlock(skip(bodies, index));
}

/** Spreads the blocks over a larger die. It takes effect with the next `setDie`. */
export function stretchBodies(width: i32, height: i32): void {
  const alongX = <f64>width / dieWidth;
  const alongY = <f64>height / dieHeight;
  dieWidth = width;
  dieHeight = height;
  for (let index = 0; index < bodyCount; index++) {
    const body = skip(bodies, index);
    if (!isLoose(body)) continue;
    trial.width = widthOf(body.box);
    trial.height = heightOf(body.box);
    body.box = trialBox(<i32>(alongX * leftOf(body.box)), <i32>(alongY * bottomOf(body.box)));
    updateBlock(body);
  }
}

function leftOf(box: v128): i32 {
  return -(<i32>f32x4.extract_lane(box, 2));
}

function bottomOf(box: v128): i32 {
  return -(<i32>f32x4.extract_lane(box, 3));
}

function widthOf(box: v128): i32 {
  return <i32>f32x4.extract_lane(box, 0) - leftOf(box);
}

function heightOf(box: v128): i32 {
  return <i32>f32x4.extract_lane(box, 1) - bottomOf(box);
}

function updateBlock(body: Body): void {
  const block = body.block;
  block.x = leftOf(body.box);
  block.y = bottomOf(body.box);
  block.width = widthOf(body.box);
  block.height = heightOf(body.box);
  block.orientation = body.orientation;
}

function onGrid(position: i32, last: i32, pitch: i32): i32 {
  if (pitch == 1) return max(0, min(position, last));
  return (max(0, min(position + (pitch >> 1), last)) / pitch) * pitch;
}

/** The box of the shape on trial, with its corner as near to (x, y) as the die and the placement grid allow. */
function trialBox(x: i32, y: i32): v128 {
  const left = onGrid(x, dieWidth - trial.width, pitchX);
  return boxOfRect(left, onGrid(y, dieHeight - trial.height, pitchY), trial.width, trial.height);
}

function widened(box: v128, margin: f32): v128 {
  return f32x4.add(box, f32x4.splat(margin));
}

/** Puts the block's terminals into the box, and returns the change in what the fields charge. */
function placeIn(block: Block, box: v128, orientation: i32): f32 {
  const x = leftOf(box);
  const y = bottomOf(box);
  placeTerminals(block, x, y, widthOf(box), heightOf(box), orientation);
  return fieldCostAt(block, x + (widthOf(box) >> 1), y + (heightOf(box) >> 1)) - block.fieldCost;
}

function keep(body: Body, box: v128, orientation: i32): void {
  body.block.fieldCost += placeIn(body.block, box, orientation);
  moveBody(body, box);
  body.orientation = orientation;
  updateBlock(body);
  keepWires(body.block);
}

export function setLooseMoves(newTemperature: f32, newReach: f32, newSwapMargin: f32): void {
  temperature = newTemperature;
  reach = newReach;
  swapMargin = newSwapMargin;
}

export function setOverlapRules(cost: f32, newThreshold: f32, tolerated: f32, step: f32, newHeaviest: f32): void {
  overlapCost = cost;
  threshold = newThreshold;
  toleratedShare = tolerated;
  weightStep = step;
  heaviest = newHeaviest;
}

/** Cuts the die into strips, one for each lane, which start at this share of the die and wrap around its edge. */
export function cutIntoLanes(laneCount: i32, isAlongX: bool, offset: f32): void {
  for (let index = 0; index < bodyCount; index++) {
    const body = skip(bodies, index);
    const share = isAlongX ? <f32>leftOf(body.box) / <f32>dieWidth : <f32>bottomOf(body.box) / <f32>dieHeight;
    body.lane = isLoose(body) ? <i32>((share + offset) * <f32>laneCount) % laneCount : NO_LANE;
  }
}

/** Tries so many moves for each block of the lane, on memory that was copied after `setDie`. */
export function annealLoose(lane: i32, movesPerBlock: f32, width: i32, height: i32): void {
  dieWidth = width;
  dieHeight = height;
  scaleMaps(dieWidth, dieHeight);
  restartVisits();
  listAll(bodies, bodyCount);
  let count = 0;
  for (let index = 0; index < bodyCount; index++)
    if (skip(bodies, index).lane == lane) movers[count++] = skip(bodies, index);
  for (let sweeps = <i32>Math.ceil(movesPerBlock / <f32>(MOVES_PER_VISIT + 1)); sweeps > 0; sweeps--)
    for (let index = 0; index < count; index++) visit(movers[index]);
}

/** Whether a gathered body is in a lane before this one. Of two neighbours in different lanes, only one may move. */
function mustYield(lane: i32): bool {
  let earlier = 0;
  for (let index = 0; index < gatheredCount; index++) earlier |= i32(<u32>gathered[index].lane < <u32>lane);
  return earlier != 0;
}

function visit(body: Body): void {
  const block = body.block;
  const window = widened(body.box, max<f32>(reach, <f32>(abs(block.width - block.height) >> 1) + 1));
  gather(window, body, body);
  if (mustYield(body.lane)) return;

  let box = body.box;
  let orientation = body.orientation;
  let overlap = overlapOf(box, threshold);
  // Wires and fields are measured against the place where the visit began, and kept only when it ends.
  let wires: f32 = 0;
  for (let move = 0; move < MOVES_PER_VISIT; move++) {
    const next = propose(block, box, orientation);
    if (v128.any_true(f32x4.gt(next, window))) continue;
    const nextOverlap = overlapOf(next, threshold);
    const allowance = temperature * randomExponential() - overlapCost * (nextOverlap - overlap);
    if (allowance < -swapMargin) continue;
    startVisit();
    const nextWires = placeIn(block, next, trial.orientation) + wireCostChange(block);
    if (nextWires - wires > allowance) continue;
    box = next;
    orientation = trial.orientation;
    overlap = nextOverlap;
    wires = nextWires;
  }
  keep(body, box, orientation);

  const isJammed = overlap > body.weight * toleratedShare * <f32>block.area;
  if (gatheredCount > 0) trySwap(body, gathered[randomBelow(gatheredCount)], overlap);
  body.weight = isJammed ? min<f32>(heaviest, body.weight * weightStep) : max<f32>(1, body.weight / weightStep);
}

/** A box near this one. Its orientation is left in `trial`. */
function propose(block: Block, box: v128, orientation: i32): v128 {
  const x = leftOf(box);
  const y = bottomOf(box);
  const choice = randomFraction();
  if (choice < TURN_SHARE) {
    shape(trial, block, orientation ^ randomTurn(block), 0);
    // Along each axis it keeps its first edge, its middle or its last edge.
    const dx = (randomBelow(3) * (widthOf(box) - trial.width)) >> 1;
    return trialBox(x + dx, y + ((randomBelow(3) * (heightOf(box) - trial.height)) >> 1));
  }
  trial.width = widthOf(box);
  trial.height = heightOf(box);
  trial.orientation = orientation;
  if (choice < TURN_SHARE + ABUT_SHARE && gatheredCount > 0) {
    const other = withClearance(gathered[randomBelow(gatheredCount)].box);
    const shared = sharedExtents(box, other);
    if (f32x4.extract_lane(shared, 0) < f32x4.extract_lane(shared, 1))
      return trialBox(leftOf(other) + (x < leftOf(other) ? -trial.width : widthOf(other)), y);
    return trialBox(x, bottomOf(other) + (y < bottomOf(other) ? -trial.height : heightOf(other)));
  }
  const step = <i32>(reach * randomSigned() * randomFraction());
  const isAlongX = randomBelow(2);
  return trialBox(x + isAlongX * step, y + (1 - isAlongX) * step);
}

/** The box of a block that takes the place of another, turned to fit. Its orientation is left in `trial`. */
function inPlaceOf(arriving: Block, leaving: Block, keepsFarEdge: bool): v128 {
  shapeOrTurn(trial, arriving, leaving.width);
  const dx = leaving.x - arriving.x;
  const dy = leaving.y - arriving.y;
  // In halves of the difference in size: 1 keeps the middle, and 0 or 2 the edge that faces away from the partner.
  const halvesX = keepsFarEdge && abs(dx) > abs(dy) ? 1 + sign(dx) : 1;
  const halvesY = keepsFarEdge && abs(dx) <= abs(dy) ? 1 + sign(dy) : 1;
  const x = leaving.x + ((halvesX * (leaving.width - trial.width)) >> 1);
  return trialBox(x, leaving.y + ((halvesY * (leaving.height - trial.height)) >> 1));
}

function sign(value: i32): i32 {
  return i32(value > 0) - i32(value < 0);
}

/** `overlap` is what `a` has where it is. */
function trySwap(a: Body, b: Body, overlap: f32): void {
  if (b.lane != a.lane) return;
  const keepsFarEdge = randomBelow(2) == 0;
  const boxA = inPlaceOf(a.block, b.block, keepsFarEdge);
  const orientationA = trial.orientation;
  const boxB = inPlaceOf(b.block, a.block, keepsFarEdge);
  const orientationB = trial.orientation;

  let allowance = temperature * randomExponential();
  allowance -= placeIn(a.block, boxA, orientationA) + placeIn(b.block, boxB, orientationB);
  startVisit();
  allowance -= wireCostChange(a.block) + wireCostChange(b.block);
  allowance += overlapCost * overlap;
  if (allowance > -swapMargin && overlapCost * overlapAfterSwap(a, b, boxA, boxB) <= allowance) {
    keep(a, boxA, orientationA);
    keep(b, boxB, orientationB);
    return;
  }
  restoreTerminals(a.block);
  restoreTerminals(b.block);
}

/** What both overlap in their new boxes, less what `b` overlaps now besides `a`. Infinite at the border of the lane. */
function overlapAfterSwap(a: Body, b: Body, boxA: v128, boxB: v128): f32 {
  gather(f32x4.pmax(b.box, boxB), b, a);
  if (mustYield(b.lane)) return Infinity;
  const change = overlapOf(boxB, threshold) - overlapOf(b.box, threshold);
  const before = b.box;
  moveBody(b, boxB);
  gather(boxA, a, a);
  moveBody(b, before);
  return change + overlapOf(boxA, threshold);
}

/** The area that the blocks overlap. */
export function looseOverlap(): f64 {
  setClearance(0, 0);
  listAll(bodies, bodyCount);
  let total: f64 = 0;
  for (let index = 0; index < bodyCount; index++) {
    const body = skip(bodies, index);
    gather(body.box, body, body);
    for (let at = 0; at < gatheredCount; at++) {
      const shared = sharedExtents(body.box, gathered[at].box);
      total += <f64>f32x4.extract_lane(shared, 0) * f32x4.extract_lane(shared, 1);
    }
  }
  return total / 2;
}
