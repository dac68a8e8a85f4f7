/**
 * Moves clusters of cells between supplies, with their wires in view.
 *
 * Problem: a lower supply saves power, and costs delay at the multipliers' prices. A signal from it to a higher one needs a
 * shifter. And a cell must go where its supply is, which stretches its wires to those that stay. For one target supply,
 * all three are the costs of a cut, so any number of clusters can move at once.
 *
 * Invariant: a buffer goes with the cell that drives it if they share a supply, and otherwise with one of its loads.
 * The timer puts a shifter wherever one is missing, until the trees are next rebuilt.
 *
 * Cost: a pass over the pins, and a minimum cut for each supply.
 *
 * Source: the expansion move of Boykov, Veksler and Zabih, Fast approximate energy minimization via graph cuts (2001).
 */
import { areaOf, distance, type Point } from "../base/geometry.js";
import { groupOf } from "../base/grouping.js";
import { indices, largest, smallest, sum } from "../base/numbers.js";
import { type Crossing, expand, type Link } from "../gates/group/expansion.js";
import { instanceSlacks } from "../gates/slack.js";
import { OPEN } from "../model/gates.js";
import type { CellModel } from "./cell-models.js";
import type { SupplyClusters } from "./clusters.js";
import type { Draft } from "./draft.js";
import type { Prices } from "./prices.js";
import { cellPower, growthSurcharge, type Rates } from "./rates.js";
import type { Signal } from "./signals.js";
import { SUPPLIES } from "./tuning.js";
import type { Zoning } from "./zoning.js";

/** Clusters may go anywhere; or only up if they are late, and down if they have ample slack; or only up if they are late. */
export type Freedom = "full" | "withinSlack" | "up";

export interface MoveRules {
  readonly clusters: SupplyClusters;
  /** The corners that a cluster may move to. */
  readonly offered: readonly number[];
  /** Where the supplies lie, once that is known. */
  readonly zoning?: Zoning;
  /** A cluster moves only for this share of its power. */
  readonly inertia: number;
  readonly freedom: Freedom;
}

/** Two clusters that a signal joins, and what a µm between them costs. */
interface Tie {
  readonly driver: number;
  readonly sink: number;
  readonly price: number;
}

export function moveSupplies(prices: Prices, { clusters, offered, zoning, inertia, freedom }: MoveRules): void {
  const { draft } = prices;
  const clusterOf = clustersWithBuffers(draft, clusters);
  const corners = Uint8Array.from(clusters.members, ([first]) => draft.delays.cornerOf[first]);
  const { costs, powers } = costsByCorner(prices, clusters, clusterOf);
  const { crossings, ties } = costsBetween(prices, clusters);
  const centres = clusters.members.map((cells) => meanOf(cells.map((cell) => draft.centres[cell])));
  const mayMove = freedom === "full" ? (): boolean => true : slackGuard(prices, clusters, ties);
  // The domains were laid around what is fixed, so that keeps its supply.
  const { fenceOf, firstFloor } = draft.setting;
  const isHeld = clusters.members.map(
    (cells) => zoning && cells.some((cell) => fenceOf[cell] >= 0 || firstFloor.fixed.has(cell)),
  );
  for (const target of offered.toReversed()) {
    const isFree = (cluster: number): boolean =>
      !isHeld[cluster] &&
      !(freedom === "up" && target > corners[cluster]) &&
      clusters.allowed[cluster].includes(target) &&
      mayMove(cluster, target);
    const changeOf = (cluster: number): number =>
      isFree(cluster)
        ? costs[target][cluster] - costs[corners[cluster]][cluster] + inertia * powers[cluster]
        : Infinity;
    const homes = zoning && centres.map((centre) => zoning.home(target, centre) as Point);
    const hop = hopOf(draft);
    const links = ties.map((tie) =>
      homes ? linkInto(homes, tie, centres, corners, target) : linkByHops(hop, tie, corners, target),
    );
    expand(corners, target, changeOf, crossings, links);
  }
  for (const instance of draft.live) {
    const corner = corners[clusterOf[instance]];
    if (clusterOf[instance] < 0 || corner === draft.delays.cornerOf[instance]) continue;
    draft.delays.setCorner(instance, corner);
    draft.centres[instance] = zoning?.home(corner, draft.centres[instance]) ?? draft.centres[instance];
  }
  if (zoning) draft.loadWires();
}

/**
 * Prices alone would send whole paths down at once, and then up again. Such swings explore, but they do not settle.
 */
function slackGuard(
  { draft, slacks }: Prices,
  { members }: SupplyClusters,
  ties: readonly Tie[],
): (cluster: number, target: number) => boolean {
  const { models } = draft.setting;
  const { cornerOf, typeOf } = draft.delays;
  const slackOf = instanceSlacks(draft.timer, slacks);
  const cornerOfCluster = (cluster: number): number => cornerOf[members[cluster][0]];
  const isShifted = new Set(
    ties.flatMap(({ driver, sink }) => (cornerOfCluster(driver) > cornerOfCluster(sink) ? sink : [])),
  );
  return (cluster, target) => {
    const cells = members[cluster];
    const slack = smallest(cells.map((cell) => slackOf[cell]));
    const present = cornerOfCluster(cluster);
    if (target <= present) return slack < 0;
    const added = cells.map((cell) => models.of(typeOf[cell], target).typicalDelay - draft.modelOf(cell).typicalDelay);
    // If there is a shifter before the cluster, it only moves to behind it.
    const ofShifter = isShifted.has(cluster) ? 0 : models.shifter(target, present).typicalDelay;
    return slack > SUPPLIES.slackFactor * largest(added) + ofShifter;
  };
}

/** Until there are domains, a wire from one supply to another gets the delay that it is expected to gain. */
export function guessCrossings(draft: Draft): void {
  const { graph, delays, timer, setting } = draft;
  const { circuit, driverOf, instanceOf } = graph;
  const hopLoad = setting.wireCapacitance * hopOf(draft);
  circuit.netOf.forEach((net, pin) => {
    if (net < 0 || driverOf[net] === OPEN || graph.clockOf[net] >= 0) return;
    const from = delays.cornerOf[instanceOf[driverOf[net]]];
    timer.wireDelay[pin] = from === delays.cornerOf[instanceOf[pin]] ? 0 : hopLoad * bufferedResistance(draft, from);
  });
}

/** The power of a draft without shifters of its own, with what its area and the wires between its supplies count as. */
export function guessedCost(draft: Draft, rates: Rates): number {
  const { graph, delays, setting } = draft;
  const { supplies } = graph.circuit;
  const charging = (net: number, corner: number, load: number): number =>
    (rates.energy * draft.togglesOn(net) * load * supplies[corner] ** 2) / 2;
  let cost = sum(
    draft.live.map(
      (cell) => cellPower(draft, cell, draft.modelOf(cell), rates.energy) + rates.area * draft.areaOf(cell),
    ),
  );
  for (const { net, cells } of draft.nets) {
    if (graph.driverOf[net] === OPEN) continue;
    const from = delays.cornerOf[graph.instanceOf[graph.driverOf[net]]];
    cost += charging(net, from, delays.load[2 * net]);
    if (cells.every((cell) => delays.cornerOf[cell] === from)) continue;
    for (const to of new Set(cells.map((cell) => delays.cornerOf[cell]))) {
      if (to !== from) cost += hopOf(draft) * (rates.wire + charging(net, from, setting.wireCapacitance));
      if (to < from) cost += shifterCost(draft, rates, setting.models.shifter(from, to), net);
    }
  }
  return cost + growthSurcharge(draft, rates);
}

function shifterCost(draft: Draft, rates: Rates, { leakage, energies, type }: CellModel, net: number): number {
  return (
    leakage +
    rates.energy * draft.togglesOn(net) * sum(energies) +
    rates.area * areaOf(draft.setting.models.sizes[type])
  );
}

function hopOf({ setting }: Draft): number {
  return SUPPLIES.hop * Math.sqrt(areaOf(setting.firstFloor.die));
}

/** The ps that a pF of a long wire takes, behind a buffer of middling strength. */
function bufferedResistance({ setting: { models } }: Draft, corner: number): number {
  const type = models.bufferTypes.at((models.bufferTypes.length - 1) >> 1);
  return type === undefined ? 0 : models.of(type, corner).delay.perLoad;
}

function meanOf(points: readonly Point[]): Point {
  return { x: sum(points.map(({ x }) => x)) / points.length, y: sum(points.map(({ y }) => y)) / points.length };
}

/** By instance of the draft. It is -1 for a shifter. */
function clustersWithBuffers(draft: Draft, { clusterOf: ofGiven }: SupplyClusters): Int32Array {
  const { circuit, driverOf, sinksOf, instanceOf } = draft.graph;
  const { cornerOf, typeOf } = draft.delays;
  const clusterOf = new Int32Array(typeOf.length).fill(-1);
  clusterOf.set(ofGiven);
  const netAt = (instance: number, end: "from" | "to"): number =>
    circuit.netOf[circuit.firstPin[instance] + draft.delays.cellAt(instance).arcs[0][end]];
  function ofLoad(instance: number): number {
    if (!draft.isAdded(instance)) return ofGiven[instance];
    const sink = groupOf(sinksOf, netAt(instance, "to")).at(0);
    return sink === undefined ? -1 : ofLoad(instanceOf[sink]);
  }
  // A buffer comes after the one that drives it.
  for (let instance = ofGiven.length; instance < typeOf.length; instance++) {
    if (draft.setting.models.isShifter(typeOf[instance])) continue;
    const driver = instanceOf[driverOf[netAt(instance, "from")]] ?? -1;
    const followsDriver = cornerOf[driver] === cornerOf[instance] && clusterOf[driver] >= 0;
    const cluster = followsDriver ? clusterOf[driver] : ofLoad(instance);
    clusterOf[instance] = cluster;
  }
  return clusterOf;
}

/** By corner and cluster: the power and the priced delay of its cells. `powers` are those that they take now. */
function costsByCorner(
  prices: Prices,
  { members, allowed }: SupplyClusters,
  clusterOf: Int32Array,
): { costs: Float64Array[]; powers: Float64Array } {
  const { draft, multipliers, rates } = prices;
  const { graph, delays, setting } = draft;
  const { supplies } = graph.circuit;
  const timeCost = new Float64Array(clusterOf.length);
  multipliers.arcs.forEach(
    (price, arc) => (timeCost[graph.instanceOf[graph.input[arc] >> 1]] += price * delays.arcDelay[arc]),
  );
  graph.checks.forEach(
    ({ instance }, end) => (timeCost[instance] += multipliers.ends[end] * Math.max(0, delays.setup[end])),
  );
  const charging = new Float64Array(clusterOf.length);
  graph.driverOf.forEach((pin, net) => {
    if (pin !== OPEN) charging[graph.instanceOf[pin]] += prices.chargingPrice(net) * delays.load[2 * net];
  });

  const costs = supplies.map(() => new Float64Array(members.length));
  const powers = new Float64Array(members.length);
  for (const instance of draft.live) {
    const cluster = clusterOf[instance];
    if (cluster < 0) continue;
    const present = draft.modelOf(instance);
    powers[cluster] += cellPower(draft, instance, present, rates.energy) + charging[instance];
    for (const corner of allowed[cluster]) {
      const model = setting.models.of(present.type, corner);
      const swing = (supplies[corner] / supplies[present.corner]) ** 2;
      const slowdown = model.typicalDelay / present.typicalDelay || 1;
      costs[corner][cluster] +=
        cellPower(draft, instance, model, rates.energy) + swing * charging[instance] + slowdown * timeCost[instance];
    }
  }
  return { costs, powers };
}

/** What the signals between clusters cost: in shifters, and in wire. */
function costsBetween(prices: Prices, { clusterOf }: SupplyClusters): { crossings: Crossing[]; ties: Tie[] } {
  const { draft, rates } = prices;
  const { graph, signals, models, wireCapacitance } = draft.setting;
  // The shifter up to the highest supply stands for all.
  const shifters = indices(graph.circuit.supplies.length).map((from) =>
    from > 0 ? models.shifter(from, 0) : undefined,
  );
  const crossings: Crossing[] = [];
  const ties: Tie[] = [];
  for (const signal of signals.all) {
    const { net } = signal;
    if (graph.driverOf[net] === OPEN) continue;
    const driver = clusterOf[graph.instanceOf[graph.driverOf[net]]];
    const sinks = delayPricesBySink(prices, signal, clusterOf, driver);
    if (sinks.size === 0) continue;
    const price = shifters.map((model) => (model ? shifterCost(draft, rates, model, net) : 0));
    crossings.push({ driver, sinks: [...sinks.keys()], price });
    const plainWire = rates.wire + wireCapacitance * prices.chargingPrice(net);
    const delayPerMicron = wireCapacitance * bufferedResistance(draft, prices.driverCorner(net));
    for (const [sink, delayPrice] of sinks) {
      crossings.push({
        driver,
        sinks: [sink],
        price: shifters.map((model) => delayPrice * (model?.typicalDelay ?? 0)),
      });
      // Several sinks share the wire that crosses, if they go together.
      if (graph.clockOf[net] < 0)
        ties.push({ driver, sink, price: plainWire / Math.sqrt(sinks.size) + delayPrice * delayPerMicron });
    }
  }
  return { crossings, ties };
}

function delayPricesBySink(
  prices: Prices,
  { pins }: Signal,
  clusterOf: Int32Array,
  driver: number,
): Map<number, number> {
  const sinks = new Map<number, number>();
  for (const pin of pins) {
    const sink = clusterOf[prices.draft.graph.instanceOf[pin]];
    if (sink !== driver) sinks.set(sink, (sinks.get(sink) ?? 0) + prices.pinDelay[pin]);
  }
  return sinks;
}

/** Without domains, any wire between two supplies is one hop longer. */
function linkByHops(hop: number, { driver, sink, price }: Tie, corners: Uint8Array, target: number): Link {
  const cost = (a: number, b: number): number => (a === b ? 0 : price * hop);
  const now = cost(corners[driver], corners[sink]);
  return {
    a: driver,
    b: sink,
    ifOnlyA: cost(target, corners[sink]) - now,
    ifOnlyB: cost(corners[driver], target) - now,
    ifBoth: -now,
  };
}

/** A cluster that moves goes to the nearest point on the target supply. If both move, their wire stays as long as it is. */
function linkInto(
  homes: readonly Point[],
  { driver, sink, price }: Tie,
  centres: readonly Point[],
  corners: Uint8Array,
  target: number,
): Link {
  const now = distance(centres[driver], centres[sink]);
  const growth = (mover: number, other: number): number =>
    corners[mover] === target ? 0 : price * (distance(homes[mover], centres[other]) - now);
  const ifOnlyA = growth(driver, sink);
  const ifOnlyB = growth(sink, driver);
  return { a: driver, b: sink, ifOnlyA, ifOnlyB, ifBoth: Math.min(0, ifOnlyA + ifOnlyB) };
}
