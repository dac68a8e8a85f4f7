/** An index of rectangles that move all the time, for which an R-tree is too slow to keep: a grid of lists. */
import { type Bounds, boundsOf, type Rect, type Size } from "../../base/geometry.js";
import { clamp, indices } from "../../base/numbers.js";

export class Bins {
  private readonly lists: number[][];
  private readonly binsPerX: number;
  private readonly binsPerY: number;
  /** By item: the last query that found it. */
  private readonly foundBy: Int32Array;
  private query = 0;

  constructor(
    die: Size,
    private readonly side: number,
    itemCount: number,
  ) {
    this.lists = indices(side * side).map(() => []);
    this.binsPerX = side / die.width;
    this.binsPerY = side / die.height;
    this.foundBy = new Int32Array(itemCount);
  }

  add(item: number, rect: Rect): void {
    this.forEachUnder(boundsOf(rect), (list) => list.push(item));
  }

  /** `rect` is the one that it was added with. */
  remove(item: number, rect: Rect): void {
    this.forEachUnder(boundsOf(rect), (list) => {
      list[list.indexOf(item)] = list[list.length - 1];
      list.pop();
    });
  }

  /** All items that reach into the bounds, and some that come near. */
  near(bounds: Bounds): number[] {
    const { foundBy } = this;
    const query = ++this.query;
    const found: number[] = [];
    this.forEachUnder(bounds, (list) => {
      for (const item of list) {
        if (foundBy[item] !== query) found.push(item);
        foundBy[item] = query;
      }
    });
    return found;
  }

  /** What lies outside the die belongs to the bins on its edge. */
  private forEachUnder({ minX, minY, maxX, maxY }: Bounds, visit: (list: number[]) => void): void {
    const { side, binsPerX, binsPerY } = this;
    const firstColumn = clamp(Math.floor(minX * binsPerX), 0, side - 1);
    const lastColumn = clamp(Math.floor(maxX * binsPerX), 0, side - 1);
    const lastRow = clamp(Math.floor(maxY * binsPerY), 0, side - 1);
    for (let row = clamp(Math.floor(minY * binsPerY), 0, side - 1); row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) visit(this.lists[row * side + column]);
    }
  }
}
