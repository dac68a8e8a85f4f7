/** What each effort spends. All of it is counted in moves and steps, never in time, so results can be reproduced. */
import { clamp, sum } from "../../base/numbers.js";
import type { AssignmentEffort } from "../../voltage/assign/assign.js";
import { type Context, hasChoices } from "./context.js";
import type { Effort } from "./options.js";
import { PRESETS, WORKLOAD } from "./tuning.js";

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
}

/**
 * A plan's work grows with its blocks. A small design gets the work of a larger one and shares it among several restarts,
 * since it freezes early and by chance. In a large one chance evens out, so supplies and sliding get less for each block.
 */
export function workloadFor(effort: Effort, { problem, timing, netlist, settings }: Context): Workload {
  const preset = PRESETS[effort];
  const blocks = problem.curves.length;
  const kind = settings.domains ? "domains" : hasChoices(problem) ? "islands" : "oneSupply";
  const { runBlocks, fewestBlocks } = timing.groupedFor
    ? WORKLOAD.cells
    : settings.domains
      ? WORKLOAD.domains
      : WORKLOAD.usual;
  const shortRuns = clamp(Math.floor(runBlocks / blocks), 1, WORKLOAD.mostShortRuns);
  const pins = sum(netlist.nets.map((net) => net.pins.length));
  const thinning = Math.sqrt(Math.min(1, (WORKLOAD.usualPins * blocks) / pins));
  const bulk = timing.groupedFor ? WORKLOAD.leastShare : clamp(WORKLOAD.largeDesign / blocks, WORKLOAD.leastShare, 1);
  const { rounds, sweeps } = preset.assignment;
  const seeksLeastPower = settings.weights.network === 0;
  return {
    restarts: (settings.domains ? preset.domainRestarts : preset.restarts) * shortRuns,
    globalSteps: Math.round(preset.globalSteps / shortRuns),
    moves: Math.round((preset.movesPerBlock[kind] * Math.max(blocks, fewestBlocks) * thinning) / shortRuns),
    reassignments: Math.ceil((bulk * preset.reassignments) / Math.sqrt(shortRuns)),
    assignment: {
      rounds: Math.ceil(bulk * (seeksLeastPower ? WORKLOAD.leastPowerRounds : rounds)),
      sweeps: Math.ceil((bulk * sweeps) / (seeksLeastPower ? 1 : shortRuns)),
    },
    slides: Math.ceil(bulk * preset.slides),
  };
}
