/**
 * The chip on one supply. It is what several supplies must beat, and where the search for them starts.
 *
 * If there is a lower supply that it cannot reach, it is made faster than it must be, for as long as turning its one
 * supply down would pay for that. So it is the best rival, and not merely one that is in time.
 */
import { centreOf } from "../base/geometry.js";
import { indices, mix, sum } from "../base/numbers.js";
import { randomStream } from "../base/random.js";
import type { SingleSupplyChip } from "../model/placed-chip.js";
import { trimmedBetween } from "../voltage/rails/trimmed-supply.js";
import { type Closure, closeTiming } from "./closure.js";
import { Draft, withoutAddedCells } from "./draft.js";
import { powersOf } from "./measure.js";
import { Optimiser } from "./optimiser.js";
import { placePins } from "./pins.js";
import { placeGlobally, type Weights } from "./placing.js";
import type { Setting } from "./setting.js";
import { CLOSING, MULTIPLIERS, PLACING, TIME_SHARES } from "./tuning.js";
import { areasByCorner, Zoning } from "./zoning.js";

/** The corners that all cells may have together. A macro may also be on a lower supply, but not on a higher one. */
export function commonCorners({ task, graph, signals }: Setting): number[] {
  const { typeOf, supplies } = task.gates;
  const suits = (instance: number, corner: number): boolean =>
    graph.shapes[typeOf[instance]].kind === "macro"
      ? task.cornersOf(instance).some((own) => own >= corner)
      : signals.isRemoved[instance] === 1 || task.cornersOf(instance).includes(corner);
  return indices(supplies.length).filter((corner) => typeOf.every((_, instance) => suits(instance, corner)));
}

/** Shifters stay as they are, until the trees are rebuilt. */
export function putOnSupply(draft: Draft, corner: number): void {
  for (const instance of draft.live) {
    const isMacro = draft.delays.cellAt(instance).kind === "macro";
    const own = isMacro ? draft.setting.task.cornersOf(instance).find((each) => each >= corner) : corner;
    if (own !== undefined) draft.delays.setCorner(instance, own);
  }
}

/** The first placement, of the cells without their buffers. It is undefined if a fixed cell lies outside the rows. */
export function firstPlacement(setting: Setting, corner: number): Optimiser | undefined {
  const cells = withoutAddedCells(setting);
  for (const [instance, rect] of setting.firstFloor.fixed) cells.centres[instance] = centreOf(rect);
  for (const [port, at] of setting.firstFloor.pins) cells.pinPlaces[port] = at;
  const draft = new Draft(setting, cells);
  putOnSupply(draft, corner);
  const zoning = Zoning.of(draft, { corner, area: sum(areasByCorner(draft)) });
  if (!zoning) return undefined;
  const random = randomStream(setting.task.seed, "chip");
  const weights: Weights = (net) => Math.sqrt(Math.max(1, net.cells.length / PLACING.treeFanout));
  placeGlobally(draft, zoning, weights, random);
  placePins(draft, zoning.grid.floor, weights);
  draft.loadWires();
  // The timing of nets without any buffers says nothing yet, so the first trees only keep the limits.
  const deadline = setting.task.cycleTime;
  const optimiser = new Optimiser(draft, zoning, { deadline, leastWorth: 0, mostWorth: 0 }, random);
  optimiser.rebuffer(0);
  optimiser.goal = { deadline, leastWorth: 1, mostWorth: 1 };
  optimiser.startAnew(optimiser.draft);
  return optimiser;
}

/** Buffers, sizes and places by turns, on the lowest of these corners that is in time. */
export async function optimiseOnOneSupply(optimiser: Optimiser, corners: readonly number[]): Promise<void> {
  const { effort, task, progress } = optimiser.draft.setting;
  const deadline = (1 - CLOSING.margin) * task.cycleTime;
  function aimAt(period: number): void {
    const corner = lowestThat(optimiser, corners, (draft) => draft.timer.update(period));
    optimiser.goal = { deadline, leastWorth: Number(corner !== corners.at(-1)), mostWorth: MULTIPLIERS.mostWorth };
  }
  await optimiser.improve(effort.rounds, TIME_SHARES.oneSupply);
  aimAt(PLACING.hopefulLateness * deadline);
  // The supply may be out of reach, so time is worth no more there than trimming it would give.
  optimiser.goal = {
    ...optimiser.goal,
    mostWorth: optimiser.zoning.corners[0] === corners[0] ? MULTIPLIERS.mostWorth : 1,
  };
  for (let stage = 1; stage <= PLACING.singleStages; stage++) {
    if (stage < PLACING.singleStages && progress.hasSpent(TIME_SHARES.oneSupply)) continue;
    await optimiser.placeGlobally(PLACING.refining);
    if (stage === PLACING.singleStages) aimAt(deadline);
    await optimiser.improve(effort.rounds, TIME_SHARES.oneSupply);
  }
}

/** Closes timing on the present supply, or if that fails on the next higher one. */
export async function closeOnOneSupply(optimiser: Optimiser, corners: readonly number[]): Promise<Closure> {
  for (;;) {
    const closure = await closeTiming(optimiser);
    const higher = corners.findLast((corner) => corner < optimiser.zoning.corners[0]);
    if (closure.kind === "closed" || higher === undefined) return closure;
    lowestThat(optimiser, [higher], () => true);
    await optimiser.improve(1, TIME_SHARES.oneSupply);
  }
}

/** Puts the chip on the lowest of these corners at which the test holds, or else on the highest, and returns that corner. */
export function lowestThat(optimiser: Optimiser, corners: readonly number[], holds: (draft: Draft) => boolean): number {
  const { draft } = optimiser;
  let [lowest] = corners;
  for (const corner of corners.slice(1)) {
    putOnSupply(draft, corner);
    if (!holds(draft)) break;
    lowest = corner;
  }
  putOnSupply(draft, lowest);
  optimiser.zoning = optimiser.zoning.onOneSupply(lowest);
  return lowest;
}

/** The figures of a chip that is closed on one supply, there and at the voltage that is just enough. */
export function singleSupplyFigures({ draft, zoning }: Optimiser, corners: readonly number[]): SingleSupplyChip {
  const { gates, cycleTime } = draft.setting.task;
  const [corner] = zoning.corners;
  const lower = corners.find((other) => other > corner);
  const figuresOn = (own: number): ReturnType<typeof powersOf> & { period: number } => {
    putOnSupply(draft, own);
    return { period: draft.timer.shortestPeriod(), ...powersOf(draft) };
  };
  const slow = lower === undefined ? undefined : figuresOn(lower);
  const fast = figuresOn(corner);
  const { supply, powerShare } =
    slow && lower !== undefined && slow.period > cycleTime
      ? trimmedBetween(
          gates.supplies[corner],
          gates.supplies[lower],
          { slowdown: slow.period / fast.period, criticalDelayAt: (share) => mix(fast.period, slow.period, share) },
          cycleTime,
        )
      : { supply: gates.supplies[corner], powerShare: 0 };
  const { width, height } = zoning.grid.floor.die;
  return {
    supply: gates.supplies[corner],
    power: fast.power,
    trimmedSupply: supply,
    trimmedPower: mix(fast.power, (slow ?? fast).power, powerShare),
    trimmedClockPower: mix(fast.clockPower, (slow ?? fast).clockPower, powerShare),
    area: width * height,
    hpwl: draft.wirelength(),
  };
}
