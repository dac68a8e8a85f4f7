/** The planner's timer for a clocked design: the arrival times, with the period, the hold checks and trials of supplies. */
import type { Padding } from "../../model/clocking.js";
import type { Design } from "../../model/design.js";
import { NO_WIRE } from "../inequalities.js";
import type { DelayTimer, HoldFailure, ShiftedWires } from "../model.js";
import { ClockedArrivals } from "./arrivals.js";
import { failedHoldChecks } from "./hold.js";
import { paddingFor } from "./padding.js";
import { type ClockedPath, criticalPathOf, shortestCycleTime, slowLoopOf } from "./period.js";

export class ClockedTimer extends ClockedArrivals implements DelayTimer {
  /** By wire: its delay under the operating point on trial. Only the wires of that block are valid. */
  private readonly trialDelay = new Float64Array(this.wireDelay.length);

  setPoint(block: number, _level: number, delay: number): void {
    this.blockDelay[block] = delay;
  }

  confirm(): boolean {
    return true;
  }

  longestWith(block: number, level: number, delay: number, wires: ShiftedWires): number {
    const { driver, sink, fanIn, fanOut } = this.graph;
    for (let slot = fanIn.first[block]; slot < fanIn.first[block + 1]; slot++) {
      const wire = fanIn.items[slot];
      this.trialDelay[wire] = wires.wireDelayAt(wire, wires.levels[driver[wire]], level);
    }
    for (let slot = fanOut.first[block]; slot < fanOut.first[block + 1]; slot++) {
      const wire = fanOut.items[slot];
      this.trialDelay[wire] = wires.wireDelayAt(wire, level, wires.levels[sink[wire]]);
    }
    return this.longestWithDelays(block, delay, this.trialDelay);
  }

  shortestPeriod(): number {
    return shortestCycleTime(this);
  }

  criticalPath(): ClockedPath {
    return criticalPathOf(this);
  }

  slowLoop(): ClockedPath | undefined {
    return slowLoopOf(this);
  }

  holdFailures(minDelay: ArrayLike<number>): HoldFailure[] {
    const { arcs, nodes } = this.clocked;
    return failedHoldChecks(this, minDelay).map(({ arc, slack, path }) => ({
      slack,
      blocks: () => path().map((step) => nodes[arcs[step].from].block),
      capturedAt: arcs[arc].wire === NO_WIRE ? undefined : this.graph.sink[arcs[arc].wire],
    }));
  }

  holdPadding(design: Design, minDelay: ArrayLike<number>): Padding[] {
    return paddingFor(design, this, minDelay);
  }
}
