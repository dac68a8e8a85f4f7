/**
 * Chooses a supply for each of some thousand small clusters, before there is a placement. Blocks are then cut along
 * the borders between supplies, so the slack within a module is not lost to its one critical path.
 *
 * Problem: the least power, with shifters, at which the gates meet the cycle time. With time charged at multipliers,
 * that is a labelling problem, which expansion moves solve well. The multipliers then follow the true timing.
 *
 * Invariant: every round is timed on the gates, with an expected wire delay between blocks. The rounds end with
 * repairs that only raise supplies, and the cheapest choice that met the cycle time is kept.
 *
 * Cost: for each round, one incremental timing and a minimum cut for each corner.
 */
import { groupOf } from "../../base/grouping.js";
import { geometric, sum } from "../../base/numbers.js";
import { OPEN, powerFrom } from "../../model/gates.js";
import { LAUNCH } from "../arcs.js";
import { NONE } from "../connectivity.js";
import type { CornerFigures } from "../corners.js";
import type { Limits } from "../limits.js";
import { slacksOf } from "../slack.js";
import type { GateTimer } from "../timer.js";
import type { Clustering } from "./clusters.js";
import { type Crossing, expand } from "./expansion.js";
import { Multipliers } from "./multipliers.js";
import { CORNER_CHOICE } from "./tuning.js";

export interface CornerTask {
  readonly figures: readonly CornerFigures[];
  readonly limits: Limits;
  readonly clustering: Clustering;
  readonly cycleTime: number;
  /** The corners that a cell may have, from the highest supply down. */
  readonly cornersOf: (cell: number) => readonly number[];
  /** By cell: a first guess at its block. A wire from one to another, or to another supply, takes `hopDelay`. */
  readonly regionOf: ArrayLike<number>;
  readonly hopDelay: number;
  /** What a shifter's area counts as, as a share of the power on the highest supply. */
  readonly shifterShare: number;
  /** Whether time is short, so that the repairs must begin. */
  readonly isOver?: () => boolean;
}

/** Sets the timer to these corners, by cell, and to wires that are guessed. */
export function guessWires(
  timer: GateTimer,
  cornerOf: (cell: number) => number,
  regionOf: ArrayLike<number>,
  hopDelay: number,
): void {
  const { circuit, instanceOf, driverOf } = timer.graph;
  const { cornerOf: corners } = timer.delays;
  for (let cell = 0; cell < corners.length; cell++) timer.delays.setCorner(cell, cornerOf(cell));
  circuit.netOf.forEach((net, pin) => {
    const from = instanceOf[net < 0 || driverOf[net] === OPEN ? pin : driverOf[net]];
    const to = instanceOf[pin];
    timer.wireDelay[pin] = regionOf[from] === regionOf[to] && corners[from] === corners[to] ? 0 : hopDelay;
  });
}

/** By cluster. If nothing meets the cycle time, what is critical is as fast as the repairs could make it. */
export function chooseCorners(timer: GateTimer, task: CornerTask): Uint8Array {
  const { rounds, mostRepairs, firstStep, lastStep, inertia, margin } = CORNER_CHOICE;
  const { clustering, regionOf, hopDelay } = task;
  const costs = new ClusterCosts(timer, task);
  const corners = Uint8Array.from(costs.allowed, ([fastest]) => fastest);
  const setTimer = (): void => guessWires(timer, (cell) => corners[clustering.clusterOf[cell]], regionOf, hopDelay);
  setTimer();
  const deadline = Math.max((1 - margin) * task.cycleTime, timer.shortestPeriod());
  const multipliers = new Multipliers(timer, costs.of(corners) / deadline);
  let best = { corners: corners.slice(), cost: Infinity };

  for (let round = 0; round < rounds + mostRepairs; round++) {
    if (round < rounds && task.isOver?.()) round = rounds;
    const isRepair = round >= rounds;
    setTimer();
    const isInTime = timer.update(deadline);
    const keepsLimits = !raiseCulprits(timer, task, corners, costs.allowed);
    const isMet = isInTime && keepsLimits;
    if (isMet && costs.of(corners) < best.cost) best = { corners: corners.slice(), cost: costs.of(corners) };
    if (isMet && isRepair) break;
    const progress = Math.min(1, round / rounds);
    multipliers.follow(slacksOf(timer, deadline), geometric(firstStep, lastStep, progress) / deadline, isRepair);
    const { clusterCosts, crossings } = costs.priced(multipliers);
    for (const target of costs.corners.toReversed()) {
      const changeOf = (cluster: number): number =>
        !costs.allowed[cluster].includes(target) || (isRepair && target > corners[cluster])
          ? Infinity
          : clusterCosts[target][cluster] -
            clusterCosts[corners[cluster]][cluster] +
            (isRepair ? 0 : inertia * progress * costs.power[0][cluster]);
      expand(corners, target, changeOf, crossings);
    }
  }
  return best.corners;
}

/** A cluster that breaks a limit on slew or load goes one supply up, for good. Returns whether any did. */
function raiseCulprits(
  timer: GateTimer,
  task: CornerTask,
  corners: Uint8Array,
  allowed: (readonly number[])[],
): boolean {
  const { limits, clustering } = task;
  const canRise = (cell: number): boolean =>
    corners[clustering.clusterOf[cell]] > allowed[clustering.clusterOf[cell]][0];
  const culprits = limits.faults(timer.delays).flatMap((fault) => limits.culpritOf(fault, canRise) ?? []);
  for (const cluster of new Set(culprits.map((cell) => clustering.clusterOf[cell]))) {
    allowed[cluster] = allowed[cluster].filter((corner) => corner < corners[cluster]);
    corners[cluster] = allowed[cluster][allowed[cluster].length - 1];
  }
  return culprits.length > 0;
}

/** What the clusters and the nets between them cost at each corner. */
class ClusterCosts {
  /** By cluster. */
  readonly allowed: (readonly number[])[];
  readonly corners: number[];
  /** By corner and cluster. */
  readonly power: Float64Array[];
  private readonly shifters: Crossing[] = [];

  constructor(
    private readonly timer: GateTimer,
    private readonly task: CornerTask,
  ) {
    const { graph } = timer;
    const {
      clustering: { clusters, clusterOf },
      cycleTime,
    } = task;
    this.allowed = clusters.map(({ leader }) => task.cornersOf(leader));
    // The multipliers do not see the delays of clocks, so a clock tree that is timed stays on its highest supply.
    for (const { from, arc } of graph.clocks.steps) {
      const cluster = clusterOf[graph.instanceOf[from.input >> 1]];
      if (arc !== NONE && graph.clocks.isPropagated(from)) this.allowed[cluster] = this.allowed[cluster].slice(0, 1);
    }
    this.corners = [...new Set(this.allowed.flat())].sort((a, b) => a - b);
    this.power = task.figures.map(({ energy, leakage }) => {
      const power = new Float64Array(clusters.length);
      clusterOf.forEach((cluster, cell) => (power[cluster] += powerFrom(energy[cell], leakage[cell], cycleTime)));
      return power;
    });
    const surcharge = task.shifterShare * sum(this.power[0]);
    const price = task.figures.map(({ shifter }) => powerFrom(shifter.energy, shifter.leakage, cycleTime) + surcharge);
    graph.driverOf.forEach((pin, net) => {
      const driver = clusterOf[graph.instanceOf[pin]];
      const sinks = [...new Set(groupOf(graph.sinksOf, net).map((sink) => clusterOf[graph.instanceOf[sink]]))].filter(
        (sink) => sink !== driver,
      );
      if (pin !== OPEN && sinks.length > 0) this.shifters.push({ driver, sinks, price });
    });
  }

  of(corners: Uint8Array): number {
    let cost = sum(Array.from(corners, (corner, cluster) => this.power[corner][cluster]));
    for (const { driver, sinks, price } of this.shifters) {
      for (let corner = 0; corner < corners[driver]; corner++)
        if (sinks.some((sink) => corners[sink] === corner)) cost += price[corners[driver]];
    }
    return cost;
  }

  /** With time at these prices: the cost of each cluster by corner, and that of each shifter's power and delay. */
  priced({ arcs, ends }: Multipliers): { clusterCosts: Float64Array[]; crossings: Crossing[] } {
    const { graph } = this.timer;
    const { instanceOf, driverOf, input, kind, from } = graph;
    const {
      clustering: { clusterOf, clusters },
      hopDelay,
    } = this.task;
    const { figures } = this.task;
    const clusterCosts = this.power.map((power) => power.slice());
    const delays = new Map<number, Crossing & { price: Float64Array }>();
    function passOn(flow: number, node: number, sink: number): void {
      const driver = driverOf[node >> 1] === OPEN ? sink : clusterOf[instanceOf[driverOf[node >> 1]]];
      if (driver === sink) return;
      const key = driver * clusters.length + sink;
      const crossing = delays.get(key) ?? { driver, sinks: [sink], price: new Float64Array(figures.length) };
      for (let corner = 0; corner < figures.length; corner++)
        crossing.price[corner] += flow * (figures[corner].shiftDelay[node] + hopDelay);
      delays.set(key, crossing);
    }
    arcs.forEach((flow, arc) => {
      const cluster = clusterOf[instanceOf[input[arc] >> 1]];
      for (let corner = 0; corner < figures.length; corner++)
        clusterCosts[corner][cluster] += flow * figures[corner].arcDelay[arc];
      if (kind[arc] !== LAUNCH && flow > 0) passOn(flow, from[arc], cluster);
    });
    graph.paths.ends.forEach(({ instance, node }, end) => {
      if (instance === undefined) return;
      figures.forEach(({ setup }, corner) => (clusterCosts[corner][clusterOf[instance]] += ends[end] * setup[end]));
      passOn(ends[end], node, clusterOf[instance]);
    });
    return { clusterCosts, crossings: [...this.shifters, ...delays.values()] };
  }
}
