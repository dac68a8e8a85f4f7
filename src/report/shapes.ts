/** Plain shapes for pictures that both the page and the files on disk draw. */
import type { Rect } from "../base/geometry.js";
import { printable } from "../base/names.js";
import type { Shape } from "./chart.js";

/** Two decimals of a pixel are more than any print shows. */
export const pixels = (value: number): number => Math.round(value * 100) / 100;

/** Many rectangles of one colour make one path. */
export function boxes(rects: readonly Rect[], attributes: Shape["attributes"], tooltip?: string): Shape {
  const d = rects
    .map(
      ({ x, y, width, height }) => `M${pixels(x)} ${pixels(y)}h${pixels(width)}v${pixels(height)}h${pixels(-width)}z`,
    )
    .join("");
  return { tag: "path", attributes: { d, ...attributes }, tooltip };
}

export function label(
  text: string,
  x: number,
  y: number,
  anchor: "start" | "middle" | "end",
  fill = "currentColor",
): Shape {
  return {
    tag: "text",
    text: printable(text),
    attributes: { x: pixels(x), y: pixels(y), "text-anchor": anchor, "font-size": 12, fill },
  };
}

/** A row of coloured squares with their names. */
export function keyRow(entries: readonly (readonly [name: string, fill: string])[], x: number, y: number): Shape[] {
  let left = x;
  return entries.flatMap(([name, fill]) => {
    const shapes = [
      boxes([{ x: left, y: y - 10, width: 12, height: 12 }], { fill }),
      label(name, left + 17, y, "start"),
    ];
    left += 36 + 7 * name.length;
    return shapes;
  });
}
