/** What the delay of an assignment costs at the relaxation's prices. */
import { groupByKey, type Grouping } from "../../base/grouping.js";
import { indices } from "../../base/numbers.js";
import type { TimePrices } from "../../timing/model.js";
import type { Assignment } from "./assignment.js";

export class TimeCosts {
  /** By block: its wires that have a price. They are few, as only those of the flow's spanning tree can. */
  private readonly pricedWires: Grouping;

  constructor(
    private readonly assignment: Assignment,
    private readonly prices: TimePrices,
  ) {
    const { driver, sink, blockCount } = assignment.timing;
    const priced = indices(prices.wires.length).filter((wire) => prices.wires[wire] !== 0);
    const ends = priced.flatMap((wire) => [driver[wire], sink[wire]]);
    const { first, items } = groupByKey(ends, blockCount);
    this.pricedWires = { first, items: items.map((end) => priced[end >> 1]) };
  }

  /** The price of the delay that this pick would add to the block and, through shifters, to its wires. */
  change(block: number, pick: number): number {
    const { assignment, prices, pricedWires } = this;
    if (prices.blocks[block] === 0) return 0;
    const { timer, levels } = assignment;
    const { driver, sink } = assignment.timing;
    const level = assignment.levelAt(block, pick);
    let change = prices.blocks[block] * (assignment.blockDelayAt(block, pick) - timer.blockDelay[block]);
    for (let slot = pricedWires.first[block]; slot < pricedWires.first[block + 1]; slot++) {
      const wire = pricedWires.items[slot];
      const delay =
        driver[wire] === block
          ? assignment.wireDelayAt(wire, level, levels[sink[wire]])
          : assignment.wireDelayAt(wire, levels[driver[wire]], level);
      change += prices.wires[wire] * (delay - timer.wireDelay[wire]);
    }
    return change;
  }
}
