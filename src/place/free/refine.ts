/**
 * Refinement: anneals the wires of a legal placement, with its instances at free positions.
 *
 * Problem: in a roomy die, or among obstacles, the best place for a block is seldom in the corner that a tree packs it
 * into. Here it may go wherever there is room: along its edge, around a macro, or out to its pads.
 *
 * Invariant: the placement is always legal. A move aims a block, or two that trade places, at a point, and takes the
 * nearest free place that a line search finds from there. If there is none, it is dropped.
 *
 * Cost: for each move, the pins on the nets of its blocks, and a list of obstructions if those do not rule it out.
 */
import { allowedRise } from "../../base/annealing.js";
import { centreOf, distance, type Point, rectOf } from "../../base/geometry.js";
import { geometric, indices, leastBy, sum } from "../../base/numbers.js";
import { oneOf, type Random, randomBelow } from "../../base/random.js";
import { pinPosition } from "../../model/layout.js";
import type { Netlist } from "../../model/netlist.js";
import { type FreePlacement, type Place, placeAt } from "./placement.js";
import type { Footprint } from "./instances.js";
import { PricedNets } from "./priced-nets.js";
import { REFINEMENT } from "./tuning.js";

export class Refinement {
  private readonly wires: PricedNets;
  private readonly movable: number[];

  /** `weights` is by net. */
  constructor(
    private readonly placement: FreePlacement,
    netlist: Netlist,
    weights: ArrayLike<number>,
    private readonly random: Random,
  ) {
    this.wires = new PricedNets(placement.places, netlist, weights, placement.die);
    this.movable = [...placement.instances.keys()].filter((instance) => !placement.instances[instance].isFixed);
  }

  cost(): number {
    return this.wires.cost();
  }

  /** The pins that one move looks at, on average. */
  pinsPerMove(): number {
    return sum(this.wires.nets.map(({ pins }) => pins.length ** 2)) / this.placement.instances.length;
  }

  /** A move is legalised only if its first estimate exceeds the allowed rise by at most `margin`. */
  anneal(moves: number, temperature: number, margin: number): void {
    const { random, movable } = this;
    for (let move = 0; move < moves; move++) {
      const instance = oneOf(movable, random);
      const allowance = allowedRise(temperature, random);
      const aims = random() < REFINEMENT.swapShare ? this.aimSwap(instance) : this.aimShift(instance);
      if (aims.size > 0) this.attempt(aims, allowance, margin);
    }
  }

  /** Near where the instance is, or beside something that it is wired to. */
  private aimShift(instance: number): Map<number, Place> {
    const { random, placement } = this;
    const from = placement.places[instance];
    const footprint = this.nextFootprint(instance);
    const reach = placement.length * geometric(REFINEMENT.leastReach, REFINEMENT.mostReach, random());
    const { x, y } = random() < REFINEMENT.jumpShare ? this.pointOnNetOf(instance) : centreOf(from);
    const centre = { x: x + reach * (2 * random() - 1), y: y + reach * (2 * random() - 1) };
    return new Map([[instance, centredAt(footprint, centre, from.domain)]]);
  }

  private aimSwap(instance: number): Map<number, Place> {
    const { random, placement, movable } = this;
    const { places } = placement;
    const candidates = indices(REFINEMENT.swapCandidates).map(() => oneOf(movable, random));
    const others = candidates.filter((each) => each !== instance);
    const other = leastBy(others, (each) => distance(places[each], places[instance]));
    if (other === undefined || places[other].domain !== places[instance].domain) return new Map();
    const aim = (mover: number, to: Place): Place => centredAt(this.nextFootprint(mover), centreOf(to), to.domain);
    const aims = new Map([[instance, aim(instance, places[other])]]);
    return aims.set(other, aim(other, places[instance]));
  }

  /** Mostly the present footprint, and now and then another orientation, edge or shape. */
  private nextFootprint(instance: number): Footprint {
    const present = this.placement.places[instance].footprint;
    if (this.random() >= REFINEMENT.footprintShare) return present;
    const { footprints, reshape } = this.placement.instances[instance];
    const footprint = oneOf(footprints, this.random);
    return reshape?.(footprint, present.width * geometric(1 / 2, 2, this.random())) ?? footprint;
  }

  private pointOnNetOf(instance: number): Point {
    const { random, placement } = this;
    if (this.wires.netsOf[instance].length === 0) return centreOf(placement.places[instance]);
    const { pins, pads } = oneOf(this.wires.netsOf[instance], random);
    const pin = oneOf(pins, random);
    return pin.index === instance && pads ? centreOf(rectOf(pads)) : pinPosition(placement.places, pin);
  }

  private attempt(aims: ReadonlyMap<number, Place>, allowance: number, margin: number): void {
    const { places } = this.placement;
    const movers = [...aims.keys()];
    const former = movers.map((instance) => places[instance]);
    for (const [instance, place] of aims) this.placement.put(instance, place);
    const isKept =
      this.wires.change(movers) <= allowance + margin &&
      movers.every((instance, at) => this.settle(instance, movers[at + 1] ?? instance)) &&
      this.wires.change(movers) <= allowance;
    if (isKept) this.wires.keep(movers);
    else movers.forEach((instance, at) => this.placement.put(instance, former[at]));
  }

  /** Moves the instance to a free place nearby, if there is one. The `ignored` instance has yet to settle. */
  private settle(instance: number, ignored: number): boolean {
    const { placement } = this;
    const { x, y, footprint, domain } = placement.places[instance];
    const reach = Math.max(placement.length, footprint.width, footprint.height);
    placement.obstruct(instance, footprint, domain, placement.windowAround(footprint, x, y, reach), ignored);
    placement.noFit.descend(x, y, randomBelow(this.random, 2));
    placement.put(instance, placeAt(footprint, placement.noFit.point[0], placement.noFit.point[1], domain));
    return placement.noFit.penalty === 0;
  }
}

function centredAt(footprint: Footprint, { x, y }: Point, domain: number): Place {
  return placeAt(footprint, x - footprint.width / 2, y - footprint.height / 2, domain);
}
