/**
 * From cells to rows.
 *
 *   supplies by closure -> global placement -> a supply for each row -> legalise -> anneal
 */
import { temperatureAt } from "../base/annealing.js";
import { clamp, formatNumber, geometric, indices, raised, roundTo, roundUpTo, sum } from "../base/numbers.js";
import { type Random, randomStream } from "../base/random.js";
import { type Pace, Pacer } from "../floorplan/setup/pace.js";
import { ROW_SUPPLIES, type RowPlacement } from "../model/rows.js";
import { latestAllowed } from "../timing/model.js";
import {
  CONVERTING,
  coreSize,
  demandOf,
  HIGH,
  type RowCells,
  type RowCore,
  type Seats,
  type SuppliedCells,
  type SupplyGoal,
  wirelengthOf,
} from "./cells.js";
import { RowAnnealer } from "./detail.js";
import { legaliseRows } from "./legalise.js";
import { LEAST_UTILISATION, type RowOptions } from "./options.js";
import { rowSupplies, sketchCells, type SketchEffort, splitRows } from "./sketch.js";
import { DETAIL, ROW_EFFORTS, ROWS } from "./tuning.js";

/** One way to build the same netlist. All are placed with the same, small effort, so that their wires can be compared. */
export interface RowAlternative {
  readonly name: "mixed rows" | "one supply" | "two regions";
  readonly power: number;
  /** It is missing if the cells did not fit, or the time was over. */
  readonly hpwl?: number;
}

/** Why there is no placement, with what works under the same options. */
export interface NoRows {
  readonly status: "infeasible";
  readonly message: string;
  readonly workableCycleTime?: number;
  readonly workableUtilisation?: number;
}

export interface FoundRows {
  readonly status: "ok";
  readonly placement: RowPlacement;
  readonly cells: SuppliedCells;
  readonly alternatives: readonly RowAlternative[];
  readonly hurried: boolean;
}

/** `supplied` gives the cells their supplies. */
export async function placeInRows(
  supplied: (goal: SupplyGoal) => SuppliedCells,
  options: RowOptions,
): Promise<FoundRows | NoRows> {
  const {
    utilisation,
    cycleTime,
    maxSupplies = 2,
    highOutputs = false,
    effort = "normal",
    seed = 1,
    signal,
    timeLimit,
    onProgress,
  } = options;
  const deadline = Date.now() + 1000 * (timeLimit ?? Infinity);
  const single = supplied({ cycleTime, highOutputs, isMixed: false });
  if (cycleTime !== undefined && single.criticalDelay > latestAllowed(cycleTime)) return tooSlow(cycleTime, single);
  const cells = maxSupplies > 1 ? supplied({ cycleTime, highOutputs, isMixed: true }) : single;

  const share = ROW_EFFORTS[effort];
  const isStopped = (): boolean => signal?.aborted === true;
  const isOver = (): boolean => isStopped() || Date.now() > deadline;
  const tries = clamp(Math.round((Math.sqrt(share) * ROWS.sketchCells) / cells.widths.length), 1, ROWS.mostSketches);
  const steps = Math.round(ROWS.sketchSteps * raised(share, ROWS.stepExponent));
  const start = (own: RowCells, how: Partial<SketchEffort>, filled = utilisation): Seated | undefined =>
    firstSeats(own, filled, randomStream(seed, "rows"), { tries, steps, isOver, ...how });
  const sketchPace = new Pacer(deadline, 1, isStopped, () => undefined);
  const first = start(cells, { isOver: () => isStopped() || sketchPace.hasSpent(ROWS.sketchTime) });
  if (!first) return tooFull(cells, utilisation, (filled) => start(cells, {}, filled) !== undefined);

  const split = { ...cells, classes: cells.classes.map((own) => (own === CONVERTING ? HIGH : own)) };
  const copy = structuredClone(first);
  const others = demandOf(cells).includes(0)
    ? []
    : ([
        { name: "mixed rows", own: cells, seat: (): Seated | undefined => copy },
        { name: "one supply", own: single, seat: (): Seated | undefined => start(single, {}) },
        { name: "two regions", own: split, seat: (): Seated | undefined => start(split, { isSplit: true }) },
      ] as const);
  const allWork = 1 + others.length * ROWS.comparisonShare;
  const pace = (done: number, work: number): Pacer =>
    new Pacer(deadline, (allWork - done) / work, isStopped, (progress) =>
      onProgress?.((done + work * progress) / allWork),
    );
  const mainPace = pace(0, 1);
  await improve(cells, first, share, seed, mainPace);

  const alternatives: RowAlternative[] = [];
  for (const [at, { name, own, seat }] of others.entries()) {
    const seated = isOver() ? undefined : seat();
    if (seated)
      await improve(
        own,
        seated,
        share * ROWS.comparisonShare,
        seed,
        pace(1 + at * ROWS.comparisonShare, ROWS.comparisonShare),
      );
    alternatives.push({ name, power: own.power, hpwl: seated && wirelengthOf(own, seated.seats) });
  }
  onProgress?.(1);
  const placement = placementOf(cells, first, cycleTime ?? single.criticalDelay);
  return { status: "ok", placement, cells, alternatives, hurried: sketchPace.hurried || mainPace.hurried };
}

interface Seated {
  readonly core: RowCore;
  readonly seats: Seats;
}

/** If the cells do not fit, the supplies alternate more, and then all rows are used. */
function firstSeats(
  cells: RowCells,
  utilisation: number | undefined,
  random: Random,
  how: SketchEffort,
): Seated | undefined {
  const size = coreSize(cells, utilisation);
  const sketch = sketchCells(cells, size, random, how);
  for (const spread of [sketch, { ...sketch, firstRow: 0, rowCount: size.rowCount }]) {
    const choices = how.isSplit
      ? [splitRows(cells, spread, size.rowCount)]
      : ROWS.evennesses.map((evenness) => rowSupplies(cells, spread, size.rowCount, evenness));
    for (const rows of choices) {
      const core = { sites: size.sites, rows };
      const seats = legaliseRows(cells, core, sketch.centres);
      if (seats) return { core, seats };
    }
  }
  return undefined;
}

async function improve(
  cells: RowCells,
  { core, seats }: Seated,
  share: number,
  seed: number,
  pace: Pace,
): Promise<void> {
  const { movesPerCell, usualCells, sizeExponent, stages, firstReach, lastReach } = DETAIL;
  const annealer = new RowAnnealer(cells, core, seats, randomStream(seed, "detail"));
  const count = cells.widths.length;
  const moves = Math.ceil(
    (share * movesPerCell * count * raised(usualCells / Math.max(count, usualCells / 4), sizeExponent)) / stages,
  );
  // With few moves there is no time to cool, so the start is colder.
  const firstTemperature = DETAIL.firstTemperature * raised(Math.min(1, share), DETAIL.warmthExponent);
  const unit = Math.min(annealer.meanNetLength, DETAIL.longestUnit * cells.site.height);
  for (let stage = 0; stage < stages; stage++) {
    const progress = stage / (stages - 1);
    const isBehind = await pace.isBehind(progress);
    annealer.anneal(
      isBehind ? Math.min(moves, count) : moves,
      unit * temperatureAt({ ...DETAIL, firstTemperature }, progress),
      geometric(firstReach, lastReach, progress),
    );
  }
}

function tooSlow(cycleTime: number, { criticalDelay }: SuppliedCells): NoRows {
  const workableCycleTime = roundUpTo(criticalDelay, 4);
  const cause = `No placement can meet the cycle time of ${formatNumber(cycleTime)}: on the high supply, the longest path takes ${formatNumber(criticalDelay)}.`;
  return {
    status: "infeasible",
    message: `${cause}\nA cycle time of ${workableCycleTime} would work.`,
    workableCycleTime,
  };
}

function tooFull(cells: RowCells, given: number | undefined, fits: (utilisation: number) => boolean): NoRows {
  const { rowCount, sites } = coreSize(cells, given);
  const utilisation = given ?? roundTo(sum(demandOf(cells)) / (rowCount * sites), 3);
  const lower = indices(Math.floor(utilisation / ROWS.utilisationStep)).map((steps) =>
    roundTo((Math.ceil(utilisation / ROWS.utilisationStep) - 1 - steps) * ROWS.utilisationStep, 6),
  );
  const workableUtilisation = lower.find((own) => own >= LEAST_UTILISATION && own <= 1 && fits(own));
  const advice = workableUtilisation ? `A utilisation of ${workableUtilisation} would work.` : "Use one supply.";
  return {
    status: "infeasible",
    message: `No way was found to fit the cells into rows of their supplies at a utilisation of ${utilisation}.\n${advice}`,
    workableUtilisation,
  };
}

function placementOf(cells: SuppliedCells, { core, seats }: Seated, cycleTime: number): RowPlacement {
  const { names, classes, shifts, power, criticalDelay } = cells;
  return {
    cycleTime,
    sites: core.sites,
    rows: Array.from(core.rows, (supply) => ROW_SUPPLIES[supply]),
    metrics: {
      hpwl: wirelengthOf(cells, seats),
      power,
      criticalDelay,
      utilisation: sum(demandOf(cells)) / (core.sites * core.rows.length),
    },
    cells: names.map((name, cell) => ({
      name,
      row: seats.row[cell],
      site: seats.site[cell],
      supply: ROW_SUPPLIES.at(classes[cell]) ?? "converting",
      shifts: shifts?.[cell],
    })),
  };
}
