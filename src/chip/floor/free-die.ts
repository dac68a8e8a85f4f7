/** The size of a die that is made to measure: its rows, and a margin around them for the pins. */
import { areaOf, type Rect, type Size } from "../../base/geometry.js";
import { largest, sum } from "../../base/numbers.js";
import { ceilToGrid, roundUp } from "../../base/rounding.js";
import { type Block, blockArea } from "../../model/design.js";
import { fixedRect } from "../../model/problem.js";
import { clearanceOf, marginOf, type Process, tidy } from "./process.js";
import { type FloorRequest, regionsOf } from "./request.js";

/** Its rows have at least this area, and at least the width and the height of `least`. */
export function dieAround(rowArea: number, least: Size, { process, aspect }: FloorRequest): Size {
  const { site } = process;
  const height = Math.min(Math.sqrt(rowArea / aspect), rowArea / least.width);
  const rowCount = Math.max(Math.round(height / site.height), ceilToGrid(least.height / site.height));
  const sites = ceilToGrid(Math.max(rowArea / (rowCount * site.height), least.width) / site.width);
  const margin = marginOf(process);
  return onGrid(sites * site.width + 2 * margin.x, rowCount * site.height + 2 * margin.y, process);
}

/** The core is as far from its upper right corner as from its lower left one. */
export function dieAroundCore({ x, y, width, height }: Rect, process: Process): Size {
  return onGrid(x + width + Math.max(x, 0), y + height + Math.max(y, 0), process);
}

function onGrid(width: number, height: number, { grid }: Process): Size {
  return { width: tidy(roundUp(width, grid)), height: tidy(roundUp(height, grid)) };
}

/** How far the rows must reach for the largest cell or macro, for the fixed blocks, and into the regions. */
export function leastExtent(request: FloorRequest, blocks: readonly Block[]): Size {
  const { constraints, process, cellSizes } = request;
  const blockCalled = new Map(blocks.map((block) => [block.name, block]));
  const margin = marginOf(process);
  const reach = ({ x, y, width, height }: Rect): Size => ({
    width: x + width - margin.x,
    height: y + height - margin.y,
  });
  const fixed = (constraints.fixed ?? []).flatMap((entry) => {
    const block = blockCalled.get(entry.block);
    return block ? reach(fixedRect(block, entry)) : [];
  });
  const regions = regionsOf(request).flatMap((region) => {
    const members = region.blocks.flatMap((name) => blockCalled.get(name) ?? []);
    const roomiest = region.rects.toSorted((a, b) => areaOf(b) - areaOf(a))[0];
    return members.length > 0 ? reach(partFor(members, roomiest, clearanceOf(process))) : [];
  });
  const all = [...cellSizes, ...fixed, ...regions];
  return { width: largest(all.map(({ width }) => width)), height: largest(all.map(({ height }) => height)) };
}

/** The lower left part of a region that is enough for these blocks. The rest of it may lie beyond the die. */
function partFor(blocks: readonly Block[], region: Rect, clearance: number): Rect {
  const area = sum(blocks.map(blockArea));
  const macroSides = blocks.flatMap((block) => (block.kind === "hard" ? [block.width, block.height] : []));
  const side = largest([Math.sqrt(blocks.length * area), ...macroSides]);
  return {
    ...region,
    width: Math.min(region.width, Math.max(side, area / region.height) + clearance),
    height: Math.min(region.height, Math.max(side, area / region.width) + clearance),
  };
}
