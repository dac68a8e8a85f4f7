/**
 * From a graph and a library to a schedule, or the reason why there is none.
 *
 *   duty cycle -> deadline -> voltages -> solve -> prove -> floorplan -> front
 */
import { type Diagnostic, inputError } from "../base/errors.js";
import { leastBy, roundTo } from "../base/numbers.js";
import { randomStream } from "../base/random.js";
import type { Dataflow, UnitLibrary } from "../model/dataflow.js";
import { LIMITS } from "../model/limits.js";
import type { Schedule } from "../model/schedule.js";
import { solveMilp } from "../solvers/milp.js";
import { ALPHA } from "../spec/default-model.js";
import { withoutRounding } from "../voltage/bounds/rounding.js";
import type { Budget } from "./anneal.js";
import { goalBound, leastLatency } from "./bounds.js";
import { bestDraft, CAP_ROUNDING, goalValue, meetsDemands, metricsOf } from "./figures.js";
import { type FrontPoint, paretoSchedules } from "./front.js";
import { beyondMilp, scheduleProgram } from "./milp.js";
import { toSchedule, unitNames } from "./named.js";
import { checkScheduleOptions, type ScheduleOptions } from "./options.js";
import { solveSchedule } from "./solve.js";
import { type Demands, type Draft, lastFinish, makeTask, type Regimen, stepsPerCycle, type Task } from "./task.js";
import { SCHEDULE_EFFORTS, SCHEDULING } from "./tuning.js";
import { bestRailSets, fittedThreshold, libraryOn, libraryOver } from "./voltages.js";
import { type LoopFigures, type PlacedDatapath, withFloorplan } from "./with-floorplan.js";

/** The best that so many rails give. */
export interface RailSet {
  readonly supplies: readonly number[];
  /** Of the goal, by a quick search. It is missing if they cannot meet the demands. */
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
  const { seed = 1, effort = "normal", signal, timeLimit, efficiency = 1, range, minimise: goal = "energy" } = options;
  const end = Date.now() + 1000 * (timeLimit ?? Infinity);
  const searchEnd = options.exact && timeLimit ? end - 500 * timeLimit : end;
  const budgetOf = (share: number): Budget => ({
    random: randomStream(seed, "schedule"),
    afresh: () => randomStream(seed, "schedule"),
    share: share * SCHEDULE_EFFORTS[effort],
    isOver: () => signal?.aborted === true || Date.now() > searchEnd,
  });
  const taskOn = (library: UnitLibrary, terms: Partial<Demands & Regimen>): Task =>
    makeTask(graph, library, options.units ?? {}, {
      goal,
      deadline: Infinity,
      maxPeak: options.maxPeak ?? Infinity,
      maxArea: options.maxArea ?? Infinity,
      isSwitching: options.switching === true,
      isDivided: options.dividedClock === true,
      ...terms,
    });
  const shortest = (task: Task, share: number): number | undefined => {
    const draft = solveSchedule({ ...task, goal: "latency", deadline: Infinity }, budgetOf(share), false);
    return draft && (task.isDivided ? metricsOf(task, draft).latency : lastFinish(task, draft));
  };

  const menu = range
    ? libraryOver(given, {
        lowest: range[0],
        highest: range[1],
        alpha: options.alpha ?? ALPHA,
        threshold: options.threshold ?? fittedThreshold(given, range, options.alpha ?? ALPHA),
      })
    : given;
  const dutyCycle = options.latches
    ? (options.dutyCycle ??
      leastBy(dutyCycles(menu), (own) => shortest(taskOn(menu, { dutyCycle: own }), SCHEDULING.frontShare) ?? Infinity))
    : undefined;
  const open = taskOn(menu, { dutyCycle });
  const deadline = deadlineFor(taskOn(menu, {}), options, stepsPerCycle(open), () => shortest(open, 1));

  const taskWith = (rails: readonly number[]): Task =>
    taskOn(libraryOn(menu, rails, efficiency), { dutyCycle, deadline });
  const most = options.maxSupplies ?? (range ? SCHEDULING.usualRails : undefined);
  const sets =
    most === undefined
      ? undefined
      : bestRailSets(open.supplies, most, (rails) => valueOn(taskWith(rails), budgetOf(SCHEDULING.trialShare)));
  const task = taskWith(leastBy(sets ?? [], ({ cost }) => cost)?.rails ?? open.supplies);
  const beyond = options.exact && beyondMilp(task);
  if (beyond) throw inputError(`no proof can be had, since ${beyond}`, "Leave --exact out");

  const found = leastLatency(task) > deadline ? undefined : solveSchedule(task, budgetOf(1));
  const seconds = timeLimit ? (end - Date.now()) / 1000 : PROOF_SECONDS;
  const { draft, proved } = options.exact
    ? await withProof(task, found, seconds, signal)
    : { draft: found, proved: undefined };
  if (!draft) return refusal(open, deadline, shortest(open, 1));

  const held = { ...task, deadline: deadline < Infinity ? deadline : lastFinish(task, draft) };
  const looped = options.floorplan
    ? await withFloorplan(held, draft, budgetOf(1), { effort, seed, signal, namesOf: (own) => unitNames(task, own) })
    : undefined;
  if (options.floorplan && (!looped || !meetsDemands(task, looped.draft))) {
    const advice = looped
      ? `As an estimate, a latency of ${lastFinish(task, looped.draft)} may work.`
      : "Loosen the greatest separations or the caps.";
    return {
      status: "infeasible",
      message: `No schedule was found whose wires fit into a latency of ${deadline}.\n${advice}`,
    };
  }
  const names =
    looped && new Map(looped.placed.units.map((unit, block) => [unit, looped.placed.design.blocks[block].name]));
  const schedule = toSchedule(task, looped?.draft ?? draft, names);
  return {
    status: "ok",
    schedule: {
      ...schedule,
      lowerBound: withoutRounding(proved ?? goalBound(task), goalValue(goal, schedule.metrics)),
      transfers: looped?.transfers,
    },
    library: task.library,
    rails: sets?.map(({ rails, cost }) => ({ supplies: rails, value: cost < Infinity ? cost : undefined })),
    front: options.front ? paretoSchedules(held, budgetOf(1)) : undefined,
    loop: looped?.figures,
    placed: looped?.placed,
    warnings:
      options.exact && proved === undefined
        ? [{ cause: "the proof did not end in time", remedy: "The lower bound stands in for it; raise --time-limit" }]
        : [],
  };
}

function valueOn(task: Task, budget: Budget): number {
  const draft = leastLatency(task) > task.deadline ? undefined : solveSchedule(task, budget);
  return draft ? goalValue(task.goal, metricsOf(task, draft)) : Infinity;
}

/** Only where a delay just fits a phase can a duty cycle gain. Half a cycle goes first, for ties. */
export function dutyCycles({ units, clock = 1 }: UnitLibrary): number[] {
  const rests = Object.values(units).flatMap(({ delay = [] }) => delay.map((own) => roundTo((own / clock) % 1, 12)));
  return [...new Set([0.5, ...rests.flatMap((rest) => [rest, roundTo(1 - rest, 12)])])].filter(
    (share) => share > 1e-9 && share < 1 - 1e-9,
  );
}

/** In steps. The usual one gives way to what the limits allow. */
function deadlineFor(
  withoutLatches: Task,
  { latency, minimise }: ScheduleOptions,
  steps: number,
  shortest: () => number | undefined,
): number {
  if (typeof latency === "number") return steps * latency;
  if (!latency && minimise === "latency") return Infinity;
  const fastest = leastLatency({
    ...withoutLatches,
    kinds: withoutLatches.kinds.map((kind) => ({ ...kind, limit: Infinity })),
  });
  const deadline = steps * Math.floor((latency?.timesFastest ?? SCHEDULING.usualLatency) * fastest + 1e-9);
  if (deadline > steps * LIMITS.steps)
    throw inputError(`the latency is above the limit of ${LIMITS.steps} cycles`, "Give a lower one");
  return latency ? deadline : Math.max(deadline, steps * Math.ceil((shortest() ?? 0) / steps));
}

async function withProof(
  task: Task,
  found: Draft | undefined,
  seconds: number,
  signal: AbortSignal | undefined,
): Promise<{ draft?: Draft; proved?: number }> {
  const deadline = found && task.goal === "latency" ? lastFinish(task, found) : task.deadline;
  if (deadline === Infinity || leastLatency(task) > deadline) return { draft: found };
  const value = found && goalValue(task.goal, metricsOf(task, found));
  if (value !== undefined && goalBound(task) * CAP_ROUNDING >= value) return { draft: found, proved: value };
  const { program, draftOf } = scheduleProgram({ ...task, deadline });
  const answer = await solveMilp({ program, seconds }, signal);
  const draft = bestDraft(task, [found, answer.status === "unsolved" ? undefined : draftOf(answer.binaries)]);
  return {
    draft,
    proved: draft && answer.status === "optimal" ? goalValue(task.goal, metricsOf(task, draft)) : undefined,
  };
}

function refusal(task: Task, deadline: number, shortest: number | undefined): NoSchedule {
  const cycles = (steps: number): number => Math.ceil(steps / stepsPerCycle(task));
  const goal = deadline < Infinity ? `a latency of ${cycles(deadline)}` : "the limits";
  const fault =
    leastLatency(task) > deadline
      ? `No schedule can meet ${goal}: it takes at least ${cycles(leastLatency(task))}.`
      : `No schedule was found that meets ${goal}.`;
  if (shortest === undefined)
    return {
      status: "infeasible",
      message: `${fault}\nNone was found at any latency: loosen the caps or the greatest separations.`,
    };
  const workableLatency = Math.max(cycles(shortest), cycles(deadline) + 1);
  return { status: "infeasible", message: `${fault}\nA latency of ${workableLatency} would work.`, workableLatency };
}
