/** From the analysis of a placed chip to the data of its page and its picture. */
import type { Rect } from "../../base/geometry.js";
import { groupedBy } from "../../base/grouping.js";
import { printable } from "../../base/names.js";
import { roundTo, sum } from "../../base/numbers.js";
import { uncheckedIn } from "../../model/unchecked.js";
import type { Box, PageCell, PageCellKind, PageChip } from "../page-data.js";
import { uncheckedSections } from "../verdict.js";
import { withoutRoundingError } from "../wording.js";
import type { ChipAnalysis } from "./analysis.js";
import { gatesOf, type ShownRow, shownRows, siteOf, suppliesInUse } from "./cells.js";
import * as tables from "./tables.js";

const MICROWATTS_PER_MILLIWATT = 1000;
const POWER_DIGITS = 4;

/** To a nanometre. More digits would only make the file larger. */
const short = (length: number): number => Math.round(length * 1000) / 1000;
const boxOf = ({ x, y, width, height }: Rect): Box => [short(x), short(y), short(width), short(height)];

export function pageChip(analysis: ChipAnalysis): PageChip {
  const { netlist, placement, cells } = analysis;
  const { supplies } = gatesOf(analysis);
  const inUse = suppliesInUse(placement);
  return {
    die: placement.die,
    rowHeight: siteOf(analysis).height,
    supplies: supplies.map((supply) => {
      const own = cells.filter((cell) => cell.supply === supply);
      return { supply, isInUse: inUse.includes(supply), count: own.length, power: sum(own.map(({ power }) => power)) };
    }),
    rowAreas: stacked(shownRows(analysis)).map((area) => [...boxOf(area), supplies.indexOf(area.supply)]),
    domains: placement.domains.map((domain) => ({
      name: printable(domain.name),
      box: boxOf(domain),
      level: supplies.indexOf(domain.supply),
    })),
    fences: (placement.fences ?? []).map((fence) => ({ name: printable(fence.block), box: boxOf(fence) })),
    pins: placement.pins.map(({ x, y, name }) => [short(x), short(y), printable(name)]),
    ...packedCells(analysis),
    nets: analysis.nets,
    criticalPath: { ends: analysis.pathEnds, table: tables.chipPathSection(analysis) },
    figures: tables.chipFigureRows(analysis),
    cards: [...uncheckedSections(uncheckedIn(netlist.design, placement)), tables.savingSection(analysis)],
    wideCards: [
      ...tables.baselineSections(analysis),
      tables.supplySection(analysis),
      ...tables.domainSections(analysis),
      ...tables.powerSections(analysis),
      tables.assumptionSection(analysis),
    ],
  };
}

/** What many cells share is listed once: their kinds, and the paths of their modules. */
function packedCells(analysis: ChipAnalysis): Pick<PageChip, "modules" | "kinds" | "cells"> {
  const { supplies } = gatesOf(analysis);
  const modules = new Map([["", 0]]);
  const kindIndices = new Map<string, number>();
  const kinds: PageCellKind[] = [];
  function moduleIndex(path: string): number {
    if (!modules.has(path)) {
      // A module that holds only other modules can be searched for too.
      moduleIndex(path.slice(0, Math.max(0, path.lastIndexOf("/"))));
      modules.set(path, modules.size);
    }
    return modules.get(path) as number;
  }

  const cells = analysis.cells.map((cell): PageCell => {
    const { name, master, role, formerMaster, width, height, slack } = cell;
    const kind = {
      master: printable(master),
      role,
      formerMaster: formerMaster && printable(formerMaster),
      width,
      height,
    };
    const key = JSON.stringify(kind);
    if (!kindIndices.has(key)) kindIndices.set(key, kinds.push(kind) - 1);
    const module = name.startsWith(`${cell.module}/`) ? cell.module : "";
    return [
      short(cell.x),
      short(cell.y),
      kindIndices.get(key) as number,
      supplies.indexOf(cell.supply),
      slack < Infinity ? Math.round(withoutRoundingError(slack, analysis.placement.cycleTime)) : null,
      roundTo(MICROWATTS_PER_MILLIWATT * cell.power, POWER_DIGITS),
      moduleIndex(module),
      printable(module === "" ? name : name.slice(module.length + 1)),
    ];
  });
  return { modules: [...modules.keys()].map(printable), kinds, cells };
}

/** Joins the rows of one supply and one extent that lie on top of each other. */
function stacked(rows: readonly ShownRow[]): ShownRow[] {
  return groupedBy(rows, ({ x, width, supply }) => `${short(x)} ${short(width)} ${supply}`).flatMap((column) => {
    const areas: ShownRow[] = [];
    for (const row of column.sort((a, b) => a.y - b.y)) {
      const below = areas.at(-1);
      if (below && short(below.y + below.height - row.y) === 0)
        areas[areas.length - 1] = { ...below, height: row.y + row.height - below.y };
      else areas.push(row);
    }
    return areas;
  });
}
