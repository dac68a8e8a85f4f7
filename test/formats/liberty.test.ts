import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { withListsJoined } from "../../src/cli/list-flags.js";
import { plan, writeOutputs } from "../../src/index.js";
import { CLOCK, readGates } from "../support/gates.js";
import { buffer, cell, input, librariesOf, library, output, scalar, timing } from "../support/liberty.js";
import { scratch } from "../support/process.js";

const read = (body, head = "") => librariesOf(library(cell("C", body), { head })).cell("C");
const arcsOf = ({ arcs, pins }) =>
  arcs.map((arc) => `${arc.kind} ${pins[arc.from].name}${"+-"[arc.fromEdge]} ${pins[arc.to].name}${"+-"[arc.toEdge]}`);
const uncheckedOf = (libraries, isLive = () => true) =>
  libraries.warnings(isLive).flatMap(({ effect, cause }) => (effect === "unchecked" ? cause : []));
const BUS = "type (two) { bit_from : 1; bit_to : 0; }";

describe("the timing of a Liberty cell", () => {
  it("takes a missing sense from the function", () => {
    const gate = read(input("A") + input("B") + output("Y", "A' B", timing("A B")));
    expect(arcsOf(gate)).toEqual(["logic A- Y+", "logic B+ Y+", "logic A+ Y-", "logic B- Y-"]);
    expect(gate.pins[2].truth).toBe("0010");
  });
  it("gives a tristate output both edges from the edge that enables it, and from the one that disables it", () => {
    const arcs =
      timing("E", "timing_type : three_state_enable;", 1) + timing("E", "timing_type : three_state_disable;", 2);
    const gate = read(input("A") + input("E") + output("Y", "A", `three_state : "E"; ${arcs}`));
    expect(arcsOf(gate)).toEqual(["tristate E+ Y+", "tristate E- Y+", "tristate E+ Y-", "tristate E- Y-"]);
    expect(gate.arcs.map(({ delay }) => delay[0].values[0])).toEqual([2, 1, 2, 1]);
    expect(gate.pins[2]).toMatchObject({ isTristate: true, truth: "0101", enable: "1100" });
  });
  it("inverts through a latch's inverted output, and leaves its clear arc out", () => {
    const state = 'latch (S, SN) { enable : "!G"; data_in : "D"; clear : "R"; }';
    const latch = read(state + input("D") + input("G") + input("R") + output("QN", "SN", timing("D G R")));
    expect(arcsOf(latch)).toEqual(["latch D- QN+", "launch G- QN+", "latch D+ QN-", "launch G- QN-"]);
  });
  it("pairs two buses bit with bit, unless they are related_bus_pins", () => {
    const body = (arc) =>
      `bus (A) { bus_type : two; direction : input; } bus (Y) { bus_type : two; direction : output; function : "A"; ${arc} }`;
    expect(arcsOf(read(body(timing("A")), BUS))).toEqual([
      "logic A[0]+ Y[0]+",
      "logic A[0]- Y[0]-",
      "logic A[1]+ Y[1]+",
      "logic A[1]- Y[1]-",
    ]);
    expect(arcsOf(read(body(timing("A").replace("related_pin", "related_bus_pins")), BUS))).toContain(
      "logic A[0]+ Y[1]+",
    );
  });
  it("keeps an arc for each condition, and merges those on which the supplies differ", () => {
    const gate = (volts, ...conditions) =>
      library(
        cell(
          "C",
          input("A") +
            input("B") +
            output("Y", "A + B", conditions.map((when) => timing("A", `when : "${when}";`)).join("")),
        ),
        { volts },
      );
    const conditionsOf = (...texts) =>
      librariesOf(...texts)
        .cell("C")
        .arcs.map(({ when, delay }) => `${when} ${delay.length}`);
    expect(conditionsOf(gate(1.2, "B", "!B"), gate(1, "B'", "B"))).toEqual(["0011 1", "1100 1", "0011 1", "1100 1"]);
    expect(conditionsOf(gate(1.2, "B", "!B"), gate(1, "!B"))).toEqual(["undefined 2", "undefined 2"]);
  });
  it("reads ranges of loads, limits with their defaults, and the longer of two least periods", () => {
    const period = `timing () { timing_type : minimum_period; ${scalar("rise_constraint", 700)} }`;
    const body =
      input("A", `capacitance : 2; rise_capacitance_range (1, 3); min_period : 600; ${period}`) +
      output("Y", "A", "max_capacitance : 4;");
    const [a, y] = read(body, "default_max_transition : 90; default_max_capacitance : 9;").pins;
    expect(a).toEqual({
      name: "A",
      isInput: true,
      isOutput: false,
      capacitance: [3, 2],
      leastCapacitance: [1, 2],
      minPeriod: 700,
    });
    expect(y).toMatchObject({ maxTransition: 90, maxCapacitance: 4 });
  });
  it("converts slews, their axes and their limits to the first library's thresholds", () => {
    const head = `slew_derate_from_library : 0.5; default_max_transition : 100;
lu_table_template (t) { variable_1 : input_net_transition; index_1 ("0, 40"); } power_lut_template (t) { }`;
    const other = buffer("D").replace(scalar("cell_rise", 10), 'cell_rise (t) { values ("1, 2"); }');
    const { arcs, pins } = librariesOf(library(buffer("C")), library(other, { head })).cell("D");
    expect([arcs[0].delay[0], arcs[0].slew[0].values, pins[1].maxTransition]).toEqual([
      { x: [0, 20], y: [0], values: [1, 2] },
      [2.5],
      50,
    ]);
  });
  it("scales by the k-factors under the default operating conditions", () => {
    const head =
      "nom_temperature : 25; k_temp_cell_rise : 0.01; default_operating_conditions : hot; operating_conditions (hot) { temperature : 125; }";
    expect(read(input("A") + output("Y", "A", timing("A")), head).arcs.map(({ delay }) => delay[0].values[0])).toEqual([
      20, 10,
    ]);
  });
  it.each([
    ["a data check", timing("A", "timing_type : non_seq_setup_rising;"), /non_seq_setup_rising/],
    ["an arc without tables", 'timing () { related_pin : "A"; }', /no tables/],
    ["an arc from an internal pin", timing("I"), /outer pins/],
    [
      "a foreign variable",
      timing("A").replace(scalar("cell_rise", 10), 'cell_rise (w) { values ("1, 2"); }'),
      /output_net_length/,
    ],
  ])("leaves %s unchecked", (_, group, cause) => {
    const head = 'lu_table_template (w) { variable_1 : output_net_length; index_1 ("0, 1"); }';
    const libraries = librariesOf(
      library(cell("C", `${input("A")} pin (I) { direction : internal; } ${output("Y", "A", group)}`), { head }),
    );
    libraries.cell("C");
    expect(uncheckedOf(libraries)).toEqual([expect.stringMatching(cause)]);
    expect(uncheckedOf(libraries, () => false)).toEqual([]);
  });
  it("refuses a bus beyond the limit", () => {
    expect(() => read("bus (A) { bus_type : wide; }", "type (wide) { bit_from : 1e9; }")).toThrow(
      /more than 65536 pins/,
    );
  });
});

describe("several libraries", () => {
  const shifter = (name, area, more = "") => buffer(name, `is_level_shifter : true; ${more}`, area);
  const CELLS = buffer("B") + shifter("SMALL", 2, "input_voltage_range (0.9, 1.3);") + shifter("BIG", 3);
  const family = (cells) => [1.2, 1, 0.8].map((volts) => library(cells, { volts }));
  const namesOf = ({ shifters }) => shifters.map((row) => row.flatMap((own) => own?.name ?? []));

  it("choose the smallest shifter within its range for each pair of supplies", () => {
    const libraries = librariesOf(...family(CELLS));
    const chosen = libraries.shifters(undefined);
    expect(namesOf(chosen)).toEqual([[], ["SMALL"], ["BIG", "BIG"]]);
    expect(libraries.cells[chosen.shifterType][0].name).toBe("BIG");
    expect(uncheckedOf(libraries)).toEqual([]);
  });
  it("use a named shifter beyond its range, and say so", () => {
    const libraries = librariesOf(...family(CELLS));
    expect(namesOf(libraries.shifters("SMALL"))[2]).toEqual(["SMALL", "SMALL"]);
    expect(uncheckedOf(libraries)).toEqual(
      [1.2, 1].map((volts) => expect.stringContaining(`from 0.8 V to ${volts} V`)),
    );
  });
  it("time a shifter by the library that describes it between the two rails", () => {
    const rails = "is_level_shifter : true; pg_pin (L) { voltage_name : l; } pg_pin (H) { voltage_name : h; }";
    const between = (low, high, delay) =>
      library(
        cell(
          "UP",
          rails +
            input("A", "related_power_pin : L;") +
            output("Y", "A", `related_power_pin : H; ${timing("A", "", delay)}`),
        ),
        {
          volts: high,
          head: `voltage_map (l, ${low}); voltage_map (h, ${high});`,
        },
      );
    const libraries = librariesOf(...family(buffer("B")), between(0.8, 1.2, 70), between(0.8, 1, 50));
    expect(libraries.shifters(undefined).shifters[2].map((own) => own?.arcs[0].delay[0].values[0])).toEqual([
      70,
      50,
      undefined,
    ]);
    expect(uncheckedOf(libraries)).toEqual([expect.stringContaining("from 1 V to 1.2 V, but its tables are for")]);
  });
  it.each([
    [1.25, 0],
    [1.8, 1],
  ])("put a macro at %s V on the nearest supply", (volts, unchecked) => {
    const macro = cell("RAM", input("K") + output("Q", "", timing("K", "timing_type : rising_edge;")));
    const libraries = librariesOf(library(macro, { volts }), ...family(CELLS));
    const { type, kind, pins } = libraries.cell("RAM");
    expect([libraries.supplies, kind, pins[1].swing]).toEqual([[1.2, 1, 0.8], "macro", volts]);
    expect(libraries.cells[type].map(Boolean)).toEqual([true, false, false]);
    expect(libraries.warnings(() => true)).toHaveLength(1);
    expect(uncheckedOf(libraries)).toHaveLength(unchecked);
  });
  it("warn of a wire load, of mixed temperatures and of other delay thresholds", () => {
    const heads = [
      "nom_temperature : 25; default_wire_load : small;",
      "nom_temperature : 85; input_threshold_pct_rise : 40;",
    ];
    const libraries = librariesOf(...heads.map((head, at) => library(CELLS, { volts: 2 - at, head })));
    libraries.cell("B");
    expect(
      libraries
        .warnings(() => true)
        .map(({ cause }) => cause)
        .join(),
    ).toMatch(/wire_load.*temperature is 85.*thresholds/);
    expect(uncheckedOf(libraries)).toHaveLength(1);
  });
  it("add up over a repeated flag", () => {
    const words = "plan --liberty a --seed 1 --liberty=b,c --seed 2".split(" ");
    expect(withListsJoined(words).join(" ")).toBe("plan --liberty a --seed 1 --liberty=a,b,c --seed 2");
  });
});

it("exports each shifter as the cell for its two supplies, in room for the largest", async () => {
  const shifters =
    buffer("SMALL", "is_level_shifter : true; input_voltage_range (0.9, 1.3);", 1) +
    buffer("BIG", "is_level_shifter : true;", 4);
  const volts = [1.2, 1, 0.8];
  const files = Object.fromEntries(
    volts.map((own) => [`${own}.lib`, library(buffer("B", "", 50) + shifters, { volts: own })]),
  );
  const netlist =
    "module top (clk, z); input clk; output z; wire x, y; B a (.A(clk), .Y(x)); B b (.A(x), .Y(y)); B c (.A(y), .Y(z)); endmodule";
  const options = { liberty: Object.keys(files), cells: "cells.csv" };
  const { design } = await readGates(netlist, CLOCK, options, {
    ...files,
    "cells.csv": "instance,block\na,a\nb,b\nc,c\n",
  });
  const blocks = new Map(["c", "b", "a"].map((name, at) => [name, { supply: volts[at] }]));
  const { spec, floorplan } = await plan(design, { blocks }, { effort: "quick", jobs: 1 });
  expect([spec.shifter.width, design.cells.settings.shifterCell]).toEqual([2, undefined]);
  const folder = scratch({});
  await writeOutputs(folder, { design, spec, floorplan }, ["verilog"]);
  expect(readFileSync(join(folder, "floorplan.v"), "utf8")).toMatch(
    /^(?=[^]*BIG ls\d[^;]*\(x\))(?=[^]*SMALL ls\d[^;]*\(y\))/,
  );
});
