/**
 * Chooses the drive strength of each cell.
 *
 * Problem: a stronger cell is faster and gives a sharper edge, but loads the cells before it and takes more power and area.
 * With a price on each of those, every cell can decide by itself.
 *
 * Cost: two table lookups for each arc of each strength.
 *
 * Source: the local refinement of Chen, Chu and Wong, Fast and exact simultaneous gate and wire sizing by Lagrangian
 * relaxation (1999).
 */
import { areaOf } from "../base/geometry.js";
import { worstIn } from "../gates/lookup.js";
import { EDGES } from "../model/cells.js";
import { stageDelay } from "./cell-models.js";
import { excessOver, type Prices } from "./prices.js";
import { cellPower } from "./rates.js";

/** A cell changes only if that saves `inertia` of its cost. */
export function resize(prices: Prices, inertia: number): void {
  const { setting, delays, graph } = prices.draft;
  const { models, task } = setting;
  const changes: [instance: number, type: number][] = [];
  for (const instance of prices.draft.movable()) {
    const own = delays.typeOf[instance];
    const strengths = models.strengthsOf(own);
    const isClockCell = outputsOf(prices, instance).some((net) => graph.clockOf[net] >= 0);
    if (strengths.length < 2 || task.untouchable.has(instance) || isClockCell) continue;
    let best = own;
    let least = (1 - inertia) * costAs(prices, instance, own);
    for (const type of strengths) {
      const cost = type === own ? Infinity : costAs(prices, instance, type);
      if (cost >= least || takesTooLong(prices, instance, type)) continue;
      best = type;
      least = cost;
    }
    if (best !== own) changes.push([instance, best]);
  }
  for (const [instance, type] of changes) delays.setType(instance, type);
}

function outputsOf({ draft }: Prices, instance: number): number[] {
  const { firstPin, netOf } = draft.graph.circuit;
  const nets = netOf.slice(firstPin[instance], firstPin[instance + 1]);
  return nets.filter((net, pin) => net >= 0 && draft.delays.cellAt(instance).pins[pin].isOutput);
}

function takesTooLong(prices: Prices, instance: number, type: number): boolean {
  const { draft } = prices;
  const own = draft.modelOf(instance);
  const other = draft.setting.models.of(type, own.corner);
  return outputsOf(prices, instance).some((net) => {
    const load = draft.delays.load[2 * net];
    return stageDelay(other, load) - stageDelay(own, load) > prices.allowance(prices.slackOn(net));
  });
}

function costAs(prices: Prices, instance: number, type: number): number {
  const { draft, rates } = prices;
  const { models } = draft.setting;
  const { firstPin, netOf } = draft.graph.circuit;
  const model = models.of(type, draft.delays.cornerOf[instance]);
  let cost = cellPower(draft, instance, model, rates.energy) + rates.area * areaOf(models.sizes[type]);
  model.cell.pins.forEach(({ isOutput, capacitance }, pin) => {
    const net = netOf[firstPin[instance] + pin];
    if (net < 0) return;
    cost += isOutput ? drivingCost(prices, instance, type, pin) : prices.load[net] * capacitance[0];
  });
  return cost;
}

function drivingCost(prices: Prices, instance: number, type: number, pin: number): number {
  const { graph, delays, setting } = prices.draft;
  const { firstArc, rank, input, to, cellArc, instanceOf, circuit } = graph;
  const { cell } = setting.models.of(type, delays.cornerOf[instance]);
  const net = circuit.netOf[circuit.firstPin[instance] + pin];
  const slews = [0, 0];
  let cost = 0;
  for (let arc = firstArc[rank[net]]; arc < firstArc[rank[net] + 1]; arc++) {
    if (instanceOf[input[arc] >> 1] !== instance) continue;
    const tables = cell.arcs[cellArc[arc]];
    const slew = delays.seenSlew(input[arc]);
    const load = delays.load[to[arc]];
    cost += prices.multipliers.arcs[arc] * worstIn(tables.delay, slew, load);
    slews[to[arc] & 1] = Math.max(slews[to[arc] & 1], worstIn(tables.slew, slew, load));
  }
  for (const edge of EDGES) cost += prices.slew[2 * net + edge] * slews[edge];
  const slewExcess = excessOver(Math.max(...slews), prices.slewLimitOn(net));
  const loadExcess = excessOver(delays.load[2 * net], prices.limit("maxCapacitance", cell.pins[pin]));
  return cost + prices.rates.fine * (slewExcess + loadExcess);
}
