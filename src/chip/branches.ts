/** The parts of a tree of buffers and shifters, each with what it costs at the present prices. */
import { areaOf, type Bounds, type Point } from "../base/geometry.js";
import { type CellModel, stageDelay } from "./cell-models.js";
import { excessOver, type Prices } from "./prices.js";

/** A way to drive some loads. The bounds are those of the pins that it puts on the net before it. */
export interface Branch extends Bounds {
  /** Of all that lies behind those pins. */
  readonly cost: number;
  /** Of those pins: their capacitance, the prices of delay and slew there, and the most slew that they allow. */
  readonly pinLoad: number;
  readonly delayPrice: number;
  readonly slewPrice: number;
  readonly slewLimit: number;
  /** The latest that the signal may come to them, so that no load loses more than its allowance. */
  readonly due: number;
  /** The lowest supply that may drive them. For an output of the chip, that is any. */
  readonly corner: number;
  readonly makeUp: MakeUp;
}

export type MakeUp =
  | { readonly kind: "pin" | "port"; readonly index: number }
  | { readonly kind: "fork"; readonly parts: readonly [Branch, Branch] }
  | { readonly kind: "repeater"; readonly model: CellModel; readonly at: Point; readonly behind: Branch };

export function fork(a: Branch, b: Branch): Branch {
  return {
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
    cost: a.cost + b.cost,
    pinLoad: a.pinLoad + b.pinLoad,
    delayPrice: a.delayPrice + b.delayPrice,
    slewPrice: a.slewPrice + b.slewPrice,
    slewLimit: Math.min(a.slewLimit, b.slewLimit),
    due: Math.min(a.due, b.due),
    corner: Math.min(a.corner, b.corner),
    makeUp: { kind: "fork", parts: [a, b] },
  };
}

/** The half perimeter of a net from this point to a branch. */
export function lengthFrom({ x, y }: Point, { minX, minY, maxX, maxY }: Bounds): number {
  return Math.max(maxX, x) - Math.min(minX, x) + Math.max(maxY, y) - Math.min(minY, y);
}

/** A buffer or a shifter on one signal. It is tried on many branches, so all that does not depend on them is worked out once. */
export class Repeater {
  private readonly ownCost: number;
  private readonly loadPrice: number;
  private readonly unloadedSlew: number;
  private readonly slewLimit: number;
  private readonly loadLimit: number;
  private readonly inputSlewLimit: number;
  private readonly inputLoad: number;
  private readonly wireCapacitance: number;

  /** `from` is the corner that drives it. */
  constructor(
    private readonly prices: Prices,
    net: number,
    private readonly model: CellModel,
    private readonly from = model.corner,
  ) {
    const { rates, draft } = prices;
    const { models, wireCapacitance } = draft.setting;
    const { cell, energies, leakage, worstSlew, type, corner } = model;
    const input = cell.pins[cell.arcs[0].from];
    const output = cell.pins[cell.arcs[0].to];
    const internal = rates.energy * draft.togglesOn(net) * (energies[0] + energies[1]);
    this.ownCost = leakage + internal + rates.area * areaOf(models.sizes[type]);
    this.loadPrice = prices.chargingPrice(net, corner);
    this.unloadedSlew = worstSlew.base + worstSlew.perSlew * models.typicalSlew[from];
    this.slewLimit = prices.limit("maxTransition", output);
    this.loadLimit = prices.limit("maxCapacitance", output);
    this.inputSlewLimit = prices.limit("maxTransition", input);
    this.inputLoad = Math.max(...input.capacitance);
    this.wireCapacitance = wireCapacitance;
  }

  /** At this point, before the one of these branches that is cheapest behind it. */
  before(options: readonly Branch[], at: Point): Branch {
    const { model } = this;
    let [behind] = options;
    let cost = Infinity;
    for (const option of options) {
      const own = this.costBefore(option, at);
      if (own >= cost) continue;
      behind = option;
      cost = own;
    }
    return {
      minX: at.x,
      minY: at.y,
      maxX: at.x,
      maxY: at.y,
      cost,
      pinLoad: this.inputLoad,
      delayPrice: behind.delayPrice,
      slewPrice: behind.delayPrice * model.delay.perSlew + behind.slewPrice * model.slew.perSlew,
      slewLimit: this.inputSlewLimit,
      due: behind.due - stageDelay(model, behind.pinLoad + this.wireCapacitance * lengthFrom(at, behind)),
      corner: this.from,
      makeUp: { kind: "repeater", model, at, behind },
    };
  }

  private costBefore(behind: Branch, at: Point): number {
    const { wire, fine } = this.prices.rates;
    const { delay, slew, worstSlew } = this.model;
    const length = lengthFrom(at, behind);
    const load = behind.pinLoad + this.wireCapacitance * length;
    const excess =
      excessOver(this.unloadedSlew + worstSlew.perLoad * load, Math.min(behind.slewLimit, this.slewLimit)) +
      excessOver(load, this.loadLimit);
    const ofTime =
      behind.delayPrice * (delay.base + delay.perLoad * load) + behind.slewPrice * (slew.base + slew.perLoad * load);
    return behind.cost + this.ownCost + this.loadPrice * load + ofTime + wire * length + fine * excess;
  }
}
