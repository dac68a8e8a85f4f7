/** Checks the power domains. */
import type { Rect } from "../base/geometry.js";
import { quote } from "../base/names.js";
import type { Floorplan } from "../model/floorplan.js";
import { closePairs, holds, overlaps } from "./boxes.js";
import { describeShifter } from "./pieces.js";
import type { Violation } from "./violation.js";

export function* checkDomains(
  { domains, domainGap = 0, die, blocks, shifters }: Floorplan,
  tolerance: number,
): Generator<Violation> {
  if (!domains) return;
  const fault = (message: string): Violation => ({ kind: "domain", message });
  // A fixed block may stick out of the die, and no domain may.
  const withinDie = ({ x, y, width, height }: Rect): Rect => {
    const alongX = [x, x + width].map((at) => Math.min(die.width, Math.max(0, at)));
    const alongY = [y, y + height].map((at) => Math.min(die.height, Math.max(0, at)));
    return { x: alongX[0], y: alongY[0], width: alongX[1] - alongX[0], height: alongY[1] - alongY[0] };
  };
  for (const [at, domain] of domains.entries())
    if (!holds({ x: 0, y: 0, ...die }, domain, tolerance)) yield fault(`domain ${at} is not inside the die`);
  for (const { a, b, sharedX, sharedY } of closePairs(domains, domainGap)) {
    if (Math.min(sharedX, sharedY) > tolerance - domainGap)
      yield fault(`domains ${a} and ${b} ${domainGap > 0 ? `are closer than ${domainGap}` : "overlap"}`);
  }
  for (const block of blocks) {
    if (!domains.some((domain) => domain.supply === block.supply && holds(domain, withinDie(block), tolerance)))
      yield fault(`${quote(block.name)} is in no domain of its supply`);
  }
  const supplyOf = new Map(blocks.map(({ name, supply }) => [name, supply]));
  for (const shifter of shifters) {
    const supplies = [supplyOf.get(shifter.driver), supplyOf.get(shifter.sink)];
    if (domains.some((domain) => !supplies.includes(domain.supply) && overlaps(domain, shifter, tolerance))) {
      yield fault(`${describeShifter(shifter)} lies in a domain of a third supply`);
    }
  }
}
