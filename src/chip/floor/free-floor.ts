/** A die that is made to measure: its rows, and a margin around them for the pins. */
import type { Point, Size } from "../../base/geometry.js";
import { ceilToGrid, roundUp } from "../../base/rounding.js";
import type { Floor } from "../task.js";
import { pinSlotsOf } from "./pin-slots.js";
import { type Process, tidy } from "./process.js";

/** What a free die must have room for, besides the area of its cells. */
export interface FloorNeeds {
  readonly ports: number;
  /** That of the widest cell, and that of the tallest. */
  readonly largestCell: Size;
  readonly aspect: number;
}

/** The rows' area grows in steps of this ratio until the edge has a slot for each port. */
const GROWTH_FOR_PINS = 1.05;

/** About a row's height. It is whole sites, so that the cells' pins meet the tracks, which start at the die's corner. */
export function marginOf({ site }: Process): Point {
  return { x: tidy(roundUp(site.height, site.width)), y: site.height };
}

export function freeFloor(rowArea: number, process: Process, needs: FloorNeeds): Floor {
  const { site } = process;
  const { aspect, largestCell } = needs;
  for (let area = Math.max(rowArea, site.width * site.height); ; area *= GROWTH_FOR_PINS) {
    const rowCount = Math.max(
      Math.round(Math.sqrt(area / aspect) / site.height),
      ceilToGrid(largestCell.height / site.height),
    );
    const sites = ceilToGrid(Math.max(area / (rowCount * site.height), largestCell.width) / site.width);
    const floor = emptyFloor(rowCount, sites, process);
    if (floor.pinSlots.length >= needs.ports) return floor;
  }
}

/** A die around so many rows of so many sites. */
export function emptyFloor(rowCount: number, sites: number, process: Process): Floor {
  const { site, grid } = process;
  const origin = marginOf(process);
  const die = {
    width: tidy(roundUp(sites * site.width + 2 * origin.x, grid)),
    height: tidy(roundUp(rowCount * site.height + 2 * origin.y, grid)),
  };
  return {
    die,
    origin,
    rowCount,
    sites,
    isFirstRowFlipped: false,
    cutOuts: [],
    obstacles: [],
    fixed: new Map(),
    fences: [],
    pins: new Map(),
    pinSlots: pinSlotsOf(die, process),
  };
}
