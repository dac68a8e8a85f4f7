/**
 * From a graph and a library to a schedule, or the reason why there is none.
 *
 *   duty cycle -> deadline -> rails -> solve -> prove -> floorplan -> front
 */
import { type Diagnostic, inputError } from "../base/errors.js";
import { leastBy } from "../base/numbers.js";
import type { Dataflow, UnitLibrary } from "../model/dataflow.js";
import { LIMITS } from "../model/limits.js";
import type { Schedule } from "../model/schedule.js";
import { solveMilp } from "../solvers/milp.js";
import { withoutRounding } from "../voltage/bounds/rounding.js";
import { goalBound, leastLatency } from "./bounds.js";
import { dutyCycles } from "./delays.js";
import { type FrontPoint, paretoSchedules } from "./front.js";
import { bestDraft, CAP_ROUNDING, goalValue, isFeasible, lengthOf, metricsOf } from "./metrics.js";
import { assertLinear, scheduleProgram } from "./milp.js";
import { toSchedule, unitNames } from "./named.js";
import { checkScheduleOptions, type ScheduleOptions } from "./options.js";
import { fromSeed, partOf, type Search } from "./search.js";
import { shortestSchedule, solveSchedule } from "./solve.js";
import { type Draft, lastFinish, makeTask, stepsPerCycle, type Task, wholeCycles } from "./task.js";
import { SCHEDULE_EFFORTS, SCHEDULING } from "./tuning.js";
import { bestRailSets, libraryOn, libraryOver } from "./voltages.js";
import { type LoopFigures, type PlacedDatapath, withFloorplan } from "./with-floorplan.js";

/** The best that so many rails give. */
export interface RailSet {
  readonly supplies: readonly number[];
  /** Of the goal, by a quick search. It is missing if they allow no feasible schedule. */
  readonly value?: number;
}

export interface FoundSchedule {
  readonly status: "ok";
  readonly schedule: Schedule;
  /** With the supplies that were chosen, and their regulators' loss. */
  readonly library: UnitLibrary;
  readonly rails?: readonly RailSet[];
  readonly front?: readonly FrontPoint[];
  readonly loop?: LoopFigures;
  readonly placed?: PlacedDatapath;
  readonly warnings: readonly Diagnostic[];
}

/** Why there is no schedule. */
export interface NoSchedule {
  readonly status: "infeasible";
  readonly message: string;
  /** One that works with the same options, if any was found. */
  readonly workableLatency?: number;
}

const PROOF_SECONDS = 60;

export async function runScheduling(
  graph: Dataflow,
  given: UnitLibrary,
  options: ScheduleOptions,
): Promise<FoundSchedule | NoSchedule> {
  checkScheduleOptions(given, options);
  const end = Date.now() + 1000 * (options.timeLimit ?? Infinity);
  const search = searchUntil(end, options);
  const library = options.range ? libraryOver(given, options.range, options) : given;
  const dutyCycle = options.latches ? chooseDutyCycle(graph, library, options, search) : undefined;
  const onAllRails = withDeadline(makeTask(graph, library, options, dutyCycle), options, search);
  const { task, rails } = chooseRails(onAllRails, options, search);
  if (options.exact) assertLinear(task);

  const found = solveIfPossible(task, search);
  const { draft, optimum } = options.exact ? await withProof(task, found, end, options) : { draft: found };
  if (!draft) return noSchedule(onAllRails, search);

  const bounded = { ...task, deadline: task.deadline < Infinity ? task.deadline : lastFinish(task, draft) };
  const loop = options.floorplan ? await withFloorplan(bounded, draft, fromSeed(search), options) : undefined;
  if (options.floorplan && !(loop && isFeasible(task, loop.draft))) return wiresTooSlow(task, loop?.draft);

  const schedule = toSchedule(task, loop?.draft ?? draft, loop?.placed.names ?? unitNames(task, draft));
  const lowerBound = withoutRounding(optimum ?? goalBound(task), goalValue(task.goal, schedule.metrics));
  return {
    status: "ok",
    schedule: { ...schedule, lowerBound, transfers: loop?.transfers },
    library: task.library,
    rails,
    front: options.front ? paretoSchedules(bounded, fromSeed(search)) : undefined,
    loop: loop?.figures,
    placed: loop?.placed,
    warnings:
      options.exact && optimum === undefined
        ? [{ cause: "the proof did not end in time", remedy: "The lower bound stands in for it; raise --time-limit" }]
        : [],
  };
}

/** `end` is in milliseconds, like `Date.now()`. If a proof is asked for, the search leaves it half of the time. */
function searchUntil(end: number, { seed = 1, effort = "normal", exact, timeLimit, signal }: ScheduleOptions): Search {
  const searchEnd = exact && timeLimit ? end - 500 * timeLimit : end;
  const isOver = (): boolean => signal?.aborted === true || Date.now() > searchEnd;
  return fromSeed({ seed, share: SCHEDULE_EFFORTS[effort], isOver });
}

/** In the unit of the deadline. Undefined if no schedule was found at any latency. */
function shortestLength(task: Task, search: Search): number | undefined {
  const draft = shortestSchedule(task, search);
  return draft && lengthOf(task, draft);
}

/** The one that is given, or else the one that allows the shortest schedule. */
function chooseDutyCycle(graph: Dataflow, library: UnitLibrary, options: ScheduleOptions, search: Search): number {
  const lengthWith = (dutyCycle: number): number =>
    shortestLength(makeTask(graph, library, options, dutyCycle), partOf(search, SCHEDULING.roughShare)) ?? Infinity;
  return options.dutyCycle ?? leastBy(dutyCycles(library), lengthWith) ?? 1 / 2;
}

/** A latency that is given is kept to. The default one is raised to what the limits on units allow. */
function withDeadline(task: Task, options: ScheduleOptions, search: Search): Task {
  const { latency } = options;
  const ofCycles = (cycles: number): Task => ({ ...task, deadline: stepsPerCycle(task) * cycles });
  if (typeof latency === "number") return ofCycles(latency);
  if (!latency && task.goal === "latency") return task;
  const fastest = leastLatency(makeTask(task.graph, task.library, { ...options, units: {} }));
  const cycles = Math.floor((latency?.timesFastest ?? SCHEDULING.usualLatency) * fastest + 1e-9);
  if (cycles > LIMITS.steps)
    throw inputError(`the latency is above the limit of ${LIMITS.steps} cycles`, "Give a lower one");
  return ofCycles(latency ? cycles : Math.max(cycles, wholeCycles(task, shortestLength(task, search) ?? 0)));
}

/** The task on the best rails, with their regulators' loss. If their number is limited, `rails` holds the best set of each size. */
function chooseRails(all: Task, options: ScheduleOptions, search: Search): { task: Task; rails?: RailSet[] } {
  function taskOn(rails: readonly number[]): Task {
    const library = libraryOn(all.library, rails, options.efficiency ?? 1);
    return { ...makeTask(all.graph, library, options, all.dutyCycle), deadline: all.deadline };
  }
  const most = options.maxSupplies ?? (options.range ? SCHEDULING.usualRails : undefined);
  if (most === undefined) return { task: taskOn(all.supplies) };
  const sets = bestRailSets(all.supplies, most, (rails) => {
    const task = taskOn(rails);
    const draft = solveIfPossible(task, partOf(search, SCHEDULING.trialShare));
    return draft ? goalValue(task.goal, metricsOf(task, draft)) : Infinity;
  });
  return {
    task: taskOn(leastBy(sets, ({ cost }) => cost)?.rails ?? all.supplies),
    rails: sets.map(({ rails, cost }) => ({ supplies: rails, value: cost < Infinity ? cost : undefined })),
  };
}

function solveIfPossible(task: Task, search: Search): Draft | undefined {
  return leastLatency(task) > task.deadline ? undefined : solveSchedule(task, fromSeed(search));
}

/** Improves the schedule by a mixed-integer program. `optimum` is the goal's value, if that was proved optimal in time. */
async function withProof(
  task: Task,
  found: Draft | undefined,
  end: number,
  { timeLimit, signal }: ScheduleOptions,
): Promise<{ draft?: Draft; optimum?: number }> {
  const seconds = timeLimit ? (end - Date.now()) / 1000 : PROOF_SECONDS;
  const deadline = found && task.goal === "latency" ? lastFinish(task, found) : task.deadline;
  if (deadline === Infinity || leastLatency(task) > deadline) return { draft: found };
  const value = found && goalValue(task.goal, metricsOf(task, found));
  if (value !== undefined && goalBound(task) * CAP_ROUNDING >= value) return { draft: found, optimum: value };
  const { program, draftOf } = scheduleProgram({ ...task, deadline });
  const answer = await solveMilp({ program, seconds }, signal);
  const draft = bestDraft(task, [found, answer.status === "unsolved" ? undefined : draftOf(answer.binaries)]);
  if (!draft || answer.status !== "optimal") return { draft };
  return { draft, optimum: goalValue(task.goal, metricsOf(task, draft)) };
}

function noSchedule(task: Task, search: Search): NoSchedule {
  const asked = wholeCycles(task, task.deadline);
  const goal = asked < Infinity ? `a latency of ${asked}` : "the limits";
  const fault =
    leastLatency(task) > task.deadline
      ? `No schedule can meet ${goal}: it takes at least ${wholeCycles(task, leastLatency(task))}.`
      : `No schedule was found that meets ${goal}.`;
  const shortest = shortestLength(task, search);
  const advice = "None was found at any latency: loosen the caps or the greatest separations.";
  if (shortest === undefined) return { status: "infeasible", message: `${fault}\n${advice}` };
  const workableLatency = Math.max(wholeCycles(task, shortest), asked + 1);
  return { status: "infeasible", message: `${fault}\nA latency of ${workableLatency} would work.`, workableLatency };
}

/** `late` is the best schedule whose wires fit, if there is any. */
function wiresTooSlow(task: Task, late: Draft | undefined): NoSchedule {
  const fault = `No schedule was found whose wires fit into a latency of ${task.deadline}.`;
  const advice = late
    ? `As an estimate, a latency of ${lastFinish(task, late)} may work.`
    : "Loosen the greatest separations or the caps.";
  return { status: "infeasible", message: `${fault}\n${advice}` };
}
