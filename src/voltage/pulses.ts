/**
 * Chooses which flip-flops become pulsed latches, and the one width of their pulse, on a given placement.
 *
 * Problem: a wider pulse lends more time, but a register can take it only if its shortest input path outlasts it. So
 * wider is not always better: it leaves more registers flip-flops.
 *
 * Invariant: between two registers' hold slacks nothing changes but the width, so only those slacks are worth trying as
 * widths. At each, every register whose slack allows it is a latch. A block with no `minDelay` counts as taking no time.
 *
 * Cost: for each width that is tried, an assignment or a search for the shortest cycle time.
 *
 * Source: Teng and Anderson, Latch-based performance optimization for FPGAs (2013), who go for speed alone.
 */
import { indices, largest, leastBy } from "../base/numbers.js";
import { randomStream } from "../base/random.js";
import { isLatch, type Padding, pairKey, type Performance } from "../model/clocking.js";
import { type Picks, powerOf } from "../model/operating-points.js";
import type { Problem } from "../model/problem.js";
import { timingModel } from "../timing/choose-model.js";
import { failedHoldChecks, holdChecks } from "../timing/clocked/hold.js";
import { clockedModel } from "../timing/clocked/model.js";
import type { ClockedTimer } from "../timing/clocked/timer.js";
import { minDelaysOf, timerWith } from "../timing/delays.js";
import { NO_WIRE } from "../timing/inequalities.js";
import type { WireDelays } from "../timing/model.js";
import { assignSupplies } from "./assign/assign.js";
import { PULSES } from "./tuning.js";

export interface PulseTask {
  readonly problem: Problem;
  /** By wire of the problem's whole timing graph. */
  readonly wires: WireDelays;
  /** The supplies so far. For speed they stay, and for power they are chosen anew. */
  readonly picks: Picks;
  readonly goal: "power" | "speed";
  /** The share of each wire's delay that hold checks may count on. */
  readonly wireTrust: number;
}

export interface PulseChoice extends Performance {
  /** A time. */
  readonly width: number;
  /** By connection. */
  readonly isLatch: readonly boolean[];
  readonly picks: Picks;
}

/** The choices that were tried, from the best. The first of equals has the narrowest pulse. Those that are late are left out. */
export function rankPulses(task: PulseTask): PulseChoice[] {
  const rooms = holdRooms(task);
  const widths = [...new Set([0, ...rooms.map((room) => Math.min(room, task.problem.cycleTime))])]
    .filter((width) => width >= 0)
    .sort((a, b) => a - b);
  const tried = new Map<number, PulseChoice | undefined>();
  const ranked = (): PulseChoice[] =>
    [...tried.values()]
      .filter((choice) => choice !== undefined)
      .sort((a, b) => scoreOf(task, a) - scoreOf(task, b) || a.width - b.width);
  function tryEvery(stride: number, from: number, to: number): void {
    for (let at = Math.min(to, widths.length - 1); at >= Math.max(0, from); at -= stride) {
      if (!tried.has(at))
        tried.set(
          at,
          judge(
            task,
            task.problem,
            widths[at],
            rooms.map((room) => room >= widths[at] && widths[at] > 0),
          ),
        );
    }
  }
  const stride = Math.ceil(widths.length / PULSES.widthsAtOnce);
  tryEvery(stride, 0, widths.length);
  const best = widths.indexOf(ranked().at(0)?.width ?? 0);
  tryEvery(Math.ceil((2 * stride) / PULSES.widthsAtOnce), best - stride, best + stride);
  return ranked();
}

/** A better choice that a wider pulse and some padding would allow, if one is found. */
export function withPadding(
  task: PulseTask,
  best: PulseChoice,
): (PulseChoice & { readonly padding: Padding[] }) | undefined {
  const { problem, wires } = task;
  const rooms = holdRooms(task);
  const widths = [0, ...PULSES.paddedWidenings].map((share) =>
    Math.min(best.width + share * best.cycleTime, best.cycleTime),
  );
  const offers = widths.flatMap((width) => {
    const unbounded = judge(
      task,
      problem,
      width,
      rooms.map((room) => room > -Infinity),
      false,
    );
    if (!unbounded) return [];
    // Only a register that borrows is worth its padding.
    const { isLatch: borrows } = leastPulses(problem, timerAt(problem, wires, unbounded));
    const timer = timerAt(problem, wires, { ...unbounded, isLatch: borrows });
    const padding = timer.holdPadding(problem.design, surelyTaken(problem, unbounded.picks));
    const padded = judge({ ...task, picks: unbounded.picks }, paddedBy(problem, padding), width, borrows);
    return padded && padding.length > 0 ? { ...padded, padding } : [];
  });
  const offer = leastBy(offers, (choice) => scoreOf(task, choice));
  return offer && scoreOf(task, offer) < (1 - PULSES.leastGain) * scoreOf(task, best) ? offer : undefined;
}

/**
 * Of the registers that are flip-flops in `problem`: those that must be latches for the times of a timer that has them
 * as such, and the narrowest pulse that will do.
 */
export function leastPulses(
  { clocking, connections }: Problem,
  timer: ClockedTimer,
): Pick<PulseChoice, "width" | "isLatch"> {
  const { arcs, model } = timer.updateExactly().clocked;
  const needed = new Map<string, number>();
  arcs.forEach(({ kind, from, wire, clock }, arc) => {
    if (kind !== "register" || wire === NO_WIRE || !clocking) return;
    const [connection] = timer.graph.wires[wire].connections;
    if (isLatch(clocking.clocks[clocking.clockOf[connection]])) return;
    const open = model.clocks[clock].pulse + model.clocks[clock].width * timer.deadline;
    const lateness = timer.finish(from) + timer.lengthOf(arc) + open - timer.deadline;
    needed.set(pairAt(connections, connection), Math.max(lateness, needed.get(pairAt(connections, connection)) ?? 0));
  });
  return {
    width: largest([0, ...needed.values()]),
    isLatch: connections.map((_, at) => (needed.get(pairAt(connections, at)) ?? 0) > 0),
  };
}

const scoreOf = ({ goal }: PulseTask, { power, cycleTime }: Performance): number =>
  goal === "power" ? power : cycleTime;

const pairAt = (connections: Problem["connections"], at: number): string =>
  `${connections[at].driver.index} ${connections[at].sink.index}`;

function surelyTaken(problem: Problem, picks: Picks): number[] {
  return minDelaysOf(problem, picks).map((delay) => (delay < Infinity ? delay : 0));
}

/** By connection: the widest pulse that its pair's flip-flop could take, or -Infinity if it has none. */
function holdRooms({ problem, wires, picks, wireTrust }: PulseTask): number[] {
  const { connections, cycleTime } = problem;
  const trusted = { direct: wires.direct.map((delay) => wireTrust * delay), detour: wires.detour.map(() => 0) };
  const timer = timerAt(problem, trusted, { picks, cycleTime, width: 0, isLatch: [] });
  const { arcs, model } = timer.clocked;
  const rooms = new Map<string, number>();
  for (const { arc, slack } of holdChecks(timer, surelyTaken(problem, picks))) {
    const { wire, clock } = arcs[arc];
    if (wire === NO_WIRE || isLatch(model.clocks[clock])) continue;
    const pair = pairAt(connections, timer.graph.wires[wire].connections[0]);
    rooms.set(pair, Math.min(slack, rooms.get(pair) ?? Infinity));
  }
  return indices(connections.length).map((at) => rooms.get(pairAt(connections, at)) ?? -Infinity);
}

/** Undefined if the cycle time is missed or, unless that is waived, a hold check of the new latches fails. */
function judge(
  { wires, picks: given, goal }: PulseTask,
  problem: Problem,
  width: number,
  latches: readonly boolean[],
  mustHold = true,
): PulseChoice | undefined {
  const choice = { width, isLatch: latches, picks: given, cycleTime: problem.cycleTime };
  if (goal === "speed") {
    // A pulse cannot outlast its cycle.
    choice.cycleTime = Math.max(width, timerAt(problem, wires, choice).shortestPeriod());
  } else {
    const pulsed = withPulse(mustHold ? problem : withoutHold(problem), choice);
    const task = {
      timing: timingModel(pulsed),
      wires,
      cycleTime: problem.cycleTime,
      from: given,
      ...PULSES.trialEffort,
    };
    const picks = assignSupplies(pulsed, task, randomStream(0, "pulses"));
    if (!picks) return undefined;
    choice.picks = picks;
  }
  const races = mustHold ? failedHoldChecks(timerAt(problem, wires, choice), minDelaysOf(problem, choice.picks)) : [];
  return races.length > 0 ? undefined : { ...choice, power: powerOf(problem, choice.picks) };
}

function timerAt(problem: Problem, wires: WireDelays, choice: Omit<PulseChoice, "power">): ClockedTimer {
  const pulsed = { ...withPulse(problem, choice), cycleTime: choice.cycleTime };
  return timerWith(pulsed, clockedModel(pulsed), wires, choice.picks).updateExactly();
}

/** Each clock gets a pulsed copy, after all the plain ones. */
function withPulse(problem: Problem, { width, isLatch: latches }: Pick<PulseChoice, "width" | "isLatch">): Problem {
  const { clocking } = problem;
  if (!clocking) return problem;
  const clocks = [...clocking.clocks, ...clocking.clocks.map((clock) => ({ ...clock, pulse: width }))];
  const clockOf = clocking.clockOf.map((clock, at) => (latches[at] ? clock + clocking.clocks.length : clock));
  return { ...problem, clocking: { ...clocking, clocks, clockOf } };
}

function withoutHold(problem: Problem): Problem {
  return {
    ...problem,
    curves: problem.curves.map((points) => ({ ...points, minDelay: points.minDelay.map(() => Infinity) })),
  };
}

function paddedBy(problem: Problem, entries: readonly Padding[]): Problem {
  const { clocking, connections, design } = problem;
  const delayOf = new Map(entries.map(({ driver, sink, delay }) => [pairKey(driver, sink), delay]));
  const more = connections.map(
    ({ driver, sink }) => delayOf.get(pairKey(design.blocks[driver.index].name, design.blocks[sink.index].name)) ?? 0,
  );
  return {
    ...problem,
    clocking: clocking && { ...clocking, padding: clocking.padding.map((delay, at) => delay + more[at]) },
  };
}
