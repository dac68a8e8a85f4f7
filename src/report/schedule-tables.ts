/** A schedule in words and tables, for the report and the page alike. */
import { groupedBy } from "../base/grouping.js";
import { printable } from "../base/names.js";
import { indices, largest, sum } from "../base/numbers.js";
import { physicalFigures, wiresOf } from "../schedule/datapath.js";
import type { FrontPoint } from "../schedule/front.js";
import { CAP_ROUNDING, energyAt, goalValue } from "../schedule/metrics.js";
import type { FoundSchedule, RailSet } from "../schedule/pipeline.js";
import { fastestLevels, finishOf } from "../schedule/task.js";
import type { LoopFigures } from "../schedule/with-floorplan.js";
import type { Section } from "./page-data.js";
import { railProfiles, type ScheduleFacts } from "./schedule-pictures.js";
import { counted, figure, percent, volts } from "./wording.js";

const GOAL_NAMES = {
  energy: "energy",
  latency: "latency",
  area: "area",
  peak: "peak power",
  gradient: "power gradient",
  cpf: "cycle power function",
  edp: "energy-delay product",
};

function boundOf({ schedule: { minimises = "energy", lowerBound = 0, metrics } }: ScheduleFacts): string {
  const value = goalValue(minimises, metrics);
  if (value <= lowerBound * CAP_ROUNDING) return `the least possible ${GOAL_NAMES[minimises]}`;
  return `${GOAL_NAMES[minimises]} is at least ${figure(lowerBound)}${lowerBound > 0 ? `, a gap of ${percent(value / lowerBound - 1, 2)}` : ""}`;
}

const atFullSpeedEnergy = ({ task }: ScheduleFacts): number => energyAt(task, fastestLevels(task));

function unitCounts({ schedule }: ScheduleFacts): string {
  return groupedBy(schedule.units, ({ type }) => type)
    .map((ofType) => `${ofType.length} ${printable(ofType[0].type)}`)
    .join(", ");
}

export function scheduleSummary(facts: ScheduleFacts, { loop }: Pick<FoundSchedule, "loop">): string {
  const { metrics, limits, operations, dutyCycle } = facts.schedule;
  const supplies = facts.task.supplies.filter((supply) => operations.some((operation) => operation.supply === supply));
  return [
    `${printable(facts.task.graph.name)}: ${counted(operations.length, "operation")}, legal and verified`,
    `  latency   ${metrics.latency}${limits?.latency ? ` of ${limits.latency}` : ""} cycles${dutyCycle ? `, with latches open for ${percent(dutyCycle)} of each` : ""}`,
    `  energy    ${figure(metrics.energy)}: ${percent(1 - metrics.energy / (atFullSpeedEnergy(facts) || 1))} less than all on ${volts(facts.task.supplies[0])}, with ${supplies.map(volts).join(", ")}`,
    `  units     ${unitCounts(facts)}, of area ${figure(metrics.area)}`,
    `  power     ${figure(metrics.peakPower)} at the peak`,
    `  bound     ${boundOf(facts)}`,
    ...(loop
      ? [
          `  wires     fit as placed, after ${counted(loop.rounds, "round")}; ${counted(loop.lateTransfers, "transfer")} did not at first`,
        ]
      : []),
  ].join("\n");
}

export function scheduleSections(
  facts: ScheduleFacts,
  { rails, front, loop }: Pick<FoundSchedule, "rails" | "front" | "loop">,
): Section[] {
  const { task, schedule, draft } = facts;
  const { metrics } = schedule;
  const data = task.graph.dependencies.filter(({ isOrderOnly }) => !isOrderOnly);
  const figures = {
    Latency: metrics.latency,
    Energy: metrics.energy,
    "Energy at full speed": atFullSpeedEnergy(facts),
    Area: metrics.area,
    "Peak power": metrics.peakPower,
    "Power gradient": metrics.gradient ?? 0,
    "Cycle power function": metrics.cpf ?? 0,
    "Energy-delay product": goalValue("edp", metrics),
    "Edges with a shifter": data.filter(({ from, to }) => draft.level[from] > draft.level[to]).length,
    "Wires between units": wiresOf(task, draft).length,
  };
  const supplyRows = railProfiles(facts).map((profile, level) => [
    volts(task.supplies[level]),
    figure(draft.level.filter((other) => other === level).length),
    figure(new Set(draft.unit.filter((_, at) => draft.level[at] === level)).size),
    figure(sum(profile.map((power, step) => power * facts.lengths[step]))),
    figure(largest(profile)),
  ]);
  const figureRows = Object.entries(figures).map(([name, value]) => [name, figure(value)]);
  return [
    { title: "Figures", notes: [`Bound: ${boundOf(facts)}.`], rows: [["Figure", "Value"], ...figureRows] },
    { title: "Supplies", notes: [], rows: [["Supply", "Operations", "Units", "Energy", "Peak power"], ...supplyRows] },
    rails && railSection(facts, rails),
    loop && loopSection(facts, loop),
    front && frontSection(front),
    operationSection(facts),
  ].filter((section) => section !== undefined);
}

function railSection({ task }: ScheduleFacts, rails: readonly RailSet[]): Section {
  const rows = rails.map(({ supplies, value }, at) => {
    const gain = 1 - (value ?? NaN) / (rails[at - 1]?.value ?? NaN);
    const verdict = gain > 0 ? percent(gain) : gain <= 0 ? "does not pay" : "";
    return [supplies.map(volts).join(", "), value === undefined ? "too slow" : figure(value), verdict];
  });
  const notes = ["Each row is from a quick search, with the regulators' loss."];
  return { title: "Rails", notes, rows: [["Supplies", `Least ${GOAL_NAMES[task.goal]}`, "Gain"], ...rows] };
}

function frontSection(front: readonly FrontPoint[]): Section {
  const rows = front.map(({ switching, latency, area, energy }) => [
    switching ? "switching" : "static",
    ...[latency, area, energy].map(figure),
  ]);
  const notes = [
    "Each is from a quick search. To get one, give its --latency and --max-area, and perhaps --switching.",
  ];
  return { title: "Front", notes, rows: [["Units", "Latency", "Area", "Energy"], ...rows] };
}

function operationSection({ task, draft, schedule: { units, dutyCycle, stepLengths } }: ScheduleFacts): Section {
  const order = indices(draft.start.length).sort((a, b) => draft.start[a] - draft.start[b]);
  const rows = order.map((at) => {
    const { name, kind } = task.graph.operations[at];
    const names = [name, kind, units[draft.unit[at]].name].map(printable);
    return [
      ...names,
      volts(task.supplies[draft.level[at]]),
      String(draft.start[at]),
      String(finishOf(task, draft, at)),
    ];
  });
  const lengths = stepLengths ? [`The steps take ${stepLengths.join(", ")} cycles.`] : [];
  const notes = dutyCycle ? ["Steps are half-cycles."] : lengths;
  return { title: "Operations", notes, rows: [["Operation", "Kind", "Unit", "Supply", "Start", "Finish"], ...rows] };
}

function loopSection({ task, schedule: { metrics, transfers = [] } }: ScheduleFacts, loop: LoopFigures): Section {
  const { clock } = physicalFigures(task);
  const row = (way: string, latency: number, period: number, energy: number): string[] => [
    way,
    ...[latency, period, latency * period, energy].map(figure),
  ];
  return {
    title: "Against scheduling once",
    notes: [
      `On the first placement, ${counted(loop.lateTransfers, "transfer")} did not fit. After ${counted(loop.rounds, "round")} all do, and ${transfers.length} took extra steps.`,
    ],
    rows: [
      ["", "Latency", "Clock", "Time", "Energy"],
      row("Once, with a slower clock", loop.firstLatency, loop.slowedClock, loop.firstEnergy),
      row("Once, with steps put in", loop.stretchedLatency, clock, loop.firstEnergy),
      row("With the loop", metrics.latency, clock, metrics.energy),
    ],
  };
}
