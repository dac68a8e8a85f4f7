/** The painters of the page: one for the screen and for PNG files, and one for SVG files. */
import type { Rect, Size } from "../../base/geometry.js";
import {
  BASELINE,
  HALO,
  type Lettering,
  letteringAttributes,
  type Painter,
  type Stroke,
  strokeAttributes,
} from "../painter.js";
import { boxes } from "../shapes.js";
import { svg } from "./dom.js";

const FONT_FAMILY = "Helvetica, Arial, sans-serif";

export class CanvasPainter implements Painter {
  private readonly context: CanvasRenderingContext2D;

  /** Clears the canvas, and gives it `density` pixels for each of `size`'s. */
  constructor(canvas: HTMLCanvasElement, size: Size, density: number) {
    const width = Math.round(size.width * density);
    const height = Math.round(size.height * density);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.context = canvas.getContext("2d") as CanvasRenderingContext2D;
    this.context.setTransform(density, 0, 0, density, 0, 0);
    this.context.clearRect(0, 0, size.width, size.height);
    this.context.lineJoin = "round";
  }

  rects(rects: readonly Rect[], fill: string | undefined, stroke?: Stroke): void {
    const { context } = this;
    if (fill) {
      context.fillStyle = fill;
      for (const { x, y, width, height } of rects) context.fillRect(x, y, width, height);
    }
    if (!stroke) return;
    this.withStroke(stroke, () => {
      for (const { x, y, width, height } of rects) context.strokeRect(x, y, width, height);
    });
  }

  /** Lines are stroked one by one: a single path of thousands that cross takes many times longer to rasterise. */
  lines(lines: readonly (readonly number[])[], stroke: Stroke): void {
    const { context } = this;
    this.withStroke(stroke, () => {
      for (const line of lines) {
        context.beginPath();
        for (let at = 0; at < line.length; at += 2) context.lineTo(line[at], line[at + 1]);
        context.stroke();
      }
    });
  }

  text(text: string, x: number, y: number, { size, colour, anchor, halo, isTurned }: Lettering): void {
    const { context } = this;
    context.save();
    context.translate(x, y);
    if (isTurned) context.rotate(-Math.PI / 2);
    // Whole sizes, of the halo too, let the browser reuse its glyphs while the reader zooms.
    const em = Math.floor(size);
    context.font = `${em}px ${FONT_FAMILY}`;
    context.textAlign = anchor === "middle" ? "center" : "start";
    if (halo) this.withStroke({ colour: halo, width: HALO * em }, () => context.strokeText(text, 0, BASELINE * size));
    context.fillStyle = colour;
    context.fillText(text, 0, BASELINE * size);
    context.restore();
  }

  private withStroke({ colour, width, opacity = 1 }: Stroke, draw: () => void): void {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity, lineCap: "square" });
    draw();
    this.context.globalAlpha = 1;
  }
}

const short = (value: number): string => value.toFixed(2);

export class SvgPainter implements Painter {
  readonly root: SVGElement;

  constructor({ width, height }: Size) {
    this.root = svg("svg", {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      "font-family": FONT_FAMILY,
      "stroke-linejoin": "round",
    });
  }

  rects(rects: readonly Rect[], fill: string | undefined, stroke?: Stroke): void {
    if (rects.length > 0)
      this.root.append(svg("path", boxes(rects, { fill: fill ?? "none", ...strokeAttributes(stroke) }).attributes));
  }

  lines(lines: readonly (readonly number[])[], stroke: Stroke): void {
    const d = lines.map((line) => (line.length > 0 ? `M${line.map(short).join(" ")}` : "")).join("");
    this.root.append(svg("path", { d, fill: "none", "stroke-linecap": "square", ...strokeAttributes(stroke) }));
  }

  text(text: string, x: number, y: number, lettering: Lettering): void {
    const attributes = { y: short(BASELINE * lettering.size), ...letteringAttributes(x, y, lettering) };
    this.root.append(svg("text", attributes, [text]));
  }
}
