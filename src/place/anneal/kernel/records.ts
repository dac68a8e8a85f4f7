/**
 * The kernel's records. Lengths are whole grid units.
 *
 * A box is the vector (max x, max y, -min x, -min y). The box around several boxes is then their maximum, element by
 * element, and its half perimeter is the sum of its elements.
 */

/** A place where nets end: a pin of a block, or the box around a net's pads. */
@unmanaged
export class Terminal {
  box: v128;
}

/** Where a pin lies on its unrotated block, from the centre, in fractions of the block's size. */
@unmanaged
export class PinOffset {
  dx: f32;
  dy: f32;
}

/** The first four terminals are stored in the net, repeated if it has fewer, so that most nets need no loop. */
@unmanaged
export class Net {
  /** As of the last move that was kept. */
  box: v128;
  first: Terminal;
  second: Terminal;
  third: Terminal;
  fourth: Terminal;
  others: StaticArray<Terminal> | null;
  /** The cost of one unit of length. */
  weight: f32;
  /** The last visit that counted this net. */
  visit: i32;
  /** The host's number for this net if its length is a delay, or else -1. */
  wire: i32;
}

@unmanaged
export class Block {
  /** Where the last move that was kept left the block on the die. */
  x: i32;
  y: i32;
  width: i32;
  height: i32;
  orientation: i32;
  /** A fixed block is in no region. */
  isFixed: bool;
  region: Region;
  /** The index of its node in the region's tree. */
  slot: i32;
  nets: StaticArray<Net>;
  terminals: Terminal;
  offsets: PinOffset;
  terminalCount: i32;
  /** Whether its one terminal is its centre: the usual case, and worth a short cut. */
  isCentred: bool;
  /** What the fields charge for the block where it is. */
  fieldCost: f32;
  /** The address of what it pays on each supply, in power and in time. See maps.ts. */
  supplyCosts: usize;
  /** The shapes that it may take before rotation, without padding. A hard block has just one. */
  area: f64;
  minWidth: i32;
  maxWidth: i32;
  minHeight: i32;
  maxHeight: i32;
  rules: Rules;
  /** Its number, and by level what it costs to lie in a domain of that level. */
  index: i32;
  levelCosts: StaticArray<f32>;
}

/** What a block may do. Most blocks may do anything, so this lies apart from the record that every move reads. */
@unmanaged
export class Rules {
  /** A bit for each orientation that it may have. */
  orientations: i32;
  /** What its slot adds to its size, as it is drawn and on its side. */
  padX: i32;
  padY: i32;
  turnedPadX: i32;
  turnedPadY: i32;
  /** Whether the rest counts. */
  isTied: bool;
  /** Where on the die its slot must lie, and a bit for each wall of that which it must touch. See ties.ts. */
  cage: Obstacle;
  walls: i32;
  /** Where on the die it alone may not lie. */
  barred: Obstacle;
  barredCount: i32;
}

/** A place in a B*-tree. See tree.ts. */
@unmanaged
export class Node {
  block: Block;
  width: i32;
  height: i32;
  orientation: i32;
  /** How many blocks, this one included, lie in the chain that leads from the region's left wall to it. */
  depth: i32;

  /** Whether a block here steps to the right of an obstacle, where it would otherwise climb it. */
  dodges: bool;
  // The rest is found by packing, relative to the region's lower left corner.
  right: i32;
  top: i32;
  /** The node against whose right edge this one lies. */
  leftNeighbour: Node;
  /** The next node on the contour just after this one was placed, and after its whole subtree was. */
  firstNext: Node;
  next: Node;
  /** The overflow of all nodes up to this one. */
  overflow: f32;
}

/** A rectangle on the die. */
@unmanaged
export class Obstacle {
  left: i32;
  bottom: i32;
  right: i32;
  top: i32;
}

/** A rectangle of the die that has its own B*-tree. */
@unmanaged
export class Region {
  x: i32;
  y: i32;
  width: i32;
  height: i32;
  /** The tree that moves work on. Node 0 is the left wall; blocks are at 1 to `count`. */
  nodes: Node;
  count: i32;
  /** The tree as of the last move that was kept. */
  keptNodes: Node;
  keptCount: i32;
  capacity: i32;
  /** The level of the domain that it belongs to, or 0 where there are no domains. */
  level: i32;
  /** The obstacles that reach into it. */
  obstacles: Obstacle;
  obstacleCount: i32;
  /** The lane that anneals it in this round. */
  lane: i32;
  /** Whether it is outside the lane that is being annealed, so that no move may touch it. */
  isFrozen: bool;
  /** Whether it has obstacles, or the design has tied blocks. */
  hasRules: bool;
  /** The cost of one unit of overflow. */
  overflowWeight: f32;
  /** A factor on the temperature for moves of its blocks. */
  heat: f32;
  /** The first node that differs between the two trees, or 0 if none does. */
  firstChange: i32;
}

/** A loose block or an obstacle, as the blocks around it see it. See bodies.ts. */
@unmanaged
export class Body {
  box: v128;
  /** What a lane hands back, up to `block`: the box, the orientation, a factor on the cost of its overlaps, and its lane. */
  orientation: i32;
  weight: f32;
  lane: i32;
  /** An obstacle has none. */
  block: Block;
  /** Room for as many as it can reach cells. */
  listings: Listing;
  /** The last gathering that met it. */
  gathering: i32;
}

/** An entry in the list of a cell's bodies. */
@unmanaged
export class Listing {
  body: Body;
  next: Listing | null;
}
