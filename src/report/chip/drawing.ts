/**
 * Draws a placed chip with any painter, for `layout.svg` and for the page.
 *
 * Cost: only what is in view is drawn. Where a row is too low for its cells to be told apart, neighbours of one colour
 * make one rectangle.
 */
import { centreOf, type Rect } from "../../base/geometry.js";
import { addTo } from "../../base/grouping.js";
import { type Camera, rectOf } from "../camera.js";
import { emsOf, labelFor } from "../labels.js";
import type { CellRole, PageArea, PageChip } from "../page-data.js";
import { inset, type KeyEntry, paintCriticalLines, type Painter, squareAt } from "../painter.js";
import { ADDED_BUFFER, FENCE, type Shade, supplyShade, type Theme } from "../palette.js";
import { volts } from "../wording.js";
import type { CellMap } from "./cell-map.js";

export const CHIP_LAYERS = ["Shifters", "Buffers", "Domains", "Critical path", "Labels"] as const;

export interface ChipView {
  readonly map: CellMap;
  /** By cell. */
  readonly shades: readonly Shade[];
  readonly layers: ReadonlySet<string>;
}

/** In pixels: the least height of a row whose cells are drawn one by one, and of one whose cells get their names. */
const DETAILED_ROW = 6;
const LABELLED_ROW = 14;
/** In pixels: a run of cells passes over a gap that is narrower. */
const BRIDGED_GAP = 1;
/** In pixels, around each cell. Shrinking it shows its edge as well as a stroke would, in a fraction of the time. */
const CELL_EDGE = 0.35;
const AREA_FONT = 12;
/** The opacity of rows, in hexadecimal. */
const ROW_TINT = "48";

export function supplyShades({ supplies }: PageChip): Shade[] {
  return supplies.map((_, level) => supplyShade(level, supplies.length));
}

/** By cell. */
export function shadesBySupply({ chip }: CellMap): Shade[] {
  const shades = supplyShades(chip);
  return chip.cells.map(([, , , level]) => shades[level]);
}

/** Whether rows are drawn as runs of cells at this scale. */
export function isCoarse({ rowHeight }: PageChip, camera: Camera): boolean {
  return rowHeight * camera.scale < DETAILED_ROW;
}

/** The colours that added cells have in place of their own, while their layers are on. */
function addedShades(layers: ReadonlySet<string>, theme: Theme): Partial<Record<CellRole, Shade>> {
  return {
    shifter: layers.has("Shifters") ? { fill: theme.ink, ink: theme.paper } : undefined,
    buffer: layers.has("Buffers") ? ADDED_BUFFER : undefined,
  };
}

/** The key to all but the colours of plain cells. It has only what the chip has. */
export function marksKey({ map: { chip }, layers }: ChipView, theme: Theme): KeyEntry[] {
  const { shifter, buffer } = addedShades(layers, theme);
  const has = (role: CellRole): boolean => chip.kinds.some((kind) => kind.role === role);
  const entries: (KeyEntry | false | undefined)[] = [
    has("shifter") && shifter && { label: "Level shifter", fill: shifter.fill },
    has("buffer") && buffer && { label: "Added buffer", fill: buffer.fill },
    has("macro") && { label: "Macro", fill: theme.faint, mark: "frame" },
    chip.domains.length > 0 && layers.has("Domains") && { label: "Power domain", fill: theme.ink, mark: "frame" },
    chip.fences.length > 0 && { label: "Fence", fill: FENCE, mark: "frame" },
    chip.pins.length > 0 && { label: "Pin", fill: theme.faint, mark: "dot" },
    chip.criticalPath.ends.length > 0 &&
      layers.has("Critical path") && { label: "Critical path", fill: theme.critical, mark: "line" },
  ];
  return entries.flatMap((entry) => entry || []);
}

export function paintChip(painter: Painter, view: ChipView, camera: Camera, theme: Theme): void {
  const { map, shades, layers } = view;
  const { chip } = map;
  const boxesOf = (areas: readonly PageArea[]): Rect[] => areas.map(({ box }) => camera.rect(rectOf(box)));
  const added = addedShades(layers, theme);
  const shadeOf = (cell: number): Shade => added[map.roleOf(cell)] ?? shades[cell];
  const rows = map.rowsIn(camera.window);
  const macros = map.macrosIn(camera.window);

  painter.rects([camera.rect({ x: 0, y: 0, ...chip.die })], theme.whitespace, { colour: theme.faint, width: 1 });
  supplyShades(chip).forEach(({ fill }, level) => {
    const areas = chip.rowAreas.filter(([, , , , own]) => own === level).map((area) => camera.rect(rectOf(area)));
    painter.rects(areas, `${fill}${ROW_TINT}`);
  });
  for (const [fill, rects] of rectsByFill(map, rows, shadeOf, camera)) painter.rects(rects, fill);
  for (const macro of macros)
    painter.rects([camera.rect(map.rects[macro])], shades[macro].fill, { colour: theme.faint, width: 2 });
  painter.rects(boxesOf(chip.fences), undefined, { colour: FENCE, width: 2 });
  if (layers.has("Domains")) painter.rects(boxesOf(chip.domains), undefined, { colour: theme.ink, width: 2 });
  if (layers.has("Critical path"))
    paintCriticalLines(painter, [lineThrough(map, chip.criticalPath.ends, camera)], theme);
  const pins = chip.pins.map(([x, y]) => squareAt(camera.line([x, y]))).filter((square) => camera.shows(square));
  painter.rects(pins, theme.paper, { colour: theme.faint, width: 1 });

  if (!layers.has("Labels")) return;
  const hasRoom = chip.rowHeight * camera.scale >= LABELLED_ROW;
  for (const cell of [...macros, ...(hasRoom ? rows.flat() : [])]) {
    const rect = camera.rect(map.rects[cell]);
    const label = labelFor(map.shortNameOf(cell), rect);
    const { x, y } = centreOf(rect);
    if (label) painter.text(map.shortNameOf(cell), x, y, { ...label, colour: shadeOf(cell).ink, anchor: "middle" });
  }
  for (const { name, box } of chip.fences) paintTag(painter, [name], camera.rect(rectOf(box)), "bottom", theme);
  for (const { name, box, level } of layers.has("Domains") ? chip.domains : []) {
    const supply = volts(chip.supplies[level].supply);
    paintTag(painter, [`${name}: ${supply}`, supply], camera.rect(rectOf(box)), "top", theme);
  }
}

/** In pixels, as x, y, x, y, ... */
export function lineThrough(map: CellMap, ends: readonly number[], camera: Camera): number[] {
  return camera.line(ends.map((end) => map.pointOf(end)).flatMap(({ x, y }) => [x, y]));
}

function rectsByFill(
  { chip, rects }: CellMap,
  rows: readonly (readonly number[])[],
  shadeOf: (cell: number) => Shade,
  camera: Camera,
): Map<string, Rect[]> {
  const byFill = new Map<string, Rect[]>();
  if (!isCoarse(chip, camera)) {
    for (const cell of rows.flat()) addTo(byFill, shadeOf(cell).fill, inset(camera.rect(rects[cell]), CELL_EDGE));
    return byFill;
  }
  const { scale } = camera;
  const [left, bottom] = camera.line([0, 0]);
  const rightOf = (cell: number): number => rects[cell].x + rects[cell].width;
  for (const row of rows) {
    for (let first = 0, last = 0; first < row.length; first = ++last) {
      const { fill } = shadeOf(row[first]);
      const joins = (next: number): boolean =>
        shadeOf(next).fill === fill && (rects[next].x - rightOf(row[last])) * scale < BRIDGED_GAP;
      while (last + 1 < row.length && joins(row[last + 1])) last++;
      const { x, y, height } = rects[row[first]];
      // Rows that meet within a pixel would show the background between them, in stripes.
      const top = Math.round(bottom - (y + height) * scale);
      const depth = Math.max(1, Math.round(bottom - y * scale) - top);
      addTo(byFill, fill, { x: left + x * scale, y: top, width: (rightOf(row[last]) - x) * scale, height: depth });
    }
  }
  return byFill;
}

/** Names an area in one of its left corners, with the first of the texts that fits. */
function paintTag(
  painter: Painter,
  texts: readonly string[],
  area: Rect,
  corner: "top" | "bottom",
  theme: Theme,
): void {
  const widthOf = (text: string): number => AREA_FONT * (emsOf(text) + 0.8);
  const height = 1.4 * AREA_FONT;
  const text = texts.find((each) => widthOf(each) < area.width);
  if (text === undefined || area.height < 2 * height) return;
  const tag = { x: area.x, y: corner === "top" ? area.y : area.y + area.height - height, width: widthOf(text), height };
  const { x, y } = centreOf(tag);
  painter.rects([tag], theme.paper, { colour: theme.ink, width: 1 });
  painter.text(text, x, y, { size: AREA_FONT, colour: theme.ink, anchor: "middle" });
}
