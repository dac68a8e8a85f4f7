/**
 * Finds the cells of a placed chip by place and by name, for its picture and its page.
 *
 * Cost: the cells are sorted into their rows once. A look at part of the die then takes a bisection in each row that it
 * crosses, and a step for each cell that it finds.
 */
import { centreOf, distance, overlap, type Point, type Rect } from "../../base/geometry.js";
import { groupedBy } from "../../base/grouping.js";
import { indices, largest, lastWhere, leastBy } from "../../base/numbers.js";
import type { CellRole, PageChip } from "../page-data.js";

/** Cells of one height that begin at one y, from left to right. They do not overlap. */
interface Shelf {
  readonly y: number;
  readonly height: number;
  readonly cells: readonly number[];
}

export class CellMap {
  /** By cell. */
  readonly rects: readonly Rect[];
  readonly macros: readonly number[];
  private readonly shelves: readonly Shelf[];

  constructor(readonly chip: PageChip) {
    const rects = chip.cells.map(([x, y, kind]) => {
      const { width, height } = chip.kinds[kind];
      return { x, y, width, height };
    });
    const all = indices(rects.length);
    const inRows = all.filter((cell) => this.roleOf(cell) !== "macro");
    this.rects = rects;
    this.macros = all.filter((cell) => this.roleOf(cell) === "macro");
    this.shelves = groupedBy(inRows, (cell) => `${rects[cell].y} ${rects[cell].height}`).map((cells) => ({
      y: rects[cells[0]].y,
      height: rects[cells[0]].height,
      cells: cells.sort((a, b) => rects[a].x - rects[b].x),
    }));
  }

  roleOf(cell: number): CellRole {
    const [, , kind] = this.chip.cells[cell];
    return this.chip.kinds[kind].role;
  }

  levelOf(cell: number): number {
    const [, , , level] = this.chip.cells[cell];
    return level;
  }

  moduleOf(cell: number): string {
    const [, , , , , , module] = this.chip.cells[cell];
    return this.chip.modules[module];
  }

  /** Without the path of its module. */
  shortNameOf(cell: number): string {
    const [, , , , , , , name] = this.chip.cells[cell];
    return name;
  }

  /** Of a cell, or of a pin. */
  nameOf(end: number): string {
    if (end < 0) return this.chip.pins[~end][2];
    const module = this.moduleOf(end);
    return module === "" ? this.shortNameOf(end) : `${module}/${this.shortNameOf(end)}`;
  }

  /** The centre of a cell, or the place of a pin. */
  pointOf(end: number): Point {
    if (end >= 0) return centreOf(this.rects[end]);
    const [x, y] = this.chip.pins[~end];
    return { x, y };
  }

  /** The cells that reach into the window, row by row and from left to right. Macros lie in no row. */
  rowsIn({ x, y, width, height }: Rect): number[][] {
    const { rects } = this;
    return this.shelves
      .filter((shelf) => shelf.y <= y + height && shelf.y + shelf.height >= y)
      .map(({ cells }) => {
        const before = lastWhere(
          cells.length,
          (count) => rects[cells[count - 1]].x + rects[cells[count - 1]].width < x,
        );
        const upTo = lastWhere(cells.length, (count) => rects[cells[count - 1]].x <= x + width);
        return cells.slice(before, upTo);
      });
  }

  macrosIn(window: Rect): number[] {
    return this.macros.filter((macro) => overlap(this.rects[macro], window));
  }

  cellAt(point: Point): number | undefined {
    const [cell] = this.rowsIn({ ...point, width: 0, height: 0 }).flat();
    return cell ?? this.macros.find((macro) => gapTo(this.rects[macro], point) === 0);
  }

  cellNear(point: Point): number | undefined {
    return leastBy(this.rects.keys(), (cell) => gapTo(this.rects[cell], point));
  }

  pinNear(point: Point, reach: number): number | undefined {
    const away = (pin: number): number => distance(this.pointOf(~pin), point);
    const nearest = leastBy(this.chip.pins.keys(), away);
    return nearest !== undefined && away(nearest) <= reach ? nearest : undefined;
  }
}

function gapTo(rect: Rect, { x, y }: Point): number {
  return largest([0, rect.x - x, x - rect.x - rect.width, rect.y - y, y - rect.y - rect.height]);
}
