/** Clocks and registers: as a spec states them, and by index for computation. */

/** A waveform, in shares of the cycle. A width of 0 makes its registers flip-flops, and any other makes them latches. */
export interface Clock {
  readonly rise: number;
  readonly width: number;
  /** Clocks of one domain, or without any, have the local skew between them. */
  readonly domain?: string;
}

/** The register at the sink's end of each connection between two blocks. */
export interface Register {
  readonly driver: string;
  readonly sink: string;
  readonly clock: string;
}

/** Delay that is added to each connection between two blocks, to mend a hold check. */
export interface Padding {
  readonly driver: string;
  readonly sink: string;
  readonly delay: number;
}

export const SKEW_SOURCES = ["clocks", "floorplan"] as const;

/** How uncertain one clock's edge is against another's. */
export interface Skew {
  readonly local?: number;
  readonly global?: number;
  /** With "floorplan", the skew is local only within one power domain, or without domains within one island. */
  readonly follows?: (typeof SKEW_SOURCES)[number];
}

/** The clocks and registers of a design. Times that are left out are 0. */
export interface Clocking {
  /** Paths begin and end at the first one where they have no register. */
  readonly clocks: ReadonlyMap<string, Clock>;
  readonly skew?: Skew;
  readonly setup?: number;
  /** Through a register, from its clock or from its data. */
  readonly delay?: number;
  readonly hold?: number;
  readonly registers: readonly Register[];
  readonly padding?: readonly Padding[];
}

export const SKEW_MODELS = ["exact", "domains", "single"] as const;
/** What a path pays: the skew between its own two clocks, the global one once it has left a domain, or always the global one. */
export type SkewModel = (typeof SKEW_MODELS)[number];

/** The cycle time and the power of one way to build a design. */
export interface Performance {
  readonly cycleTime: number;
  readonly power: number;
}

/** The flip-flops that a floorplan has made pulsed latches. */
export interface PulsedLatches {
  /** Of the pulse, as a share of the cycle. */
  readonly width: number;
  readonly latches: readonly (readonly [driver: string, sink: string])[];
  /** What was reached with flip-flops alone. */
  readonly flipFlops?: Performance;
  /** An estimate of what would be reached if these connections were padded. */
  readonly padded?: Performance & { readonly padding: readonly Padding[] };
}

/** What a result adds to the spec's clocking. */
export interface ClockingChoices {
  readonly skew?: SkewModel;
  readonly pulsedLatches?: PulsedLatches;
}

export const NO_CLOCK = -1;

export interface NamedClock extends Clock {
  readonly name: string;
  /** A time that adds to the width, whatever the cycle. */
  readonly pulse: number;
}

export interface ClockModel {
  readonly clocks: readonly NamedClock[];
  readonly skew: Required<Skew> & { readonly model: SkewModel };
  readonly setup: number;
  readonly delay: number;
  readonly hold: number;
  /** By connection: the clock of its register or `NO_CLOCK`, and its padding. */
  readonly clockOf: readonly number[];
  readonly padding: readonly number[];
}

export function pairKey(driver: string, sink: string): string {
  return JSON.stringify([driver, sink]);
}

/** The same with these flip-flops on pulsed copies of their clocks. Registers that are latches already stay as they are. */
export function withPulsedLatches(clocking: Clocking, pulses: PulsedLatches | undefined): Clocking {
  if (!pulses) return clocking;
  const chosen = new Set(pulses.latches.map((pair) => pairKey(...pair)));
  const clocks = new Map(clocking.clocks);
  const registers = clocking.registers.map((register) => {
    const clock = clocking.clocks.get(register.clock);
    if (clock?.width !== 0 || !chosen.has(pairKey(register.driver, register.sink))) return register;
    let name = `${register.clock}_pulsed`;
    while (clocking.clocks.has(name)) name += "'";
    clocks.set(name, { ...clock, width: pulses.width });
    return { ...register, clock: name };
  });
  return { ...clocking, clocks, registers };
}

export function isLatch({ width, pulse }: NamedClock): boolean {
  return width + pulse > 0;
}

/** The share of a cycle from a rise of one clock to the next strictly later rise of another. */
export function cyclesBetween(from: Clock, to: Clock): number {
  const ahead = to.rise - from.rise;
  return ahead - Math.floor(ahead) || 1;
}
