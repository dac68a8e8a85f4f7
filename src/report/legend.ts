/** The key and the figures beside a layout picture. */
import type { Container } from "@svgdotjs/svg.js";
import type { Analysis } from "./analysis.js";
import { addText } from "./canvas.js";
import { figureRows, type Row } from "./figures.js";
import { emsOf } from "./labels.js";
import { pathMarks } from "./long-paths.js";
import { CRITICAL, FAINT, FENCE, INK, PAPER, supplyShade } from "./palette.js";
import type { RuleShapes } from "./rule-shapes.js";
import { counted, volts } from "./wording.js";

export const LEGEND_WIDTH = 300;
const LINE = 23;
const FONT_SIZE = 15;
const TITLE_SIZE = 24;
export const SWATCH = 16;
const TEXT_INDENT = 26;

/** How each kind of mark is drawn, in the picture and in its key. */
export const MARKS = {
  island: { stroke: INK, "stroke-width": 1.8, "stroke-linecap": "square", fill: "none" },
  domain: { stroke: INK, "stroke-width": 3, fill: "none" },
  shifter: { fill: INK, stroke: PAPER, "stroke-width": 0.4 },
  pad: { fill: PAPER, stroke: FAINT, "stroke-width": 1 },
  critical: {
    stroke: CRITICAL,
    "stroke-width": 2,
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
    fill: "none",
  },
};

export const RULE_MARKS = {
  keepOuts: { label: "Keep-out area", style: { fill: "#c9c9d1", stroke: FAINT, "stroke-dasharray": "4 3" } },
  halos: { label: "Halo", style: { fill: "#dedee4" } },
  core: { label: "Core", style: { fill: "none", stroke: FAINT, "stroke-width": 1.2, "stroke-dasharray": "8 4" } },
  regions: {
    label: "Region or fence",
    style: { fill: "none", stroke: FENCE, "stroke-width": 2, "stroke-dasharray": "6 3" },
  },
};

function rulesShown(rules: RuleShapes): (keyof RuleShapes)[] {
  return (Object.keys(RULE_MARKS) as (keyof RuleShapes)[]).filter((kind) => rules[kind].length > 0);
}

/** The lines that are not entries or figures: the title, the note, and the gaps between them. */
const OTHER_LINES = 5;
/** The most marks of a floorplan, besides its supplies and rules. */
const MOST_MARKS = 5;

export function legendHeightFor(lines: number): number {
  return LINE * (OTHER_LINES + lines);
}

export function legendHeight(analysis: Analysis, rules: RuleShapes): number {
  return legendHeightFor(
    MOST_MARKS + rulesShown(rules).length + analysis.supplies.length + figureRows(analysis).length,
  );
}

/** Writes a title, entries, figures and a note, downwards from the group's origin. */
export class Legend {
  private y = TITLE_SIZE * 0.8;

  constructor(
    private readonly group: Container,
    title: string,
  ) {
    group.attr({ "font-size": FONT_SIZE });
    addText(group, title, 0, this.y, {
      "font-size": Math.min(TITLE_SIZE, LEGEND_WIDTH / emsOf(title) / 1.1),
      "font-weight": "bold",
    });
    this.y += LINE / 2;
  }

  /** Leaves room for a mark before the label, and returns the y of that mark's middle. */
  entry(label: string, value: string): number {
    this.line(label, value, TEXT_INDENT);
    return this.y - FONT_SIZE / 3;
  }

  figures(rows: readonly Row[]): void {
    this.y += LINE * 0.7;
    this.group.line(0, this.y, LEGEND_WIDTH, this.y).stroke({ color: FAINT, width: 0.6 });
    for (const [label, value] of rows) this.line(label, value, 0);
  }

  note(text: string): void {
    addText(this.group, text, 0, this.y + 1.3 * LINE, { fill: FAINT, "font-style": "italic" });
  }

  private line(label: string, value: string, indent: number): void {
    this.y += LINE;
    addText(this.group, label, indent, this.y);
    if (value) addText(this.group, value, LEGEND_WIDTH, this.y, { "text-anchor": "end" });
  }
}

export function drawLegend(group: Container, analysis: Analysis, rules: RuleShapes): void {
  const { supplies, problem, spec } = analysis;
  const legend = new Legend(group, problem.design.name);
  function key(label: string, value: string, width: number, height: number, style: object): void {
    const middle = legend.entry(label, value);
    group.rect(width, height).attr({ x: (SWATCH - width) / 2, y: middle - height / 2, ...style });
  }

  supplies.forEach(({ supply, blocks }, level) => {
    key(volts(supply), counted(blocks, "block"), SWATCH, SWATCH, { fill: supplyShade(level, supplies.length).fill });
  });
  if (analysis.floorplan.domains) key("Power domain", "", SWATCH - 3, SWATCH - 3, MARKS.domain);
  else key("Island border", "", SWATCH - 2, SWATCH - 2, MARKS.island);
  for (const kind of rulesShown(rules)) key(RULE_MARKS[kind].label, "", SWATCH, SWATCH, RULE_MARKS[kind].style);
  key("Level shifter", "", 10, 6, MARKS.shifter);
  if (analysis.pads.length > 0) key("Pad", "", 7, 7, MARKS.pad);
  const isLong = pathMarks(analysis).dots.length > 0;
  if (isLong) key("Block on the critical path", "", 6, 6, { fill: CRITICAL, rx: 3 });
  key(isLong ? "Its longest wires" : "Critical path", "", SWATCH, 2, { fill: CRITICAL });

  legend.figures(figureRows(analysis));
  if (spec.synthetic.length > 0) legend.note("Some power or timing data is synthetic.");
}
