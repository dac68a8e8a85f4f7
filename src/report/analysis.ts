/** What reports and pictures tell of a floorplan beyond its metrics. The floorplan must be a legal one. */
import { areaOf, centreOf, type Point, type Rect } from "../base/geometry.js";
import { leastBy, sum } from "../base/numbers.js";
import type { Energy } from "../gates/cell-energy.js";
import { powerIn } from "../gates/power.js";
import { endNames } from "../model/crossings.js";
import { blockIndexByName, type Design } from "../model/design.js";
import { type Floorplan, ORIENTATIONS } from "../model/floorplan.js";
import { detourOf, type Layout, padPositions, pinPosition } from "../model/layout.js";
import { levelsOf, type Picks, picksNear, powerOf, shifterPowerOn } from "../model/operating-points.js";
import { makeProblem, type Problem, servedLayout, type Solution } from "../model/problem.js";
import { partsOf } from "../model/rules.js";
import { type Spec, withLevels } from "../model/spec.js";
import { withDomainGroups } from "../model/zones.js";
import { findIslands } from "../place/islands.js";
import { withSkewOf } from "../place/skew-zones.js";
import { blockModel, timingModel } from "../timing/choose-model.js";
import { clockedModel } from "../timing/clocked/model.js";
import { directDelays, timeSolution, withLeastSkew } from "../timing/delays.js";
import { gateModel } from "../timing/gates/model.js";
import type { CriticalPath, Timer, TimingModel } from "../timing/model.js";
import type { WireGraph } from "../timing/wire-graph.js";
import { cheapestOf, singleSupplies } from "../voltage/assign/single-supply.js";
import { powerLowerBound } from "../voltage/bounds/branching.js";
import { type Baseline, trimmedSupply } from "../voltage/rails/trimmed-supply.js";
import { type ClockFacts, clockFacts } from "./clock-facts.js";
import { type GateFacts, gateFacts } from "./gate-facts.js";
import { type Symbols, symbolsOf, withoutRoundingError } from "./wording.js";

export interface BlockFacts extends Rect {
  readonly name: string;
  /** The rectangles that it covers. */
  readonly parts: readonly Rect[];
  readonly level: number;
  readonly supply: number;
  readonly delay: number;
  readonly power: number;
  readonly leakage: number;
  /** Empty for the usual one. */
  readonly variant: string;
  readonly start: number;
  readonly slack: number;
}

export interface SupplyFacts {
  readonly supply: number;
  readonly blocks: number;
  readonly area: number;
  readonly islands: number;
  readonly blockPower: number;
  /** The shifters that this supply drives. */
  readonly shifters: number;
  readonly shifterPower: number;
}

export interface Analysis {
  readonly design: Design;
  readonly problem: Problem;
  readonly spec: Spec;
  readonly floorplan: Floorplan;
  readonly layout: Layout;
  /** By connection: the shifter that it passes, which others may share. */
  readonly servedBy: Layout["shifters"];
  readonly units: Symbols;
  /** In the design's order. */
  readonly blocks: readonly BlockFacts[];
  /** The pads that count, where they do. */
  readonly pads: readonly (Point & { readonly name: string })[];
  /** By level. */
  readonly supplies: readonly SupplyFacts[];
  readonly islands: readonly (readonly number[])[];
  readonly topSupply: Baseline;
  /** The best single supply that meets timing on this placement, if one does. */
  readonly singleSupply: Baseline | undefined;
  /** One supply trimmed to just meet timing, if that takes less power and lies between two of the given ones. */
  readonly trimmedSupply: Baseline | undefined;
  /** No legal assignment of the floorplan's supplies on this placement takes less power. It is found when first asked for. */
  readonly lowerBound: () => number;
  /** With the skews that this floorplan gives. */
  readonly timing: TimingModel;
  readonly timer: Timer;
  /** If the spec has clocks. */
  readonly clocks: ClockFacts | undefined;
  /** If the design is one of gates. It then has no lower bound. */
  readonly gates: GateFacts | undefined;
  readonly criticalPath: readonly number[];
  /** For each wire of the critical path: its pins, and its shifter between them. */
  readonly criticalWires: readonly (readonly Point[])[];
}

export function analyse(design: Design, spec: Spec, floorplan: Floorplan): Analysis {
  const problem = problemOf(design, spec, floorplan);
  const solution = solutionOf(problem, spec, floorplan);
  const { layout, picks } = solution;
  const levels = levelsOf(problem, picks);
  const { model, timer, startOf, gates, clocks } = timed(problem, solution);
  const path = timer.criticalPath();
  const gatePower = (energy: Energy): number => powerIn(energy, floorplan.cycleTime);
  const islands = findIslands(problem, layout.blocks, levels);

  const served = servedLayout(problem, solution);
  const blocks = layout.blocks.map(({ x, y, width, height }, at): BlockFacts => ({
    name: design.blocks[at].name,
    x,
    y,
    width,
    height,
    parts: partsOf(design.blocks[at], layout.blocks[at]),
    level: levels[at],
    supply: spec.supplies[levels[at]],
    delay: timer.blockDelay[at],
    power: problem.curves[at].power[picks[at]],
    leakage: problem.curves[at].leakage[picks[at]],
    variant: problem.curves[at].variant[picks[at]],
    start: startOf(at),
    slack: withoutRoundingError(floorplan.cycleTime - timer.longestThrough(at), floorplan.cycleTime),
    ...(gates && {
      delay: floorplan.cycleTime - gates.blocks[at].slack,
      power: gatePower(gates.blocks[at].cells),
      leakage: gates.blocks[at].cells.leakage,
      slack: withoutRoundingError(gates.blocks[at].slack, floorplan.cycleTime),
    }),
  }));
  const supplies = spec.supplies.map((supply, level): SupplyFacts => {
    const members = blocks.filter((block) => block.level === level);
    const shifters = [...layout.shifters.keys()].filter((at) => levels[problem.connections[at].driver.index] === level);
    return {
      supply,
      blocks: members.length,
      area: sum(members.flatMap(({ parts }) => parts.map(areaOf))),
      islands: islands.filter(([block]) => levels[block] === level).length,
      blockPower: sum(members.map((block) => block.power)),
      shifters: shifters.length,
      shifterPower: gates
        ? sum(gates.blocks.map((facts, at) => (levels[at] === level ? gatePower(facts.shifters) : 0)))
        : sum(shifters.map((at) => shifterPowerOn(problem, at, levels))),
    };
  });
  const baseline = (of: Picks): Baseline => ({
    supply: spec.supplies[Math.min(...new Set(levelsOf(problem, of)))],
    power: powerOf(problem, of),
  });
  const singles = singleSupplies(problem, model, layout);
  const single = cheapestOf(problem, singles);
  const trimmed = trimmedSupply({ problem, timing: model, layout, voltages: spec.supplies, singles });
  let lowerBound = floorplan.proof?.lowerBound;
  return {
    design,
    problem,
    spec,
    floorplan,
    layout,
    servedBy: served.shifters,
    blocks,
    supplies,
    islands,
    pads: padPositions(design, floorplan.pads, floorplan.die).flatMap((at, pad) =>
      at ? [{ ...at, name: design.pads[pad].name }] : [],
    ),
    units: symbolsOf(design, spec),
    topSupply: baseline(picksNear(problem, 0)),
    singleSupply: single && baseline(single),
    trimmedSupply: single && trimmed && trimmed.power < powerOf(problem, single) ? trimmed : undefined,
    lowerBound: () => (lowerBound ??= lowerBoundOf(design, spec, floorplan, timer.criticalDelay)),
    timing: withSkewOf(problem, model, solution),
    timer,
    gates,
    clocks,
    criticalPath: path.blocks,
    criticalWires: criticalWiresOf(problem, served, model, path),
  };
}

interface Timed extends Partial<Pick<Analysis, "gates" | "clocks">> {
  readonly model: TimingModel;
  readonly timer: Timer;
  readonly startOf: (block: number) => number;
}

/** Each kind of timing has facts of its own to report. */
function timed(problem: Problem, solution: Solution): Timed {
  if (problem.design.gates) {
    const model = gateModel(problem, problem.design.gates);
    const timer = timeSolution(problem, model, solution);
    // Paths begin within a block of gates, at the start of the cycle.
    return { model, timer, startOf: () => 0, gates: gateFacts(model.chip, timer, problem.cycleTime) };
  }
  if (problem.clocking) {
    const model = clockedModel(problem);
    const placed = withSkewOf(problem, model, solution);
    const timer = timeSolution(problem, placed, solution);
    const clocks = clockFacts(problem, placed.delayGraph, timer, solution.picks);
    return { model, timer, startOf: (block) => timer.start(timer.criticalNode(block)), clocks };
  }
  const model = blockModel(problem);
  const timer = timeSolution(problem, model, solution);
  return { model, timer, startOf: (block) => timer.start(block) };
}

/** The power of a floorplan at any cycle time that it meets. */
export function powerByCycleTime(design: Design, spec: Spec, floorplan: Floorplan): (cycleTime: number) => number {
  const problem = problemOf(design, spec, floorplan);
  return timingModel(problem).power(problem, solutionOf(problem, spec, floorplan));
}

function problemOf(design: Design, spec: Spec, floorplan: Floorplan): Problem {
  return makeProblem(design, { ...spec, cycleTime: floorplan.cycleTime }, { ...floorplan, outline: floorplan.die });
}

/** The share of a baseline's power that the floorplan saves. */
export function savingAgainst(baseline: Baseline, { metrics }: Floorplan): number {
  return baseline.power > 0 ? 1 - metrics.power / baseline.power : 0;
}

/** How far above the lower bound the power lies, as a share of it. */
export function gapOf({ floorplan, lowerBound }: Analysis): number {
  return lowerBound() > 0 ? Math.max(0, floorplan.metrics.power / lowerBound() - 1) : 0;
}

function lowerBoundOf(design: Design, whole: Spec, floorplan: Floorplan, criticalDelay: number): number {
  const levels = [...whole.supplies.keys()].filter((level) => floorplan.supplies.includes(whole.supplies[level]));
  const spec = { ...withLevels(whole, levels), cycleTime: floorplan.cycleTime };
  const free = makeProblem(design, spec, floorplan);
  const { layout, picks } = solutionOf(free, spec, floorplan);
  const problem = withDomainGroups(free, layout);
  const graph = withLeastSkew(blockModel(problem).essential(problem)).delayGraph;
  const direct = directDelays(problem, graph, layout.blocks);
  // The verifier forgives more rounding than the flow does, so the cycle time is one that this floorplan truly meets.
  return powerLowerBound({ ...problem, cycleTime: Math.max(problem.cycleTime, criticalDelay) }, graph, direct, picks);
}

function solutionOf({ design, connections, curves }: Problem, spec: Spec, floorplan: Floorplan): Solution {
  const indexOf = blockIndexByName(design);
  const placed = floorplan.blocks.toSorted((a, b) => (indexOf.get(a.name) ?? 0) - (indexOf.get(b.name) ?? 0));
  const byEnds = new Map(
    floorplan.shifters.map((shifter) => [`${shifter.net} ${shifter.pad} ${shifter.sink}`, shifter]),
  );
  const shifters = new Map<number, Rect>();
  connections.forEach((connection, at) => {
    const shifter = byEnds.get(`${connection.net} ${connection.pad?.index} ${endNames(design, connection)[1]}`);
    if (shifter) shifters.set(at, shifter);
  });
  const domains = floorplan.domains?.map((domain) => ({ ...domain, level: spec.supplies.indexOf(domain.supply) }));
  const blocks = placed.map((block) => ({ ...block, orientation: ORIENTATIONS.indexOf(block.orientation) }));
  return {
    layout: { die: floorplan.die, blocks, shifters, domains },
    picks: Int32Array.from(placed, ({ supply, variant = "" }, block) =>
      curves[block].level.findIndex(
        (level, pick) => spec.supplies[level] === supply && curves[block].variant[pick] === variant,
      ),
    ),
  };
}

function criticalWiresOf(
  { connections }: Problem,
  { blocks, shifters }: Layout,
  graph: WireGraph,
  path: CriticalPath,
): Point[][] {
  return path.wires.map((wire) => {
    const { driver, sink, connections: parallel } = graph.wires[wire];
    const farthest = leastBy(
      parallel.flatMap((at) => shifters.get(at) ?? []),
      (shifter) => -detourOf(connections[parallel[0]], blocks, shifter),
    );
    return [pinPosition(blocks, driver), ...(farthest ? [centreOf(farthest)] : []), pinPosition(blocks, sink)];
  });
}
