/** What each effort spends. All of it is counted in moves and steps, never in time, so results can be reproduced. */
import { clamp, raised, sum } from "../../base/numbers.js";
import type { AssignmentEffort } from "../../voltage/assign/assign.js";
import type { Context } from "./context.js";
import type { Effort } from "./options.js";
import { GATE_WORKLOAD, PRESETS, WORKLOAD } from "./tuning.js";

export interface Workload {
  /** Independent restarts, of which the best is kept. */
  readonly restarts: number;
  /** For each restart: steps of global placement, moves, and times that real supplies are chosen. */
  readonly globalSteps: number;
  readonly moves: number;
  readonly reassignments: number;
  /** The final supply assignment, and rounds of whitespace redistribution. */
  readonly assignment: AssignmentEffort;
  readonly slides: number;
  /** For a placement that will move on, so that supplies need only be roughly right. */
  readonly inLoopAssignment: AssignmentEffort;
  /** Tries at supplies with fewer islands, in the end. */
  readonly islandTries: number;
}

export function workloadFor(effort: Effort, context: Context): Workload {
  const { problem, timing, netlist, settings } = context;
  const blockCount = problem.curves.length;
  const preset = PRESETS[effort];
  const { runs, moveShare, hasManyRuns } = shortRuns(effort, context);
  const thinning = Math.sqrt(
    Math.min(1, (WORKLOAD.usualPins * blockCount) / sum(netlist.nets.map((net) => net.pins.length))),
  );
  const fewestBlocks = hasManyRuns ? WORKLOAD.fewestFreeBlocks : WORKLOAD.fewestBlocks;
  const moves = preset.movesPerBlock * Math.max(blockCount, fewestBlocks) * moveShare * thinning;
  const bulk = clamp(WORKLOAD.largeDesign / blockCount, WORKLOAD.leastBulkShare, 1);
  const lessened = (figure: number): number => Math.ceil(figure * bulk);
  const whole = {
    restarts: Math.max(preset.restarts * runs, effort === "quick" ? 1 : restartsForLimits(context, runs)),
    globalSteps: Math.round(preset.globalSteps / runs),
    moves: Math.round(moves * (effort === "normal" && runs === 1 ? longRunFactor(context) : 1)),
    reassignments: lessened(preset.reassignments * raised(runs, -WORKLOAD.sharingExponent)),
    assignment: {
      rounds:
        (hasManyRuns ? 1 : lessened(preset.assignment.rounds)) + (timing.hasClockEdges ? WORKLOAD.clockedRounds : 0),
      sweeps: lessened(preset.assignment.sweeps * Math.min(1, blockCount / WORKLOAD.fullSweepsBlocks)),
    },
    slides: lessened(preset.slides),
    inLoopAssignment: {
      rounds: 1,
      sweeps: lessened(WORKLOAD.inLoopSweeps * (settings.maxIslands ? WORKLOAD.islandSweeps : 1)),
    },
    islandTries: lessened(WORKLOAD.islandTries) - (hasManyRuns ? 1 : 0),
  };
  return timing.groupedFor ? forGates(whole, preset.restarts) : whole;
}

/** Each choice of supplies is timed on the gates many times over, and starts from a good one. */
function forGates(whole: Workload, restarts: number): Workload {
  const { sweepShare, reassignmentShare, islandTries } = GATE_WORKLOAD;
  const lighter = ({ sweeps }: AssignmentEffort): AssignmentEffort => ({
    rounds: 1,
    sweeps: Math.ceil(sweepShare * sweeps),
  });
  return {
    ...whole,
    restarts,
    reassignments: Math.ceil(reassignmentShare * whole.reassignments),
    assignment: lighter(whole.assignment),
    inLoopAssignment: lighter(whole.inLoopAssignment),
    islandTries,
  };
}

/** A small design gets several runs, each with a share of the moves of one long run. A free die gets more. */
function shortRuns(
  effort: Effort,
  { problem, timing, settings }: Context,
): { runs: number; moveShare: number; hasManyRuns: boolean } {
  const few = timing.groupedFor
    ? 1
    : clamp(Math.floor(WORKLOAD.smallDesign / problem.curves.length), 1, WORKLOAD.mostShortRuns);
  const hasManyRuns = few > 1 && effort === "normal" && !problem.outline && !settings.domains;
  const runs = hasManyRuns ? Math.min(WORKLOAD.mostRestarts, Math.floor(WORKLOAD.freeRunFactor * few)) : few;
  return {
    runs,
    hasManyRuns,
    moveShare: raised(runs, -(hasManyRuns ? WORKLOAD.freeSharingExponent : WORKLOAD.sharingExponent)),
  };
}

/** With domains there are two kinds of restart to compare, and short runs differ by 10% in power, so more of them pay. */
function restartsForLimits({ problem, settings: { domains, maxIslands } }: Context, runs: number): number {
  const isLarge = problem.curves.length > WORKLOAD.largeDesign;
  if (!domains) return maxIslands && !isLarge ? WORKLOAD.islandRestarts : 1;
  return clamp(runs ** 2, 2, WORKLOAD.mostRestarts);
}

function longRunFactor({ problem, settings }: Context): number {
  const { largeDesign, hugeDesign, domainMoves, manyDomainMoves, laneMoves } = WORKLOAD;
  const count = problem.curves.length;
  if (settings.domains && count > largeDesign) return 1;
  if (settings.domains) return settings.domains > problem.levelCount ? manyDomainMoves : domainMoves;
  return clamp(Math.min(count / largeDesign, hugeDesign / count), 1, laneMoves);
}
