/** The cost of the wires of a placement whose blocks move a few at a time. */
import { type Bounds, boundsOf, type Size } from "../../base/geometry.js";
import { sum } from "../../base/numbers.js";
import type { Pin } from "../../model/design.js";
import { type OrientedRect, pinPosition } from "../../model/layout.js";
import { type Netlist, padBoxOn } from "../../model/netlist.js";

interface PricedNet {
  readonly pins: readonly Pin[];
  readonly pads: Bounds | undefined;
  readonly weight: number;
  /** Whether all its pins lie at the centres of their blocks: the usual case, and worth a short cut. */
  readonly isCentred: boolean;
  /** As of the last move that was kept, and as last measured. */
  cost: number;
  trialCost: number;
  /** The last measurement that counted it. */
  visit: number;
}

export class PricedNets {
  /** By block. */
  readonly netsOf: readonly PricedNet[][];
  readonly nets: readonly PricedNet[];
  private visit = 0;

  /** `weights` is by net. The caller goes on to change `blocks`, and says which ones it has moved. */
  constructor(
    private readonly blocks: readonly OrientedRect[],
    netlist: Netlist,
    weights: ArrayLike<number>,
    die: Size,
  ) {
    this.nets = netlist.nets
      .map((net, at) => {
        const { pins } = net;
        const pads = padBoxOn(netlist, net, die);
        const isCentred = pins.every(({ dx, dy }) => dx === 0 && dy === 0);
        return { pins, pads: pads && boundsOf(pads), weight: weights[at], isCentred, cost: 0, trialCost: 0, visit: 0 };
      })
      .filter(({ weight }) => weight > 0);
    this.netsOf = blocks.map(() => []);
    for (const net of this.nets) {
      net.cost = this.costOf(net);
      for (const block of new Set(net.pins.map(({ index }) => index))) this.netsOf[block].push(net);
    }
  }

  cost(): number {
    return sum(this.nets.map(({ cost }) => cost));
  }

  /** How much the cost has risen since the last move that was kept, if only these blocks have moved. */
  change(movers: readonly number[]): number {
    const visit = ++this.visit;
    let change = 0;
    for (const block of movers) {
      for (const net of this.netsOf[block]) {
        if (net.visit === visit) continue;
        net.visit = visit;
        net.trialCost = this.costOf(net);
        change = change + net.trialCost - net.cost;
      }
    }
    return change;
  }

  /** Keeps the move that `change` measured last. */
  keep(movers: readonly number[]): void {
    for (const block of movers) for (const net of this.netsOf[block]) net.cost = net.trialCost;
  }

  private costOf({ pins, pads, weight, isCentred }: PricedNet): number {
    const { blocks } = this;
    if (isCentred && pins.length === 2 && !pads) {
      const a = blocks[pins[0].index];
      const b = blocks[pins[1].index];
      return weight * (Math.abs(a.x - b.x + (a.width - b.width) / 2) + Math.abs(a.y - b.y + (a.height - b.height) / 2));
    }
    let minX = pads ? pads.minX : Infinity;
    let minY = pads ? pads.minY : Infinity;
    let maxX = pads ? pads.maxX : -Infinity;
    let maxY = pads ? pads.maxY : -Infinity;
    for (const pin of pins) {
      const { x, y } = pinPosition(blocks, pin);
      minX = Math.min(minX, x);
      minY = Math.min(minY, y);
      maxX = Math.max(maxX, x);
      maxY = Math.max(maxY, y);
    }
    return weight * (maxX - minX + maxY - minY);
  }
}
