/** The critical path beneath its clocks, with the time that it borrows at each latch. */
import { printable } from "../base/names.js";
import { indices, largest } from "../base/numbers.js";
import type { NamedClock } from "../model/clocking.js";
import type { Analysis } from "./analysis.js";
import { drawPictures } from "./chart-svg.js";
import type { Picture, Shape } from "./chart.js";
import type { ClockFacts, Step } from "./clock-facts.js";
import { emsOf } from "./labels.js";
import { CRITICAL, supplyShade } from "./palette.js";
import { pixels } from "./shapes.js";
import { figure, heading, quantity, volts } from "./wording.js";

/** In pixels. */
const WIDTH = 860;
const LABELS = 110;
const ROW = 38;
const BAR = 22;
const FONT = 12;
const LEAST_TICK_GAP = 60;
const BORROWED = "#e69f00";
/** A flip-flop's clock has no width to draw, so it is shown as a square wave. */
const SQUARE = 0.5;

/** Where a time lies across the picture. */
interface Frame {
  readonly xOf: (time: number) => number;
  readonly cycles: number;
  readonly cycleTime: number;
}

export function waveform(analysis: Analysis, { steps, launch }: ClockFacts): Picture {
  const { cycleTime } = analysis.floorplan;
  const registers = steps.flatMap(({ register }) => register ?? []);
  const named = [launch, ...registers.map(({ clock }) => clock)];
  const clocks = named.filter(({ name }, at) => named.findIndex((other) => other.name === name) === at);
  const end =
    largest([
      cycleTime,
      ...steps.map(({ arrival }) => arrival),
      ...registers.map(({ opens, clock }) => opens + clock.width * cycleTime),
    ]) +
    cycleTime / 10;
  const frame = {
    xOf: (time: number): number => pixels(LABELS + ((WIDTH - LABELS - FONT) * Math.min(end, Math.max(0, time))) / end),
    cycles: Math.ceil(end / cycleTime),
    cycleTime,
  };
  const dataTop = (clocks.length + 0.25) * ROW;
  const bottom = (clocks.length + 2.1) * ROW;
  const stride = Math.ceil((LEAST_TICK_GAP * frame.cycles) / (WIDTH - LABELS));
  const ticks = indices(frame.cycles)
    .filter((cycle) => cycle % stride === 0)
    .flatMap((cycle) => [
      line(`M${frame.xOf(cycle * cycleTime)} 0V${bottom}`, { opacity: 0.25 }),
      label(figure(cycle * cycleTime), frame.xOf(cycle * cycleTime), bottom + FONT + 2, "middle"),
    ]);
  const shapes = [
    ...ticks,
    ...clocks.flatMap((clock, row) => clockRow(clock, (row + 0.25) * ROW, frame)),
    rowLabel("Data", dataTop),
    rowLabel("Borrowed", dataTop + ROW),
    rowLabel(heading("Time", analysis.units.time), bottom - 2),
    ...steps.flatMap((step) => [
      ...blockBar(analysis, step, dataTop, frame),
      ...registerMarks(analysis, step, dataTop, frame),
    ]),
  ];
  return { width: WIDTH, height: bottom + 2 * FONT, shapes };
}

function clockRow({ name, rise, width }: NamedClock, top: number, { xOf, cycles, cycleTime }: Frame): Shape[] {
  const pulses = indices(cycles + 1).flatMap((next) => {
    const [from, to] = [0, width || SQUARE].map((share) => xOf((next - 1 + rise + share) * cycleTime));
    return to > from ? `H${from}V${top}H${to}V${top + BAR}` : [];
  });
  return [
    rowLabel(name, top),
    line(`M${LABELS} ${top + BAR}${pulses.join("")}H${xOf(Infinity)}`, { "stroke-width": 1.5 }),
  ];
}

function blockBar(
  { blocks, supplies, units }: Analysis,
  { block, start, finish, arrival }: Step,
  top: number,
  { xOf }: Frame,
): Shape[] {
  const { name, level, supply } = blocks[block];
  const { fill, ink } = supplyShade(level, supplies.length);
  const tooltip = `${printable(name)} at ${volts(supply)}\n${figure(start)} to ${quantity(finish, units.time)}`;
  const fits = emsOf(name) * FONT < xOf(finish) - xOf(start);
  return [
    line(`M${xOf(finish)} ${top + BAR / 2}H${xOf(arrival)}`),
    { ...box(xOf(start), xOf(finish), top, fill), tooltip },
    ...(fits ? [label(name, (xOf(start) + xOf(finish)) / 2, top + BAR / 2 + FONT / 3, "middle", ink)] : []),
  ];
}

/** A bar from the latch's opening to the data's arrival, and a red mark at the time by which the data was due. */
function registerMarks({ units }: Analysis, { arrival, register }: Step, dataTop: number, { xOf }: Frame): Shape[] {
  if (!register) return [];
  const { clock, opens, due } = register;
  const top = dataTop + ROW;
  const mark = {
    ...line(`M${xOf(due)} ${dataTop - 5}v${BAR + 10}`, { stroke: CRITICAL, "stroke-width": 2 }),
    tooltip: `Due at ${printable(clock.name)} by ${quantity(due, units.time)}`,
  };
  if (clock.width === 0 || xOf(arrival) <= xOf(opens)) return [mark];
  return [
    mark,
    {
      ...box(xOf(opens), xOf(arrival), top, BORROWED),
      tooltip: `${quantity(arrival - opens, units.time)} borrowed at ${printable(clock.name)}`,
    },
    label(figure(arrival - opens), xOf(opens) - 3, top + BAR / 2 + FONT / 3, "end"),
  ];
}

function line(d: string, style: Shape["attributes"] = {}): Shape {
  return { tag: "path", attributes: { d, fill: "none", stroke: "currentColor", ...style } };
}

function box(left: number, right: number, top: number, fill: string): Shape {
  return {
    tag: "path",
    attributes: { d: `M${left} ${top}H${right}v${BAR}H${left}Z`, fill, stroke: "currentColor", "stroke-width": 0.5 },
  };
}

function label(text: string, x: number, y: number, anchor: string, fill = "currentColor"): Shape {
  return {
    tag: "text",
    text: printable(text),
    attributes: { x: pixels(x), y: pixels(y), "font-size": FONT, "text-anchor": anchor, fill },
  };
}

function rowLabel(text: string, top: number): Shape {
  return label(text, LABELS - FONT, top + BAR / 2 + FONT / 3, "end");
}

export function drawWaveform(analysis: Analysis, facts: ClockFacts): Promise<string> {
  const title = `Critical ${facts.isLoop ? "loop" : "path"} of ${analysis.design.name}`;
  return drawPictures(title, [{ heading: title, picture: waveform(analysis, facts) }]);
}
