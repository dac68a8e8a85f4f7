/**
 * Chooses an operating point for each block of a placement.
 *
 * Problem: the least cost in power, shifters and island borders that meets the cycle time. It is NP-hard, so the
 * relaxation gives a first answer and prices for time, and annealing on the real points does the rest.
 *
 * Invariant: the relaxation sees each block's shifters and borders as part of its curve, with its neighbours held at
 * their last levels. Only assignments that meet the cycle time under the true model are compared or returned. Blocks
 * that share a supply are held on one level at a time, and their group is moved as a whole.
 *
 * Cost: a cold flow solve for each round, and two timing passes for each sweep.
 */
import { sum } from "../../base/numbers.js";
import type { Random } from "../../base/random.js";
import type { Picks } from "../../model/operating-points.js";
import { checksHold, type Problem } from "../../model/problem.js";
import type { TimePrices, TimingModel, WireDelays } from "../../timing/model.js";
import { prohibitivePrice, Relaxation } from "../../timing/relaxation.js";
import { GATE_ASSIGNMENT } from "../tuning.js";
import { Assignment, type Options } from "./assignment.js";
import { annealIslands, type IslandRules, mergeIslands } from "./few-islands.js";
import { withHoldMet } from "./hold-repair.js";
import { IslandCount } from "./island-count.js";
import { annealLevels } from "./level-annealing.js";
import { repair, settle } from "./settle.js";
import { NO_SURCHARGES, type Surcharges } from "./tie-costs.js";

/** How many times to ask the relaxation and anneal, and the sweeps of each annealing. */
export interface AssignmentEffort {
  readonly rounds: number;
  readonly sweeps: number;
}

export interface AssignmentTask extends AssignmentEffort {
  readonly timing: TimingModel;
  readonly wires: WireDelays;
  readonly cycleTime: number;
  readonly surcharges?: Surcharges;
  /** Islands are counted among the neighbours of the surcharges. */
  readonly islands?: IslandRules;
  /** Picks to improve on. They need not meet the cycle time. */
  readonly from?: Picks;
  /** What time costs, if the caller knows. A search for few islands then needs no flow of its own. */
  readonly prices?: TimePrices;
  /** Narrows the supplies that a block may have. */
  readonly allows?: (block: number, level: number) => boolean;
}

interface Answer {
  readonly picks: Picks;
  readonly cost: number;
}

/** Undefined if no assignment was found that meets the cycle time. It passes the hold checks too, if one was found that does. */
export function assignSupplies(problem: Problem, task: AssignmentTask, random: Random): Picks | undefined {
  const { timing, wires, cycleTime, surcharges = NO_SURCHARGES, allows = (): boolean => true } = task;
  const assignment = new Assignment(problem, timing, wires, surcharges, cycleTime);
  const allowed = problem.curves.map(({ level }, block) =>
    [...level.keys()].filter((pick) => allows(block, level[pick])),
  );
  const solve = (among: Options): Picks | undefined => confirmed(assignment, among, { ...task, surcharges }, random);
  return checksHold(problem) ? withHoldMet(assignment, allowed, solve) : solve(allowed);
}

/** Searches until the timer confirms an answer. Only the timer of gates may refute one, as it learns its paths on the way. */
function confirmed(
  assignment: Assignment,
  allowed: Options,
  task: AssignmentTask & { readonly surcharges: Surcharges },
  random: Random,
): Picks | undefined {
  let { from } = task;
  for (let refuted = 0; refuted < GATE_ASSIGNMENT.mostRefuted; refuted++) {
    const effort = refuted < GATE_ASSIGNMENT.fullSearches ? {} : { rounds: 1, sweeps: 0 };
    from = assignAmong(assignment, allowed, { ...task, ...effort, from }, random);
    if (!from) return undefined;
    assignment.load(from);
    if (assignment.timer.confirm(assignment.deadline)) return from;
  }
  return undefined;
}

function assignAmong(
  assignment: Assignment,
  allowed: Options,
  task: AssignmentTask & { readonly surcharges: Surcharges },
  random: Random,
): Picks | undefined {
  const { curves, groups, levelCount } = assignment.problem;
  const picksOn = (block: number, level: number): number[] =>
    allowed[block].filter((pick) => curves[block].level[pick] === level);
  const levelsOpenTo = groups.map((group) =>
    [...new Set(curves[group[0]].level)].filter((level) => group.every((block) => picksOn(block, level).length > 0)),
  );
  if ([...allowed, ...levelsOpenTo].some((choices) => choices.length === 0)) return undefined;

  function solveWith(groupLevels: readonly number[], from: Picks | undefined): Answer | undefined {
    const options = [...allowed];
    groups.forEach((group, at) => group.forEach((block) => (options[block] = picksOn(block, groupLevels[at]))));
    assignment.options = options;
    return task.islands
      ? withFewIslands(assignment, task, task.islands, from, random)
      : improve(assignment, task, from, random);
  }

  let groupLevels = levelsOpenTo.map(([highest]) => highest);
  let best = solveWith(groupLevels, task.from);
  // Groups step down in turn, so that the first does not take all the slack.
  for (let step = 1; step < levelCount; step++) {
    levelsOpenTo.forEach((levels, at) => {
      const trial = step < levels.length ? groupLevels.with(at, levels[step]) : undefined;
      const answer = trial && solveWith(trial, best?.picks);
      if (trial && answer && answer.cost < (best?.cost ?? Infinity)) {
        best = answer;
        groupLevels = trial;
      }
    });
  }
  return best?.picks;
}

function improve(
  assignment: Assignment,
  effort: AssignmentEffort,
  from: Picks | undefined,
  random: Random,
): Answer | undefined {
  const { options } = assignment;
  const fastest = Int32Array.from(options, ([first]) => first);
  let best: Answer | undefined;

  /** Returns whether the picks could be made to meet the cycle time. */
  function settleFrom(picks: Picks): boolean {
    assignment.load(picks);
    if (!settle(assignment)) return false;
    if (assignment.cost < (best?.cost ?? Infinity)) best = { picks: assignment.picks.slice(), cost: assignment.cost };
    return true;
  }

  if (from) settleFrom(from.map((pick, block) => (options[block].includes(pick) ? pick : fastest[block])));
  else assignment.load(fastest);
  for (let round = 0; round < effort.rounds; round++) {
    const { picks: rounded, prices } = firstAnswer(assignment);
    if (!settleFrom(rounded) && !settleFrom(best?.picks ?? fastest)) break;
    annealLevels(assignment, prices, effort.sweeps, random);
    settleFrom(assignment.picks);
    assignment.load(best?.picks ?? fastest);
  }
  return best;
}

function withFewIslands(
  assignment: Assignment,
  task: AssignmentTask & { readonly surcharges: Surcharges },
  rules: IslandRules,
  from: Picks | undefined,
  random: Random,
): Answer | undefined {
  const { options } = assignment;
  const islands = new IslandCount(task.surcharges.neighbours, assignment.levels);
  if (from) assignment.load(from.map((pick, block) => (options[block].includes(pick) ? pick : options[block][0])));
  if (!from || !repair(assignment)) {
    const start = improve(assignment, { rounds: 1, sweeps: 0 }, undefined, random);
    if (!start) return undefined;
    assignment.load(start.picks);
  }
  const effort = { prices: task.prices ?? firstAnswer(assignment).prices, sweeps: task.sweeps, random };
  let best: Answer | undefined;
  function anneal(): void {
    const found = annealIslands(assignment, islands, rules, effort);
    if (found && found.cost < (best?.cost ?? Infinity)) best = found;
    if (best) assignment.load(best.picks);
  }
  for (let round = 0; round < task.rounds; round++) {
    anneal();
    // Single blocks cannot always take an island apart, so those that are too many are merged whole.
    const most = Math.min(rules.limit, rules.target);
    if (islands.recount().length <= most) continue;
    mergeIslands(assignment, islands, most);
    anneal();
  }
  return best;
}

/** From the relaxation. Without one it is the supplies that the blocks were formed for, and time has no price. */
function firstAnswer(assignment: Assignment): { picks: Picks; prices: TimePrices } {
  const { options, timing, problem, timer, deadline } = assignment;
  if (!timing.delayGraph) {
    const picks = startingPicks(problem, timing).map(
      (hint, block) => options[block].findLast((pick) => pick <= hint) ?? options[block][0],
    );
    return { picks, prices: { blocks: new Float64Array(picks.length), wires: new Float64Array(timing.wires.length) } };
  }
  const curves = assignment.curves();
  const latenessPrice = prohibitivePrice(sum(curves.flatMap((curve) => curve.power)), deadline);
  const relaxation = new Relaxation(timing.delayGraph, curves, timer.wireDelay, deadline, latenessPrice);
  return {
    picks: relaxation.roundedPoints().map((option, block) => options[block][option]),
    prices: relaxation.timePrices(),
  };
}

/** For each block, the point nearest to the supply that it was formed for, or else its fastest. */
export function startingPicks({ curves }: Problem, { groupedFor }: TimingModel): Picks {
  return Int32Array.from(curves, (points, block) => {
    const wanted = groupedFor?.levels[block] ?? -1;
    return Math.max(
      0,
      points.level.findLastIndex((level) => level <= wanted),
    );
  });
}
