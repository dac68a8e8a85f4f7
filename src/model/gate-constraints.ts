/**
 * What an SDC file says about setup timing, with every name resolved. It is plain data that JSON can hold.
 *
 * Times are in ps and loads in pF, but the periods and edges of clocks are in cycles. A pin is an index into the
 * netlist's pins. In a setup check the launching clock and the data are late, and the capturing clock is early.
 */
import type { ByEdge, Table } from "./cells.js";

/** In place of a clock. */
export const NO_GATE_CLOCK = -1;

export interface EarlyLate<T = ByEdge> {
  readonly early: T;
  readonly late: T;
}

export interface GateClock {
  readonly name: string;
  /** In cycles, which are periods of the first clock. All clocks keep their ratios when the cycle time changes. */
  readonly period: number;
  readonly edges: ByEdge;
  /** Where it is defined: on whole nets, or on single input pins. No other clock passes there. A virtual clock has neither. */
  readonly nets: readonly number[];
  readonly pins?: readonly number[];
  /** Whether it is timed through its cells. An ideal clock has its `networkLatency` and its `slew` instead. */
  readonly isPropagated?: boolean;
  /** By the edge at a register's pin. Default 0. */
  readonly slew?: EarlyLate;
  /** By the edge at its source. Default 0. */
  readonly sourceLatency?: EarlyLate;
  readonly networkLatency?: EarlyLate;
  readonly generated?: GeneratedClock;
  /** The setup time of the enables of plain gates that it passes. Default 0. */
  readonly gatingSetup?: number;
}

/** If its master is propagated and it has no `sourceLatency`, that is the delay from the master's source to its own. */
export interface GeneratedClock {
  readonly master: number;
  /** By its own edge: the edge of the master that makes it. Without this, either may. */
  readonly masterEdges?: ByEdge;
  /** Whether the way from the master passes no register. */
  readonly isCombinational?: boolean;
}

/** From this input pin on, a clock is ideal and has this network latency. */
export interface PinLatency {
  readonly pin: number;
  /** Or `NO_GATE_CLOCK` for every clock. The last entry that fits counts. */
  readonly clock: number;
  readonly latency: EarlyLate;
}

/** When data comes to an input after a clock's edge, or how long before one it is due at an output. */
export interface PortDelay {
  readonly port: number;
  /** With `NO_GATE_CLOCK`, only a maximum delay times the path. */
  readonly clock: number;
  readonly edge: number;
  readonly delay: number;
  /** The edge of the data that it holds for. By default, both. */
  readonly dataEdge?: number;
  /** Whether the delay has these latencies of its clock in it already. */
  readonly includesSourceLatency?: boolean;
  readonly includesNetworkLatency?: boolean;
}

/** What drives one edge at an input port. The tables go by the port's load (y) alone. */
export interface Drive {
  /** What the load adds to the delay of the driver. It counts as the delay of a net. */
  readonly delay: Table;
  readonly slew: Table;
}

export function fixedSlewDrive(slew: number): Drive {
  return { delay: { x: [0], y: [0], values: [0] }, slew: { x: [0], y: [0], values: [slew] } };
}

/** Of `set_driving_cell`, `set_drive` or `set_input_transition`. */
export interface PortDrive extends EarlyLate<readonly [rise: Drive, fall: Drive]> {
  readonly ports: readonly number[];
}

/** Places that a path may pass. `edge` narrows them to one edge: that of the clock for a clock, and otherwise that of the signal. */
export interface PathPoints {
  readonly ports: readonly number[];
  readonly pins: readonly number[];
  readonly edge?: number;
}

/** The ends of paths. A start is a register's clock pin, a latch's data pin or an input. An instance stands for all such pins of it. */
export interface PathEnds extends PathPoints {
  readonly clocks: readonly number[];
  readonly instances: readonly number[];
}

/** A false path, a multicycle path or a maximum delay. An end that is left out matches every path. */
export interface PathException {
  /** 0 for a false path. It does not count for a maximum delay. */
  readonly cycles: number;
  /** Whether they are cycles of the launching clock, and not of the capturing one. */
  readonly countsLaunches?: boolean;
  /** Whether a multicycle path was given for setup alone. It then goes before one of the same rank for both. */
  readonly isSetupOnly?: boolean;
  /** The time that the path has in place of its cycles. It does not change with the cycle time. */
  readonly maxDelay?: number;
  /** Whether that time leaves out the latencies and the uncertainty of the clocks. */
  readonly ignoresClockLatency?: boolean;
  readonly from?: PathEnds;
  /** The path must pass one point of each, in this order. */
  readonly through?: readonly PathPoints[];
  readonly to?: PathEnds;
}

/** Factors on delays, which change no slew. */
export interface Derate {
  readonly data: number;
  readonly clock: EarlyLate<number>;
}

export interface CellDerate extends Derate {
  /** On setup times. */
  readonly check: number;
}

export interface Derates {
  /** Added shifters count as cells. */
  readonly cells: CellDerate;
  readonly nets: Derate;
  /** These replace `cells`. No instance is in two of them. */
  readonly instances: readonly (CellDerate & { readonly instances: readonly number[] })[];
}

/** The most slew at a pin, and the most load on a driver. */
export interface SignalLimits {
  readonly maxTransition?: number;
  readonly maxCapacitance?: number;
}

export interface GateConstraints {
  /** In ps, if a file gave it. */
  readonly period?: number;
  readonly clocks: readonly GateClock[];
  /** By launching clock, and within that by capturing clock. */
  readonly uncertainty: readonly (readonly number[])[];
  readonly pinLatencies?: readonly PinLatency[];
  readonly inputDelays: readonly PortDelay[];
  readonly outputDelays: readonly PortDelay[];
  /** No port is in two of them. One that is in none has a slew of 0. */
  readonly drives?: readonly PortDrive[];
  /** By port: the load outside. */
  readonly loads: readonly number[];
  /** In the order of the file. Unrelated clock groups are false paths from clocks to clocks. */
  readonly exceptions: readonly PathException[];
  /** Of `set_case_analysis`. A constant on an input pin holds for that pin alone. */
  readonly constantPins?: readonly (readonly [pin: number, value: number])[];
  readonly constantPorts?: readonly (readonly [port: number, value: number])[];
  /** Of `set_disable_timing`: pins that have no arc and no check, and single arcs or checks. They give no slew either. */
  readonly disabledPins?: readonly number[];
  readonly disabledArcs?: readonly (readonly [from: number, to: number])[];
  readonly derates?: Derates;
  /** By enable pin: a gating setup time in place of the clock's, or null for no check. */
  readonly gatingSetups?: readonly (readonly [pin: number, setup: number | null])[];
  /** For every pin of the design, and for the nets of single ports. The tightest of these and the library's counts. */
  readonly limits?: SignalLimits;
  readonly portLimits?: readonly (SignalLimits & { readonly port: number })[];
}
