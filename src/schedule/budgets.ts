/**
 * The least energy within a deadline, with any number of units.
 *
 * Problem: give each operation a budget of steps, so that no path is too long. Energy is convex in the budget, so this is
 * the flow that gives blocks their supplies, and with whole steps its budgets are whole. Operations stand in for blocks,
 * and the same rounding, annealing and bound then count the shifters.
 *
 * Source: Jiang, Zhang, Potkonjak and Cong, Scheduling with integer time budgeting for low-power optimization (2008).
 */
import { indices, largest } from "../base/numbers.js";
import { type Random, randomBelow, randomStream } from "../base/random.js";
import type { Design, Pin } from "../model/design.js";
import { powerOf } from "../model/operating-points.js";
import { makeProblem, type Problem } from "../model/problem.js";
import type { Spec } from "../model/spec.js";
import { blockModel } from "../timing/choose-model.js";
import type { BlockModel } from "../timing/model.js";
import { assignSupplies } from "../voltage/assign/assign.js";
import { powerLowerBound } from "../voltage/bounds/branching.js";
import type { Task } from "./task.js";
import { BUDGETING, SCHEDULING } from "./tuning.js";

interface AsBlocks {
  readonly problem: Problem;
  readonly timing: BlockModel;
  /** By wire: its delay, which is the minimum separation of its operations. */
  readonly direct: Float64Array;
}

/** The task as a design with a block for each operation. With latches an operation has two durations: it gets the longer, or for a bound the shorter. */
function asBlocks(task: Task, isBound: boolean): AsBlocks {
  const { kinds, kindOf, supplies, graph, library } = task;
  // An edge that only orders has no shifter, and a bound may leave it out.
  const edges = [...graph.dependencies.keys()].filter((edge) => !isBound || !graph.dependencies[edge].isOrderOnly);
  const pin = (index: number, output: boolean): Pin => ({ on: "block", index, dx: 0, dy: 0, output });
  const design: Design = {
    name: "",
    blocks: Array.from(kindOf, (_, operation) => ({ kind: "hard", name: String(operation), width: 1, height: 1 })),
    pads: [],
    nets: edges.map((edge) => ({ pins: [pin(task.from[edge], true), pin(task.to[edge], false)] })),
  };
  const curves = kinds.map(({ steps, energy }) => ({
    power: energy,
    delay: supplies.map((_, level) => Math[isBound ? "min" : "max"](steps[2 * level], steps[2 * level + 1])),
  }));
  const spec: Spec = {
    supplies,
    cycleTime: task.deadline,
    wireDelay: 0,
    untimedNets: [],
    registered: [],
    synthetic: [],
    shifter: {
      width: 1,
      height: 1,
      delay: supplies.map(() => 0),
      power: supplies.map(() => library.shifterEnergy ?? 0),
    },
    blocks: new Map(Array.from(kindOf, (kind, operation) => [String(operation), curves[kind]])),
  };
  const problem = makeProblem(design, spec, { pads: "ignore", pins: "center" });
  const timing = blockModel(problem);
  const direct = Float64Array.from(timing.wires, ({ connections }) =>
    largest(connections.map((at) => task.least[edges[at]])),
  );
  return { problem, timing, direct };
}

/** By operation. Undefined if no levels were found that meet the deadline. */
export function budgetedLevels(task: Task, random: Random, share: number, isBound = false): Int32Array | undefined {
  const { problem, timing, direct } = asBlocks(task, isBound);
  const { work, sweeps, mostRounds, mostForced, roundSweeps } = BUDGETING;
  const question = { timing, wires: { direct, detour: direct.map(() => 0) }, cycleTime: task.deadline };
  let best = assignSupplies(
    problem,
    { ...question, rounds: Math.ceil(2 * share), sweeps: Math.ceil(sweeps * Math.min(1, Math.sqrt(share))) },
    random,
  );
  const rounds = task.supplies.length > 1 ? Math.floor(share * Math.min(mostRounds, work / task.order.length)) : 0;
  // A slow level takes many steps at once, and annealing cannot free them. So a few operations are put there, and the rest follow.
  for (let round = 0; best && round < rounds; round++) {
    const from = best;
    const gainOf = (operation: number): number =>
      problem.curves[operation].power[from[operation]] - Math.min(...problem.curves[operation].power);
    const byGain = indices(from.length).sort((a, b) => gainOf(b) - gainOf(a));
    const forced = new Set(
      indices(1 + randomBelow(random, mostForced)).map(() => byGain[Math.floor(byGain.length * random() ** 2)]),
    );
    const allows = (operation: number, level: number): boolean =>
      !forced.has(operation) ||
      (level !== from[operation] && (level > from[operation] || from[operation] === task.supplies.length - 1));
    const found = assignSupplies(problem, { ...question, allows, rounds: 1, sweeps: roundSweeps }, random);
    if (found && powerOf(problem, found) <= powerOf(problem, from)) best = found;
  }
  return best;
}

/** The bound ignores the limits on units, and maximum separations. */
export function leastEnergyBound(task: Task): number {
  const { problem, timing, direct } = asBlocks(task, true);
  const known = budgetedLevels(task, randomStream(0, "bound"), SCHEDULING.trialShare, true);
  return known ? powerLowerBound(problem, timing.delayGraph, direct, known) : 0;
}
