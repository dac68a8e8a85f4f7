/** The cells of a placed chip as reports show them: each with its rectangle, its supply and what the placer did to it. */
import { areaOf, centreOf, contains, type Rect, type Size } from "../../base/geometry.js";
import { sum } from "../../base/numbers.js";
import { ORIENTATIONS } from "../../model/floorplan.js";
import { anyCell, type Gates } from "../../model/gates.js";
import type { ChipCell, ChipNetlist, ChipPlacement } from "../../model/placed-chip.js";
import type { CellRole } from "../page-data.js";

/** A legal placement with what it was made from. The outcome of a successful `placeChip` is one. */
export interface ChipSubject {
  readonly netlist: ChipNetlist;
  readonly placement: ChipPlacement;
  /** If the chip has one supply although several were tried: the least power that they reached in time, if any. */
  readonly rejected?: { readonly power?: number };
}

export interface ShownRow extends Rect {
  readonly supply: number;
  /** An index into the placement's domains. There is none in the core. */
  readonly domain?: number;
}

/** A macro is in no domain, wherever it lies. */
export interface ShownCell extends ShownRow {
  readonly name: string;
  readonly master: string;
  readonly role: CellRole;
  /** Its master in the given netlist, if that was another. */
  readonly formerMaster?: string;
}

export function gatesOf({ netlist: { design } }: ChipSubject): Gates {
  if (!design.gates) throw new RangeError("A placed chip is made of gates.");
  return design.gates;
}

/** In the order of the placement. */
export function shownCells(subject: ChipSubject): ShownCell[] {
  const { placement } = subject;
  const gates = gatesOf(subject);
  const masters = new Map(subject.netlist.design.originals?.masters.map((master) => [master.name, master]));
  const given = new Map(gates.instances.map((name, at) => [name, anyCell(gates, gates.typeOf[at]).name]));
  const shifters = new Set(gates.shifters.flat().map((cell) => cell?.name));

  function roleOf({ name, master, supply }: ChipCell): CellRole {
    if (supply !== undefined) return "macro";
    if (given.has(name)) return "cell";
    return shifters.has(master) ? "shifter" : "buffer";
  }

  return placement.cells.map((cell) => {
    const { name, master, x, y, orientation } = cell;
    const size = masters.get(master);
    if (!size) throw new RangeError(`The master ${master} has no size.`);
    const isOnItsSide = ORIENTATIONS.indexOf(orientation) % 2 === 1;
    const [width, height] = isOnItsSide ? [size.height, size.width] : [size.width, size.height];
    const rect = { x, y, width, height };
    return {
      ...(cell.supply === undefined ? withSupply(rect, placement) : { ...rect, supply: cell.supply }),
      name,
      master,
      role: roleOf(cell),
      formerMaster: given.get(name) === master ? undefined : given.get(name),
    };
  });
}

/** What the placer did to the netlist, besides adding cells. */
export function changesTo(subject: ChipSubject, cells: readonly ShownCell[]): { removed: number; resized: number } {
  const kept = cells.filter(({ role }) => role === "cell" || role === "macro");
  return {
    removed: gatesOf(subject).instances.length - kept.length,
    resized: kept.filter(({ formerMaster }) => formerMaster !== undefined).length,
  };
}

/** From the highest down: those that a row or a macro has. */
export function suppliesInUse({ coreSupply, domains, cells }: ChipPlacement): number[] {
  const supplies = [coreSupply, ...[...domains, ...cells].flatMap(({ supply }) => supply ?? [])];
  return [...new Set(supplies)].sort((a, b) => b - a);
}

export function siteOf({ netlist }: ChipSubject): Size {
  const site = netlist.design.originals?.site;
  if (!site) throw new RangeError("A placed chip has a site.");
  return site;
}

export function shownRows(subject: ChipSubject): ShownRow[] {
  const { placement } = subject;
  const { width, height } = siteOf(subject);
  return placement.rows.map(({ x, y, sites }) => withSupply({ x, y, width: sites * width, height }, placement));
}

/** For a row or a cell in one. It lies wholly inside a domain or outside all, so its centre decides. */
function withSupply(rect: Rect, { domains, coreSupply }: ChipPlacement): ShownRow {
  const centre = { ...centreOf(rect), width: 0, height: 0 };
  const domain = domains.findIndex((area) => contains(area, centre));
  return domain < 0 ? { ...rect, supply: coreSupply } : { ...rect, supply: domains[domain].supply, domain };
}

/** The share of the rows that cells take. */
export function utilisationOf(subject: ChipSubject): number {
  return subject.placement.metrics.cellArea / (sum(shownRows(subject).map(areaOf)) || 1);
}
