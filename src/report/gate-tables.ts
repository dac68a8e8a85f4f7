/** The tables of a design of gates, for the report and the page alike. */
import { printable } from "../base/names.js";
import { sum } from "../base/numbers.js";
import type { Energy } from "../gates/cell-energy.js";
import { powerIn } from "../gates/power.js";
import { powerFrom } from "../model/gates.js";
import type { Analysis } from "./analysis.js";
import type { GateFacts } from "./gate-facts.js";
import type { Section } from "./page-data.js";
import { counted, figure, percent, quantity, volts } from "./wording.js";

/** The modules with the most power. A module never has more than the one that holds it, so these form a tree. */
const MOST_MODULES = 30;
const KIND_NAMES = {
  logic: "Logic",
  "flip-flop": "Flip-flops",
  latch: "Latches",
  macro: "Macros",
  shifter: "Level shifters",
  clock: "Clock tree",
};

export function gateSections(analysis: Analysis, facts: GateFacts): Section[] {
  return [kindSection(analysis, facts), moduleSection(analysis, facts), pathSection(analysis, facts)];
}

function kindSection({ floorplan: { cycleTime, metrics } }: Analysis, { kinds }: GateFacts): Section {
  const row = (label: string, members: readonly (Energy & { count: number })[]): string[] => {
    const [count, internal, switching, leakage] = (["count", "internal", "switching", "leakage"] as const).map((key) =>
      sum(members.map((kind) => kind[key])),
    );
    const powers = [powerFrom(internal, 0, cycleTime), powerFrom(switching, 0, cycleTime), leakage];
    return [
      label,
      figure(count),
      ...[...powers, sum(powers)].map(milliwatts),
      percent(sum(powers) / (metrics.power || 1)),
    ];
  };
  const rows = Object.entries(KIND_NAMES).flatMap(([kind, label]) => {
    const figures = kinds.get(kind);
    return figures?.count ? [row(label, [figures])] : [];
  });
  const headings = ["Kind", "Cells", "Internal (mW)", "Switching (mW)", "Leakage (mW)", "Power (mW)", "Share"];
  return { title: "Power by kind", notes: [], rows: [headings, ...rows, row("All", [...kinds.values()])] };
}

const milliwatts = (power: number): string => (power > 0 && power < 1e-3 ? power.toExponential(1) : power.toFixed(4));

function moduleSection({ design, floorplan, spec }: Analysis, { modules }: GateFacts): Section {
  const all = [...modules].map(([path, { counts, energy }]) => ({
    path,
    counts,
    power: powerIn(energy, floorplan.cycleTime),
  }));
  const shown = all
    .sort((a, b) => b.power - a.power)
    .slice(0, MOST_MODULES)
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const corners = spec.supplies.map((supply) => design.gates?.supplies.indexOf(supply) ?? 0);
  const rows = shown.map(({ path, counts, power }) => [
    printable(path || design.name),
    ...corners.map((corner) => figure(counts[corner])),
    milliwatts(power),
    percent(power / (floorplan.metrics.power || 1)),
  ]);
  return {
    title: "Power by module",
    notes: [
      `Each counts the modules within it, and no shifters.${all.length > shown.length ? ` These are the ${shown.length} largest of ${figure(all.length)}.` : ""}`,
    ],
    rows: [["Module", ...spec.supplies.map((supply) => `Cells at ${volts(supply)}`), "Power (mW)", "Share"], ...rows],
  };
}

function pathSection({ blocks }: Analysis, { path, cycles, outside }: GateFacts): Section {
  if (path.length === 0) return { title: "Critical path", notes: ["No path is timed."], rows: [] };
  let time = 0;
  const rows = path.map(({ name, cell, block, edge, wire, shifter, delay }) => {
    time += wire + shifter + delay;
    const place = block === undefined ? ["", ""] : [printable(blocks[block].name), volts(blocks[block].supply)];
    const times = [wire, shifter, delay, time].map((value) => (value === 0 ? "" : figure(Math.round(value))));
    return [printable(name), printable(cell) || "port", ...place, ["rise", "fall"][edge ?? 2] ?? "", ...times];
  });
  const lost =
    outside === 0
      ? ""
      : `, less ${quantity(outside, "ps")} for the clocks' latency and uncertainty, derates and delays outside the chip`;

  return {
    title: "Critical path",
    notes: [`It has ${counted(cycles, "cycle")}${lost}. The delay of a register at its end is the setup time.`],
    rows: [["Pin", "Cell", "Block", "Supply", "Edge", "Wire (ps)", "Shifter (ps)", "Delay (ps)", "Time (ps)"], ...rows],
  };
}
