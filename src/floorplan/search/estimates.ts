/** What the search has learnt besides the placement: supplies, net weights and detours. Timing closure starts from them. */
import { leastBy, sum } from "../../base/numbers.js";
import { detourOf, type Layout } from "../../model/layout.js";
import { levelsOf, type Picks, picksNear, shifterGroups } from "../../model/operating-points.js";
import { servedLayout } from "../../model/problem.js";
import type { Trace } from "../../model/trace.js";
import type { Demand } from "../../place/shifters/insert.js";
import { directDelays } from "../../timing/delays.js";
import type { Context } from "../setup/context.js";
import { pricedRelaxation, type Rates, ratesFor } from "../setup/objective.js";

export interface SupplyChoice {
  readonly picks: Picks;
  /** False while `picks` is only the highest supply for all, for want of a choice. */
  readonly isChosen: boolean;
  /** The power that each shifter counts as beyond its own, once shifters have run short of room. */
  readonly shifterSurcharge: number;
}

export interface Estimates {
  readonly rates: Rates;
  readonly supplies: SupplyChoice;
  /** By net: what a unit of its length costs, in wire and in power. */
  readonly netWeights: Readonly<Float64Array>;
  /** By connection: the detour that its shifter took, or is expected to take. */
  readonly detours: Readonly<Float64Array>;
}

/** A layout that fits, as yet without shifters. */
export interface Annealed extends Estimates {
  readonly kind: "fitted";
  readonly layout: Layout;
  readonly trace: Trace;
}

/** A layout in which some blocks stick out, or stray from their edge or region. */
export interface Overfull extends Omit<Annealed, "kind"> {
  readonly kind: "overfull";
  /** If the die is free: the same blocks on one that has grown to hold them. */
  readonly grown?: Layout;
}

/** Before anything is known: the highest supplies, no prices and no detours. */
export function firstEstimates({ problem, netlist }: Context, rates: Rates): Estimates {
  const picks = picksNear(problem, 0);
  return {
    rates,
    supplies: { picks, isChosen: false, shifterSurcharge: 0 },
    netWeights: Float64Array.from(netlist.nets, (net) => rates.wire * net.count),
    detours: new Float64Array(problem.connections.length),
  };
}

/** Stands in for annealing, for a layout that came from elsewhere: one solve of the flow prices its wires. */
export function asPlaced(context: Context, layout: Layout): Annealed {
  const { problem, essential, netlist } = context;
  const blank = firstEstimates(context, ratesFor(context, 0));
  const relaxation = pricedRelaxation(context, blank.rates, directDelays(problem, essential, layout.blocks));
  const netWeights = blank.netWeights.slice();
  netlist.netOfWire.forEach((net, wire) => (netWeights[net] += problem.wireDelay * relaxation.price(wire)));
  return { ...blank, kind: "fitted", layout: { ...layout, shifters: new Map() }, netWeights, trace: [] };
}

export function withPicks(estimates: Estimates, picks: Picks): Estimates {
  return { ...estimates, supplies: { ...estimates.supplies, picks, isChosen: true } };
}

/** Measures the shifters' detours. Other connections get 0, or with `least` keep an estimate of at least that. */
export function withDetours({ problem }: Context, estimates: Estimates, layout: Layout, least?: number): Estimates {
  const { blocks, shifters } = servedLayout(problem, { layout, picks: estimates.supplies.picks });
  const detours = estimates.detours.map((expected, at) => {
    const shifter = shifters.get(at);
    if (shifter) return detourOf(problem.connections[at], blocks, shifter);
    return least === undefined ? 0 : Math.max(expected, least);
  });
  return { ...estimates, detours };
}

/** The shifters that the supplies need, and what a unit of detour costs each, in wire and in power. */
export function shifterDemand({ problem, essential, netlist }: Context, estimates: Estimates): Demand {
  const { rates, netWeights, supplies } = estimates;
  const weights = new Float64Array(problem.connections.length).fill(rates.detour);
  essential.wires.forEach(({ connections }, wire) => {
    const net = netlist.netOfWire[wire];
    const price = Math.max(0, netWeights[net] - rates.wire * netlist.nets[net].count);
    for (const connection of connections) weights[connection] += price;
  });
  // A shared shifter is placed for the connection on which time costs most, with the weight of them all.
  const wanted = shifterGroups(problem, levelsOf(problem, supplies.picks)).map((group) => {
    const dearest = leastBy(group, (at) => -weights[at]) ?? group[0];
    weights[dearest] = sum(group.map((at) => weights[at]));
    return dearest;
  });
  return { wanted, weights };
}
