/** One set of drawing calls for the screen and for saved files. Coordinates are pixels, with y down. */
import type { Rect, Size } from "../../base/geometry.js";
import { svg } from "./dom.js";

export interface Stroke {
  readonly colour: string;
  readonly width: number;
  readonly opacity?: number;
}

export interface Lettering {
  readonly size: number;
  readonly colour: string;
  readonly anchor: "start" | "middle";
  readonly halo?: string;
  readonly isTurned?: boolean;
}

export interface Painter {
  rects(rects: readonly Rect[], fill: string | undefined, stroke?: Stroke): void;
  /** Each line is x, y, x, y, ... */
  lines(lines: readonly (readonly number[])[], stroke: Stroke): void;
  /** `y` is the middle of the letters. */
  text(text: string, x: number, y: number, lettering: Lettering): void;
}

const FONT_FAMILY = "Helvetica, Arial, sans-serif";
/** In ems. */
const BASELINE = 0.35;
const HALO = 0.25;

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
    const shapes = rects.map(({ x, y, width, height }) =>
      svg("rect", { x: short(x), y: short(y), width: short(width), height: short(height) }),
    );
    this.root.append(svg("g", { fill: fill ?? "none", ...strokeAttributes(stroke) }, shapes));
  }

  lines(lines: readonly (readonly number[])[], stroke: Stroke): void {
    const d = lines.map((line) => (line.length > 0 ? `M${line.map(short).join(" ")}` : "")).join("");
    this.root.append(svg("path", { d, fill: "none", "stroke-linecap": "square", ...strokeAttributes(stroke) }));
  }

  text(text: string, x: number, y: number, { size, colour, anchor, halo, isTurned }: Lettering): void {
    const transform = `translate(${short(x)} ${short(y)})${isTurned ? " rotate(-90)" : ""}`;
    const outline = strokeAttributes(halo ? { colour: halo, width: HALO * size } : undefined);
    const style = {
      "font-size": short(size),
      fill: colour,
      "text-anchor": anchor,
      "paint-order": "stroke",
      ...outline,
    };
    this.root.append(svg("text", { transform, y: short(BASELINE * size), ...style }, [text]));
  }
}

function strokeAttributes(stroke: Stroke | undefined): Record<string, string | number | undefined> {
  return stroke ? { stroke: stroke.colour, "stroke-width": short(stroke.width), "stroke-opacity": stroke.opacity } : {};
}
