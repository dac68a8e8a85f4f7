/** The tables of a design of gates, for the report and the page alike. */
import { printable } from "../base/names.js";
import { sum } from "../base/numbers.js";
import type { Energy } from "../gates/cell-energy.js";
import { powerIn } from "../gates/power.js";
import { powerFrom } from "../model/gates.js";
import type { Analysis } from "./analysis.js";
import type { CriticalPath, EnergyTotals, GateFacts } from "./gate-facts.js";
import type { Section } from "./page-data.js";
import { counted, figure, percent, quantity, volts } from "./wording.js";

/** The modules with the most power. A module never has more than the one that holds it, so these form a tree. */
const MOST_MODULES = 30;
const KIND_NAMES = {
  logic: "Logic",
  "flip-flop": "Flip-flops",
  latch: "Latches",
  macro: "Macros",
  buffer: "Added buffers",
  shifter: "Level shifters",
  clock: "Clock tree",
};

/** What the tables of power are for. */
export interface PoweredChip {
  readonly name: string;
  readonly cycleTime: number;
  readonly power: number;
  /** Those that get a column, each with its index among the libraries. */
  readonly supplies: readonly { readonly supply: number; readonly corner: number }[];
}

export function gateSections(analysis: Analysis, facts: GateFacts): Section[] {
  const { design, floorplan, spec } = analysis;
  const chip = {
    name: design.name,
    cycleTime: floorplan.cycleTime,
    power: floorplan.metrics.power,
    supplies: spec.supplies.map((supply) => ({ supply, corner: facts.chip.gates.supplies.indexOf(supply) })),
  };
  const modules = moduleSection(chip, facts, "Each counts the modules within it, and no shifters.");
  return [kindSection(chip, facts), modules, pathSection(analysis, facts)];
}

export function kindSection({ cycleTime, power }: PoweredChip, { kinds }: EnergyTotals): Section {
  const row = (label: string, members: readonly (Energy & { count: number })[]): string[] => {
    const [count, internal, switching, leakage] = (["count", "internal", "switching", "leakage"] as const).map((key) =>
      sum(members.map((kind) => kind[key])),
    );
    const powers = [powerFrom(internal, 0, cycleTime), powerFrom(switching, 0, cycleTime), leakage];
    return [label, figure(count), ...[...powers, sum(powers)].map(milliwatts), percent(sum(powers) / (power || 1))];
  };
  const rows = Object.entries(KIND_NAMES).flatMap(([kind, label]) => {
    const figures = kinds.get(kind);
    return figures?.count ? [row(label, [figures])] : [];
  });
  const headings = ["Kind", "Cells", "Internal (mW)", "Switching (mW)", "Leakage (mW)", "Power (mW)", "Share"];
  return { title: "Power by kind", notes: [], rows: [headings, ...rows, row("All", [...kinds.values()])] };
}

export const milliwatts = (power: number): string =>
  power > 0 && power < 1e-3 ? power.toExponential(1) : power.toFixed(4);

export function moduleSection(chip: PoweredChip, { modules }: EnergyTotals, note: string): Section {
  const all = [...modules].map(([path, { counts, energy }]) => ({
    path,
    counts,
    power: powerIn(energy, chip.cycleTime),
  }));
  const shown = all
    .sort((a, b) => b.power - a.power)
    .slice(0, MOST_MODULES)
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const rows = shown.map(({ path, counts, power }) => [
    printable(path || chip.name),
    ...chip.supplies.map(({ corner }) => figure(counts[corner])),
    milliwatts(power),
    percent(power / (chip.power || 1)),
  ]);
  return {
    title: "Power by module",
    notes: [
      `${note}${all.length > shown.length ? ` These are the ${shown.length} largest of ${figure(all.length)}.` : ""}`,
    ],
    rows: [
      ["Module", ...chip.supplies.map(({ supply }) => `Cells at ${volts(supply)}`), "Power (mW)", "Share"],
      ...rows,
    ],
  };
}

export const NO_PATH: Section = { title: "Critical path", notes: ["No path is timed."], rows: [] };

export function pathNote({ cycles, outside }: CriticalPath): string {
  const lost =
    outside === 0
      ? ""
      : `, less ${quantity(outside, "ps")} for the clocks' latency and uncertainty, derates and delays outside the chip`;
  return `It has ${counted(cycles, "cycle")}${lost}. The delay of a register at its end is the setup time.`;
}

function pathSection({ blocks }: Analysis, facts: GateFacts): Section {
  const { path, chip } = facts;
  if (path.length === 0) return NO_PATH;
  let time = 0;
  const rows = path.map(({ name, cell, instance, edge, wire, shifter, delay }) => {
    const block = instance === undefined ? undefined : chip.gates.blockOf[instance];
    time += wire + shifter + delay;
    const place = block === undefined ? ["", ""] : [printable(blocks[block].name), volts(blocks[block].supply)];
    const times = [wire, shifter, delay, time].map((value) => (value === 0 ? "" : figure(Math.round(value))));
    return [printable(name), printable(cell) || "port", ...place, ["rise", "fall"][edge ?? 2] ?? "", ...times];
  });
  return {
    title: "Critical path",
    notes: [pathNote(facts)],
    rows: [["Pin", "Cell", "Block", "Supply", "Edge", "Wire (ps)", "Shifter (ps)", "Delay (ps)", "Time (ps)"], ...rows],
  };
}
