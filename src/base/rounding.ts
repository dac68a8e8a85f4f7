/** Rounding lengths and rectangles to whole numbers, or to multiples of a pitch. */
import { boundsOf, type Point, type Rect, rectOf } from "./geometry.js";

/** A length this close to a whole number is that number, but for rounding errors. The kernel uses the same. */
export const ROUNDING_SLACK = 1e-9;

const UNIT: Point = { x: 1, y: 1 };

export function roundUp(length: number, pitch = 1): number {
  return pitch * Math.ceil((length - ROUNDING_SLACK) / pitch) + 0;
}

export function roundDown(length: number, pitch = 1): number {
  return pitch * Math.floor((length + ROUNDING_SLACK) / pitch);
}

/** Rounds a size up to a whole number, and to at least 1. */
export function ceilToGrid(length: number): number {
  return Math.max(1, roundUp(length));
}

export function roundedOutwards(rect: Rect, { x, y }: Point = UNIT): Rect {
  const { minX, minY, maxX, maxY } = boundsOf(rect);
  return rectOf({ minX: roundDown(minX, x), minY: roundDown(minY, y), maxX: roundUp(maxX, x), maxY: roundUp(maxY, y) });
}

/** It has no width or height if too little is left. */
export function roundedInwards(rect: Rect, { x, y }: Point = UNIT): Rect {
  const minX = roundUp(rect.x, x);
  const minY = roundUp(rect.y, y);
  const maxX = roundDown(rect.x + rect.width, x);
  const maxY = roundDown(rect.y + rect.height, y);
  return rectOf({ minX, minY, maxX: Math.max(minX, maxX), maxY: Math.max(minY, maxY) });
}
