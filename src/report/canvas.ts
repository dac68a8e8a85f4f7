/** An svg.js drawing without a browser. The libraries are slow to load, so they are loaded only for a picture. */
import type { Container, Dom, Svg, Text } from "@svgdotjs/svg.js";
import { printable } from "../base/names.js";
import { INK, PAPER } from "./palette.js";
import { pixels } from "./shapes.js";

export async function newCanvas(width: number, height: number, title: string): Promise<Svg> {
  const [{ SVG, registerWindow }, { createSVGWindow }] = await Promise.all([
    import("@svgdotjs/svg.js"),
    import("svgdom"),
  ]);
  const window = createSVGWindow();
  registerWindow(window, window.document);
  const canvas = SVG();
  canvas.size(width, height).viewbox(0, 0, width, height);
  canvas.attr({ role: "img", "font-family": "Helvetica, Arial, sans-serif", fill: INK });
  addTooltip(canvas, title);
  canvas.rect(width, height).fill(PAPER);
  return canvas;
}

/** Sets attributes rather than moving the text, which would make svg.js load fonts to measure it. */
export function addText(parent: Container, text: string, x: number, y: number, style: object = {}): Text {
  return parent.plain(printable(text)).attr({ x: pixels(x), y: pixels(y), ...style });
}

/** Without a size to begin with, svg.js would measure the rectangle, which is slow. */
export function addRect(parent: Container, attributes: object): Dom {
  return parent.rect(0, 0).attr(attributes);
}

export function addTooltip(element: Dom, ...lines: string[]): void {
  element.element("title").words(lines.map(printable).join("\n"));
}
