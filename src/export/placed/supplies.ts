/** The domains of a placed chip, the cells in each, and the rails at their supply pins. */
import { centreOf, contains, type Rect, type Size } from "../../base/geometry.js";
import type { ChipPlacement } from "../../model/placed-chip.js";
import { addRailPorts, connectSupplyPins, railOf } from "../build/rails.js";
import { type Chip, connect, driverOf, type Instance, type Repeater } from "../chip.js";
import { Namespace, voltsInName } from "../names.js";
import { type PowerDomain, TOP_DOMAIN } from "../power-domains.js";
import { type HandOff, isMacro } from "./hand-off.js";

function holdsCentre(region: Rect, rect: Rect): boolean {
  const { x, y } = centreOf(rect);
  return contains(region, { x, y, width: 0, height: 0 });
}

/** They have no members yet. */
export function domainsOf(
  chip: Chip,
  { coreSupply, domains, rows, cells }: ChipPlacement,
  site: Size,
): Pick<HandOff, "core" | "fenced" | "macroDomains"> {
  const names = new Namespace();
  names.add(TOP_DOMAIN);
  const domain = (name: string, supply: number): PowerDomain => ({
    name: names.add(name.replace(/\W/g, "_")).base,
    supply,
    rail: railOf(chip, supply),
    members: [],
  });
  const rects = rows.map(({ x, y, sites }) => ({ x, y, width: sites * site.width, height: site.height }));
  const fenced = domains.map(({ name, supply, x, y, width, height }) => {
    const region = { x, y, width, height };
    return { ...domain(name, supply), region, rows: rects.filter((row) => holdsCentre(region, row)) };
  });
  const coreRows = rects.filter((row) => !fenced.some(({ region }) => holdsCentre(region, row)));
  const macroSupplies = new Set(cells.flatMap(({ supply }) => supply ?? []));
  return {
    fenced,
    core: { ...domain("PD_CORE", coreSupply), rows: coreRows },
    macroDomains: [...macroSupplies].map((supply) => domain(`PD_MACROS_${voltsInName(supply)}`, supply)),
  };
}

/** The domain whose area a rectangle's centre lies in. */
export function domainAt({ fenced, core }: HandOff, rect: Rect): HandOff["core"] {
  return fenced.find(({ region }) => holdsCentre(region, rect)) ?? core;
}

/** Fills the domains, sorts the added cells into buffers and shifters, and connects all supply pins. */
export function connectSupplies(handOff: HandOff, added: readonly Repeater[]): void {
  const { chip, gates, core, macroDomains } = handOff;
  const domainOf = (instance: Instance): PowerDomain => {
    const around = domainAt(handOff, instance.place as Rect);
    const { supply = around.supply } = instance;
    return [around, ...macroDomains].find((domain) => domain.supply === supply) as PowerDomain;
  };
  chip.dropInstances(chip.removed);
  for (const instance of [...chip.instances, ...added]) if (instance.place) instance.supply = domainOf(instance).supply;

  const shifterNames = new Set(gates.shifters.flat().map((cell) => cell?.name));
  for (const repeater of added) {
    const to = repeater.supply as number;
    const from = supplyBefore(repeater);
    if (shifterNames.has(repeater.master.name.base))
      chip.shifters.push(Object.assign(repeater, { from, to, inputRail: railOf(chip, from) }));
    else {
      chip.buffers.push(repeater);
      chip.instances.push(repeater);
    }
  }

  railOf(chip, 0);
  for (const instance of [...chip.instances, ...chip.shifters].filter(({ place }) => place)) {
    const domain = domainOf(instance);
    domain.members.push(instance);
    connectSupplyPins(chip, instance, domain.rail, core.rail);
    for (const pin of isMacro(instance) ? [] : instance.master.pins.values())
      if (pin.use === "low") connect(instance, pin, railOf(chip, supplyBefore(instance)));
  }
  addRailPorts(chip);
}

/** The lowest among a cell's own supply and those of its drivers. A port has none. */
function supplyBefore({ nets, supply = 0 }: Instance): number {
  const inputs = [...nets].filter(([{ direction }]) => direction === "input");
  return Math.min(supply, ...inputs.map(([, wire]) => driverOf(wire)?.[0].supply ?? supply));
}
