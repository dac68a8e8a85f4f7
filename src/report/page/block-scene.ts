/** A floorplan of blocks, as a viewer shows it. */
import { areaOf, boxAround, centreOf, type Point, type Rect } from "../../base/geometry.js";
import { clamp, leastBy } from "../../base/numbers.js";
import { type Camera, rectOf } from "../camera.js";
import { labelFor } from "../labels.js";
import type { Box, PageBlock, PageDesign, PageLayout, PageShifter } from "../page-data.js";
import { inset, paintCriticalLines, type Painter, paintFrames, paintSelection, squareAt } from "../painter.js";
import { INK, PAPER, supplyShade, type Theme } from "../palette.js";
import type { Colouring } from "./colouring.js";
import { blockFacts, shifterFacts } from "./details.js";
import { type Scene, stepFrom, type Tooltip } from "./display.js";

export const BLOCK_LAYERS = ["Nets", "Shifters", "Islands", "Critical path", "Labels"] as const;

export interface BlockItem {
  readonly block: number;
  /** One of its cells, which was searched for. */
  readonly cell?: string;
}

export interface BlockView {
  readonly design: PageDesign;
  readonly layout: PageLayout;
  readonly colouring: Colouring;
  readonly layers: ReadonlySet<string>;
  readonly selected: number | undefined;
  /** Blocks whose supply differs from that in the layout beside this one. */
  readonly marked: readonly number[];
}

/** In pixels. */
const SMALLEST_SHIFTER = 1.5;
/** So many links are drawn at full strength; more are drawn more faintly. */
const FEW_LINKS = 60;

export function blockScene(view: BlockView): Scene<BlockItem> {
  const { design, layout, colouring, layers, selected, marked } = view;
  const { die, pads, blocks, shifters } = layout;
  return {
    layout,
    world: boxAround([{ x: 0, y: 0 }, { x: die.width, y: die.height }, ...pads.map(([x, y]) => ({ x, y }))]),
    key: (theme) => [
      ...colouring.key,
      ...(marked.length > 0 ? [{ label: "Changed supply", fill: theme.marked, mark: "frame" as const }] : []),
    ],
    paint: (painter, camera, theme) => paintBlocks(painter, view, camera, theme),
    boxOf: ({ block }) => rectOf(blocks[block]),
    next: (by) => ({ block: stepFrom(selected, by, blocks.length) }),
    itemAt(point): BlockItem | undefined {
      const block = indexAt(blocks, point);
      return block === undefined ? undefined : { block };
    },
    tooltipAt(point): Tooltip | undefined {
      const shifter = layers.has("Shifters") ? indexAt(shifters, point) : undefined;
      if (shifter !== undefined) return { title: "Level shifter", rows: shifterFacts(design, layout, shifter) };
      const block = indexAt(blocks, point);
      return block === undefined
        ? undefined
        : { title: design.blockNames[block], rows: blockFacts(design, layout, block) };
    },
  };
}

function indexAt(items: readonly (PageBlock | PageShifter)[], { x, y }: Point): number | undefined {
  const index = items.findIndex(
    ([left, bottom, width, height]) => x >= left && x <= left + width && y >= bottom && y <= bottom + height,
  );
  return index < 0 ? undefined : index;
}

function paintBlocks(painter: Painter, scene: BlockView, camera: Camera, theme: Theme): void {
  const { design, layout, colouring, layers } = scene;
  const blocks = layout.blocks.map((block) => camera.rect(rectOf(block)));
  const visible = [...blocks.keys()].filter((at) => camera.shows(blocks[at]));
  const squaresAt = (points: readonly (readonly number[])[]): Rect[] =>
    points.map((point) => squareAt(camera.line(point)));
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
    paintCriticalLines(painter, lines, theme);
    painter.rects(squaresAt(layout.criticalDots), theme.critical, { colour: PAPER, width: 0.8 });
  }
  painter.rects(squaresAt(layout.pads), theme.paper, { colour: theme.faint, width: 1 });
  paintFrames(
    painter,
    scene.marked.map((at) => inset(blocks[at], 2.5 * weight)),
    theme.marked,
    3 * weight,
  );
  if (scene.selected !== undefined)
    paintSelection(painter, blocks[scene.selected], wiresOf(scene, scene.selected, blocks, camera));

  for (const at of layers.has("Labels") ? visible : []) {
    const room = leastBy(onScreen(layout.parts[at] ?? []), (part) => -areaOf(part)) ?? blocks[at];
    const label = labelFor(design.blockNames[at], room);
    const { x, y } = centreOf(room);
    const { ink, fill } = colouring.shades[at];
    if (label) painter.text(design.blockNames[at], x, y, { ...label, colour: ink, halo: fill, anchor: "middle" });
  }
}

/** A block's wires, as they run through their shifters. */
function wiresOf({ design, layout }: BlockView, selected: number, blocks: readonly Rect[], camera: Camera): number[][] {
  return design.links
    .filter(([driver, sink]) => driver === selected || sink === selected)
    .flatMap(([driver, sink]) => {
      const shifters = layout.shifters.filter(([, , , , from, to]) => from === driver && to === sink);
      const routes = shifters.length > 0 ? shifters.map((shifter) => [camera.rect(rectOf(shifter))]) : [[]];
      return routes.map((via) => [blocks[driver], ...via, blocks[sink]].map(centreOf).flatMap(({ x, y }) => [x, y]));
    });
}
