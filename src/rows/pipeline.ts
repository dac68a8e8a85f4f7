/**
 * From cells to rows.
 *
 *   supplies by minimum cut -> global placement -> a supply for each row -> legalise -> anneal -> alternatives
 */
import { temperatureAt } from "../base/annealing.js";
import { clamp, formatNumber, geometric, indices, raised, roundTo, roundUpTo, sum } from "../base/numbers.js";
import { randomStream } from "../base/random.js";
import { type Pace, Pacer } from "../floorplan/setup/pace.js";
import { ROW_SUPPLIES, type RowPlacement } from "../model/rows.js";
import { latestAllowed } from "../timing/model.js";
import {
  classAt,
  CONVERTING,
  coreOfRows,
  coreSize,
  demandOf,
  HIGH,
  type Positions,
  type RowCells,
  type RowCore,
  type SuppliedCells,
  type SupplyGoal,
  wirelengthOf,
} from "./cells.js";
import { RowAnnealer } from "./detail.js";
import { type GlobalSettings, placeGlobally, rowSupplies, splitRows } from "./global.js";
import { legaliseRows } from "./legalise.js";
import { LEAST_UTILISATION, type RowOptions } from "./options.js";
import { DETAIL, GLOBAL, ROW_EFFORTS, ROWS } from "./tuning.js";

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

interface LegalPlacement {
  readonly core: RowCore;
  readonly positions: Positions;
}

/** What the steps of one run share. `share` is the effort's factor on the work. */
interface Run extends GlobalSettings, Pick<RowOptions, "utilisation"> {
  readonly share: number;
  readonly isStopped: () => boolean;
}

/** `supplied` gives the cells their supplies. */
export async function placeInRows(
  supplied: (goal: SupplyGoal) => SuppliedCells,
  options: RowOptions,
): Promise<FoundRows | NoRows> {
  const { cycleTime, maxSupplies = 2, highOutputs = false, onProgress } = options;
  const deadline = Date.now() + 1000 * (options.timeLimit ?? Infinity);
  const single = supplied({ cycleTime, highOutputs, isMixed: false });
  if (cycleTime !== undefined && single.criticalDelay > latestAllowed(cycleTime)) return tooSlow(cycleTime, single);
  const cells = maxSupplies > 1 ? supplied({ cycleTime, highOutputs, isMixed: true }) : single;

  const run = runFor(cells, options, deadline);
  const globalPace = new Pacer(deadline, 1, run.isStopped, () => undefined);
  const legal = placeLegally(cells, { ...run, isOver: () => run.isStopped() || globalPace.hasSpent(GLOBAL.timeShare) });
  if (!legal) return tooFull(cells, run);

  const candidates = demandOf(cells).includes(0) ? [] : candidatesFor(cells, single, structuredClone(legal), run);
  const allWork = 1 + candidates.length * ROWS.comparisonShare;
  function paceFor(done: number, work: number): Pacer {
    const report = (progress: number): void => onProgress?.((done + work * progress) / allWork);
    return new Pacer(deadline, (allWork - done) / work, run.isStopped, report);
  }
  const mainPace = paceFor(0, 1);
  await anneal(cells, legal, run, mainPace);
  const alternatives = await compare(candidates, run, paceFor);
  onProgress?.(1);
  const placement = placementOf(cells, legal, cycleTime ?? single.criticalDelay);
  return { status: "ok", placement, cells, alternatives, hurried: globalPace.hurried || mainPace.hurried };
}

function runFor(cells: RowCells, options: RowOptions, deadline: number): Run {
  const { utilisation, effort = "normal", seed = 1, signal } = options;
  const share = ROW_EFFORTS[effort];
  const tries = clamp(Math.round((Math.sqrt(share) * GLOBAL.work) / cells.widths.length), 1, GLOBAL.mostTries);
  const steps = Math.round(GLOBAL.steps * raised(share, GLOBAL.stepExponent));
  const isStopped = (): boolean => signal?.aborted === true;
  const isOver = (): boolean => isStopped() || Date.now() > deadline;
  return { utilisation, seed, share, tries, steps, isStopped, isOver };
}

/** Places globally, and legalises. If the cells do not fit, the supplies alternate more, and then all rows are used. */
function placeLegally(cells: RowCells, run: Run): LegalPlacement | undefined {
  const size = coreSize(cells, run.utilisation);
  const global = placeGlobally(cells, size, run);
  for (const spread of [global, { ...global, firstRow: 0, rowCount: size.rowCount }]) {
    const choices = run.isSplit
      ? [splitRows(cells, spread, size.rowCount)]
      : ROWS.evennesses.map((evenness) => rowSupplies(cells, spread, size.rowCount, evenness));
    for (const rows of choices) {
      const core = coreOfRows(rows, size.sites);
      const positions = legaliseRows(cells, core, global.centres);
      if (positions) return { core, positions };
    }
  }
  return undefined;
}

/** Detailed placement. It changes the positions. */
async function anneal(cells: RowCells, legal: LegalPlacement, { share, seed }: Run, pace: Pace): Promise<void> {
  const { movesPerCell, usualCells, sizeExponent, stages, firstReach, lastReach } = DETAIL;
  const annealer = new RowAnnealer(cells, legal.core, legal.positions, randomStream(seed, "detail"));
  const count = cells.widths.length;
  const sizeFactor = raised(usualCells / Math.max(count, usualCells / 4), sizeExponent);
  const moves = Math.ceil((share * movesPerCell * count * sizeFactor) / stages);
  const firstTemperature = DETAIL.firstTemperature * raised(Math.min(1, share), DETAIL.warmthExponent);
  const unit = Math.min(annealer.wires.meanLength(), DETAIL.longestUnit * cells.site.height);
  for (let stage = 0; stage < stages; stage++) {
    const progress = stage / (stages - 1);
    pace.advance(progress);
    const isBehind = await pace.isBehind(progress);
    const temperature = unit * temperatureAt({ ...DETAIL, firstTemperature }, progress);
    annealer.anneal(isBehind ? Math.min(moves, count) : moves, temperature, geometric(firstReach, lastReach, progress));
  }
}

/** An alternative that is not placed yet. */
interface Candidate extends Pick<RowAlternative, "name"> {
  readonly cells: SuppliedCells;
  readonly place: () => LegalPlacement | undefined;
}

function candidatesFor(mixed: SuppliedCells, single: SuppliedCells, legal: LegalPlacement, run: Run): Candidate[] {
  const split = { ...mixed, classes: mixed.classes.map((kind) => (kind === CONVERTING ? HIGH : kind)) };
  return [
    { name: "mixed rows", cells: mixed, place: () => legal },
    { name: "one supply", cells: single, place: () => placeLegally(single, run) },
    { name: "two regions", cells: split, place: () => placeLegally(split, { ...run, isSplit: true }) },
  ];
}

async function compare(
  candidates: readonly Candidate[],
  run: Run,
  paceFor: (done: number, work: number) => Pace,
): Promise<RowAlternative[]> {
  const work = ROWS.comparisonShare;
  const alternatives: RowAlternative[] = [];
  for (const [at, { name, cells, place }] of candidates.entries()) {
    const legal = run.isOver() ? undefined : place();
    if (legal) await anneal(cells, legal, { ...run, share: run.share * work }, paceFor(1 + at * work, work));
    alternatives.push({ name, power: cells.power, hpwl: legal && wirelengthOf(cells, legal.positions) });
  }
  return alternatives;
}

function tooSlow(cycleTime: number, { criticalDelay }: SuppliedCells): NoRows {
  const workableCycleTime = roundUpTo(criticalDelay, 4);
  const cause = `No placement can meet the cycle time of ${formatNumber(cycleTime)}: on the high supply, the longest path takes ${formatNumber(criticalDelay)}.`;
  const advice = `A cycle time of ${workableCycleTime} would work.`;
  return { status: "infeasible", message: `${cause}\n${advice}`, workableCycleTime };
}

function tooFull(cells: RowCells, run: Run): NoRows {
  const { rowCount, sites } = coreSize(cells, run.utilisation);
  const utilisation = run.utilisation ?? roundTo(sum(demandOf(cells)) / (rowCount * sites), 3);
  const lower = indices(Math.floor(utilisation / ROWS.utilisationStep)).map((steps) =>
    roundTo((Math.ceil(utilisation / ROWS.utilisationStep) - 1 - steps) * ROWS.utilisationStep, 6),
  );
  const workableUtilisation = lower.find(
    (each) => each >= LEAST_UTILISATION && each <= 1 && placeLegally(cells, { ...run, utilisation: each }),
  );
  const advice = workableUtilisation ? `A utilisation of ${workableUtilisation} would work.` : "Use one supply.";
  const cause = `No way was found to fit the cells into rows of their supplies at a utilisation of ${utilisation}.`;
  return { status: "infeasible", message: `${cause}\n${advice}`, workableUtilisation };
}

function placementOf(cells: SuppliedCells, { core, positions }: LegalPlacement, cycleTime: number): RowPlacement {
  const { names, classes, shifts, power, criticalDelay } = cells;
  return {
    cycleTime,
    sites: core.sites,
    rows: indices(core.rowCount).map((row) => ROW_SUPPLIES[classAt(core, row, 0)]),
    metrics: {
      hpwl: wirelengthOf(cells, positions),
      power,
      criticalDelay,
      utilisation: sum(demandOf(cells)) / (core.sites * core.rowCount),
    },
    cells: names.map((name, cell) => ({
      name,
      row: positions.row[cell],
      site: positions.site[cell],
      supply: ROW_SUPPLIES.at(classes[cell]) ?? "converting",
      shifts: shifts?.[cell],
    })),
  };
}
