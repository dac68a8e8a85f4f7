/**
 * From gates to a placed chip.
 *
 *   take the buffers out -> place on one supply -> place on several -> deliver the better
 */
import { quote } from "../base/names.js";
import { formatNumber, roundUpTo } from "../base/numbers.js";
import { Pacer } from "../floorplan/setup/pace.js";
import { describeFault } from "../gates/limits.js";
import { endName } from "../gates/trace.js";
import type { SingleSupplyChip } from "../model/placed-chip.js";
import { type Closure, isClosed } from "./closure.js";
import { Draft } from "./draft.js";
import { powersOf } from "./measure.js";
import {
  closeOnOneSupply,
  commonCorners,
  firstPlacement,
  lowestThat,
  optimiseOnOneSupply,
  singleSupplyFigures,
} from "./one-supply.js";
import type { Optimiser } from "./optimiser.js";
import { placementOf } from "./result.js";
import { settingFor } from "./setting.js";
import { type Mixed, placeOnSeveralSupplies } from "./several-supplies.js";
import type { ChipTask, FoundChip, NoChip } from "./task.js";
import { CLOSING, TIME_SHARES } from "./tuning.js";
import type { Zoning } from "./zoning.js";

/** A chip on one supply that is legal and in time. */
interface SingleChip {
  readonly draft: Draft;
  readonly zoning: Zoning;
  readonly figures: SingleSupplyChip;
}

export async function placeCells(task: ChipTask): Promise<FoundChip | NoChip> {
  const deadline = Date.now() + 1000 * (task.timeLimit ?? Infinity);
  const pace = new Pacer(
    deadline,
    1,
    () => task.signal?.aborted === true,
    (done) => task.onProgress?.(done),
  );
  const setting = settingFor(task, pace);
  const corners = commonCorners(setting);
  const tried = corners.length > 0 ? corners : [0];
  const optimiser = firstPlacement(setting, tried[0]);
  if (!optimiser) return infeasible("A fixed cell lies outside the rows.", "Move it, or let it be placed.");
  await optimiseOnOneSupply(optimiser, tried);
  const closure = corners.length > 0 ? await closeOnOneSupply(optimiser, corners) : undefined;
  const single = closure?.kind === "closed" ? singleChip(optimiser, corners) : undefined;
  if (closure && !single && tried[0] === 0) return failure(optimiser, closure);

  const found = (draft: Draft, zoning: Zoning, more?: Partial<FoundChip>): FoundChip => ({
    status: "ok",
    placement: placementOf(draft, zoning, single?.figures),
    hurried: pace.hurried,
    ...more,
  });
  const isLowest = single?.zoning.corners[0] === setting.lowestCorner;
  if (single && (!setting.mayMix || isLowest || pace.hasSpent(TIME_SHARES.beginningSeveral)))
    return found(single.draft, single.zoning);
  if (!setting.mayMix)
    return closure
      ? failure(optimiser, closure)
      : infeasible("No one supply is allowed for all cells.", "Allow more supplies and domains, or pin fewer.");
  const mixed = await placeOnSeveralSupplies(optimiser, single !== undefined);
  const power = mixed.kind === "closed" ? powersOf(optimiser.draft).power : undefined;
  const pays = power !== undefined && power < (single?.figures.trimmedPower ?? Infinity);
  if (pays) return found(optimiser.draft, optimiser.zoning);
  return single ? found(single.draft, single.zoning, { rejected: { power } }) : failure(optimiser, mixed);
}

/** Legalising may have made it fast enough for a lower supply. The draft is a copy, since the optimiser goes on. */
function singleChip(optimiser: Optimiser, corners: readonly number[]): SingleChip {
  const [present] = optimiser.zoning.corners;
  const { delays, setting } = optimiser.draft;
  // Shifters, as behind a macro on a lower supply, are made for the present one.
  if (!delays.typeOf.some((type) => setting.models.isShifter(type)))
    lowestThat(optimiser, corners.slice(corners.indexOf(present)), isClosed);
  const figures = singleSupplyFigures(optimiser, corners);
  return { draft: new Draft(optimiser.draft.setting, optimiser.draft.cells), zoning: optimiser.zoning, figures };
}

function infeasible(cause: string, advice: string): NoChip {
  return { status: "infeasible", message: `${cause}\n${advice}` };
}

function failure({ draft }: Optimiser, outcome: Closure | Mixed): NoChip {
  const { cycleTime } = draft.setting.task;
  if (outcome.kind !== "late") {
    const cause =
      outcome.kind === "full"
        ? "The cells do not fit into the rows."
        : "No rectangles for the supplies fit the die, around what is fixed on it.";
    return {
      ...infeasible(cause, "Give a larger die or a lower --utilisation, or pin fewer supplies."),
      lacksRoom: true,
    };
  }
  if (outcome.lateness <= 0) {
    draft.delays.update();
    const faults = draft.limitFaults().map((fault) => `: ${describeFault(draft.graph, fault)}`);
    return infeasible(
      `No buffers were found that keep the limits${faults.at(0) ?? ""}.`,
      "Loosen the limit, or add stronger buffers to the libraries.",
    );
  }
  const { timer, graph } = draft;
  timer.update(cycleTime);
  const missed = graph.paths.requirements.findIndex(({ cycles }, at) => cycles <= 0 && timer.timeNeeded(at) > 0);
  if (missed >= 0) {
    const end = quote(endName(graph, graph.paths.requirements[missed].end));
    return infeasible(
      `With its wires, the path to ${end} misses its maximum delay by ${formatNumber(timer.timeNeeded(missed))} ps.`,
      "No cycle time changes that. Loosen the maximum delay, or let the path's cells have a higher supply.",
    );
  }
  // A path may have only a part of a cycle, or several, so its lateness does not give the period.
  const period = Math.max(cycleTime, timer.shortestPeriod());
  const workableCycleTime = roundUpTo((1 + CLOSING.adviceMargin) * period, 3);
  const cause = `No placement was found that meets the cycle time of ${formatNumber(cycleTime)} ps. With its wires, the best takes ${formatNumber(period)} ps.`;
  return { ...infeasible(cause, `A cycle time of about ${workableCycleTime} ps should work.`), workableCycleTime };
}
