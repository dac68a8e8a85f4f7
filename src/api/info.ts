/** What a design holds, and what had to be assumed about it. */
import type { Diagnostic } from "../base/errors.js";
import { sum } from "../base/numbers.js";
import { timingRange } from "../floorplan/diagnose/probe.js";
import { resolveSettings } from "../floorplan/setup/options.js";
import { cornerFigures } from "../gates/corners.js";
import { gateGraph } from "../gates/graph.js";
import { type Design, totalBlockArea } from "../model/design.js";
import { anyCell, type Gates, powerFrom } from "../model/gates.js";
import { makeProblem } from "../model/problem.js";
import type { PartialSpec, Spec } from "../model/spec.js";
import { uncheckedKey } from "../model/unchecked.js";
import { assumptions } from "../report/text.js";
import { completeSpec } from "../spec/complete.js";
import { timingModel } from "../timing/choose-model.js";
import { CombinationalTimer } from "../timing/combinational/timer.js";
import { fastestTimer, withLeastSkew } from "../timing/delays.js";
import { type WireGraph, wireGraph, withoutPadTimes } from "../timing/wire-graph.js";

/** Counts and times of a design under a spec. */
export interface DesignFacts {
  readonly hardBlocks: number;
  readonly softBlocks: number;
  readonly fixedBlocks: number;
  readonly blockArea: number;
  readonly pads: number;
  readonly nets: number;
  readonly pins: number;
  readonly connections: number;
  readonly untimedNets: number;
  readonly registeredPairs: number;
  readonly cellsLeftOut: number;
  /** If standard cells were grouped into the blocks: their number, and with libraries the figures on each supply alone. */
  readonly cells?: number;
  readonly singleSupplies?: readonly {
    readonly supply: number;
    readonly wireFreeCycleTime: number;
    readonly power: number;
  }[];
  /** With clocks: their number, and that of the pairs of blocks with a register, or for gates that of the registers. */
  readonly clocks?: number;
  readonly registers?: number;
  /** The most blocks on one timed path, from register to register. For gates, those on the critical path. */
  readonly timingDepth: number;
  readonly cycleTime: number;
  /** No floorplan is faster than the first. A quick one reaches the second, which large designs leave out. */
  readonly wireFreeCycleTime: number;
  readonly fastestCycleTime?: number;
  readonly assumptions: readonly string[];
  /** For gates: what was dropped or guessed in reading them, and bears on setup timing or on shifters. It is never empty. */
  readonly unchecked?: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Beyond this, even a quick floorplan takes longer than one waits for a description. */
const MOST_BLOCKS_PROBED = 500;

/**
 * Counts what a design holds, and finds how fast it can be.
 *
 * @param design - The blocks, pads and nets, as `readDesign` gives them.
 * @param given - Any part of a spec. The default model fills in the rest.
 * @returns What `voltplan info` prints.
 * @throws An `InputError` for a bad spec.
 */
export async function describeDesign(design: Design, given: PartialSpec = {}): Promise<DesignFacts> {
  const { spec, warnings } = completeSpec(design, given);
  const settings = resolveSettings(design, {});
  const problem = makeProblem(design, spec, settings);
  const timing = timingModel(problem);
  const fastest = fastestTimer(problem, withLeastSkew(timing)).updateExactly();
  const hardBlocks = design.blocks.filter(({ kind }) => kind === "hard").length;
  const range = design.blocks.length <= MOST_BLOCKS_PROBED ? await timingRange(design, spec, settings) : undefined;
  return {
    hardBlocks,
    softBlocks: design.blocks.length - hardBlocks,
    fixedBlocks: problem.fixed.filter(Boolean).length,
    blockArea: totalBlockArea(design),
    pads: design.pads.length,
    nets: design.nets.length,
    pins: sum(design.nets.map(({ pins }) => pins.length)),
    connections: problem.connections.length,
    untimedNets: spec.untimedNets.length,
    registeredPairs: spec.registered.length,
    cellsLeftOut: design.cellsLeftOut ?? 0,
    ...(spec.clocking && { clocks: spec.clocking.clocks.size, registers: spec.clocking.registers.length }),
    timingDepth: timing.delayGraph ? mostBlocksInRow(timing) : fastest.criticalPath().blocks.length,
    cycleTime: spec.cycleTime,
    wireFreeCycleTime: fastest.shortestPeriod(),
    ...(design.cells && { cells: design.cells.instances.length }),
    ...(design.gates && gateCounts(design.gates, spec)),
    fastestCycleTime: range?.fastest,
    assumptions: assumptions({ spec, problem }),
    ...uncheckedKey(design.gates?.unchecked),
    warnings,
  };
}

/** From one register to the next. */
function mostBlocksInRow({ wires, blockCount }: WireGraph): number {
  const plainWires = wires.filter(({ endsAtRegister }) => !endsAtRegister);
  const timer = new CombinationalTimer(wireGraph(plainWires, withoutPadTimes(blockCount)));
  timer.blockDelay.fill(1);
  return timer.updateStarts();
}

function gateCounts(
  gates: Gates,
  { supplies, cycleTime }: Spec,
): Pick<DesignFacts, "clocks" | "registers" | "singleSupplies"> {
  const figures = cornerFigures(gateGraph(gates));
  return {
    clocks: gates.constraints.clocks.length,
    registers: gates.typeOf.filter((type) => ["flip-flop", "latch"].includes(anyCell(gates, type).kind)).length,
    singleSupplies: supplies.map((supply) => {
      const { period, energy, leakage } = figures[gates.supplies.indexOf(supply)];
      return { supply, wireFreeCycleTime: period, power: powerFrom(sum(energy), sum(leakage), cycleTime) };
    }),
  };
}
