/** The TypeScript side of the WebAssembly kernel: a placement that can be annealed, given new weights and read back. */
import { areaOf, intersection, type Size } from "../../base/geometry.js";
import { indices } from "../../base/numbers.js";
import { type Random, randomBelow } from "../../base/random.js";
import { roundedInwards } from "../../base/rounding.js";
import type { GridProblem } from "../../model/grid.js";
import type { OrientedRect } from "../../model/layout.js";
import type { Netlist } from "../../model/netlist.js";
import type { Forest } from "../global/forest.js";
import { instantiateKernel, type KernelExports, type KernelHost } from "./kernel-module.js";
import { Lanes } from "./lanes.js";
import { type KernelInput, levelSlotsOf, loadKernel, type LooseStart } from "./load-kernel.js";
import { groupRegions, treeLanes, type TreeRound } from "./tree-lanes.js";
import { KERNEL } from "./tuning.js";

/** The settings of one stage of the cooling. Costs are in grid units of wire. */
export interface AnnealStage {
  readonly temperature: number;
  /** How far apart the blocks of a move may be. */
  readonly reach: number;
  /** How far a move's first estimate may exceed what is allowed, and the move still be tried. */
  readonly screeningMargin: number;
}

export class Annealer {
  /** The fields are square grids with this many bins a side. */
  readonly binsPerSide: number;
  /** Judges each move that the kernel would keep. Without one, the kernel decides alone. */
  host: KernelHost | undefined;

  protected readonly kernel: KernelExports;
  private readonly fieldsAddress: number;
  protected readonly input: KernelInput;
  /** The present size of the die. Change it only through `resize`. */
  die: Size;

  constructor(
    private readonly problem: GridProblem,
    netlist: Netlist,
    private readonly forest: Forest,
    random: Random,
    loose?: LooseStart,
  ) {
    this.kernel = instantiateKernel({
      wireChanged: (wire, length) => this.host?.wireChanged(wire, length),
      levelChanged: (block, level) => this.host?.levelChanged?.(block, level),
      confirm: (margin) => this.host?.confirm(margin) ?? true,
    });
    this.kernel.seedRandom(randomBelow(random, 2 ** 32), randomBelow(random, 2 ** 32));
    this.binsPerSide = Math.ceil(KERNEL.binsPerBlockSide * Math.sqrt(problem.design.blocks.length));
    this.input = { problem, netlist, trees: forest.trees, loose, binsPerSide: this.binsPerSide };
    this.fieldsAddress = loadKernel(this.kernel, this.input);
    this.die = forest.die;
    this.resize(forest.die);
  }

  get regionCount(): number {
    return this.forest.trees.length;
  }

  /** Regions and scaled pads stretch with the die; the trees stay as they are. */
  resize(die: Size): void {
    this.die = die;
    this.forest.regionsOn(die).forEach((whole, region) => {
      const rect = roundedInwards(whole, this.problem.pitch);
      this.kernel.placeRegion(region, rect.x, rect.y, rect.width, rect.height);
      for (const obstacle of this.problem.obstacles) {
        if (areaOf(intersection(obstacle, rect)) > 0)
          this.kernel.addObstacle(region, obstacle.x, obstacle.y, obstacle.width, obstacle.height);
      }
    });
    this.kernel.setDie(die.width, die.height);
  }

  /** Moves the cuts between regions to even out their whitespace. Whole blocks are too coarse for that. */
  balance(): void {
    this.forest.balance(indices(this.regionCount).map((region) => this.kernel.regionLoad(region)));
    this.resize(this.die);
  }

  /** Tries so many moves. Returns whether a placement on the way fitted. */
  anneal(moves: number, stage: AnnealStage): boolean {
    this.kernel.setMoveRules(stage.reach, stage.screeningMargin);
    this.kernel.setHostConfirms(this.host !== undefined);
    return this.kernel.anneal(moves, stage.temperature) === 1;
  }

  /** For `annealInLanes`. Close them when the run is over. */
  openLanes(threads: number): Lanes<TreeRound> {
    return new Lanes(this.kernel, this.input, treeLanes, threads);
  }

  /** Like `anneal`, but with parts of the die side by side. The host is not asked. Returns whether the outcome fits. */
  annealInLanes(lanes: Lanes<TreeRound>, moves: number, stage: AnnealStage, random: Random): boolean {
    const { kernel, die } = this;
    const movesPerBlock = moves / this.problem.design.blocks.length;
    const seed = randomBelow(random, 2 ** 32);
    const laneOf = groupRegions(this.forest.regionsOn(die), die, lanes.count, random);
    laneOf.forEach((lane, region) => kernel.setLane(region, lane));
    lanes.run({ ...stage, ...die, movesPerBlock }, seed);
    kernel.setDie(die.width, die.height);
    return kernel.anneal(0, 0) === 1;
  }

  placement(): OrientedRect[] {
    return this.readBlocks(false);
  }

  /** The cheapest placement that fitted during the last call of `anneal` in which any did. */
  bestFit(): OrientedRect[] {
    return this.readBlocks(true);
  }

  /** The block area that sticks out of a region. */
  overflow(region: number): number {
    return this.kernel.overflow(region);
  }

  /** Sets what a unit of the region's overflow costs, and a factor on the temperature for its blocks. */
  setPressure(region: number, overflowWeight: number, heat: number): void {
    this.kernel.setPressure(region, overflowWeight, heat);
  }

  wireCost(): number {
    return this.kernel.wireCost();
  }

  netLength(net: number): number {
    return this.kernel.netLength(net);
  }

  /** What the block pays for lying in a domain of this level. */
  setLevelCost(block: number, level: number, cost: number): void {
    this.kernel.setLevelCost(block, level, cost);
  }

  setNetWeight(net: number, weight: number): void {
    this.kernel.setNetWeight(net, weight);
  }

  /**
   * Sets what a block pays on a supply: the value of that level's field where it lies, and `costOf`, which may be
   * Infinity. Each block then takes the cheapest supply wherever a move puts it.
   */
  setSupplyCosts(fields: readonly Float32Array[], costOf: (block: number, level: number) => number): void {
    const slots = levelSlotsOf(this.problem);
    const target = new Float32Array(this.kernel.memory.buffer, this.fieldsAddress, slots * this.binsPerSide ** 2);
    fields.forEach((field, level) => field.forEach((value, bin) => (target[bin * slots + level] = value)));
    for (let block = 0; block < this.problem.curves.length; block++) {
      for (let level = 0; level < slots; level++)
        this.kernel.setSupplyCost(block, level, level < fields.length ? costOf(block, level) : Infinity);
    }
    this.resize(this.die);
  }

  /** By block: the level of the supply that it has where it lies. */
  levels(): Int32Array {
    return Int32Array.from(this.problem.curves, (_, block) => this.kernel.supplyOf(block));
  }

  private readBlocks(best: boolean): OrientedRect[] {
    return this.problem.design.blocks.map((_, block) => {
      const address = this.kernel.blockAddress(block, best);
      const [x, y, width, height, orientation] = new Int32Array(this.kernel.memory.buffer, address, 5);
      return { x, y, width, height, orientation };
    });
  }
}
