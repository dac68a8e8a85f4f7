/** The power domains of a chip: its rectangular ones or else one for each supply in use, and those that can be switched off. */
import { centreOf, type Rect } from "../base/geometry.js";
import { leastBy } from "../base/numbers.js";
import type { SwitchableDomain } from "../model/constraints.js";
import { lowRailOf, railOf, switchableOf } from "./build/rails.js";
import type { Instance, Wire } from "./chip.js";
import { Namespace, voltsInName } from "./names.js";
import type { PlannedChip } from "./planned-chip.js";

/** It holds the ports, the cells that were not planned, and the shifters that lie in no other domain. */
export const TOP_DOMAIN = "PD_TOP";

export interface PowerDomain {
  readonly name: string;
  readonly supply: number;
  readonly rail: Wire;
  readonly region?: Rect;
  readonly switchable?: SwitchableDomain;
  /** Its blocks or their cells, and the shifters that lie in its region. */
  readonly members: Instance[];
  /** The second supplies of its blocks that are built with rows on two. */
  readonly lowSupplies?: readonly number[];
}

export function powerDomainsOf(chip: PlannedChip): PowerDomain[] {
  const { floorplan, blocks, spec } = chip.analysis;
  const names = new Namespace();
  names.add(TOP_DOMAIN);
  const domain = (name: string, supply: number, more: Partial<PowerDomain> = {}): PowerDomain => ({
    name: names.add(name).base,
    supply,
    members: [],
    rail: railOf(chip, more.switchable?.name ?? supply),
    ...more,
  });
  const plain = floorplan.domains
    ? floorplan.domains.flatMap((region, at) =>
        chip.rails.has(region.supply)
          ? domain(`PD${at + 1}_${voltsInName(region.supply)}`, region.supply, { region })
          : [],
      )
    : floorplan.supplies
        .filter((supply) => chip.rails.has(supply))
        .map((supply) => domain(`PD_${voltsInName(supply)}`, supply));
  const supplyOf = (block: string): number => blocks.find(({ name }) => name === block)?.supply ?? 0;
  const switched = (spec.constraints?.switchable ?? []).map((switchable) =>
    domain(`PD_${switchable.name}`, supplyOf(switchable.blocks[0]), { switchable }),
  );
  // A fixed block may stick out of the die, and so out of its domain.
  const domainOf = blocks.map((block, at) => {
    const onSupply = plain.filter(({ supply }) => supply === block.supply);
    return (
      switched.find(({ switchable }) => switchable === switchableOf(chip, at)) ??
      leastBy(onSupply, ({ region }) => (region ? distanceFrom(region, block) : 0))
    );
  });
  for (const instance of chip.instances)
    if (instance.block !== undefined) domainOf[instance.block]?.members.push(instance);
  for (const shifter of chip.shifters)
    plain
      .find(({ region }) => region && shifter.place && distanceFrom(region, shifter.place) === 0)
      ?.members.push(shifter);
  return [...plain, ...switched]
    .filter(({ members }) => members.length > 0)
    .map((found) => ({
      ...found,
      lowSupplies: found.members.flatMap(({ block }) => (block === undefined ? [] : (lowRailOf(chip, block) ?? []))),
    }));
}

function distanceFrom({ x, y, width, height }: Rect, rect: Rect): number {
  const centre = centreOf(rect);
  return Math.max(0, x - centre.x, centre.x - x - width) + Math.max(0, y - centre.y, centre.y - y - height);
}
