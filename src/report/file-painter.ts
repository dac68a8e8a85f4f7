/** A painter for SVG files. All rectangles of one call make one path, which keeps the file small. */
import type { Container } from "@svgdotjs/svg.js";
import type { Rect } from "../base/geometry.js";
import { addText } from "./canvas.js";
import {
  BASELINE,
  type Lettering,
  letteringAttributes,
  type Painter,
  type Stroke,
  strokeAttributes,
} from "./painter.js";
import { boxes, pixels } from "./shapes.js";

export class FilePainter implements Painter {
  constructor(private readonly group: Container) {
    group.attr({ "stroke-linejoin": "round" });
  }

  rects(rects: readonly Rect[], fill: string | undefined, stroke?: Stroke): void {
    if (rects.length === 0) return;
    this.group.element("path").attr(boxes(rects, { ...fillAttributes(fill), ...strokeAttributes(stroke) }).attributes);
  }

  lines(lines: readonly (readonly number[])[], stroke: Stroke): void {
    const d = lines.map((line) => (line.length > 0 ? `M${line.map(pixels).join(" ")}` : "")).join("");
    if (d) this.group.element("path").attr({ d, fill: "none", ...strokeAttributes(stroke) });
  }

  text(text: string, x: number, y: number, lettering: Lettering): void {
    addText(this.group, text, 0, BASELINE * lettering.size, letteringAttributes(x, y, lettering));
  }
}

/** Editors that know only SVG 1.1 take no opacity within a colour. */
function fillAttributes(fill = "none"): Record<string, string | number> {
  const [, colour, opacity] = /^(#\w{6})(\w{2})$/.exec(fill) ?? [];
  return colour ? { fill: colour, "fill-opacity": pixels(parseInt(opacity, 16) / 255) } : { fill };
}
