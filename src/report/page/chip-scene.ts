/** A placed chip, as a viewer shows it. */
import { areaOf, boxAroundRects, type Rect } from "../../base/geometry.js";
import { indices, largest } from "../../base/numbers.js";
import { type ChipView, lineThrough, marksKey, paintChip, shadesBySupply, supplyShades } from "../chip/drawing.js";
import { paintSelection } from "../painter.js";
import { INK, type Shade, shadeAt } from "../palette.js";
import { figure, volts } from "../wording.js";
import type { ChipIndex, ChipItem } from "./chip-index.js";
import { cellFacts } from "./chip-panels.js";
import { type Colouring, type ColourMode, scaleColouring } from "./colouring.js";
import { type Scene, type Settings, stepFrom, type Tooltip } from "./display.js";

/** A scale has so many steps, so that neighbours often have one colour and are drawn as one. */
const SCALE_STEPS = 12;
/** Of the cells outside the selected module. It suits both themes. */
const FADED: Shade = { fill: "#8a8a9628", ink: INK };
/** A selected cell shows at most so many wires. One that drives a clock may have thousands. */
const MOST_WIRES = 500;

export function chipColouring(index: ChipIndex, mode: ColourMode): Colouring {
  const { cells, supplies } = index.chip;
  if (mode === "Supply") {
    const shades = supplyShades(index.chip);
    return {
      shades: shadesBySupply(index),
      key: supplies.flatMap(({ supply, isInUse }, level) =>
        isInUse ? { label: volts(supply), fill: shades[level].fill } : [],
      ),
    };
  }
  const steps = indices(SCALE_STEPS + 1).map((step) => shadeAt(step / SCALE_STEPS));
  const stepAt = (position: number): Shade => steps[Math.round(position * SCALE_STEPS)];
  if (mode === "Power density") {
    const densities = cells.map(([, , , , , power], cell) => power / areaOf(index.rects[cell]));
    return scaleColouring(densities, mode, "µW/µm²", stepAt);
  }
  const most = largest(cells.map(([, , , , slack]) => slack ?? 0));
  const slacks = cells.map(([, , , , slack]) => slack ?? most);
  return scaleColouring(slacks, mode, "ps", stepAt);
}

export function chipScene(
  index: ChipIndex,
  colouring: Colouring,
  { layers, selected }: Settings<ChipItem>,
): Scene<ChipItem> {
  const { chip } = index;
  const members = selected ? index.cellsOf(selected) : [];
  const selectedCell = selected?.isModule ? undefined : members.at(0);
  const view: ChipView = selected?.isModule
    ? { map: index, shades: fadedBut(members, colouring.shades), layers: withoutAddedCells(layers) }
    : { map: index, shades: colouring.shades, layers };
  const boxAround = (cells: readonly number[]): Rect | undefined =>
    cells.length > 0 ? boxAroundRects(cells.map((cell) => index.rects[cell])) : undefined;
  const frame = boxAround(members);
  const wires =
    selectedCell === undefined
      ? []
      : index
          .neighboursOf(selectedCell)
          .slice(0, MOST_WIRES)
          .map(({ end }) => [selectedCell, end]);
  const itemOf = (cell: number | undefined): ChipItem | undefined =>
    cell === undefined ? undefined : { name: index.names[cell] };

  return {
    layout: chip,
    world: { x: 0, y: 0, ...chip.die },
    key: (theme) => [...colouring.key, ...marksKey(view, theme)],
    paint(painter, camera, theme): void {
      paintChip(painter, view, camera, theme);
      const lines = wires.map((ends) => lineThrough(index, ends, camera));
      if (frame) paintSelection(painter, camera.rect(frame), lines);
    },
    itemAt: (point) => itemOf(index.cellAt(point)),
    itemNear: (point) => itemOf(index.cellNear(point)),
    boxOf: (item) => boxAround(index.cellsOf(item)),
    next: (by) => ({ name: index.names[stepFrom(members.at(0), by, chip.cells.length)] }),
    tooltipAt(point, reach): Tooltip | undefined {
      const cell = index.cellAt(point);
      if (cell !== undefined) return { title: index.names[cell], rows: cellFacts(index, cell) };
      const pin = index.pinNear(point, reach);
      if (pin === undefined) return undefined;
      const [x, y, name] = chip.pins[pin];
      return { title: name, rows: [["Pin at", `${figure(x)}, ${figure(y)} µm`]] };
    },
  };
}

function fadedBut(members: readonly number[], shades: readonly Shade[]): Shade[] {
  const faded = shades.map(() => FADED);
  for (const cell of members) faded[cell] = shades[cell];
  return faded;
}

/** Added cells belong to no module, so they fade with the rest. */
function withoutAddedCells(layers: ReadonlySet<string>): Set<string> {
  return new Set([...layers].filter((layer) => layer !== "Shifters" && layer !== "Buffers"));
}
