/**
 * Checks setup and hold times through flip-flops and latches. The skew that a path pays depends on where it was launched,
 * so each block keeps one arrival time for each launching skew zone, and for each clock whose rise the time counts from.
 *
 * Source: Harris, Horowitz and Liu, Timing analysis including clock skew (1999).
 */
import { quote } from "../base/names.js";
import type { Clock, Clocking, SkewModel } from "../model/clocking.js";
import { ROUNDING, type Violation } from "./violation.js";

/** The local skew holds within one zone: a clock domain, divided by islands or power domains if the skew follows those. */
type SkewZone = string;

export interface Register extends Clock {
  readonly zone: SkewZone;
}

export interface ClockedBlock {
  readonly name: string;
  readonly delay: number;
  readonly minDelay: number | undefined;
  /** The flip-flop of the first clock at which its paths begin and end, where they have no other register. */
  readonly border: Register;
  /** When paths begin at this block, if any do, and whether any end at it. */
  readonly begins: number | undefined;
  readonly ends: boolean;
  readonly required: readonly { readonly pad: string; readonly time: number }[];
  readonly outputs: readonly {
    readonly sink: number;
    readonly delay: number;
    readonly register: Register | undefined;
  }[];
}

export interface ClockedDesign {
  readonly clocking: Clocking;
  readonly model: SkewModel;
  readonly blocks: readonly ClockedBlock[];
  /** Each block comes after all that drive it without a register. */
  readonly order: readonly number[];
}

/** When a block starts, after the rise of `frame`. With a `launch` of null, the path pays the worst skew from here on. */
interface Arrival {
  readonly launch: SkewZone | null;
  readonly frame: Register;
  readonly time: number;
}

const DIGITS = 9;

/** The setup checks that fail, each once. */
export function setupViolations(design: ClockedDesign, period: number): Violation[] {
  const worst = new Map<string, number>();
  for (const [where, by] of lateArrivals(design, period * (1 + ROUNDING), true))
    worst.set(where, Math.max(by, worst.get(where) ?? 0));
  return [...worst].map(([where, by]) => ({ kind: "timing", message: `${where} by ${Number(by.toPrecision(6))}` }));
}

export function shortestPeriod(design: ClockedDesign): number {
  const meets = (period: number): boolean => lateArrivals(design, period, false).next().done === true;
  if (meets(Number.MIN_VALUE)) return 0;
  let low = 0;
  let high = 1;
  while (high < Infinity && !meets(high)) {
    low = high;
    high = 2 * high;
  }
  while (high - low > (ROUNDING / 10) * high) {
    const middle = (low + high) / 2;
    if (meets(middle)) high = middle;
    else low = middle;
  }
  return Number(high.toPrecision(DIGITS));
}

export function* holdViolations(design: ClockedDesign, period: number): Generator<Violation> {
  const { hold = 0 } = design.clocking;
  const earliest = design.blocks.map(() => new Map<string, Arrival>());
  function offer(block: number, arrival: Arrival): void {
    if (arrival.time < (earliest[block].get(keyOf(arrival))?.time ?? Infinity))
      earliest[block].set(keyOf(arrival), arrival);
  }
  for (const [block, arrival] of launches(design)) offer(block, arrival);
  for (const at of design.order) {
    const { name, minDelay, outputs, ends, border } = design.blocks[at];
    if (minDelay === undefined) continue;
    const worst = new Map<string, number>();
    for (const arrival of earliest[at].values()) {
      const check = (register: Register, time: number, where: string): void => {
        const closes = (wait(arrival.frame, register) - 1 + register.width) * period;
        const by = closes + hold + skewOf(design, arrival.launch, register) - time;
        worst.set(where, Math.max(worst.get(where) ?? 0, by));
      };
      if (ends) check(border, arrival.time + minDelay, `the end of ${quote(name)}`);
      for (const { sink, delay, register } of outputs) {
        const time = arrival.time + minDelay + delay;
        if (register) check(register, time, describeRegister(design, at, sink));
        else offer(sink, { ...arrival, time });
      }
    }
    for (const [where, by] of worst)
      if (by > ROUNDING * period)
        yield { kind: "timing", message: `hold fails at ${where} by ${Number(by.toPrecision(6))}` };
  }
}

/** What is late, and by how much. Data that misses a latch goes no further. */
function* lateArrivals(design: ClockedDesign, period: number, countsPads: boolean): Generator<[string, number]> {
  const { setup = 0, delay: through = 0 } = design.clocking;
  const settled = (ROUNDING / 1000) * period;
  const latest = design.blocks.map(() => new Map<string, Arrival>());
  const pending = design.blocks.map(() => new Set<string>());
  function offer(block: number, arrival: Arrival): void {
    const key = keyOf(arrival);
    if (arrival.time <= (latest[block].get(key)?.time ?? -Infinity) + settled) return;
    latest[block].set(key, arrival);
    pending[block].add(key);
  }
  for (const [block, arrival] of launches(design)) offer(block, arrival);

  for (let pass = 0; pending.some((keys) => keys.size > 0); pass++) {
    // A path without a loop has each arrival at most once, and each pass takes it through at least one more.
    if (pass > latest.reduce((count, arrivals) => count + arrivals.size, 0)) {
      const name = design.blocks[pending.findIndex((keys) => keys.size > 0)].name;
      return yield [`a loop of latches before ${quote(name)} is longer than its cycles, at least`, settled];
    }
    for (const at of design.order) {
      const { name, delay, outputs, ends, border, required } = design.blocks[at];
      const arrivals = [...pending[at]].flatMap((key) => latest[at].get(key) ?? []);
      pending[at].clear();
      for (const { launch, frame, time: start } of arrivals) {
        const lateness = (register: Register, time: number): number =>
          time + setup + skewOf(design, launch, register) - (wait(frame, register) + register.width) * period;
        const finish = start + delay;
        if (ends && lateness(border, finish) > 0)
          yield [`setup fails at the end of ${quote(name)}`, lateness(border, finish)];
        for (const { pad, time } of countsPads ? required : []) {
          const by = finish + (1 - wait(frame, border)) * period - time;
          if (by > ROUNDING * period) yield [`${quote(name)} misses the time that the pad ${quote(pad)} requires`, by];
        }
        for (const { sink, delay: wire, register } of outputs) {
          const time = finish + wire;
          if (!register) offer(sink, { launch, frame, time });
          else if (lateness(register, time) > 0)
            yield [`setup fails at ${describeRegister(design, at, sink)}`, lateness(register, time)];
          else if (register.width > 0) {
            const onward = design.model === "exact" || launch === register.zone ? launch : null;
            offer(sink, { launch: onward, frame: register, time: time - wait(frame, register) * period + through });
          }
        }
      }
    }
  }
}

function* launches({ blocks, clocking, model }: ClockedDesign): Generator<[number, Arrival]> {
  const from = (frame: Register, time: number): Arrival => ({
    launch: model === "single" ? null : frame.zone,
    frame,
    time,
  });
  for (const [at, { begins, border, outputs }] of blocks.entries()) {
    if (begins !== undefined) yield [at, from(border, begins)];
    for (const { sink, register } of outputs) if (register) yield [sink, from(register, clocking.delay ?? 0)];
  }
}

const keyOf = ({ launch, frame }: Arrival): string => `${frame.rise} ${launch}`;

/** The share of a cycle from a rise of one clock to the next strictly later rise of the other. */
const wait = (from: Clock, to: Clock): number => (((to.rise - from.rise) % 1) + 1) % 1 || 1;

function skewOf({ clocking, model }: ClockedDesign, launch: SkewZone | null, { zone }: Register): number {
  const { local = 0, global = 0 } = clocking.skew ?? {};
  if (launch === zone) return local;
  return model === "exact" ? global : Math.max(local, global);
}

function describeRegister({ blocks }: ClockedDesign, driver: number, sink: number): string {
  return `the register from ${quote(blocks[driver].name)} to ${quote(blocks[sink].name)}`;
}
