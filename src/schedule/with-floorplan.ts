/**
 * The loop between the schedule and the floorplan.
 *
 * Invariant: a schedule is placed with its tight transfers timed. If that fails, or leaves another transfer too long, the
 * steps that each wire needs become separations, and the schedule is searched again on the same units. The next placement
 * starts from the last. Only a schedule whose every transfer fits as placed is returned.
 *
 * Cost: for each round, up to two plans and an annealing of the schedule.
 */
import { centreOf, distance } from "../base/geometry.js";
import { indices, largest } from "../base/numbers.js";
import { type Finished, runPipeline } from "../floorplan/pipeline.js";
import type { Transfer } from "../model/schedule.js";
import { annealSchedule } from "./anneal.js";
import { leastLatency } from "./bounds.js";
import { type Datapath, datapathOf, physicalFigures, wiresOf } from "./datapath.js";
import { bestDraft, isFeasible, metricsOf } from "./metrics.js";
import { unitNames } from "./named.js";
import type { ScheduleOptions } from "./options.js";
import { reschedule } from "./reschedule.js";
import { partOf, type Search } from "./search.js";
import { solveSchedule } from "./solve.js";
import { type Draft, lastFinish, type Task } from "./task.js";
import { SCHEDULING } from "./tuning.js";

export interface PlacedDatapath extends Datapath, Pick<Finished, "floorplan" | "trace"> {}

/** What the loop found, beside what scheduling once would have given on its first placement. */
export interface LoopFigures {
  readonly rounds: number;
  /** Scheduled once: the transfers that did not fit, the clock that they would need, and the latency if they got more steps instead. */
  readonly lateTransfers: number;
  readonly slowedClock: number;
  readonly stretchedLatency: number;
  readonly firstEnergy: number;
  readonly firstLatency: number;
}

interface Floorplanned {
  readonly figures: LoopFigures;
  readonly draft: Draft;
  readonly placed: PlacedDatapath;
  readonly transfers: readonly Transfer[];
}

/** The schedule that is returned misses the deadline if none was found that meets it. Undefined if none fits at all. */
export async function withFloorplan(
  task: Task,
  first: Draft,
  search: Search,
  { effort, seed, signal }: ScheduleOptions,
): Promise<Floorplanned | undefined> {
  const { clock } = physicalFigures(task);
  const roundSearch = partOf(search, 1 / SCHEDULING.floorplanRounds);
  let draft = first;
  let names = unitNames(task, first);
  let last: PlacedDatapath | undefined;
  let once: Omit<LoopFigures, "rounds"> | undefined;
  async function place(isTimed: boolean): Promise<PlacedDatapath | undefined> {
    const datapath = datapathOf(task, draft, names, isTimed);
    const options = { effort, seed, signal, from: last?.floorplan.blocks, withoutAdvice: true };
    const outcome = await runPipeline(datapath.design, datapath.spec, options);
    return outcome.status === "ok" ? { ...datapath, floorplan: outcome.floorplan, trace: outcome.trace } : undefined;
  }

  let fallback: Floorplanned | undefined;
  for (let round = 1; round <= SCHEDULING.floorplanRounds; round++) {
    last = (await place(true)) ?? (await place(false));
    if (!last) break;
    const arrivals = arrivalsIn(task, draft, last, 1);
    const transferSteps = stepsFor(arrivals, clock);
    const late = wiresOf(task, draft).filter(
      ({ driver, sink, spareSteps }) => transferSteps[driver][sink] > spareSteps,
    );
    const clocksNeeded = late.map(({ driver, sink, spareSteps }) => arrivals[driver][sink] / (spareSteps + 1));
    const stretched = reschedule(task, draft, { transferSteps, earlier: draft });
    once ??= {
      lateTransfers: late.length,
      slowedClock: Math.max(clock, ...clocksNeeded),
      stretchedLatency: stretched ? lastFinish(task, stretched) : Infinity,
      firstEnergy: metricsOf(task, draft).energy,
      firstLatency: lastFinish(task, draft),
    };

    // A schedule that keeps its units fits this very placement.
    const fitting = stretched && {
      figures: { ...once, rounds: round },
      draft: stretched,
      placed: { ...last, ...datapathOf(task, stretched, names, true) },
      transfers: slowTransfers(task, stretched, names, transferSteps),
    };
    if (fitting && isFeasible(task, fitting.draft)) return fitting;
    if (fitting && (!fallback || lastFinish(task, fitting.draft) < lastFinish(task, fallback.draft)))
      fallback = fitting;
    // The next placement will differ, so each round leaves the wires more room.
    const roomySteps = stepsFor(arrivalsIn(task, draft, last, 1 + (round - 1) * SCHEDULING.wireMargin), clock);
    const roomy = { transferSteps: roomySteps, earlier: draft };
    const rebound = annealSchedule(task, draft, roundSearch, roomy);
    if (rebound) draft = bestDraft(task, [reschedule(task, rebound, roomy)]) ?? rebound;
    else {
      // These units are too slow for their wires. Faster ones come from an earlier deadline, which makes up half of what was missed.
      const missed = (fitting ? lastFinish(task, fitting.draft) : 0) - task.deadline;
      const deadline = Math.max(leastLatency(task), lastFinish(task, draft) - Math.max(1, Math.ceil(missed / 2)));
      draft = solveSchedule({ ...task, deadline }, roundSearch) ?? draft;
      names = unitNames(task, draft);
    }
  }
  return fallback;
}

/** The steps that each transfer needs beyond those of its driver. */
function stepsFor(arrivals: readonly Float64Array[], clock: number): Int32Array[] {
  return arrivals.map((row) => Int32Array.from(row, (time) => Math.max(0, Math.ceil(time / clock - 1 - 1e-9))));
}

/** The transfers whose wires need extra steps. */
function slowTransfers(task: Task, draft: Draft, names: ReadonlyMap<number, string>, steps: Int32Array[]): Transfer[] {
  const nameOf = (unit: number): string => names.get(unit) ?? "";
  return wiresOf(task, draft)
    .map(({ driver, sink }) => ({ driver: nameOf(driver), sink: nameOf(sink), steps: steps[driver][sink] }))
    .filter((transfer) => transfer.steps > 0);
}

/** By driving and reading unit: when a result would arrive, from the start of its last cycle. A pair without a wire gets a direct one. */
function arrivalsIn(task: Task, draft: Draft, placed: PlacedDatapath, wireFactor: number): Float64Array[] {
  const { blocks, shifters } = placed.floorplan;
  const units = [...placed.names.keys()];
  const { ready, wireDelay, shifterDelay } = physicalFigures(task);
  const supplyOf = new Map(blocks.map(({ name, supply }) => [name, supply]));
  const arrivals = indices(largest(units) + 1).map(() => new Float64Array(largest(units) + 1));
  blocks.forEach((driver, at) => {
    const operation = draft.unit.indexOf(units[at]);
    blocks.forEach((sink, other) => {
      const shifter = shifters.find((each) => each.driver === driver.name && supplyOf.get(each.sink) === sink.supply);
      const via = centreOf(shifter ?? driver);
      const wire =
        wireFactor * wireDelay * (distance(centreOf(driver), via) + distance(via, centreOf(sink))) +
        (driver.supply < sink.supply ? shifterDelay : 0);
      arrivals[units[at]][units[other]] = ready[task.kindOf[operation]][draft.level[operation]] + wire;
    });
  });
  return arrivals;
}
