/** `layout.svg`: the floorplan with y up, blocks coloured by supply, and a tooltip on everything. */
import type { Container } from "@svgdotjs/svg.js";
import { boxAroundRects, centreOf, type Point, type Rect } from "../base/geometry.js";
import type { PlacedDomain } from "../model/floorplan.js";
import { detourOf } from "../model/layout.js";
import type { Analysis } from "./analysis.js";
import { addRect, addText, addTooltip, newCanvas } from "./canvas.js";
import { cornersOf } from "./island-border.js";
import type { IslandShape } from "./island-shapes.js";
import { labelFor } from "./labels.js";
import { drawLegend, LEGEND_WIDTH, legendHeight, MARKS, RULE_MARKS } from "./legend.js";
import { pathMarks } from "./long-paths.js";
import { CRITICAL, FAINT, PAPER, supplyShade, WHITESPACE } from "./palette.js";
import { largestPart, ruleShapes, type RuleShapes } from "./rule-shapes.js";
import { pixels } from "./shapes.js";
import { dimensions, figure, quantity, volts } from "./wording.js";

/** In pixels. */
const PICTURE_SIZE = 900;
const MARGIN = 24;
const PAD_SIZE = 6;
const DOT_RADIUS = 2.6;

/** Maps the design's coordinates to the picture's. */
class View {
  readonly scale: number;

  constructor(readonly world: Rect) {
    this.scale = PICTURE_SIZE / Math.max(world.width, world.height);
  }

  point({ x, y }: Point): Point {
    const { world, scale } = this;
    return { x: pixels(MARGIN + (x - world.x) * scale), y: pixels(MARGIN + (world.y + world.height - y) * scale) };
  }

  rect({ x, y, width, height }: Rect): Rect {
    return {
      ...this.point({ x, y: y + height }),
      width: pixels(width * this.scale),
      height: pixels(height * this.scale),
    };
  }

  path(points: readonly Point[]): string {
    return `M${points.map((point) => Object.values(this.point(point)).join(" ")).join("L")}`;
  }
}

export async function drawLayout(analysis: Analysis, islands: readonly IslandShape[]): Promise<string> {
  const { problem, floorplan, pads } = analysis;
  const rules = ruleShapes(analysis);
  const die = { x: 0, y: 0, ...floorplan.die };
  const view = new View(
    boxAroundRects([die, ...analysis.blocks, ...pads.map((pad) => ({ ...pad, width: 0, height: 0 }))]),
  );
  const legendX = Math.ceil(2.5 * MARGIN + view.world.width * view.scale);
  const height = Math.ceil(2 * MARGIN + Math.max(view.world.height * view.scale, legendHeight(analysis, rules)));
  const canvas = await newCanvas(legendX + LEGEND_WIDTH + MARGIN, height, `Floorplan of ${problem.design.name}`);
  const layer = (id: string, style: object = {}): Container => canvas.group().attr({ id, ...style });

  addRect(layer("die"), { ...view.rect(die), fill: WHITESPACE, stroke: FAINT });
  const { supplies } = analysis.spec;
  const tinted = floorplan.domains
    ? floorplan.domains.map((rect) => ({ rect, level: supplies.indexOf(rect.supply) }))
    : islands.flatMap(({ level, bridges }) => bridges.map((rect) => ({ rect, level })));
  const tints = floorplan.domains ? layer("domain-areas", { opacity: 0.3 }) : layer("island-gaps", { opacity: 0.35 });
  for (const { rect, level } of tinted)
    addRect(tints, { ...view.rect(rect), fill: supplyShade(level, supplies.length).fill });
  function drawRule(id: string, kind: keyof RuleShapes): void {
    if (rules[kind].length === 0 && kind !== "keepOuts") return;
    const group = layer(id, RULE_MARKS[kind].style);
    for (const area of rules[kind]) addTooltip(addRect(group, view.rect(area)), RULE_MARKS[kind].label);
  }
  drawRule("halos", "halos");
  drawRule("keep-outs", "keepOuts");
  drawBlocks(layer("blocks", { stroke: PAPER, "stroke-width": 0.6 }), view, analysis);
  if (floorplan.domains) drawDomains(layer("domains", MARKS.domain), view, floorplan.domains);
  else drawBorders(layer("islands", { ...MARKS.island, "pointer-events": "none" }), view, islands);
  drawRule("core", "core");
  drawRule("regions", "regions");
  drawShifters(layer("shifters", MARKS.shifter), view, analysis);
  drawCriticalPath(layer("critical-path", { ...MARKS.critical, "pointer-events": "none" }), view, analysis);
  drawLabels(layer("labels", { "text-anchor": "middle", "pointer-events": "none" }), view, analysis);
  drawPads(layer("pads", MARKS.pad), view, die, pads);
  drawLegend(layer("legend", { transform: `translate(${legendX} ${MARGIN})` }), analysis, rules);
  return `${canvas.svg()}\n`;
}

function drawPads(layer: Container, view: View, die: Rect, pads: readonly (Point & { name: string })[]): void {
  for (const pad of pads) {
    // The mark of a pad on the die's edge lies just outside, where it hides nothing.
    const outwards = (at: number, extent: number): number =>
      Math.abs(at - extent / 2) > 0.499 * extent ? Math.sign(at - extent / 2) : 0;
    const { x, y } = view.point(pad);
    const corner = {
      x: pixels(x + PAD_SIZE * (0.8 * outwards(pad.x, die.width) - 0.5)),
      y: pixels(y - PAD_SIZE * (0.8 * outwards(pad.y, die.height) + 0.5)),
    };
    addTooltip(layer.rect(PAD_SIZE, PAD_SIZE).attr(corner), `Pad ${pad.name}`);
  }
}

function drawDomains(layer: Container, view: View, domains: readonly PlacedDomain[]): void {
  for (const domain of domains) addTooltip(addRect(layer, view.rect(domain)), `Domain of ${volts(domain.supply)}`);
}

function drawBlocks(layer: Container, view: View, { blocks, supplies, units }: Analysis): void {
  for (const block of blocks) {
    const shape =
      block.parts.length === 1
        ? addRect(layer, view.rect(block))
        : layer.path().attr({ d: `${view.path(cornersOf(block.parts))}Z` });
    addTooltip(
      shape.attr({ fill: supplyShade(block.level, supplies.length).fill }),
      `${block.name}: ${volts(block.supply)} ${block.variant}`.trim(),
      `${dimensions(block, units.length)} at (${figure(block.x)}, ${figure(block.y)})`,
      `delay ${quantity(block.delay, units.time)}, slack ${quantity(block.slack, units.time)}, power ${quantity(block.power, units.power)}`,
    );
  }
}

function drawBorders(layer: Container, view: View, islands: readonly IslandShape[]): void {
  for (const { border } of islands) layer.path().attr({ d: border.map((segment) => view.path(segment)).join("") });
}

function drawShifters(layer: Container, view: View, { layout, problem, blocks, units }: Analysis): void {
  for (const [at, shifter] of layout.shifters) {
    const connection = problem.connections[at];
    const driver = blocks[connection.driver.index];
    const sink = blocks[connection.sink.index];
    addTooltip(
      addRect(layer, view.rect(shifter)),
      `${connection.isIsolated ? "Isolation cell" : "Shifter"} on net ${connection.net}, detour ${quantity(detourOf(connection, layout.blocks, shifter), units.length)}`,
      `${driver.name} (${volts(driver.supply)}) to ${sink.name} (${volts(sink.supply)})`,
    );
  }
}

function drawCriticalPath(layer: Container, view: View, analysis: Analysis): void {
  const { lines, dots } = pathMarks(analysis);
  const d = lines.map((points) => view.path(points)).join("");
  // Red on green is lost on many readers; a white casing keeps the marks apart from every fill.
  if (d) layer.path().attr({ d, stroke: PAPER, "stroke-width": 2.2 * MARKS.critical["stroke-width"], opacity: 0.6 });
  if (d) layer.path().attr({ d });
  for (const { x, y } of dots.map((dot) => view.point(dot)))
    layer.circle().attr({ cx: x, cy: y, r: DOT_RADIUS, fill: CRITICAL, stroke: PAPER, "stroke-width": 0.8 });
}

/** Labels lie on top of the critical path, with a halo in their block's colour. */
function drawLabels(layer: Container, view: View, { blocks, supplies }: Analysis): void {
  for (const block of blocks) {
    const label = labelFor(block.name, view.rect(largestPart(block)));
    if (!label) continue;
    const { size, isTurned } = label;
    const { x, y } = view.point(centreOf(largestPart(block)));
    const { fill, ink } = supplyShade(block.level, supplies.length);
    const style = {
      "font-size": pixels(size),
      fill: ink,
      stroke: fill,
      "stroke-width": pixels(size / 4),
      "stroke-linejoin": "round",
      "paint-order": "stroke",
    };
    addText(layer, block.name, x, y + 0.35 * size, isTurned ? { ...style, transform: `rotate(-90 ${x} ${y})` } : style);
  }
}
