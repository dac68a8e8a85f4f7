/** A schedule's pictures: the Gantt chart, the power in each step, and the front. */
import { groupedBy } from "../base/grouping.js";
import { printable } from "../base/names.js";
import { sortedDistinct } from "../base/numbers.js";
import type { Dataflow, UnitLibrary } from "../model/dataflow.js";
import type { Schedule, ScheduledOperation } from "../model/schedule.js";
import type { FrontPoint } from "../schedule/front.js";
import { powerProfile, stepLengths } from "../schedule/metrics.js";
import { type Draft, finishOf, makeTask, type Task } from "../schedule/task.js";
import { chartPicture, type Picture, type Series, SERIES_COLOURS, type Shape, ticksFor } from "./chart.js";
import { PAPER, type Shade, supplyShade } from "./palette.js";
import { boxes, keyRow, label } from "./shapes.js";
import { figure, volts } from "./wording.js";

/** In pixels. */
const WIDTH = 900;
const LEFT = 110;
const TOP = 30;
const LANE = 22;
const POWER_HEIGHT = 200;
const CHARACTER = 7;

/** A schedule by index again, with the time at which each step begins. */
export interface ScheduleFacts {
  readonly task: Task;
  readonly schedule: Schedule;
  readonly draft: Draft;
  readonly lengths: readonly number[];
  readonly times: readonly number[];
}

export function scheduleFacts(graph: Dataflow, library: UnitLibrary, schedule: Schedule): ScheduleFacts {
  const options = { minimise: schedule.minimises, dividedClock: schedule.stepLengths !== undefined };
  const task = makeTask(graph, library, options, schedule.dutyCycle);
  const byName = new Map(schedule.operations.map((operation) => [operation.name, operation]));
  const unitOf = new Map(schedule.units.map(({ name }, at) => [name, at]));
  const figures = (of: (operation: ScheduledOperation) => number): Int32Array =>
    Int32Array.from(graph.operations, ({ name }) => of(byName.get(name) as ScheduledOperation));
  const draft = {
    start: figures(({ start }) => start),
    level: figures(({ supply }) => task.supplies.indexOf(supply)),
    unit: figures(({ unit }) => unitOf.get(unit) ?? 0),
  };
  const lengths = schedule.stepLengths ?? stepLengths(task, draft);
  const times = [0];
  for (const length of lengths) times.push(times[times.length - 1] + length);
  return { task, schedule, draft, lengths, times };
}

const fillOf = ({ supplies }: Task, level: number): Shade => supplyShade(level, supplies.length);
const xOf = ({ schedule }: ScheduleFacts, time: number): number =>
  LEFT + ((WIDTH - LEFT - 20) * time) / schedule.metrics.latency;

function frame(facts: ScheduleFacts, bottom: number): Shape[] {
  const { latency } = facts.schedule.metrics;
  const ticks = ticksFor(0, latency, 12).filter((tick) => tick <= latency && Number.isInteger(tick));
  const key = facts.task.supplies.map((supply, level) => [volts(supply), fillOf(facts.task, level).fill] as const);
  const lines = ticks.map((tick) => ({ x: xOf(facts, tick), y: TOP, width: 1, height: bottom - TOP + 4 }));
  return [
    ...keyRow(key, LEFT, 14),
    boxes(lines, { fill: "currentColor", opacity: 0.15 }),
    ...ticks.map((tick) => label(figure(tick), xOf(facts, tick), bottom + 18, "middle")),
    label("Cycle", (LEFT + WIDTH) / 2, bottom + 36, "middle"),
  ];
}

export function ganttChart(facts: ScheduleFacts): Picture {
  const { task, schedule, draft, times } = facts;
  const bottom = TOP + LANE * schedule.units.length;
  const bars = task.graph.operations.flatMap(({ name, kind }, operation) => {
    const start = draft.start[operation];
    const finish = finishOf(task, draft, operation);
    const x = xOf(facts, times[start]);
    const y = TOP + LANE * draft.unit[operation];
    const { fill, ink } = fillOf(task, draft.level[operation]);
    const width = xOf(facts, times[finish]) - x;
    const tooltip = `${printable(name)} (${printable(kind)})\nSteps ${start} to ${finish - 1}, at ${volts(task.supplies[draft.level[operation]])}`;
    const bar = boxes(
      [{ x, y: y + 2, width, height: LANE - 4 }],
      { fill, stroke: PAPER, "stroke-width": Math.min(1, width / 4) },
      tooltip,
    );
    return width > CHARACTER * name.length + 2 ? [bar, label(name, x + width / 2, y + 15, "middle", ink)] : [bar];
  });
  const names = schedule.units.map(({ name }, unit) => label(name.slice(-14), LEFT - 8, TOP + LANE * unit + 15, "end"));
  return { width: WIDTH, height: bottom + 44, shapes: [...frame(facts, bottom), ...bars, ...names] };
}

/** By level and step. */
export function railProfiles({ task, draft, lengths }: ScheduleFacts): number[][] {
  return task.supplies.map((_, level) =>
    powerProfile(task, draft, lengths, (operation) => draft.level[operation] === level),
  );
}

export function powerChart(facts: ScheduleFacts): Picture {
  const { task, schedule, times, lengths } = facts;
  const bottom = TOP + POWER_HEIGHT;
  const ticks = ticksFor(0, schedule.metrics.peakPower || 1, 4);
  const yOf = (power: number): number => bottom - (POWER_HEIGHT * power) / ticks[ticks.length - 1];
  const below = lengths.map(() => 0);
  const bars = railProfiles(facts).flatMap((profile, level) =>
    profile.flatMap((power, step) => {
      const x = xOf(facts, times[step]);
      const top = (below[step] += power);
      const rect = { x, y: yOf(top), width: xOf(facts, times[step + 1]) - x, height: yOf(top - power) - yOf(top) };
      const tooltip = `Step ${step}, ${volts(task.supplies[level])}: ${figure(power)}`;
      return power > 0
        ? boxes([rect], { fill: fillOf(task, level).fill, "shape-rendering": "crispEdges" }, tooltip)
        : [];
    }),
  );
  const axis = ticks.map((tick) => label(figure(tick), LEFT - 8, yOf(tick) + 4, "end"));
  return {
    width: WIDTH,
    height: bottom + 44,
    shapes: [...frame(facts, bottom), ...bars, ...axis, label("Energy a cycle", LEFT - 8, 14, "end")],
  };
}

export function frontChart(front: readonly FrontPoint[]): Picture {
  const latencies = sortedDistinct(front.map(({ latency }) => latency));
  // Points of nearly one latency share a colour, since a schedule may end before its deadline.
  const band = (latency: number): number =>
    Math.floor((latencies.indexOf(latency) * SERIES_COLOURS.length) / latencies.length);
  const series = groupedBy(front, ({ latency, switching }) => `${band(latency)} ${switching}`).map((points): Series => {
    const [{ latency, switching }] = points;
    const inBand = latencies.filter((other) => band(other) === band(latency));
    return {
      label: switching ? undefined : `Latency ${inBand.length > 1 ? `${inBand[0]} to ${inBand.at(-1)}` : inBand[0]}`,
      colour: SERIES_COLOURS[band(latency)],
      line: switching ? "dashed" : "solid",
      points: points
        .toSorted((a, b) => a.area - b.area)
        .map((point) => ({
          x: point.area,
          y: point.energy,
          isHollow: switching,
          tooltip: `Latency ${point.latency}, area ${figure(point.area)}, energy ${figure(point.energy)}${switching ? ", switching" : ""}`,
        })),
    };
  });
  const xLabel = "Area. Dashed lines are for units that switch their supply";
  return chartPicture({ width: WIDTH, height: 420, xLabel, yLabel: "Energy", series });
}
