/**
 * Finds one schedule for one task.
 *
 *   list scheduling at full speed -> supplies by flow -> fewest units -> annealing, where those do not settle it
 */
import { withFewestUnits } from "./allocate.js";
import { annealSchedule } from "./anneal.js";
import { bind } from "./bind.js";
import { leastLatency } from "./bounds.js";
import { budgetedLevels } from "./budgets.js";
import { ListScheduler } from "./list.js";
import { bestDraft, isFeasible, lengthOf, metricsOf } from "./metrics.js";
import { fromSeed, partOf, type Search } from "./search.js";
import { asap, type Draft, fastestLevels, isPlain, lastFinish, type Task } from "./task.js";
import { LIST_SCHEDULING, SCHEDULING } from "./tuning.js";

/** Undefined if no feasible schedule was found. With the goal of latency or area, the slack that is left then goes into energy. */
export function solveSchedule(task: Task, search: Search): Draft | undefined {
  const best = optimiseGoal(task, search);
  if (!best || (task.goal !== "latency" && task.goal !== "area")) return best;
  const reached = task.goal === "area" ? { maxArea: metricsOf(task, best).area } : { deadline: lengthOf(task, best) };
  return bestDraft(task, [best, leastEnergy({ ...task, ...reached }, best, partOf(search, 1 / 2))]);
}

/** The shortest schedule that is found under all constraints but the deadline. The same search always gives the same one. */
export function shortestSchedule(task: Task, search: Search): Draft | undefined {
  return optimiseGoal({ ...task, goal: "latency", deadline: Infinity }, fromSeed(search));
}

function optimiseGoal(task: Task, search: Search): Draft | undefined {
  const { goal } = task;
  const listed = atFullSpeed(task, search);
  // The latency that a refusal advises comes from `shortestSchedule`, so starting from it makes that advice hold.
  const fastest = goal === "latency" || isFeasible(task, listed) ? listed : (shortestSchedule(task, search) ?? listed);
  if (goal === "energy") return leastEnergy(task, fastest, search);
  if (goal !== "latency" && goal !== "area")
    return annealed(task, [leastEnergy(task, fastest, partOf(search, SCHEDULING.roughShare)), fastest], search);
  const isInTime = isPlain(task) && lastFinish(task, fastest) <= task.deadline;
  const plain = goal === "area" && isInTime ? withFewestUnits(task, fastest, search) : fastest;
  return isPlain(task) && isFeasible(task, plain) ? plain : annealed(task, [plain], search);
}

/** As short as list scheduling gets it, or short enough. It keeps to the limits on units, and may break any other constraint. */
function atFullSpeed(task: Task, { random, share }: Search): Draft {
  const scheduler = new ListScheduler(task, fastestLevels(task), random);
  const capacity = task.kinds.flatMap(({ limit }) => task.supplies.map(() => limit));
  const enough = Math.max(task.goal === "latency" ? 0 : task.deadline, task.isDivided ? Infinity : leastLatency(task));
  const work = task.goal === "latency" ? LIST_SCHEDULING.latencyShare * share : share;
  return bind(task, scheduler.search(capacity, enough, work));
}

/** Minimises energy, whatever the goal of the given task is. `known` must keep to the limits on units. */
function leastEnergy(given: Task, known: Draft, search: Search): Draft | undefined {
  const task: Task = { ...given, goal: "energy" };
  // A cap on the peak may well hold by itself.
  const uncapped = { ...task, maxPeak: Infinity };
  const level = isPlain(uncapped) ? budgetedLevels(uncapped, search.random, search.share) : undefined;
  const timed = level && (task.supplies.length === 1 && isFeasible(task, known) ? known : asap(task, level));
  const unlimited = timed && withFewestUnits(uncapped, timed, partOf(search, LIST_SCHEDULING.tieShare));
  const isFlowExact =
    !task.dutyCycle &&
    !(task.isSwitching && task.library.switchEnergy) &&
    task.graph.dependencies.every(({ isOrderOnly }) => !isOrderOnly);
  const starts = [unlimited, known];
  if (unlimited && isFlowExact && isFeasible(task, unlimited)) return bestDraft(task, starts);
  return annealed(task, starts, search);
}

/** Anneals from the best of the starts, or else from the last, which must keep to the limits on units. */
function annealed(task: Task, starts: readonly (Draft | undefined)[], search: Search): Draft | undefined {
  const found = annealSchedule(task, bestDraft(task, starts) ?? (starts.at(-1) as Draft), search);
  if (!found) return bestDraft(task, starts);
  const mayShrink = isPlain(task) && task.goal === "energy";
  const smaller = mayShrink ? withFewestUnits(task, found, partOf(search, LIST_SCHEDULING.tieShare)) : undefined;
  return bestDraft(task, [bind(task, found), found, smaller, ...starts]);
}
