/** One cost for everything: what area, wire and time count as in power. */
import { clamp, sum } from "../base/numbers.js";
import { powerFrom } from "../model/gates.js";
import type { CellModel } from "./cell-models.js";
import type { Draft } from "./draft.js";
import { SiteGrid } from "./site-grid.js";
import { LIMIT_PRICES, PLACING, WORTH } from "./tuning.js";

/** The power that other things count as. */
export interface Rates {
  /** A µm² of cells, and a µm of wire. */
  readonly area: number;
  readonly wire: number;
  /** Passing the aim for a slew or a load by a whole limit. */
  readonly fine: number;
  /** A pJ in each cycle. */
  readonly energy: number;
  /** A ps of the period, if one supply could be turned down for it. */
  readonly speed: number;
  /** In µm²: the area of the cells without buffers, and the growth at which the rate for area has doubled. */
  readonly firstArea: number;
  readonly tolerableGrowth: number;
}

export function ratesFor(draft: Draft): Rates {
  const { cycleTime, gates, floorFor, site, utilisation } = draft.setting.task;
  const energy = powerFrom(1, 0, cycleTime);
  const cells = draft.movable();
  const ofCells = sum(cells.map((instance) => cellPower(draft, instance, draft.modelOf(instance), energy)));
  const ofLoads = sum(draft.nets.map(({ net }) => draft.togglesOn(net) * draft.delays.load[2 * net]));
  const power = ofCells + (energy * ofLoads * gates.supplies[0] ** 2) / 2 || 1;
  const area = sum(cells.map((instance) => draft.areaOf(instance))) || 1;
  // A free die grows with the cells, and a given one does not.
  const roomiest = new SiteGrid(floorFor((2 * area) / utilisation), site);
  const spare = PLACING.mostDensity * roomiest.freeArea(roomiest.whole) - area;
  return {
    area: (WORTH.area * power) / area,
    wire: (WORTH.wire * power) / Math.max(draft.wirelength(), Math.sqrt(area * cells.length)),
    fine: (LIMIT_PRICES.fine * WORTH.area * power) / (cells.length || 1),
    energy,
    speed: (WORTH.speed * power) / cycleTime,
    firstArea: area,
    tolerableGrowth: clamp(WORTH.shareOfSpare * spare, WORTH.leastGrowth * area, WORTH.usualGrowth * area),
  };
}

/** The internal power and the leakage that an instance would have as this cell. */
export function cellPower(
  draft: Draft,
  instance: number,
  { energies, leakage }: CellModel,
  energyRate: number,
): number {
  const { firstPin, netOf } = draft.graph.circuit;
  let energy = 0;
  for (let pin = 0; pin < energies.length; pin++)
    energy += energies[pin] * draft.togglesOn(netOf[firstPin[instance] + pin]);
  return leakage + energyRate * energy;
}

/** By how much the cells have grown, in tolerable growths. The shifters that the timer has put in count too. */
function growthOf(draft: Draft, { firstArea, tolerableGrowth }: Rates): number {
  let area = sum(draft.movable().map((instance) => draft.areaOf(instance)));
  if (new Set(draft.delays.cornerOf).size > 1)
    for (const { net } of draft.nets) draft.delays.forEachShifter(net, (shifter) => (area += shifter.area));
  return Math.max(0, area - firstArea) / tolerableGrowth;
}

/** Area gets dearer the more the cells have grown. Shifters could otherwise buy the last per cent of power with half a die. */
export function withAreaOf(draft: Draft, rates: Rates): Rates {
  return { ...rates, area: rates.area * (1 + growthOf(draft, rates) ** 2) };
}

/** What those dearer rates come to, beyond the first. */
export function growthSurcharge(draft: Draft, rates: Rates): number {
  const growth = growthOf(draft, rates);
  return (rates.area * rates.tolerableGrowth * growth * growth * growth) / 3;
}
