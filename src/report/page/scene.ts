/** Draws a layout with any painter. */
import { areaOf, centreOf, type Rect } from "../../base/geometry.js";
import { clamp, leastBy } from "../../base/numbers.js";
import { labelFor } from "../labels.js";
import type { Box, PageDesign, PageLayout } from "../page-data.js";
import { INK, PAPER, supplyShade } from "../palette.js";
import { type Camera, rectOf } from "./camera.js";
import type { Colouring } from "./colouring.js";
import type { Painter } from "./painters.js";
import type { Theme } from "./theme.js";

export const LAYERS = ["Nets", "Shifters", "Islands", "Critical path", "Labels"] as const;
export type Layer = (typeof LAYERS)[number];

export interface Scene {
  readonly design: PageDesign;
  readonly layout: PageLayout;
  readonly colouring: Colouring;
  readonly layers: ReadonlySet<Layer>;
  readonly selected: number | undefined;
  /** Blocks whose supply differs from that in the layout beside this one. */
  readonly marked: readonly number[];
}

/** In pixels. */
const PAD_SIZE = 5;
const SMALLEST_SHIFTER = 1.5;
/** So many links are drawn at full strength; more are drawn more faintly. */
const FEW_LINKS = 60;

export function paintScene(painter: Painter, scene: Scene, camera: Camera, theme: Theme): void {
  const { design, layout, colouring, layers } = scene;
  const blocks = layout.blocks.map((block) => camera.rect(rectOf(block)));
  const visible = [...blocks.keys()].filter((at) => camera.shows(blocks[at]));
  const squaresAt = (points: readonly (readonly number[])[]): Rect[] =>
    points
      .map((point) => camera.line(point))
      .map(([x, y]) => ({ x: x - PAD_SIZE / 2, y: y - PAD_SIZE / 2, width: PAD_SIZE, height: PAD_SIZE }));
  const centreLine = (...rects: Rect[]): number[] => rects.map(centreOf).flatMap(({ x, y }) => [x, y]);
  // Outlines thin out with the blocks, or they would swamp a large design.
  const weight = clamp(
    (camera.scale * Math.sqrt((layout.die.width * layout.die.height) / blocks.length)) / 45,
    0.45,
    1,
  );

  painter.rects([camera.rect({ x: 0, y: 0, ...layout.die })], theme.whitespace, { colour: theme.faint, width: 1 });
  const domains = layers.has("Islands") ? layout.domains : [];
  for (const domain of domains)
    painter.rects([camera.rect(rectOf(domain))], `${supplyShade(domain[4], layout.supplies.length).fill}50`);
  const onScreen = (boxes: readonly Box[]): Rect[] => boxes.map((box) => camera.rect(rectOf(box)));
  painter.rects(onScreen(layout.halos), `${theme.faint}28`);
  painter.rects(onScreen(layout.keepOuts), `${theme.faint}60`, { colour: theme.faint, width: 1 });
  // Shrinking a block a little shows its edge as well as a stroke would, in a fraction of the time.
  for (const at of visible) {
    const parts = layout.parts[at];
    painter.rects(parts ? onScreen(parts) : [inset(blocks[at], 0.35 * weight)], colouring.shades[at].fill);
  }
  painter.rects(onScreen(layout.bounds), undefined, { colour: theme.faint, width: 1.5 });
  if (layers.has("Islands"))
    painter.lines(
      layout.borders.map((line) => camera.line(line)),
      { colour: theme.ink, width: 1.7 * weight },
    );
  painter.rects(
    domains.map((domain) => camera.rect(rectOf(domain))),
    undefined,
    { colour: theme.ink, width: 3 },
  );
  if (layers.has("Nets")) {
    const opacity = clamp(Math.sqrt(FEW_LINKS / design.links.length), 0.1, 0.7);
    painter.lines(
      design.links.map(([a, b]) => centreLine(blocks[a], blocks[b])),
      { colour: INK, width: 1, opacity },
    );
  }
  if (layers.has("Shifters")) {
    const shifters = layout.shifters
      .map((shifter) => camera.rect(rectOf(shifter)))
      .filter((rect) => camera.shows(rect));
    const enlarged = shifters.map((rect) => ({
      ...rect,
      width: Math.max(SMALLEST_SHIFTER, rect.width),
      height: Math.max(SMALLEST_SHIFTER, rect.height),
    }));
    painter.rects(enlarged, theme.ink, shifters[0]?.width > 5 ? { colour: theme.paper, width: 0.6 } : undefined);
  }
  if (layers.has("Critical path")) {
    const lines = layout.criticalLines.map((line) => camera.line(line));
    painter.lines(lines, { colour: PAPER, width: 4.4, opacity: 0.6 });
    painter.lines(lines, { colour: theme.critical, width: 2 });
    painter.rects(squaresAt(layout.criticalDots), theme.critical, { colour: PAPER, width: 0.8 });
  }
  painter.rects(squaresAt(layout.pads), theme.paper, { colour: theme.faint, width: 1 });
  paintHighlights(
    painter,
    scene.marked.map((at) => inset(blocks[at], 2.5 * weight)),
    theme.marked,
    3 * weight,
  );
  if (scene.selected !== undefined) paintSelection(painter, scene, scene.selected, blocks, camera);

  for (const at of layers.has("Labels") ? visible : []) {
    const room = leastBy(onScreen(layout.parts[at] ?? []), (part) => -areaOf(part)) ?? blocks[at];
    const label = labelFor(design.blockNames[at], room);
    const { x, y } = centreOf(room);
    const { ink, fill } = colouring.shades[at];
    if (label) painter.text(design.blockNames[at], x, y, { ...label, colour: ink, halo: fill, anchor: "middle" });
  }
}

/** The selected block's frame, and its wires as they run through their shifters. */
function paintSelection(
  painter: Painter,
  { design, layout }: Scene,
  selected: number,
  blocks: readonly Rect[],
  camera: Camera,
): void {
  const wires = design.links
    .filter(([driver, sink]) => driver === selected || sink === selected)
    .flatMap(([driver, sink]) => {
      const shifters = layout.shifters.filter(([, , , , from, to]) => from === driver && to === sink);
      const routes = shifters.length > 0 ? shifters.map((shifter) => [camera.rect(rectOf(shifter))]) : [[]];
      return routes.map((via) => [blocks[driver], ...via, blocks[sink]].map(centreOf).flatMap(({ x, y }) => [x, y]));
    });
  painter.lines(wires, { colour: PAPER, width: 3.5, opacity: 0.85 });
  painter.lines(wires, { colour: INK, width: 1.4 });
  paintHighlights(painter, [blocks[selected]], "#ff8a00", 3);
}

/** A white casing keeps a frame apart from every fill. */
function paintHighlights(painter: Painter, rects: readonly Rect[], colour: string, width: number): void {
  painter.rects(rects, undefined, { colour: PAPER, width: width + 2 });
  painter.rects(rects, undefined, { colour, width });
}

function inset({ x, y, width, height }: Rect, wanted: number): Rect {
  const by = Math.min(wanted, width / 2, height / 2);
  return { x: x + by, y: y + by, width: width - 2 * by, height: height - 2 * by };
}
