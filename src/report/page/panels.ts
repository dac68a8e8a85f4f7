/** The cards beside a layout. */
import { largest, sum } from "../../base/numbers.js";
import type { TraceSample } from "../../model/trace.js";
import { SERIES_COLOURS } from "../chart.js";
import type { PageDesign, PageLayout, Section } from "../page-data.js";
import { supplyShade } from "../palette.js";
import { counted, figure, heading, percent, volts } from "../wording.js";
import { blockFacts, supplyOf } from "./details.js";
import { button, card, chartElement, type Child, html, pictureElement, table } from "./dom.js";

/** What the cards describe, and what a click on a block's name does. */
export interface Subject {
  readonly design: PageDesign;
  readonly layout: PageLayout;
  readonly goTo: (block: number) => void;
}

const TRACE_CHART = { width: 330, height: 150 };

function nameButton({ design, goTo }: Subject, block: number): HTMLElement {
  return button(design.blockNames[block], () => goTo(block), { class: "link" });
}

export function scrolling(content: HTMLElement): HTMLElement {
  return html("div", { class: "scrolling" }, [content]);
}

/** `cell` is one of its cells, which was searched for. */
export function blockCard(subject: Subject, block: number, cell?: string): HTMLElement {
  const { design, layout } = subject;
  const rows = design.links.flatMap(([driver, sink, count]) => {
    if (driver !== block && sink !== block) return [];
    const other = driver === block ? sink : driver;
    const shifters = layout.shifters.filter(([, , , , from, to]) => from === driver && to === sink).length;
    const way = driver === block ? "out" : "in";
    return [[nameButton(subject, other), way, supplyOf(layout, other), String(count), String(shifters)]];
  });
  const connections = rows.length > 0 && scrolling(table(["Connected to", "Way", "Supply", "Wires", "Shifters"], rows));
  return card(
    design.blockNames[block],
    [
      cell !== undefined && html("p", {}, [`It holds ${cell}.`]),
      table([], blockFacts(design, layout, block)),
      connections,
    ],
    "selected",
  );
}

export function figuresCard(figures: Section["rows"]): HTMLElement {
  return card("Figures", [table([], figures)]);
}

/** The figures of A, and beside each the one of B that has the same label. */
export function figuresSideBySide(figures: Section["rows"], others: Section["rows"]): HTMLElement {
  return table(
    ["", "A", "B"],
    figures.map(([label, value]) => [label, value, others.find((row) => row[0] === label)?.[1]]),
  );
}

export function comparisonCard(subject: Subject, other: PageLayout, changed: readonly number[]): HTMLElement {
  const { layout } = subject;
  const rows = changed.map((block) => [nameButton(subject, block), supplyOf(layout, block), supplyOf(other, block)]);
  return card("Comparison", [
    // The last row names a supply, which may differ between the two.
    figuresSideBySide(layout.figures.slice(0, -1), other.figures),
    html("h3", {}, [`${counted(changed.length, "block")} changed supply`]),
    rows.length > 0 && scrolling(table(["Block", "A", "B"], rows)),
  ]);
}

/** `supplies` are by level, each with the number of the things that `countHeading` names. Those that are undefined get no row. */
export function powerCard(
  supplies: readonly ({ readonly supply: number; readonly count: number; readonly power: number } | undefined)[],
  countHeading: string,
  unit: string,
): HTMLElement {
  const powers = supplies.map((facts) => facts?.power ?? 0);
  const rows = supplies.flatMap((facts, level): Child[][] => {
    if (!facts) return [];
    const { supply, count, power } = facts;
    const style = `width: ${percent(power / (largest(powers) || 1))}; background: ${supplyShade(level, supplies.length).fill}`;
    return [
      [
        volts(supply),
        html("div", { class: "bar" }, [html("i", { style })]),
        figure(count),
        figure(power),
        percent(power / (sum(powers) || 1), 0),
      ],
    ];
  });
  return card("Power by supply", [table(["Supply", "", countHeading, heading("Power", unit), "Share"], rows)]);
}

export function pathCard(subject: Subject): HTMLElement {
  const { layout } = subject;
  const rows = layout.criticalPath.map((block) => {
    const [, , , , , delay, , start] = layout.blocks[block];
    return [nameButton(subject, block), supplyOf(layout, block), figure(start), figure(start + delay)];
  });
  return card("Critical path", [
    scrolling(
      table(["Block", "Supply", ...["Start", "Finish"].map((name) => heading(name, subject.design.units.time))], rows),
    ),
  ]);
}

export function sectionCard({ title, notes, rows }: Section, picture?: Child): HTMLElement {
  return card(title, [
    ...notes.map((note) => html("p", {}, [note])),
    picture,
    rows.length > 0 && scrolling(table(rows[0], rows.slice(1))),
  ]);
}

/** These are wide, so they go beneath the layout. */
export function wideCards({ layout: { clocks, gates = [] } }: Subject): HTMLElement[] {
  if (!clocks) return gates.map((section) => sectionCard(section));
  return [
    sectionCard(clocks.path, pictureElement(clocks.waveform, "Waveform of the critical path")),
    ...clocks.sections.map((section) => sectionCard(section)),
  ];
}

export function convergenceCard({ design: { units }, layout: { trace } }: Subject): HTMLElement | undefined {
  const chartOf = (yLabel: string, colour: string, valueOf: (sample: TraceSample) => number | undefined): Child => {
    const points = trace
      .map((sample) => ({ x: 100 * sample.progress, y: valueOf(sample) ?? NaN }))
      .filter(({ y }) => !Number.isNaN(y));
    return (
      points.length > 1 &&
      chartElement({ ...TRACE_CHART, xLabel: "Progress, %", yLabel, series: [{ colour, line: "solid", points }] })
    );
  };
  if (trace.length === 0) return undefined;
  return card("Annealing", [
    chartOf(heading("Wirelength", units.length), SERIES_COLOURS[0], ({ wirelength }) => wirelength),
    chartOf(heading("Power", units.power), SERIES_COLOURS[1], ({ power }) => power),
    chartOf("Overflow, % of block area", SERIES_COLOURS[2], ({ overflow }) => 100 * overflow),
  ]);
}

export function notesCard({ design: { notes } }: Subject): HTMLElement | undefined {
  return notes.length > 0 ? sectionCard({ title: "Assumptions", notes, rows: [] }) : undefined;
}
