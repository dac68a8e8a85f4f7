/** The cells of a placed chip as reports show them: each with its rectangle, its supply and what the placer did to it. */
import { areaOf, centreOf, contains, type Rect } from "../../base/geometry.js";
import { sum } from "../../base/numbers.js";
import { ORIENTATIONS } from "../../model/floorplan.js";
import { anyCell, type Gates } from "../../model/gates.js";
import type { ChipCell, ChipNetlist, ChipPlacement } from "../../model/placed-chip.js";

/** A legal placement with what it was made from. The outcome of a successful `placeChip` is one. */
export interface ChipSubject {
  readonly netlist: ChipNetlist;
  readonly placement: ChipPlacement;
  /** If the chip has one supply although several were tried: the least power that they reached in time, if any. */
  readonly rejected?: { readonly power?: number };
}

/** A shifter or a buffer is one that the placer added. Those of the netlist are plain cells. */
export type CellRole = "cell" | "macro" | "shifter" | "buffer";

export interface ShownCell extends Rect {
  readonly name: string;
  readonly master: string;
  readonly role: CellRole;
  readonly supply: number;
  /** An index into the placement's domains. A macro, and a cell of the core, has none. */
  readonly domain?: number;
  /** Its master in the given netlist, if that was another. */
  readonly formerMaster?: string;
}

export function gatesOf({ netlist: { design } }: ChipSubject): Gates {
  if (!design.gates) throw new RangeError("A placed chip is made of gates.");
  return design.gates;
}

/** In the order of the placement. */
export function shownCells(subject: ChipSubject): ShownCell[] {
  const { cells, domains, coreSupply } = subject.placement;
  const gates = gatesOf(subject);
  const masters = new Map(subject.netlist.design.originals?.masters.map((master) => [master.name, master]));
  const given = new Map(gates.instances.map((name, at) => [name, anyCell(gates, gates.typeOf[at]).name]));
  const shifters = new Set(gates.shifters.flat().map((cell) => cell?.name));

  function roleOf({ name, master, supply }: ChipCell): CellRole {
    if (supply !== undefined) return "macro";
    if (given.has(name)) return "cell";
    return shifters.has(master) ? "shifter" : "buffer";
  }

  return cells.map((cell) => {
    const { name, master, x, y, orientation } = cell;
    const size = masters.get(master);
    if (!size) throw new RangeError(`The master ${master} has no size.`);
    const isOnItsSide = ORIENTATIONS.indexOf(orientation) % 2 === 1;
    const [width, height] = isOnItsSide ? [size.height, size.width] : [size.width, size.height];
    const centre = { ...centreOf({ x, y, width, height }), width: 0, height: 0 };
    const domain = cell.supply === undefined ? domains.findIndex((rect) => contains(rect, centre)) : -1;
    return {
      name,
      master,
      x,
      y,
      width,
      height,
      role: roleOf(cell),
      supply: cell.supply ?? domains[domain]?.supply ?? coreSupply,
      domain: domain < 0 ? undefined : domain,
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

export function rowRects({ netlist, placement }: ChipSubject): Rect[] {
  const site = netlist.design.originals?.site;
  if (!site) throw new RangeError("A placed chip has a site.");
  return placement.rows.map(({ x, y, sites }) => ({ x, y, width: sites * site.width, height: site.height }));
}

/** The share of the rows that cells take. */
export function utilisationOf(subject: ChipSubject): number {
  return subject.placement.metrics.cellArea / (sum(rowRects(subject).map(areaOf)) || 1);
}
