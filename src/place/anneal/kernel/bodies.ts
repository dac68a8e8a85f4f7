/**
 * Bodies: the rectangles that loose blocks must not overlap, which are the other blocks and the obstacles.
 *
 * Invariant: a body is listed in every cell of a square grid that its box reaches into.
 *
 * Cost: gathering takes time in the cells and bodies of the window. An overlap is then measured against four of the
 * gathered bodies at once.
 */
import { allocate, allocateRecords, skip } from "./memory";
import { Body, Listing } from "./records";

const LANES_PER_VECTOR = 4;

/** Four gathered bodies, side by side. Their left and bottom edges are negated, as in a box. */
@unmanaged
class Quartet {
  right: v128;
  top: v128;
  left: v128;
  bottom: v128;
  weight: v128;
}

let side = 1;
let cells = new StaticArray<Listing | null>(0);
let cellsPerX: f32 = 0;
let cellsPerY: f32 = 0;
/** Counts the gatherings, so that a body in several cells is gathered once. */
let gathering = 0;
/** Gathered bodies seem larger by this much on each side. */
let clearance = f32x4.splat(0);

let quartets = changetype<Quartet>(0);
export let gathered = new StaticArray<Body>(0);
export let gatheredCount = 0;

export function prepareCells(bodyCount: i32, dieWidth: i32, dieHeight: i32): void {
  side = <i32>Math.ceil(Math.sqrt(bodyCount));
  cellsPerX = <f32>side / <f32>dieWidth;
  cellsPerY = <f32>side / <f32>dieHeight;
  cells = changetype<StaticArray<Listing | null>>(allocate(<usize>(side * side) * sizeof<usize>()));
  quartets = allocateRecords<Quartet>(bodyCount / LANES_PER_VECTOR + 1);
  gathered = new StaticArray<Body>(bodyCount);
}

export function setClearance(x: i32, y: i32): void {
  clearance = boxOfRect(-x, -y, 2 * x, 2 * y);
}

/** The box that a gathered body seems to have. */
export function withClearance(box: v128): v128 {
  return f32x4.add(box, clearance);
}

/** The most cells that a rectangle of this size can reach into. */
export function mostCells(width: i32, height: i32): i32 {
  return min(side, <i32>(<f32>width * cellsPerX) + 3) * min(side, <i32>(<f32>height * cellsPerY) + 3);
}

export function boxOfRect(x: i32, y: i32, width: i32, height: i32): v128 {
  return f32x4.convert_i32x4_s(i32x4(x + width, y + height, -x, -y));
}

/** The last column, the last row, the first column and the first row of the cells under a box. */
function cellsUnder(box: v128): v128 {
  const scaled = f32x4.mul(box, f32x4(cellsPerX, cellsPerY, -cellsPerX, -cellsPerY));
  return i32x4.max_s(i32x4.splat(0), i32x4.min_s(i32x4.splat(side - 1), i32x4.trunc_sat_f32x4_s(scaled)));
}

/** Empties the grid, and lists these bodies in it. */
export function listAll(bodies: Body, count: i32): void {
  memory.fill(changetype<usize>(cells), 0, <usize>(side * side) * sizeof<usize>());
  gathering = 0;
  for (let index = 0; index < count; index++) {
    skip(bodies, index).gathering = 0;
    list(skip(bodies, index));
  }
}

function list(body: Body): void {
  const range = cellsUnder(body.box);
  let listing = body.listings;
  for (let row = i32x4.extract_lane(range, 3); row <= i32x4.extract_lane(range, 1); row++) {
    for (let column = i32x4.extract_lane(range, 2); column <= i32x4.extract_lane(range, 0); column++) {
      listing.body = body;
      listing.next = cells[row * side + column];
      cells[row * side + column] = listing;
      listing = skip(listing, 1);
    }
  }
}

function unlist(body: Body): void {
  const range = cellsUnder(body.box);
  for (let row = i32x4.extract_lane(range, 3); row <= i32x4.extract_lane(range, 1); row++) {
    for (let column = i32x4.extract_lane(range, 2); column <= i32x4.extract_lane(range, 0); column++) {
      let listing = changetype<Listing>(cells[row * side + column]);
      if (listing.body == body) {
        cells[row * side + column] = listing.next;
        continue;
      }
      while (changetype<Listing>(listing.next).body != body) listing = changetype<Listing>(listing.next);
      listing.next = changetype<Listing>(listing.next).next;
    }
  }
}

export function moveBody(body: Body, box: v128): void {
  const changesCells = v128.any_true(v128.xor(cellsUnder(box), cellsUnder(body.box)));
  if (changesCells) unlist(body);
  body.box = box;
  if (changesCells) list(body);
}

/** The width and the height that two boxes share, in the first two elements. One is negative if they lie apart. */
export function sharedExtents(a: v128, b: v128): v128 {
  const inner = f32x4.pmin(a, b);
  return f32x4.add(inner, v128.shuffle<f32>(inner, inner, 2, 3, 0, 1));
}

/** Collects the bodies that reach into the bounds, for `overlapOf` to measure `body` against. It and `ignored` are left out. */
export function gather(bounds: v128, body: Body, ignored: Body): void {
  const window = withClearance(bounds);
  const range = cellsUnder(window);
  const mark = ++gathering;
  body.gathering = mark;
  ignored.gathering = mark;
  let count = 0;
  for (let row = i32x4.extract_lane(range, 3); row <= i32x4.extract_lane(range, 1); row++) {
    for (let column = i32x4.extract_lane(range, 2); column <= i32x4.extract_lane(range, 0); column++) {
      let next = cells[row * side + column];
      while (next) {
        const listing = changetype<Listing>(next);
        next = listing.next;
        const other = listing.body;
        const reachesIn = i32x4.all_true(f32x4.gt(sharedExtents(window, other.box), f32x4.splat(0)));
        // Writing first and counting afterwards avoids a branch that the processor cannot predict.
        gathered[count] = other;
        count += i32(reachesIn) & i32(other.gathering != mark);
        other.gathering = mark;
      }
    }
  }
  gatheredCount = count;
  skip(quartets, count / LANES_PER_VECTOR).weight = f32x4.splat(0);
  for (let index = 0; index < count; index++) {
    const other = gathered[index];
    const box = withClearance(other.box);
    const quartet = changetype<usize>(skip(quartets, index / LANES_PER_VECTOR));
    const element = quartet + <usize>(index % LANES_PER_VECTOR) * sizeof<f32>();
    store<f32>(element, f32x4.extract_lane(box, 0), offsetof<Quartet>("right"));
    store<f32>(element, f32x4.extract_lane(box, 1), offsetof<Quartet>("top"));
    store<f32>(element, f32x4.extract_lane(box, 2), offsetof<Quartet>("left"));
    store<f32>(element, f32x4.extract_lane(box, 3), offsetof<Quartet>("bottom"));
    store<f32>(element, (body.weight + other.weight) / 2, offsetof<Quartet>("weight"));
  }
}

/**
 * The area that a box in the bounds shares with the gathered bodies, each by the mean weight of the pair. An overlap
 * counts as `threshold` longer than it is, or one at a corner would be too cheap to mend.
 */
export function overlapOf(box: v128, threshold: f32): f32 {
  const zero = f32x4.splat(0);
  const right = v128.shuffle<f32>(box, box, 0, 0, 0, 0);
  const top = v128.shuffle<f32>(box, box, 1, 1, 1, 1);
  const left = v128.shuffle<f32>(box, box, 2, 2, 2, 2);
  const bottom = v128.shuffle<f32>(box, box, 3, 3, 3, 3);
  let total = zero;
  let quartet = quartets;
  for (let rest = gatheredCount; rest > 0; rest -= LANES_PER_VECTOR) {
    const width = f32x4.pmax(f32x4.add(f32x4.pmin(right, quartet.right), f32x4.pmin(left, quartet.left)), zero);
    const height = f32x4.pmax(f32x4.add(f32x4.pmin(top, quartet.top), f32x4.pmin(bottom, quartet.bottom)), zero);
    const length = f32x4.add(f32x4.pmax(width, height), f32x4.splat(threshold));
    total = f32x4.add(total, f32x4.mul(quartet.weight, f32x4.mul(f32x4.pmin(width, height), length)));
    quartet = skip(quartet, 1);
  }
  const pairs = f32x4.add(total, v128.shuffle<f32>(total, total, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
