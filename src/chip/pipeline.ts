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

/** A chip that is legal and in time, with the figures of the one on a single supply. */
interface Chip extends Pick<FoundChip, "rejected"> {
  readonly draft: Draft;
  readonly zoning: Zoning;
  readonly figures?: SingleSupplyChip;
}

interface SingleChip extends Chip {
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
  // No mix is faster or smaller than the highest supply alone.
  if (closure && !single && (tried[0] === 0 || !setting.mayMix)) return failure(optimiser, closure);
  if (!single && !setting.mayMix)
    return infeasible("No one supply is allowed for all cells.", "Allow more supplies and domains, or pin fewer.");

  const isLowest = single?.zoning.corners[0] === setting.lowestCorner;
  const chosen =
    single && (!setting.mayMix || isLowest || pace.hasSpent(TIME_SHARES.beginningSeveral))
      ? single
      : await betterThan(single, optimiser, corners);
  if ("status" in chosen) return chosen;
  const { draft, zoning, figures, rejected } = chosen;
  const placement = placementOf(draft, zoning, figures);
  return { status: "ok", placement, ...(rejected && { rejected }), hurried: pace.hurried };
}

/** The chip on several supplies if that pays, and otherwise the best on one. */
async function betterThan(
  single: SingleChip | undefined,
  optimiser: Optimiser,
  corners: readonly number[],
): Promise<Chip | NoChip> {
  const mixed = await placeOnSeveralSupplies(optimiser, single?.zoning.corners[0]);
  if (mixed.kind !== "closed") return single ? { ...single, rejected: {} } : failure(optimiser, mixed);
  const { draft, zoning } = optimiser;
  if (zoning.tiles.length === 1 && corners.includes(zoning.corners[0])) {
    const other = singleChip(optimiser, corners);
    return { ...(single && single.figures.power <= other.figures.power ? single : other), rejected: {} };
  }
  const { power } = powersOf(draft);
  if (single && power >= single.figures.trimmedPower) return { ...single, rejected: { power } };
  return { draft, zoning, figures: single?.figures };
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
