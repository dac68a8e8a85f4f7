/**
 * Half-perimeter wirelength made differentiable: each maximum becomes gamma * log(sum(exp(x / gamma))).
 *
 * Invariant: as gamma falls to 0 this tends to the true length. Pins count as lying at their block's centre.
 *
 * Cost: two exponentials for each block and axis, and a few multiplications for each pin.
 *
 * Source: the log-sum-exp model of Naylor, Donelly and Sha (US patent 6,301,693).
 */
import { AXES, endOf, type Size } from "../../base/geometry.js";
import { clamp } from "../../base/numbers.js";
import { type Netlist, padBoxOn } from "../../model/netlist.js";

/** exp overflows a little above 700; a smaller gamma than this allows would make no difference. */
const LARGEST_EXPONENT = 300;

export class SmoothWires {
  /** By block: the total weight of its nets. */
  readonly degree: Float64Array;

  private readonly firstPin: Int32Array;
  private readonly pinBlock: Int32Array;
  private readonly weight: Float64Array;
  /** By axis, then net: the edges of its pads' box, or NaN. */
  private readonly padLow: Float64Array[];
  private readonly padHigh: Float64Array[];
  private readonly rising: Float64Array;
  private readonly falling: Float64Array;

  constructor(
    netlist: Netlist,
    blockCount: number,
    private readonly die: Size,
  ) {
    const nets = netlist.nets.filter((net) => net.count > 0);
    const members = nets.map((net) => [...new Set(net.pins.map((pin) => pin.index))]);
    const boxes = nets.map((net) => padBoxOn(netlist, net, die));
    this.pinBlock = Int32Array.from(members.flat());
    this.firstPin = new Int32Array(nets.length + 1);
    this.weight = Float64Array.from(nets, (net) => net.count);
    this.degree = new Float64Array(blockCount);
    members.forEach((blocks, net) => {
      this.firstPin[net + 1] = this.firstPin[net] + blocks.length;
      for (const block of blocks) this.degree[block] += this.weight[net];
    });
    this.padLow = AXES.map((axis) =>
      Float64Array.from(boxes, (box) => (box ? clamp(box[axis.start], 0, die[axis.extent]) : NaN)),
    );
    this.padHigh = AXES.map((axis) =>
      Float64Array.from(boxes, (box) => (box ? clamp(endOf(box, axis), 0, die[axis.extent]) : NaN)),
    );
    this.rising = new Float64Array(blockCount);
    this.falling = new Float64Array(blockCount);
  }

  /** Takes block centres (x0, y0, x1, ...) and writes the gradient in the same order. */
  gradient(centres: Float64Array, gamma: number, gradient: Float64Array): void {
    const sharpness = Math.min(1 / gamma, LARGEST_EXPONENT / Math.max(this.die.width, this.die.height));
    gradient.fill(0);
    this.addAlong(0, centres, sharpness, gradient);
    this.addAlong(1, centres, sharpness, gradient);
  }

  /** The true weighted length. */
  length(centres: Float64Array): number {
    let total = 0;
    for (let axis = 0; axis < 2; axis++) {
      for (let net = 0; net < this.weight.length; net++) {
        const hasPads = !Number.isNaN(this.padLow[axis][net]);
        let low = hasPads ? this.padLow[axis][net] : Infinity;
        let high = hasPads ? this.padHigh[axis][net] : -Infinity;
        for (let pin = this.firstPin[net]; pin < this.firstPin[net + 1]; pin++) {
          low = Math.min(low, centres[2 * this.pinBlock[pin] + axis]);
          high = Math.max(high, centres[2 * this.pinBlock[pin] + axis]);
        }
        total += this.weight[net] * (high - low);
      }
    }
    return total;
  }

  private addAlong(axis: number, centres: Float64Array, sharpness: number, gradient: Float64Array): void {
    const { firstPin, pinBlock, weight, rising, falling } = this;
    const padLow = this.padLow[axis];
    const padHigh = this.padHigh[axis];
    for (let block = 0; block < rising.length; block++) {
      rising[block] = Math.exp(sharpness * centres[2 * block + axis]);
      falling[block] = 1 / rising[block];
    }
    for (let net = 0; net < weight.length; net++) {
      const hasPads = !Number.isNaN(padLow[net]);
      let risingSum = hasPads ? Math.exp(sharpness * padHigh[net]) : 0;
      let fallingSum = hasPads ? Math.exp(-sharpness * padLow[net]) : 0;
      for (let pin = firstPin[net]; pin < firstPin[net + 1]; pin++) {
        risingSum += rising[pinBlock[pin]];
        fallingSum += falling[pinBlock[pin]];
      }
      const up = weight[net] / risingSum;
      const down = weight[net] / fallingSum;
      for (let pin = firstPin[net]; pin < firstPin[net + 1]; pin++) {
        const block = pinBlock[pin];
        gradient[2 * block + axis] += up * rising[block] - down * falling[block];
      }
    }
  }
}
