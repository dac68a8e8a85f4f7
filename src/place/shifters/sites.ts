/** The exact positions of shifters in a room: a grid of sites, of which each shifter takes the best free one. */
import type { Rect, Size } from "../../base/geometry.js";
import { clamp, leastBy } from "../../base/numbers.js";
import { costOfPlace, type Request } from "../whitespace/request.js";
import type { Room } from "./rooms.js";

type Site = readonly [column: number, row: number];

export class SiteGrid {
  private readonly taken = new Set<string>();
  private readonly pitchX: number;
  private readonly pitchY: number;

  constructor(
    private readonly room: Room,
    private readonly shifter: Size,
  ) {
    this.pitchX = Math.floor((room.width - shifter.width) / Math.max(1, room.columns - 1));
    this.pitchY = Math.floor((room.height - shifter.height) / Math.max(1, room.rows - 1));
  }

  /** Searches outwards from the site nearest to the middle of the wire. The room must not be full. */
  take(request: Request): Rect {
    const { room, shifter } = this;
    const span = request.border ?? request.span;
    const x = clamp(Math.round((span.minX + span.maxX - shifter.width) / 2) - room.x, 0, room.width - shifter.width);
    const y = clamp(Math.round((span.minY + span.maxY - shifter.height) / 2) - room.y, 0, room.height - shifter.height);
    const ideal: Site = [
      Math.min(room.columns - 1, Math.round(x / (this.pitchX || 1))),
      Math.min(room.rows - 1, Math.round(y / (this.pitchY || 1))),
    ];
    // In a single column or row a shifter has the leftover space to itself.
    const rectOf = ([column, row]: Site): Rect => ({
      x: room.x + (room.columns === 1 ? x : column * this.pitchX),
      y: room.y + (room.rows === 1 ? y : row * this.pitchY),
      width: shifter.width,
      height: shifter.height,
    });
    for (let radius = 0; radius < Math.max(room.columns, room.rows); radius++) {
      const free = this.ring(ideal, radius).filter((site) => !this.taken.has(site.join()));
      const best = leastBy(free, (site) => costOfPlace(request, rectOf(site), shifter));
      if (!best) continue;
      this.taken.add(best.join());
      return rectOf(best);
    }
    throw new RangeError("A room was given more shifters than it holds.");
  }

  private ring([column, row]: Site, radius: number): Site[] {
    const { columns, rows } = this.room;
    const sites: Site[] = [];
    for (let y = Math.max(0, row - radius); y <= Math.min(rows - 1, row + radius); y++) {
      const step = Math.abs(y - row) === radius ? 1 : 2 * radius;
      for (let x = column - radius; x <= column + radius; x += step) if (x >= 0 && x < columns) sites.push([x, y]);
    }
    return sites;
  }
}
