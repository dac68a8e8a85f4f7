/**
 * Refinement: anneals the wires of a legal board, with its pieces at free positions.
 *
 * Problem: in a roomy die, or among obstacles, the best place for a block is seldom in the corner that a tree packs it
 * into. Here it may go wherever there is room: along its edge, around a macro, or out to its pads.
 *
 * Invariant: the board is always legal. A move aims a block, or two that trade places, at a point, and takes the
 * nearest free place that a line search finds from there. If there is none, it is dropped.
 *
 * Cost: for each move, the pins on the nets of its blocks, and a list of obstructions if those do not rule it out.
 */
import { allowedRise } from "../../base/annealing.js";
import { type Bounds, boundsOf, centreOf, distance, type Point, rectOf } from "../../base/geometry.js";
import { clamp, geometric, indices, leastBy, sum } from "../../base/numbers.js";
import { oneOf, type Random, randomBelow } from "../../base/random.js";
import type { Pin } from "../../model/design.js";
import { pinPosition } from "../../model/layout.js";
import { type Netlist, padBoxOn } from "../../model/netlist.js";
import { type Board, type Place, placeAt } from "./board.js";
import type { Pose } from "./pieces.js";
import { REFINEMENT } from "./tuning.js";

interface PricedNet {
  readonly pins: readonly Pin[];
  readonly pads: Bounds | undefined;
  readonly weight: number;
  /** On the board as it is. */
  cost: number;
}

export class Refinement {
  /** By piece. */
  private readonly netsOf: PricedNet[][];
  private readonly nets: PricedNet[];
  private readonly movable: number[];

  /** `weights` is by net. */
  constructor(
    private readonly board: Board,
    netlist: Netlist,
    weights: ArrayLike<number>,
    private readonly random: Random,
  ) {
    this.nets = netlist.nets
      .map((net, at) => {
        const pads = padBoxOn(netlist, net, board.die);
        return { pins: net.pins, pads: pads && boundsOf(pads), weight: weights[at], cost: 0 };
      })
      .filter(({ weight }) => weight > 0);
    this.netsOf = board.pieces.map(() => []);
    for (const net of this.nets) {
      net.cost = this.costOf(net);
      for (const piece of new Set(net.pins.map(({ index }) => index))) this.netsOf[piece].push(net);
    }
    this.movable = [...board.pieces.keys()].filter((piece) => !board.pieces[piece].isFixed);
  }

  cost(): number {
    return sum(this.nets.map(({ cost }) => cost));
  }

  /** The pins that one move looks at, on average. */
  pinsPerMove(): number {
    return sum(this.nets.map(({ pins }) => pins.length ** 2)) / this.board.pieces.length;
  }

  /** `margin` is what settling into a free place may be hoped to save on a move's first estimate. */
  anneal(moves: number, temperature: number, margin: number): void {
    const { random, movable } = this;
    for (let move = 0; move < moves; move++) {
      const piece = oneOf(movable, random);
      const allowance = allowedRise(temperature, random);
      const aims = random() < REFINEMENT.swapShare ? this.aimSwap(piece) : this.aimShift(piece);
      if (aims.size > 0) this.attempt(aims, allowance, margin);
    }
  }

  /** Near where the piece is, or beside something that it is wired to. */
  private aimShift(piece: number): Map<number, Place> {
    const { random, board } = this;
    const from = board.places[piece];
    const pose = random() < REFINEMENT.poseShare ? this.anotherPose(piece) : from.pose;
    const reach = board.length * geometric(REFINEMENT.leastReach, REFINEMENT.mostReach, random());
    const { x, y } = random() < REFINEMENT.leapShare ? this.pointOnNetOf(piece) : centreOf(from);
    const centre = { x: x + reach * (2 * random() - 1), y: y + reach * (2 * random() - 1) };
    return new Map([[piece, centredAt(pose, centre, from.domain)]]);
  }

  private aimSwap(piece: number): Map<number, Place> {
    const { random, board, movable } = this;
    const { places } = board;
    const rivals = indices(REFINEMENT.rivals).map(() => oneOf(movable, random));
    const other = leastBy(
      rivals.filter((each) => each !== piece),
      (each) => distance(places[each], places[piece]),
    );
    if (other === undefined || places[other].domain !== places[piece].domain) return new Map();
    const aim = (mover: number, { x, y, width, height, domain }: Place): [number, Place] => {
      const pose = random() < REFINEMENT.poseShare ? this.anotherPose(mover) : places[mover].pose;
      return [mover, centredAt(pose, { x: x + width / 2, y: y + height / 2 }, domain)];
    };
    return new Map([aim(piece, places[other]), aim(other, places[piece])]);
  }

  private anotherPose(piece: number): Pose {
    const { poses, reshape } = this.board.pieces[piece];
    const pose = oneOf(poses, this.random);
    return reshape?.(pose, this.board.places[piece].width * geometric(1 / 2, 2, this.random())) ?? pose;
  }

  private pointOnNetOf(piece: number): Point {
    const { random, board } = this;
    if (this.netsOf[piece].length === 0) return centreOf(board.places[piece]);
    const { pins, pads } = oneOf(this.netsOf[piece], random);
    const pin = oneOf(pins, random);
    return pin.index === piece && pads ? centreOf(rectOf(pads)) : pinPosition(board.places, pin);
  }

  private attempt(aims: ReadonlyMap<number, Place>, allowance: number, margin: number): void {
    const { places } = this.board;
    const movers = [...aims.keys()];
    const former = movers.map((piece) => places[piece]);
    const nets =
      movers.length === 1 ? this.netsOf[movers[0]] : [...new Set(movers.flatMap((piece) => this.netsOf[piece]))];
    const change = (): number => nets.reduce((total, net) => total + this.costOf(net) - net.cost, 0);
    for (const [piece, place] of aims) this.board.put(piece, place);
    const isKept =
      change() <= allowance + margin &&
      movers.every((piece, at) => this.settle(piece, movers[at + 1] ?? piece)) &&
      change() <= allowance;
    if (isKept) for (const net of nets) net.cost = this.costOf(net);
    else movers.forEach((piece, at) => this.board.put(piece, former[at]));
  }

  /** Moves the piece to a free place nearby, if there is one. The `ignored` piece has yet to settle. */
  private settle(piece: number, ignored: number): boolean {
    const { board } = this;
    const { x, y, pose, domain } = board.places[piece];
    const reach = Math.max(board.length, pose.width, pose.height);
    board.obstruct(piece, pose, domain, board.windowAround(pose, x, y, reach), ignored);
    board.noFit.descend(x, y, randomBelow(this.random, 2));
    board.put(piece, placeAt(pose, board.noFit.point[0], board.noFit.point[1], domain));
    return board.noFit.penalty === 0;
  }

  private costOf({ pins, pads, weight }: PricedNet): number {
    let minX = pads ? pads.minX : Infinity;
    let minY = pads ? pads.minY : Infinity;
    let maxX = pads ? pads.maxX : -Infinity;
    let maxY = pads ? pads.maxY : -Infinity;
    for (const pin of pins) {
      const { x, y } = pinPosition(this.board.places, pin);
      minX = Math.min(minX, x);
      minY = Math.min(minY, y);
      maxX = Math.max(maxX, x);
      maxY = Math.max(maxY, y);
    }
    return weight * (maxX - minX + maxY - minY);
  }
}

function centredAt(pose: Pose, { x, y }: Point, domain: number): Place {
  const { minX, minY, maxX, maxY } = pose.range;
  return placeAt(pose, clamp(x - pose.width / 2, minX, maxX), clamp(y - pose.height / 2, minY, maxY), domain);
}
