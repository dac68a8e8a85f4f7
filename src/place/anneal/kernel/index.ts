/**
 * The annealing kernel: the move loop over a forest of B*-trees, one for each region of the die.
 *
 * Problem: place blocks without overlap at the least cost of weighted wires, position fields and overflow out of the
 * regions. The host sets the weights, the fields and the temperature, and may veto each move.
 *
 * Cost: a move touches at most two regions, so its time depends on the size of a region and not of the design.
 *
 * This file is the interface to the host, which calls `prepare`, describes the problem, then calls `setDie`.
 */
import { addLooseBlock } from "./loose";
import { fieldCostAt, levelAt, prepareMaps, scaleMaps } from "./maps";
import { allocate, allocateRecords, copyRecords, skip } from "./memory";
import { allowMirroring, tryMove } from "./moves";
import { keptOverflow, pack, preparePacking } from "./pack";
import { randomBelow, randomExponential } from "./random";
import { Block, Net, Node, Obstacle, PinOffset, Region, Rules, Terminal } from "./records";
import { shape } from "./shapes";
import { edit, insert, nodeAt } from "./tree";
import { keepRegion, keptChange, prepareTrials } from "./trial";
import { boxOf, halfPerimeter, restartVisits, restoreTerminals } from "./wires";

export { setClearance } from "./bodies";
export { addFixedBody, adoptBodies, annealLoose, bodyAddress, cutIntoLanes, looseOverlap } from "./loose";
export { prepareBodies, setLooseMoves, setOverlapRules, stretchBodies } from "./loose";
export { seedRandom } from "./random";
export { setPitch } from "./shapes";
export { setMoveRules } from "./moves";
export { setHostConfirms } from "./trial";
export { preparePacking };

/** A net's pads: a box that is fixed, plus one in fractions of the die. */
@unmanaged
class PadBox {
  fixed: v128;
  scaled: v128;
}

/** Copying so many blocks takes about as long as one move, so a new best is copied no more often than that allows. */
const BLOCKS_PER_MOVE = 16;

let blocks = changetype<Block>(0);
let blockCount = 0;
/** Those of the regions that are not frozen. */
let laneBlocks = new StaticArray<Block>(0);
let hasTies = false;
let nets = changetype<Net>(0);
let netCount = 0;
let regions = changetype<Region>(0);
let regionCount = 0;
/** The pins of all blocks, block by block, then the pad boxes. */
let terminals = changetype<Terminal>(0);
let offsets = changetype<PinOffset>(0);
let pinCount = 0;
let padBoxes = changetype<PadBox>(0);
let padBoxCount = 0;

/** The cheapest placement without overflow from the last call of `anneal` that met one. */
let bestBlocks = changetype<Block>(0);

export function prepare(newBlocks: i32, newPins: i32, newPadBoxes: i32, newNets: i32, newRegions: i32): void {
  blockCount = newBlocks;
  pinCount = newPins;
  padBoxCount = newPadBoxes;
  netCount = newNets;
  regionCount = newRegions;
  blocks = allocateRecords<Block>(blockCount);
  bestBlocks = allocateRecords<Block>(blockCount);
  terminals = allocateRecords<Terminal>(pinCount + padBoxCount);
  offsets = allocateRecords<PinOffset>(pinCount);
  padBoxes = allocateRecords<PadBox>(padBoxCount);
  nets = allocateRecords<Net>(netCount);
  regions = allocateRecords<Region>(regionCount);
  laneBlocks = new StaticArray<Block>(blockCount);
  prepareTrials(blockCount);
}

export function prepareFields(binsPerSide: i32, levelSlots: i32): usize {
  for (let index = 0; index < blockCount; index++) {
    skip(blocks, index).index = index;
    skip(blocks, index).levelCosts = new StaticArray<f32>(levelSlots);
    skip(blocks, index).supplyCosts = allocate(<usize>levelSlots * sizeof<f32>());
  }
  return prepareMaps(binsPerSide, levelSlots, blocks);
}

export function setShapes(index: i32, area: f64, minWidth: i32, maxWidth: i32, minHeight: i32, maxHeight: i32): void {
  const block = skip(blocks, index);
  block.area = area;
  block.minWidth = minWidth;
  block.maxWidth = maxWidth;
  block.minHeight = minHeight;
  block.maxHeight = maxHeight;
}

export function setRules(index: i32, orientations: i32, padX: i32, padY: i32, turnedX: i32, turnedY: i32): void {
  const rules = allocateRecords<Rules>(1);
  rules.orientations = orientations;
  rules.padX = padX;
  rules.padY = padY;
  rules.turnedPadX = turnedX;
  rules.turnedPadY = turnedY;
  skip(blocks, index).rules = rules;
}

export function tieBlock(index: i32, walls: i32, mostBarred: i32, x: i32, y: i32, width: i32, height: i32): void {
  const rules = skip(blocks, index).rules;
  rules.isTied = hasTies = true;
  rules.walls = walls;
  rules.cage = allocateRecords<Obstacle>(1);
  rules.barred = allocateRecords<Obstacle>(mostBarred);
  setRect(rules.cage, x, y, width, height);
}

export function barBlock(index: i32, x: i32, y: i32, width: i32, height: i32): void {
  const rules = skip(blocks, index).rules;
  setRect(skip(rules.barred, rules.barredCount++), x, y, width, height);
}

function setRect(rect: Obstacle, x: i32, y: i32, width: i32, height: i32): void {
  rect.left = x;
  rect.bottom = y;
  rect.right = x + width;
  rect.top = y + height;
}

export function setPins(index: i32, firstTerminal: i32, terminalCount: i32, isCentred: bool, degree: i32): void {
  const block = skip(blocks, index);
  block.terminals = skip(terminals, firstTerminal);
  block.offsets = skip(offsets, firstTerminal);
  block.terminalCount = terminalCount;
  block.isCentred = isCentred;
  block.nets = new StaticArray<Net>(degree);
}

export function setPinOffset(terminal: i32, dx: f32, dy: f32): void {
  skip(offsets, terminal).dx = dx;
  skip(offsets, terminal).dy = dy;
  if (dx != 0 || dy != 0) allowMirroring();
}

export function setPadBox(index: i32, isScaled: bool, minX: f32, minY: f32, maxX: f32, maxY: f32): void {
  const box = f32x4(maxX, maxY, -minX, -minY);
  if (isScaled) skip(padBoxes, index).scaled = box;
  else skip(padBoxes, index).fixed = box;
}

export function setBlockNet(block: i32, position: i32, net: i32): void {
  skip(blocks, block).nets[position] = skip(nets, net);
}

export function setNet(index: i32, degree: i32, wire: i32): void {
  const net = skip(nets, index);
  net.wire = wire;
  if (degree > 4) net.others = new StaticArray<Terminal>(degree - 4);
}

/** Call it for positions 0, 1, 2, ... in turn. */
export function setNetTerminal(index: i32, position: i32, terminalIndex: i32): void {
  const net = skip(nets, index);
  const terminal = skip(terminals, terminalIndex);
  if (position == 0) net.first = terminal;
  if (position <= 1) net.second = terminal;
  if (position <= 2) net.third = terminal;
  if (position <= 3) net.fourth = terminal;
  else (net.others as StaticArray<Terminal>)[position - 4] = terminal;
}

export function setNetWeight(index: i32, weight: f32): void {
  skip(nets, index).weight = weight;
}

export function setSupplyCost(index: i32, level: i32, cost: f32): void {
  store<f32>(skip(blocks, index).supplyCosts + <usize>level * sizeof<f32>(), cost);
}

/** The level of the supply that the block has where it lies. */
export function supplyOf(index: i32): i32 {
  const block = skip(blocks, index);
  return levelAt(block, block.x + (block.width >> 1), block.y + (block.height >> 1));
}

export function setLevelCost(index: i32, level: i32, cost: f32): void {
  skip(blocks, index).levelCosts[level] = cost;
}

export function fixBlock(index: i32, x: i32, y: i32, width: i32, height: i32, orientation: i32): void {
  const block = skip(blocks, index);
  block.isFixed = true;
  block.x = x;
  block.y = y;
  block.width = width;
  block.height = height;
  block.orientation = orientation;
}

export function prepareRegion(index: i32, capacity: i32, level: i32, mostObstacles: i32): void {
  const region = skip(regions, index);
  region.capacity = capacity;
  region.level = level;
  region.nodes = allocateRecords<Node>(capacity + 2);
  region.keptNodes = allocateRecords<Node>(capacity + 2);
  region.obstacles = allocateRecords<Obstacle>(mostObstacles);
}

/** Moves a region and clears its obstacles. It takes effect with the next `setDie`. */
export function placeRegion(index: i32, x: i32, y: i32, width: i32, height: i32): void {
  const region = skip(regions, index);
  region.x = x;
  region.y = y;
  region.width = width;
  region.height = height;
  region.obstacleCount = 0;
  region.hasRules = hasTies;
}

export function addObstacle(index: i32, x: i32, y: i32, width: i32, height: i32): void {
  const region = skip(regions, index);
  region.hasRules = true;
  setRect(skip(region.obstacles, region.obstacleCount++), x, y, width, height);
}

/** Adds a block to the end of a region's tree, in preorder. */
export function appendNode(regionIndex: i32, block: i32, depth: i32, orientation: i32, width: i32): void {
  const region = skip(regions, regionIndex);
  const slot = region.count + 1;
  shape(insert(region, slot, depth, slot), skip(blocks, block), orientation, width);
}

/** Lets a block lie in no tree, with its centre here. Such blocks come before the fixed bodies. */
export function loosenBlock(block: i32, x: i32, y: i32, orientation: i32): void {
  addLooseBlock(skip(blocks, block), x, y, orientation);
}

/** Sizes the die, then packs and measures everything afresh. Call it after any change to the fields too. */
export function setDie(width: i32, height: i32): void {
  const size = f32x4(<f32>width, <f32>height, <f32>width, <f32>height);
  scaleMaps(width, height);
  for (let index = 0; index < regionCount; index++) repack(skip(regions, index));
  for (let index = 0; index < padBoxCount; index++) {
    const pads = skip(padBoxes, index);
    skip(terminals, pinCount + index).box = f32x4.add(pads.fixed, f32x4.mul(pads.scaled, size));
  }
  for (let index = 0; index < blockCount; index++) {
    const block = skip(blocks, index);
    block.fieldCost = fieldCostAt(block, block.x + (block.width >> 1), block.y + (block.height >> 1));
    restoreTerminals(block);
  }
  for (let index = 0; index < netCount; index++) {
    skip(nets, index).box = boxOf(skip(nets, index));
    skip(nets, index).visit = 0;
  }
  restartVisits();
}

function repack(region: Region): void {
  edit(region, 1);
  pack(region, Infinity);
  keepRegion(region);
}

/** Tries so many moves. Returns whether any placement on the way had no overflow. */
export function anneal(moves: i32, temperature: f32): bool {
  let cost: f64 = 0;
  let bestCost: f64 = Infinity;
  let nextCopy = 0;
  for (let move = 0; move <= moves; move++) {
    if (move > 0) {
      const block = skip(blocks, randomBelow(blockCount));
      if (block.isFixed || !tryMove(block, temperature * block.region.heat * randomExponential())) continue;
      cost += keptChange;
    }
    if (cost < bestCost && move >= nextCopy && fits()) {
      nextCopy = move + blockCount / BLOCKS_PER_MOVE;
      bestCost = cost;
      copyRecords(bestBlocks, blocks, blockCount);
    }
  }
  return bestCost < Infinity;
}

export function setLane(region: i32, lane: i32): void {
  skip(regions, region).lane = lane;
}

export function laneOf(region: i32): i32 {
  return skip(regions, region).lane;
}

/** Tries so many moves for each block in the regions of the lane, on memory that was copied after `setDie`. */
export function annealLane(lane: i32, movesPerBlock: f32, temperature: f32, dieWidth: i32, dieHeight: i32): void {
  for (let index = 0; index < regionCount; index++) skip(regions, index).isFrozen = laneOf(index) != lane;
  scaleMaps(dieWidth, dieHeight);
  restartVisits();
  let count = 0;
  for (let index = 0; index < blockCount; index++) {
    const block = skip(blocks, index);
    if (!block.isFixed && !block.region.isFrozen) laneBlocks[count++] = block;
  }
  for (let moves = <i32>(movesPerBlock * <f32>count); moves > 0; moves--) {
    const block = laneBlocks[randomBelow(count)];
    tryMove(block, temperature * block.region.heat * randomExponential());
  }
}

/** Where a node of a region's tree lies in memory. The address is the same in all kernels that were loaded alike. */
export function nodeAddress(region: i32, slot: i32): usize {
  return changetype<usize>(nodeAt(skip(regions, region), slot));
}

export function nodeCountAddress(region: i32): usize {
  return changetype<usize>(skip(regions, region)) + offsetof<Region>("count");
}

function fits(): bool {
  for (let index = 0; index < regionCount; index++) if (keptOverflow(skip(regions, index)) > 0) return false;
  return true;
}

export function overflow(region: i32): f32 {
  return keptOverflow(skip(regions, region));
}

/** The area of the slots in a region. */
export function regionLoad(index: i32): f64 {
  const region = skip(regions, index);
  let area: f64 = 0;
  for (let slot = 1; slot <= region.count; slot++)
    area += <f64>nodeAt(region, slot).width * nodeAt(region, slot).height;
  return area;
}

export function setPressure(region: i32, overflowWeight: f32, heat: f32): void {
  skip(regions, region).overflowWeight = overflowWeight;
  skip(regions, region).heat = heat;
}

export function netLength(index: i32): f32 {
  return halfPerimeter(skip(nets, index).box);
}

export function wireCost(): f64 {
  let total: f64 = 0;
  for (let index = 0; index < netCount; index++) total += <f64>skip(nets, index).weight * netLength(index);
  return total;
}

/** The address of five whole numbers: x, y, width, height and orientation, now or in the best placement. */
export function blockAddress(index: i32, best: bool): usize {
  return changetype<usize>(skip(best ? bestBlocks : blocks, index));
}
