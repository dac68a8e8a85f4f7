/**
 * Timing for blocks of gates. No one delay describes such a block, so searches time a pool of paths, and results are
 * timed on the gates.
 */
import { powerIn, totalEnergy } from "../../gates/power.js";
import type { Gates } from "../../model/gates.js";
import type { Problem } from "../../model/problem.js";
import { timerFor } from "../delays.js";
import { latestAllowed, type TimingModel, type WireDelays } from "../model.js";
import { wiresOf } from "../wire-graph.js";
import { TimedChip } from "./chip.js";
import { PathPool } from "./path-pool.js";
import { PathPrices } from "./path-prices.js";
import { PathTimer } from "./timer.js";

export interface GateModel extends TimingModel<PathTimer> {
  readonly chip: TimedChip;
}

/** `chip` may come from another model of the same design, which saves building its timing graph again. */
export function gateModel(problem: Problem, gates: Gates, chip = new TimedChip(problem, gates)): GateModel {
  // Registers lie inside the blocks, so the wires between blocks may form any loop.
  const graph = wiresOf(problem, () => true);
  const pool = new PathPool(problem, graph, chip);
  const groupedLevels = Int32Array.from(gates.blocks, ({ hint }) =>
    problem.corners.findLastIndex((corner) => corner <= hint),
  );
  function newTimer(cycleTime: number, wires?: WireDelays): PathTimer {
    return new PathTimer(pool, latestAllowed(cycleTime), wires?.detourOf);
  }
  const model: GateModel = {
    ...graph,
    chip,
    groupedFor: { cycleTime: gates.cycleTime, levels: groupedLevels },
    powerFollowsClock: true,
    newTimer,
    // A shifter's delay depends on its net's slew and load, so each path of the pool counts its shifters itself.
    shiftDelay: () => 0,
    pricing({ levels, wireDelay, wires, cycleTime, latenessPrice }) {
      const timer = newTimer(cycleTime, wires);
      timer.levels.set(levels ?? []);
      timer.wireDelay.set(wireDelay);
      return new PathPrices(timer, latenessPrice);
    },
    power(unscaled, solution) {
      const energy = totalEnergy(timerFor(unscaled, model, solution).onGates().delays.update());
      return (cycleTime) => powerIn(energy, cycleTime);
    },
    essential: () => model,
    forAnyCycleTime: () => model,
    forRestart: () => gateModel(problem, gates, chip),
    forProblem: (other) => gateModel(other, gates, chip),
  };
  return model;
}
