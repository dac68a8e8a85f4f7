/** A floorplan in the making, with blocks and connections by index, and where its pins and wires lie. */
import { boxAround, centreOf, distance, type Point, type Rect, type Size } from "../base/geometry.js";
import type { Connection } from "./connections.js";
import type { Side } from "./constraints.js";
import type { Design, Net, Pin } from "./design.js";
import type { PadMode } from "./floorplan.js";

export interface OrientedRect extends Rect {
  /** Index into `ORIENTATIONS`. */
  readonly orientation: number;
}

/** A block on the optimiser's grid. See `slots.ts`. */
export interface Slot extends OrientedRect {
  /** The block's own size, where the slot's does not tell it, and the sides of the core that it touches. */
  readonly body?: Size & { readonly sides: readonly Side[] };
}

export interface Domain extends Rect {
  readonly level: number;
}

export interface Layout {
  readonly die: Size;
  readonly blocks: readonly Slot[];
  /** By connection index. */
  readonly shifters: ReadonlyMap<number, Rect>;
  readonly domains?: readonly Domain[];
}

/** For each orientation, the matrix that takes a pin's offset on the unrotated block to the placed block. */
const PIN_TRANSFORMS = [
  [1, 0, 0, 1],
  [0, -1, 1, 0],
  [-1, 0, 0, -1],
  [0, 1, -1, 0],
  [-1, 0, 0, 1],
  [0, 1, 1, 0],
  [1, 0, 0, -1],
  [0, -1, -1, 0],
];

export function pinPosition(blocks: readonly OrientedRect[], pin: Pin): Point {
  const block = blocks[pin.index];
  const matrix = PIN_TRANSFORMS[block.orientation];
  return {
    x: block.x + block.width * (0.5 + matrix[0] * pin.dx + matrix[1] * pin.dy),
    y: block.y + block.height * (0.5 + matrix[2] * pin.dx + matrix[3] * pin.dy),
  };
}

/** Where each pad lies for this die; undefined for a pad that does not count. */
export function padPositions(design: Design, mode: PadMode, die: Size): (Point | undefined)[] {
  const given = design.pads.map((pad) => (mode === "ignore" ? undefined : pad.position));
  if (mode !== "scaled") return given;
  const frame = boxAround([{ x: 0, y: 0 }, ...given.filter((position) => position !== undefined)]);
  const scaleX = die.width / (frame.width || 1);
  const scaleY = die.height / (frame.height || 1);
  return given.map((at) => at && { x: (at.x - frame.x) * scaleX, y: (at.y - frame.y) * scaleY });
}

/** Where a net's pins lie, without those on pads that do not count. */
export function netPoints(net: Net, blocks: readonly OrientedRect[], pads: readonly (Point | undefined)[]): Point[] {
  return net.pins.flatMap((pin) => (pin.on === "block" ? pinPosition(blocks, pin) : (pads[pin.index] ?? [])));
}

/** The length of each connection, ignoring its shifter. */
export function directLengths(connections: readonly Connection[], blocks: readonly OrientedRect[]): Float64Array {
  return Float64Array.from(connections, (c) => distance(pinPosition(blocks, c.driver), pinPosition(blocks, c.sink)));
}

/** How much longer a connection gets by passing through `shifter`. The wires of pads do not count. */
export function detourOf(connection: Connection, blocks: readonly OrientedRect[], shifter: Rect): number {
  if (connection.pad) return 0;
  const from = pinPosition(blocks, connection.driver);
  const to = pinPosition(blocks, connection.sink);
  const via = centreOf(shifter);
  return Math.max(0, distance(from, via) + distance(via, to) - distance(from, to));
}

/** The detour of each connection; 0 where it has no shifter. */
export function detoursOf(connections: readonly Connection[], layout: Layout): Float64Array {
  const detours = new Float64Array(connections.length);
  for (const [index, shifter] of layout.shifters) detours[index] = detourOf(connections[index], layout.blocks, shifter);
  return detours;
}

/** The design as it counts with `--pins center`. */
export function withCentredPins(design: Design): Design {
  const nets = design.nets.map((net) => ({ ...net, pins: net.pins.map((pin) => ({ ...pin, dx: 0, dy: 0 })) }));
  return { ...design, nets };
}
