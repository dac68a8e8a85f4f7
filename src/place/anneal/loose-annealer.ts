/** The TypeScript side of loose annealing, in which blocks lie in no tree. See `kernel/loose.ts`. */
import { areaOf, type Size } from "../../base/geometry.js";
import { geometric } from "../../base/numbers.js";
import { type Random, randomBelow } from "../../base/random.js";
import type { GridProblem } from "../../model/grid.js";
import type { Netlist } from "../../model/netlist.js";
import type { Forest } from "../global/forest.js";
import { Annealer } from "./annealer.js";
import type { MoveScale } from "./cooling.js";
import { Lanes } from "./lanes.js";
import type { LooseStart } from "./load-kernel.js";
import { looseLanes, type LooseRound, type LooseStage } from "./loose-lanes.js";
import { LOOSE } from "./tuning.js";

export class LooseAnnealer extends Annealer {
  private readonly lanes: Lanes<LooseRound>;

  /** Close it when the run is over. */
  constructor(problem: GridProblem, netlist: Netlist, start: LooseStart, random: Random, threads: number) {
    super(problem, netlist, noTreesOn(start.die), random, start);
    this.lanes = new Lanes(this.kernel, this.input, looseLanes, threads);
  }

  /** One round of lanes, with so many moves for each block. */
  annealLoose(movesPerBlock: number, progress: number, moveScale: MoveScale, random: Random): void {
    const { kernel, lanes, die } = this;
    kernel.cutIntoLanes(lanes.count, random() < 0.5, random());
    lanes.run({ ...looseStageAt(progress, moveScale), ...die, movesPerBlock }, randomBelow(random, 2 ** 32));
    kernel.setDie(die.width, die.height);
  }

  /** Lets a free die grow to this area, if it is smaller. */
  growTo(area: number): void {
    const factor = Math.sqrt(area / areaOf(this.die));
    if (factor <= 1) return;
    const die = { width: Math.ceil(factor * this.die.width), height: Math.ceil(factor * this.die.height) };
    this.kernel.stretchBodies(die.width, die.height);
    this.resize(die);
  }

  /** The area that the blocks share with each other and with obstacles. */
  overlap(): number {
    return this.kernel.looseOverlap();
  }

  close(): Promise<void> {
    return this.lanes.close();
  }
}

function noTreesOn(die: Size): Forest {
  return { die, trees: [], regionsOn: () => [], balance: () => undefined };
}

function looseStageAt(progress: number, { length, cost }: MoveScale): LooseStage {
  return {
    temperature: cost * geometric(LOOSE.firstTemperature, LOOSE.lastTemperature, progress),
    reach: length * geometric(LOOSE.firstReach, LOOSE.lastReach, progress),
    screeningMargin: cost * LOOSE.screeningMargin,
    overlapCost: (cost / length ** 2) * geometric(LOOSE.firstOverlapCost, LOOSE.lastOverlapCost, progress),
    threshold: length * LOOSE.threshold,
    tolerated: geometric(LOOSE.firstTolerated, LOOSE.lastTolerated, progress),
    weightStep: 1 + LOOSE.weightStep,
    heaviest: LOOSE.heaviest,
    clearance: progress < LOOSE.clearanceUntil ? length * LOOSE.clearance : 0,
  };
}
