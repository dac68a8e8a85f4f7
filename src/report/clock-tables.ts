/** The timing of a clocked floorplan in tables and sentences, as the report and the page both give it. */
import { printable } from "../base/names.js";
import type { Performance, PulsedLatches } from "../model/clocking.js";
import type { Analysis } from "./analysis.js";
import type { ClockFacts, Margins } from "./clock-facts.js";
import type { Section } from "./page-data.js";
import { counted, figure, heading, percent, quantity, volts } from "./wording.js";

const MODEL_NAMES = { exact: "Exact", domains: "Domains", single: "Single skew" };

export function clockSections(analysis: Analysis, facts: ClockFacts): Section[] {
  const { units, blocks, floorplan } = analysis;
  const times = (...names: string[]): string[] => names.map((name) => heading(name, units.time));
  const pair = (driver: number, sink: number): string => printable(`${blocks[driver].name} -> ${blocks[sink].name}`);
  const margins = ({ setupSlack, borrowed, holdSlack }: Margins): string[] => [
    figure(borrowed),
    slackText(setupSlack),
    slackText(holdSlack),
  ];
  const latches = facts.latches.toSorted((a, b) => b.borrowed - a.borrowed);
  return [
    {
      title: "Stages",
      notes: [],
      rows: [
        ["Stage", "Blocks", ...times("Most borrowed", "Setup slack", "Hold slack")],
        ...facts.stages.map((stage, at) => [String(at + 1), figure(stage.blocks), ...margins(stage)]),
      ],
    },
    latches.length > 0 && {
      title: "Latches",
      notes: [],
      rows: [
        ["Latch", "Clock", ...times("Borrowed", "Setup slack", "Hold slack")],
        ...latches.map((latch) => [pair(latch.driver, latch.sink), printable(latch.clock), ...margins(latch)]),
      ],
    },
    {
      title: "Models of skew",
      notes: [`This floorplan was timed by the ${floorplan.skew ?? "exact"} model.`],
      rows: [
        ["Model", ...times("Shortest cycle time")],
        ...[...facts.shortestCycleTimes].map(([model, time]) => [MODEL_NAMES[model], figure(time)]),
      ],
    },
    floorplan.pulsedLatches !== undefined && pulseSection(analysis, floorplan.pulsedLatches),
  ].filter((section) => section !== false);
}

export function clockedPathSection({ units, blocks }: Analysis, { launch, steps, isLoop }: ClockFacts): Section {
  const rows = steps.map(({ block, start, finish, arrival, register }) => {
    const step = [printable(blocks[block].name), volts(blocks[block].supply), ...[start, finish, arrival].map(figure)];
    if (!register) return [...step, "", "", ""];
    const borrowed = register.clock.width > 0 ? Math.max(0, arrival - register.opens) : 0;
    return [...step, printable(register.clock.name), figure(register.due), figure(borrowed)];
  });
  const time = (name: string): string => heading(name, units.time);
  return {
    title: isLoop ? "Critical loop" : "Critical path",
    notes: [`It is launched by the clock ${printable(launch.name)}, and decides the shortest cycle time.`],
    rows: [
      ["Block", "Supply", ...["Start", "Finish", "Arrival"].map(time), "Register", time("Due"), time("Borrowed")],
      ...rows,
    ],
  };
}

function slackText(slack: number): string {
  return slack === Infinity ? "-" : figure(slack);
}

/** What the pulsed latches gained, in a sentence. */
export function pulseGain({ floorplan, units }: Analysis, { width, latches, flipFlops }: PulsedLatches): string {
  if (latches.length === 0) return "No pulsed latch that passes its hold check gains anything.";
  const what = `${counted(latches.length, "pulsed register")} with a pulse of ${quantity(width * floorplan.cycleTime, units.time)}`;
  return flipFlops
    ? `${what}: ${gainText(flipFlops, { cycleTime: floorplan.cycleTime, power: floorplan.metrics.power })} than with flip-flops.`
    : `${what}.`;
}

function pulseSection(analysis: Analysis, pulses: PulsedLatches): Section {
  const { floorplan, units } = analysis;
  const { padded, flipFlops } = pulses;
  const ours = { cycleTime: floorplan.cycleTime, power: floorplan.metrics.power };
  return {
    title: "Pulsed latches",
    notes: [
      pulseGain(analysis, pulses),
      ...(flipFlops
        ? [
            `Flip-flops alone took ${quantity(flipFlops.power, units.power)} at a cycle time of ${quantity(flipFlops.cycleTime, units.time)}.`,
          ]
        : []),
      padded
        ? `As an estimate, padding these connections would give ${gainText(ours, padded)} than now.`
        : "No padding was found that would gain more.",
    ],
    rows: padded
      ? [
          ["Connection", heading("Padding", units.time)],
          ...padded.padding.map(({ driver, sink, delay }) => [printable(`${driver} -> ${sink}`), figure(delay)]),
        ]
      : [],
  };
}

function gainText(before: Performance, after: Performance): string {
  return after.cycleTime < before.cycleTime
    ? `a cycle ${percent(1 - after.cycleTime / before.cycleTime)} shorter`
    : `${percent(1 - after.power / (before.power || 1))} less power`;
}
