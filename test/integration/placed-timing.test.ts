// OpenSTA judges the verifier of placed chips: its period and power with the loads of wires, and its slacks between supplies.
import { join } from "node:path";
import { expect, it } from "vitest";
import { readChip } from "../../src/api/chip.js";
import { randomStream } from "../../src/base/random.js";
import { pathsOf } from "../../src/check/chip/metrics.js";
import { placedCircuitOf } from "../../src/check/chip/placed-circuit.js";
import { rosterOf } from "../../src/check/chip/roster.js";
import { treesOf } from "../../src/check/chip/trees.js";
import { verifyPlacement } from "../../src/check/chip/verify.js";
import { apartFromMetrics } from "../support/by-hand.js";
import { CELL_LEF, LIBERTY, libertyText, MAC } from "../support/gates.js";
import { run, scratch } from "../support/process.js";
import { onShelves } from "../support/shelves.js";

const FIGURES = { cycleTime: 20_000, wireCapacitance: 0.05, supplyUncertainty: 300 };
const CLOCK = `create_clock -name clk -period ${FIGURES.cycleTime} [get_ports clk]`;

// Debian's OpenSTA counts only the internal power that names its rail, and splits that of AOI21 by a rule of its own.
const LIBRARIES = LIBERTY.map((_, at) => [
  `${at}.lib`,
  libertyText(at)
    .replace(/cell \(AOI21\)[^]*?(?=\n {2}cell)/, (cell) => cell.replace(/internal_power[^]*?\n {6}\}/g, ""))
    .replaceAll("internal_power () {", "$& related_pg_pin : VDD;"),
]);

/** The bundled multiplier, with runs of its cells on random supplies. */
async function scattered(seed) {
  const folder = scratch({ ...Object.fromEntries(LIBRARIES), "top.sdc": CLOCK });
  const [sdc, ...liberty] = ["top.sdc", ...LIBRARIES.map(([file]) => file)].map((file) => join(folder, file));
  const { netlist } = await readChip(MAC, { liberty, lef: [CELL_LEF], sdc, internalPower: "opensta" });
  const cornerOf = (instance) => Math.floor(3 * randomStream(seed, `run ${Math.floor(instance / 5)}`)());
  return { netlist, ...onShelves(netlist, cornerOf, FIGURES) };
}

/** Runs these commands on the placed netlist, in which each cell has the library that times it, and each net its wire. */
async function askOpenSta({ cells, ports }, commands) {
  const clock = ports.find(({ name }) => name === "clk").net;
  const nameOf = (net) => (net === clock ? "clk" : `n${net}`);
  const points = new Map();
  const ends = cells.flatMap(({ nets, centre }) => Object.values(nets).map((net) => ({ net, ...centre })));
  for (const end of [...ends, ...ports]) points.set(end.net, [...(points.get(end.net) ?? []), end]);
  const loads = [...points].flatMap(([net, own]) => {
    const span = (axis) => Math.max(...own.map((end) => end[axis])) - Math.min(...own.map((end) => end[axis]));
    const load = ((span("x") + span("y")) * FIGURES.wireCapacitance) / 1000;
    return net === clock ? [] : `set_load ${load} [get_nets ${nameOf(net)}]`;
  });
  const inputs = ports.filter(({ isInput }) => isInput).map(({ net }) => nameOf(net));
  const instances = cells.map(({ master, timedAt, nets }, at) => {
    const pins = Object.entries(nets).map(([pin, net]) => `.${pin}(${nameOf(net)})`);
    return `v${timedAt}_${master} c${at} (${pins.join(", ")});`;
  });
  const libraries = LIBRARIES.map(([file, text], at) => [file, text.replace(/\bcell \(/g, `$&v${at}_`)]);
  const cwd = scratch({
    ...Object.fromEntries(libraries),
    "top.v": `module top (${inputs.join(", ")});\ninput ${inputs.join(", ")};\n${instances.join("\n")}\nendmodule\n`,
    "run.tcl": [
      ...libraries.map(([file]) => `read_liberty ${file}`),
      "read_verilog top.v\nlink_design top",
      ...loads,
      ...commands,
    ].join("\n"),
  });
  const { stdout, stderr, status } = await run("sta", ["-no_splash", "-exit", "run.tcl"], { cwd });
  expect({ status, faults: `${stdout}${stderr}`.match(/^(Error|Warning).*/gm) }).toEqual({ status: 0, faults: null });
  return stdout;
}

it.each([1, 2])("has OpenSTA's period and power on scattered supplies %i", async (seed) => {
  const chip = await scattered(seed);
  const verdict = verifyPlacement(chip.netlist, chip.placement);
  expect(apartFromMetrics(verdict)).toEqual([]);
  const { criticalDelay, power, shifters, buffers } = verdict.metrics;
  expect(Math.min(shifters, buffers)).toBeGreaterThan(10);

  const said = await askOpenSta(chip, [
    CLOCK,
    "report_worst_slack -digits 3",
    "set_power_activity -global -activity 0.1 -duty 0.5",
    'foreach cell [get_cells *] { puts "power [get_full_name $cell] [sta::instance_power $cell [sta::cmd_corner]]" }',
  ]);
  expect(criticalDelay).toBeCloseTo(FIGURES.cycleTime - Number(/worst slack (\S+)/.exec(said)[1]), 1);
  // OpenSTA lets a shifter's output swing at the supply of its tables, which is its driver's, and not at that of its row.
  const { supplies } = chip.netlist.design.gates;
  const powers = [...said.matchAll(/^power c(\d+) (\S+) (\S+) (\S+)/gm)].map((match) => {
    const [at, internal, switching, leakage] = match.slice(1).map(Number);
    const { corner, timedAt } = chip.cells[at];
    return 1000 * (internal + switching * (supplies[corner] / supplies[timedAt]) ** 2 + leakage);
  });
  expect(powers).toHaveLength(chip.cells.length);
  expect(power / powers.reduce((a, b) => a + b)).toBeCloseTo(1, 4);
});

it.each([1, 2])("has OpenSTA's slacks with a clock for each of scattered supplies %i", async (seed) => {
  const chip = await scattered(seed);
  const { design } = chip.netlist;
  const corners = [...design.gates.supplies.keys()];
  const clockPins = (corner) =>
    chip.cells.flatMap((cell, at) => (cell.nets.CK >= 0 && cell.corner === corner ? `c${at}/CK` : []));
  const said = await askOpenSta(chip, [
    ...corners.map(
      (at) => `create_clock -name k${at} -period ${FIGURES.cycleTime} [get_pins {${clockPins(at).join(" ")}}]`,
    ),
    ...corners.flatMap((from) =>
      corners
        .filter((to) => to !== from)
        .map((to) => `set_clock_uncertainty -from k${from} -to k${to} ${FIGURES.supplyUncertainty}`),
    ),
    "foreach end [find_timing_paths -path_delay max -group_count 1000] {",
    '  puts "slack [get_full_name [[$end vertex] pin]] [expr {1e12 * [$end slack]}]"',
    "}",
  ]);
  const theirs = [...said.matchAll(/^slack c(\d+)(\/\w+) (\S+)/gm)].map(([, at, pin, slack]) => [
    chip.cells[at].name + pin,
    expect.closeTo(Number(slack), 1),
  ]);

  const { roster } = rosterOf(design, design.gates, chip.cells);
  const { trees } = treesOf(design.gates, roster);
  const placed = placedCircuitOf(design.gates, chip.placement, roster, trees, ({ cell }) => cell.corner);
  const [ours, certain] = [FIGURES.supplyUncertainty, 0].map((lost) =>
    pathsOf(placed, lost).slacksAt(FIGURES.cycleTime),
  );
  expect(Object.fromEntries(ours)).toEqual(Object.fromEntries(theirs));
  const losses = new Set([...ours].map(([name, slack]) => Math.round(certain.get(name) - slack)));
  expect([...losses]).toEqual(expect.arrayContaining([0, FIGURES.supplyUncertainty]));
});
