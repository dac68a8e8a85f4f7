/** The instances and nets of a gate netlist, as the verifier holds them. */
import type { Cell, CellArc } from "../../model/cells.js";

export interface Instance {
  readonly index: number;
  readonly name: string;
  /** Its library cell at each corner. */
  readonly cells: readonly (Cell | null)[];
  /** Any one of those, for what they have in common: pins, functions and the list of arcs. */
  readonly shape: Cell;
  /** Whether it takes the signals of a lower supply as they are. */
  readonly converts: boolean;
  /** The number of its first pin in the netlist. */
  readonly firstPin: number;
  /** The net on each pin. A negative number stands for a pin that is open or tied to a constant. */
  readonly nets: readonly number[];
  readonly arcs: LiveArc[];
}

/** An arc that a signal can take. `index` is its place among the arcs of the cell. */
export interface LiveArc extends Pick<CellArc, "kind" | "from" | "fromEdge" | "to" | "toEdge"> {
  readonly instance: Instance;
  readonly index: number;
}

export type Terminal = readonly [instance: Instance, pin: number];

export interface GateNet {
  /** In the order of their pins. */
  readonly drivers: Terminal[];
  readonly sinks: Terminal[];
  /** The input ports that drive it. */
  readonly inputs: number[];
  /** The arcs that end on it. */
  readonly arcs: LiveArc[];
  /** Those that shape its slew: no latch's data, but also logic that other constants or a disabled output keep signals off. */
  readonly slewArcs: LiveArc[];
  constant?: number;
  /** The clocks that reach it. */
  clocks: readonly number[];
  /** Whether they are defined here, so that no other clock passes. */
  isClockSource: boolean;
}
