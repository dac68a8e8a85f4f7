/** The places on a die's edge where the chip's pins may lie: on the tracks of a routing layer, with a free one between. */
import type { Size } from "../../base/geometry.js";
import { roundUp } from "../../base/rounding.js";
import type { DefFloor, RoutingLayer } from "../../model/originals.js";
import type { Floor } from "../task.js";
import { type Process, tidy } from "./process.js";

/** A slot and the free track beside it. */
const TRACKS_PER_SLOT = 2;

/** The tracks across one side of the die lie at `offset` and then a `pitch` apart. */
interface Tracks {
  readonly layer?: string;
  readonly offset: number;
  readonly pitch: number;
  readonly count?: number;
}

/** They go anticlockwise from the lower left corner. A DEF's tracks take the place of the LEF's. */
export function pinSlotsOf(die: Size, process: Process, given: DefFloor["tracks"] = []): Floor["pinSlots"] {
  const upright = tracksOf(process, given, false);
  const level = tracksOf(process, given, true);
  const along = (tracks: Tracks, length: number): number[] => positionsOn(tracks, length, process);
  const on = ({ layer }: Tracks): { layer?: string } => (layer === undefined ? {} : { layer });
  const xs = along(upright, die.width);
  const ys = along(level, die.height);
  return [
    ...xs.map((x) => ({ x, y: 0, ...on(upright) })),
    ...ys.map((y) => ({ x: die.width, y, ...on(level) })),
    ...xs.toReversed().map((x) => ({ x, y: die.height, ...on(upright) })),
    ...ys.toReversed().map((y) => ({ x: 0, y, ...on(level) })),
  ];
}

/** A row's height stays free at both ends, so that the pins of two sides do not meet in the corner. */
function positionsOn({ offset, pitch, count = Infinity }: Tracks, length: number, { site, grid }: Process): number[] {
  const positions: number[] = [];
  const first = Math.max(0, roundUp((site.height - offset) / pitch));
  for (let track = first; track < count && offset + track * pitch <= length - site.height; track += TRACKS_PER_SLOT)
    positions.push(tidy(grid * Math.round((offset + track * pitch) / grid)));
  return positions;
}

function tracksOf(process: Process, given: DefFloor["tracks"], isHorizontal: boolean): Tracks {
  const layer = pinLayerOf(process, isHorizontal);
  const ofDef = given.find((tracks) => tracks.layer === layer?.name && tracks.isHorizontal === isHorizontal);
  if (ofDef) return ofDef;
  const pitch = layer?.pitch ?? process.site.width;
  return { layer: layer?.name, pitch, offset: layer?.offset ?? pitch / 2 };
}

/**
 * The lowest layer of this direction above those that the cells and their rails use. If there is none, it is the
 * highest of this direction, or else the highest of all.
 */
function pinLayerOf({ layers = [], rail }: Process, isHorizontal: boolean): RoutingLayer | undefined {
  const railAt = layers.findIndex(({ name }) => name === rail?.layer);
  const suits = (layer: RoutingLayer): boolean => layer.isHorizontal === isHorizontal;
  return layers.slice(Math.max(railAt, 0) + 1).find(suits) ?? layers.findLast(suits) ?? layers.at(-1);
}
