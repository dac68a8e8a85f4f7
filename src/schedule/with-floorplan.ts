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
import type { PlanOptions } from "../floorplan/setup/options.js";
import type { Transfer } from "../model/schedule.js";
import { annealSchedule, type Budget } from "./anneal.js";
import { leastLatency } from "./bounds.js";
import { type Datapath, datapathOf, physicsOf, spareSteps } from "./datapath.js";
import { bestDraft, meetsDemands, metricsOf } from "./figures.js";
import { solveSchedule } from "./solve.js";
import { stayingClose } from "./stay-close.js";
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

export interface Floorplanned {
  readonly figures: LoopFigures;
  readonly draft: Draft;
  readonly placed: PlacedDatapath;
  readonly transfers: readonly Transfer[];
}

/** `namesOf` gives the units' names. Its schedule misses the deadline if none was found that meets it. Undefined if none fits at all. */
export async function withFloorplan(
  task: Task,
  first: Draft,
  budget: Budget,
  options: PlanOptions & { readonly namesOf: (draft: Draft) => Map<number, string> },
): Promise<Floorplanned | undefined> {
  const { clock } = physicsOf(task);
  let draft = first;
  let names = options.namesOf(first);
  let last: PlacedDatapath | undefined;
  let once: Omit<LoopFigures, "rounds"> | undefined;
  async function place(isTimed: boolean): Promise<PlacedDatapath | undefined> {
    const datapath = datapathOf(task, draft, names, isTimed);
    const outcome = await runPipeline(datapath.design, datapath.spec, {
      ...options,
      from: last?.floorplan.blocks,
      withoutAdvice: true,
    });
    return outcome.status === "ok" ? { ...datapath, floorplan: outcome.floorplan, trace: outcome.trace } : undefined;
  }

  let fallback: Floorplanned | undefined;
  for (let round = 1; round <= SCHEDULING.floorplanRounds; round++) {
    last = (await place(true)) ?? (await place(false));
    if (!last) break;
    const arrivals = arrivalsIn(task, draft, last, 1);
    const transferSteps = stepsFor(arrivals, clock);
    const spare = [...spareSteps(task, draft)].map(([key, steps]) => ({ ends: key.split(" ").map(Number), steps }));
    const late = spare.filter(({ ends: [driver, sink], steps }) => transferSteps[driver][sink] > steps);
    const stretched = stayingClose(task, draft, draft.start, transferSteps);
    once ??= {
      lateTransfers: late.length,
      slowedClock: Math.max(
        clock,
        ...late.map(({ ends: [driver, sink], steps }) => arrivals[driver][sink] / (steps + 1)),
      ),
      stretchedLatency: stretched ? lastFinish(task, stretched) : Infinity,
      firstEnergy: metricsOf(task, draft).energy,
      firstLatency: lastFinish(task, draft),
    };

    // A schedule that keeps its units fits this very placement.
    const fitting = stretched && {
      figures: { ...once, rounds: round },
      ...settled(task, stretched, names, last, transferSteps),
    };
    if (fitting && meetsDemands(task, fitting.draft)) return fitting;
    if (fitting && (!fallback || lastFinish(task, fitting.draft) < lastFinish(task, fallback.draft)))
      fallback = fitting;
    // The next placement will differ, so each round leaves the wires more room.
    const roomySteps = stepsFor(arrivalsIn(task, draft, last, 1 + (round - 1) * SCHEDULING.wireMargin), clock);
    const rebound = annealSchedule(
      task,
      draft,
      { ...budget, share: budget.share / SCHEDULING.floorplanRounds },
      { transferSteps: roomySteps, earlier: draft },
    );
    if (rebound) draft = bestDraft(task, [stayingClose(task, rebound, draft.start, roomySteps)]) ?? rebound;
    else {
      // These units are too slow for their wires. Faster ones come from an earlier deadline, which makes up half of what was missed.
      const missed = (fitting ? lastFinish(task, fitting.draft) : 0) - task.deadline;
      const deadline = Math.max(leastLatency(task), lastFinish(task, draft) - Math.max(1, Math.ceil(missed / 2)));
      draft =
        solveSchedule({ ...task, deadline }, { ...budget, share: budget.share / SCHEDULING.floorplanRounds }) ?? draft;
      names = options.namesOf(draft);
    }
  }
  return fallback;
}

/** The steps that each transfer needs beyond its driver's own. */
function stepsFor(arrivals: readonly Float64Array[], clock: number): Int32Array[] {
  return arrivals.map((row) => Int32Array.from(row, (time) => Math.max(0, Math.ceil(time / clock - 1 - 1e-9))));
}

/** The same placement under the spec that goes with this schedule's starts. */
function settled(
  task: Task,
  draft: Draft,
  names: ReadonlyMap<number, string>,
  placed: PlacedDatapath,
  transferSteps: readonly Int32Array[],
): Omit<Floorplanned, "figures"> {
  const transfers = [...spareSteps(task, draft).keys()].flatMap((key) => {
    const [driver, sink] = key.split(" ").map(Number);
    return transferSteps[driver][sink] > 0
      ? { driver: names.get(driver) ?? "", sink: names.get(sink) ?? "", steps: transferSteps[driver][sink] }
      : [];
  });
  return { draft, transfers, placed: { ...placed, ...datapathOf(task, draft, names, true) } };
}

/** By driving and reading unit: when a result would arrive, from the start of its last cycle. A pair without a wire gets a direct one. */
function arrivalsIn(
  task: Task,
  draft: Draft,
  { units, floorplan: { blocks, shifters } }: PlacedDatapath,
  wireFactor: number,
): Float64Array[] {
  const { ready, wireDelay, shifterDelay } = physicsOf(task);
  const arrivals = indices(largest(units) + 1).map(() => new Float64Array(largest(units) + 1));
  blocks.forEach((driver, at) => {
    const operation = draft.unit.indexOf(units[at]);
    blocks.forEach((sink, other) => {
      const shifter = shifters.find(
        (own) => own.driver === driver.name && blocks.find(({ name }) => name === own.sink)?.supply === sink.supply,
      );
      const via = centreOf(shifter ?? driver);
      const wire =
        wireFactor * wireDelay * (distance(centreOf(driver), via) + distance(via, centreOf(sink))) +
        (driver.supply < sink.supply ? shifterDelay : 0);
      arrivals[units[at]][units[other]] = ready[task.kindOf[operation]][draft.level[operation]] + wire;
    });
  });
  return arrivals;
}
