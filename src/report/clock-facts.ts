/** What reports and pictures tell of a clocked floorplan's timing. */
import { groupOf } from "../base/grouping.js";
import { indices, largest } from "../base/numbers.js";
import { cyclesBetween, isLatch, type NamedClock, SKEW_MODELS, type SkewModel } from "../model/clocking.js";
import type { Picks } from "../model/operating-points.js";
import type { Problem } from "../model/problem.js";
import { clockGraph } from "../timing/clocked/graph.js";
import { holdChecks } from "../timing/clocked/hold.js";
import type { ClockedPath } from "../timing/clocked/period.js";
import { ClockedTimer } from "../timing/clocked/timer.js";
import { minDelaysOf } from "../timing/delays.js";
import { NO_WIRE } from "../timing/inequalities.js";
import type { DelayGraph } from "../timing/model.js";

/** Of a set of registers. A hold slack that is not checked is Infinity. */
export interface Margins {
  readonly setupSlack: number;
  readonly holdSlack: number;
  readonly borrowed: number;
}

/** The blocks that lie behind equally many registers, with the margins of the registers that they drive. */
export interface StageFacts extends Margins {
  readonly blocks: number;
}

export interface LatchFacts extends Margins {
  readonly driver: number;
  readonly sink: number;
  readonly clock: string;
}

/** A block on the critical path. Times count from the start of the cycle in which the path begins. */
export interface Step {
  readonly block: number;
  readonly start: number;
  readonly finish: number;
  /** At the far end of its wire. */
  readonly arrival: number;
  /** The register there: when it opens, and by when the data must have come. */
  readonly register?: { readonly clock: NamedClock; readonly opens: number; readonly due: number };
}

export interface ClockFacts {
  readonly delayGraph: DelayGraph<ClockedTimer>;
  readonly timer: ClockedTimer;
  readonly clocks: readonly NamedClock[];
  readonly stages: readonly StageFacts[];
  readonly latches: readonly LatchFacts[];
  readonly whole: Margins;
  readonly launch: NamedClock;
  readonly steps: readonly Step[];
  readonly isLoop: boolean;
  readonly shortestCycleTimes: ReadonlyMap<SkewModel, number>;
}

/** A time below this share of the cycle is shown as 0. */
const ROUNDING = 1e-9;

interface RegisterFacts extends Margins {
  readonly block: number;
  readonly wire: number;
  readonly clock: NamedClock;
}

/** The timer must be exactly up to date. */
export function clockFacts(
  problem: Problem,
  delayGraph: DelayGraph<ClockedTimer>,
  timer: ClockedTimer,
  picks: Picks,
): ClockFacts {
  const path = timer.criticalPath();
  const { arcs, nodes, model } = timer.clocked;
  const registers = registerFacts(timer, minDelaysOf(problem, picks));
  const stageOf = stagesOf(timer);
  const byPair = new Map<string, RegisterFacts[]>();
  for (const register of registers.filter(({ wire, clock }) => wire !== NO_WIRE && isLatch(clock))) {
    const key = `${register.block} ${timer.graph.sink[register.wire]}`;
    byPair.set(key, [...(byPair.get(key) ?? []), register]);
  }
  return {
    delayGraph,
    timer,
    clocks: model.clocks,
    stages: indices(1 + largest(stageOf)).map((stage) => ({
      blocks: stageOf.filter((other) => other === stage).length,
      ...worstOf(registers.filter(({ block }) => stageOf[block] === stage)),
    })),
    latches: [...byPair.values()].map((ofPair) => ({
      driver: ofPair[0].block,
      sink: timer.graph.sink[ofPair[0].wire],
      clock: ofPair[0].clock.name,
      ...worstOf(ofPair),
    })),
    whole: worstOf(registers),
    launch: model.clocks[nodes[arcs[path.arcs[0]].from].frame],
    steps: stepsAlong(timer, path),
    isLoop: path.isLoop,
    shortestCycleTimes: new Map(SKEW_MODELS.map((skew) => [skew, shortestUnder(timer, skew)])),
  };
}

function registerFacts(timer: ClockedTimer, minDelay: readonly number[]): RegisterFacts[] {
  const { arcs, nodes, model } = timer.clocked;
  const holdSlacks = new Map(holdChecks(timer, minDelay).map(({ arc, slack }) => [arc, slack]));
  return arcs.flatMap(({ kind, from, wire, skew, ...arc }, at) => {
    if (kind !== "register") return [];
    const clock = model.clocks[arc.clock];
    const setupSlack = timer.deadline - timer.finish(from) - timer.lengthOf(at);
    const borrowed = wire === NO_WIRE ? 0 : Math.max(0, clock.width * timer.deadline - model.setup - skew - setupSlack);
    const tidy = (time: number): number => (Math.abs(time) < ROUNDING * timer.deadline ? 0 : time);
    return {
      block: nodes[from].block,
      wire,
      clock,
      setupSlack: tidy(setupSlack),
      borrowed: tidy(borrowed),
      holdSlack: tidy(holdSlacks.get(at) ?? Infinity),
    };
  });
}

function worstOf(margins: readonly Margins[]): Margins {
  return {
    setupSlack: -largest(margins.map(({ setupSlack }) => -setupSlack)),
    holdSlack: -largest(margins.map(({ holdSlack }) => -holdSlack)),
    borrowed: largest([0, ...margins.map(({ borrowed }) => borrowed)]),
  };
}

/** By block: the most registers on a way to it that goes round no loop. */
function stagesOf({ graph: { order, fanIn, wires, driver, blockCount } }: ClockedTimer): number[] {
  const stageOf = new Array<number>(blockCount).fill(-Infinity);
  for (const block of order)
    stageOf[block] = largest([
      0,
      ...[...groupOf(fanIn, block)].map((wire) => stageOf[driver[wire]] + (wires[wire].endsAtRegister ? 1 : 0)),
    ]);
  return stageOf;
}

function stepsAlong(timer: ClockedTimer, path: ClockedPath): Step[] {
  const { arcs, nodes, model } = timer.clocked;
  const { deadline: cycle, blockDelay, wireDelay, graph } = timer;
  const first = arcs[path.arcs[0]].from;
  let rise = model.clocks[nodes[first].frame].rise * cycle;
  let time = rise + (path.isLoop ? Math.max(timer.start(first), model.delay) : nodes[first].release);
  return path.arcs.map((at): Step => {
    const { kind, from, wire, ...arc } = arcs[at];
    const { block, frame } = nodes[from];
    const start = time;
    const finish = time + blockDelay[block];
    time = finish + (wire === NO_WIRE ? 0 : wireDelay[wire] + model.padding[graph.wires[wire].connections[0]]);
    const step = { block, start, finish, arrival: time };
    if (kind === "wire" || kind === "pad") return step;
    const clock = wire === NO_WIRE ? { ...model.clocks[arc.clock], width: 0 } : model.clocks[arc.clock];
    // The way through a latch comes just after the latch's own check.
    const { skew } = arcs[kind === "latch" ? at - 1 : at];
    rise += cyclesBetween(model.clocks[frame], clock) * cycle;
    time = Math.max(time, rise) + model.delay;
    return { ...step, register: { clock, opens: rise, due: rise + clock.width * cycle - model.setup - skew } };
  });
}

function shortestUnder({ graph, clocked, deadline, blockDelay, wireDelay }: ClockedTimer, skew: SkewModel): number {
  const model = { ...clocked.model, skew: { ...clocked.model.skew, model: skew } };
  const timer = new ClockedTimer(graph, clockGraph(graph, { ...clocked, model }), deadline);
  timer.blockDelay.set(blockDelay);
  timer.wireDelay.set(wireDelay);
  return timer.shortestPeriod();
}
