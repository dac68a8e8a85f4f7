/**
 * Square grids of bins over the die: which block lies in each bin, and the fields that price a block's position.
 *
 * The host fills the fields. There is one for each supply, low where that supply has its islands. Wherever a block lies,
 * it takes the supply for which that field and its own cost on the supply add up to the least. So a move that carries
 * it across the border of an island changes its supply, and pays for that.
 */
import { allocate, VECTOR_BYTES } from "./memory";
import { Block } from "./records";

let side = 1;
let binsPerX: f32 = 0;
let binsPerY: f32 = 0;
let occupants = new StaticArray<Block>(0);
let fields: usize = 0;
/** The floats that a bin has, and a block too: one for each supply, and more to fill the last vector. */
let levelSlots = 0;

/** Returns the address of the fields: bin after bin and row by row, each with `newLevelSlots` floats. */
export function prepareMaps(binsPerSide: i32, newLevelSlots: i32, anyBlock: Block): usize {
  side = binsPerSide;
  levelSlots = newLevelSlots;
  occupants = new StaticArray<Block>(side * side);
  for (let bin = 0; bin < side * side; bin++) occupants[bin] = anyBlock;
  fields = allocate(<usize>(levelSlots * side * side) * sizeof<f32>());
  return fields;
}

export function scaleMaps(dieWidth: i32, dieHeight: i32): void {
  binsPerX = <f32>side / <f32>dieWidth;
  binsPerY = <f32>side / <f32>dieHeight;
}

function binAlong(position: i32, binsPerUnit: f32): i32 {
  return max(0, min(side - 1, <i32>(<f32>position * binsPerUnit)));
}

function binAt(x: i32, y: i32): i32 {
  return binAlong(y, binsPerY) * side + binAlong(x, binsPerX);
}

/** The block that covered this point last. It is a hint for moves, and need not be there still. */
export function blockNear(x: i32, y: i32): Block {
  return occupants[binAt(x, y)];
}

export function markOccupied(block: Block): void {
  const firstColumn = binAlong(block.x + (block.width >> 3), binsPerX);
  const lastColumn = binAlong(block.x + block.width - (block.width >> 3), binsPerX);
  const lastRow = binAlong(block.y + block.height - (block.height >> 3), binsPerY);
  for (let row = binAlong(block.y + (block.height >> 3), binsPerY); row <= lastRow; row++) {
    for (let column = firstColumn; column <= lastColumn; column++) occupants[row * side + column] = block;
  }
}

/** What the block pays with its centre here, on the supply that is cheapest here. */
export function fieldCostAt(block: Block, x: i32, y: i32): f32 {
  const bytes = <usize>levelSlots * sizeof<f32>();
  const bin = fields + <usize>binAt(x, y) * bytes;
  let least = f32x4.add(v128.load(bin), v128.load(block.supplyCosts));
  for (let at: usize = VECTOR_BYTES; at < bytes; at += VECTOR_BYTES)
    least = f32x4.pmin(least, f32x4.add(v128.load(bin + at), v128.load(block.supplyCosts + at)));
  least = f32x4.pmin(least, v128.shuffle<f32>(least, least, 2, 3, 0, 1));
  least = f32x4.pmin(least, v128.shuffle<f32>(least, least, 1, 0, 3, 2));
  return f32x4.extract_lane(least, 0);
}

/** The level of that supply. */
export function levelAt(block: Block, x: i32, y: i32): i32 {
  const bin = fields + <usize>(binAt(x, y) * levelSlots) * sizeof<f32>();
  const least = fieldCostAt(block, x, y);
  let level = 0;
  for (let at: usize = 0; load<f32>(bin + at) + load<f32>(block.supplyCosts + at) > least; at += sizeof<f32>()) level++;
  return level;
}
