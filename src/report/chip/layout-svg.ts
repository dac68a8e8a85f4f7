/** `layout.svg` of a placed chip: what its page shows at first, with the key and the figures beside it. */
import { Camera, MARGIN as CAMERA_MARGIN } from "../camera.js";
import { newCanvas } from "../canvas.js";
import { FilePainter } from "../file-painter.js";
import { Legend, LEGEND_WIDTH, legendHeightFor, SWATCH } from "../legend.js";
import type { PageChip } from "../page-data.js";
import { paintKeyMark } from "../painter.js";
import { LIGHT } from "../palette.js";
import { counted, volts } from "../wording.js";
import { CellMap } from "./cell-map.js";
import { CHIP_LAYERS, isCoarse, marksKey, paintChip, shadesBySupply, supplyShades } from "./drawing.js";

/** In pixels. */
const PICTURE_SIZE = 900;
const MARGIN = 24;

export async function drawChip(name: string, chip: PageChip): Promise<string> {
  const { die, supplies, figures } = chip;
  const scale = PICTURE_SIZE / Math.max(die.width, die.height);
  const side = (length: number): number => Math.ceil(length * scale + 2 * CAMERA_MARGIN);
  const camera = new Camera({ x: 0, y: 0, ...die }, { width: side(die.width), height: side(die.height) });
  const map = new CellMap(chip);
  const view = { map, shades: shadesBySupply(map), layers: new Set<string>(CHIP_LAYERS) };
  const shades = supplyShades(chip);
  const key = [
    ...supplies.flatMap(({ supply, isInUse, count }, level) =>
      isInUse ? { label: volts(supply), fill: shades[level].fill, value: counted(count, "cell") } : [],
    ),
    ...marksKey(view, LIGHT).map((entry) => ({ ...entry, value: "" })),
  ];

  const legendX = camera.view.width + MARGIN;
  const height = Math.max(camera.view.height, 2 * MARGIN + legendHeightFor(key.length + figures.length));
  const canvas = await newCanvas(legendX + LEGEND_WIDTH + MARGIN, height, `Placement of ${name}`);
  paintChip(new FilePainter(canvas.group().attr({ id: "layout" })), view, camera, LIGHT);

  const group = canvas.group().attr({ id: "legend", transform: `translate(${legendX} ${MARGIN})` });
  const painter = new FilePainter(group);
  const legend = new Legend(group, name);
  for (const entry of key) {
    const middle = legend.entry(entry.label, entry.value);
    paintKeyMark(painter, entry, { x: 0, y: middle - SWATCH / 2, width: SWATCH, height: SWATCH });
  }
  legend.figures(figures);
  if (isCoarse(chip, camera)) legend.note("Neighbouring cells are drawn as one.");
  return `${canvas.svg()}\n`;
}
