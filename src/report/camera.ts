/** Maps a layout's coordinates, y up, to the pixels of a view, y down. */
import { centreOf, type Point, type Rect, type Size } from "../base/geometry.js";
import { clamp } from "../base/numbers.js";

/** In pixels, around the whole layout. */
export const MARGIN = 14;
const LEAST_ZOOM = 0.5;
const MOST_ZOOM = 2000;

export function rectOf([x, y, width, height]: readonly number[]): Rect {
  return { x, y, width, height };
}

export class Camera {
  /** 1 shows the whole layout. */
  zoom = 1;
  centre: Point;

  constructor(
    private readonly world: Rect,
    public view: Size,
  ) {
    this.centre = centreOf(this.world);
  }

  get scale(): number {
    const fit = (pixels: number, length: number): number => Math.max(1, pixels - 2 * MARGIN) / length;
    return this.zoom * Math.min(fit(this.view.width, this.world.width), fit(this.view.height, this.world.height));
  }

  reset(): void {
    this.zoom = 1;
    this.centre = centreOf(this.world);
  }

  /** Maps x, y, x, y, ... */
  line(coordinates: readonly number[]): number[] {
    const { scale, centre, view } = this;
    return coordinates.map((value, at) =>
      at % 2 === 0 ? view.width / 2 + (value - centre.x) * scale : view.height / 2 - (value - centre.y) * scale,
    );
  }

  rect({ x, y, width, height }: Rect): Rect {
    const [left, top] = this.line([x, y + height]);
    return { x: left, y: top, width: width * this.scale, height: height * this.scale };
  }

  shows({ x, y, width, height }: Rect): boolean {
    return x + width >= 0 && y + height >= 0 && x <= this.view.width && y <= this.view.height;
  }

  /** The part of the layout's plane that the view takes in. */
  get window(): Rect {
    const { view, scale } = this;
    return { ...this.toWorld({ x: 0, y: view.height }), width: view.width / scale, height: view.height / scale };
  }

  toWorld({ x, y }: Point): Point {
    const { scale, centre, view } = this;
    return { x: centre.x + (x - view.width / 2) / scale, y: centre.y - (y - view.height / 2) / scale };
  }

  /** Drags the layout by so many pixels. Its middle can be taken no further than its edge. */
  pan(dx: number, dy: number): void {
    const { world, scale, centre } = this;
    this.centre = {
      x: clamp(centre.x - dx / scale, world.x, world.x + world.width),
      y: clamp(centre.y + dy / scale, world.y, world.y + world.height),
    };
  }

  /** What lies at the pixel `about` stays there. */
  zoomBy(factor: number, about: Point = centreOf({ x: 0, y: 0, ...this.view })): void {
    const held = this.toWorld(about);
    this.zoom = clamp(this.zoom * factor, LEAST_ZOOM, MOST_ZOOM);
    const [x, y] = this.line([held.x, held.y]);
    this.pan(about.x - x, about.y - y);
  }
}
