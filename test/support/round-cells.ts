// A library of cells with round figures, so that tests can work out periods and powers by hand.
import { completeSpec } from "../../src/spec/complete.js";
import { block, shifter } from "./by-hand.js";
import { CLOCK, readGates } from "./gates.js";

/**
 * Delays are in ps on 1.2 V, and twice as long on 1 V. Each input loads its net with 0.01 pF, and each cell leaks 1 mW.
 *
 *   BUF 100   SLOW 550   AND 100 from A and 200 from B   LS 40, the level shifter   LOW and HIGH, constants
 *   INV 70 to rise and 30 to fall   XOR 90 to rise and 40 to fall   RISER 300 to rise and 100 to fall
 *   MUX 100 from A, 200 from B and 300 from S   WHEN 100 or 150, depending on its state
 *   FF 20 from its clock, and LATCH 20 from its clock and 10 from its data, both with a setup time of 30
 *   LCFF, an FF that converts levels   SFF, an FF whose setup time is the clock's slew plus twice the data's
 *   CFF, an FF whose delay grows by its clock's slew, and whose output has a slew of 40
 *   DRV, whose delay is half its input slew plus 1000 ps/pF, or 3000 ps/pF beyond 0.1 pF, with a slew of 2000 ps/pF
 *   OR, like AND   TRI, a tristate buffer of 100 from A and 200 from E, whose output loads its net with 0.02 pF
 *   COND 100 from A while B is 0, 150 while B is 1, and 400 by default   PFF, an FF with a least period of 800
 *   EAND and EFF, an AND and a flip-flop whose delay is their input slew, and whose slew is 10 plus half of that
 *   LIM, a buffer of 100 that takes a slew of 30 on either supply, and drives 0.05 pF on 1.2 V and half of it on 1 V
 *
 * LS adds 1000 ps/pF and half its input slew too, and has a slew of 60. All other outputs have no slew.
 */
export function roundLibrary(volts, factor) {
  const scalar = (name, value) => `${name} (scalar) { values ("${factor * value}"); }`;
  const table = (name, template, rows) =>
    `${name} (${template}) { values (${rows.map((row) => `"${row.map((value) => factor * value)}"`)}); }`;
  const both = (make) => ["rise", "fall"].map(make).join(" ");
  const arc = (from, how, tables) => `timing () { related_pin : "${from}"; ${how}; ${tables} }`;
  const delays = (rise, fall = rise) => `${scalar("cell_rise", rise)} ${scalar("cell_fall", fall)}`;
  const follows = (from, tables) => arc(from, "timing_sense : positive_unate", tables);
  const input = (name, more = "") => `pin (${name}) { direction : input; capacitance : 0.01; ${more} }`;
  const output = (name, logic, more = "") => `pin (${name}) { direction : output; function : "${logic}"; ${more} }`;
  const cell = (name, ...parts) => `cell (${name}) { area : 8; cell_leakage_power : 1; ${parts.join(" ")} }`;
  const register = (kind, closing, setup, more = "") =>
    [
      kind,
      input("C", "clock : true;"),
      input("D", arc("C", `timing_type : setup_${closing}`, both(setup))),
      output("Q", "S", arc("C", "timing_type : rising_edge", delays(20)) + more),
    ].join(" ");
  const FF = 'ff (S, SN) { clocked_on : "C"; next_state : "D"; }';
  const usualSetup = (edge) => scalar(`${edge}_constraint`, 30);
  // An edge at the output of DRV takes 1 pJ, 10 pJ/pF and 0.01 pJ/ps of input slew, on either supply.
  const energy = `internal_power () { related_pin : "A"; ${both((edge) => `${edge}_power (by_load) { values ("1, 2, 3", "2, 3, 4"); }`)} }`;
  const bySlew = (name, atZero, atHundred) => table(name, "by_load", [Array(3).fill(atZero), Array(3).fill(atHundred)]);
  const echo = both((edge) => bySlew(`cell_${edge}`, 0, 100) + bySlew(`${edge}_transition`, 10, 60));
  const whileB = (state, delay) => arc("A", `timing_sense : positive_unate; when : "${state}"`, delays(delay));
  const floats = 'three_state : "!E"; capacitance : 0.02;';
  const enables = arc("E", "timing_sense : positive_unate; timing_type : three_state_enable", delays(200));
  return `library (round) {
    time_unit : "1ps"; leakage_power_unit : "1mW"; capacitive_load_unit (1, pf); nom_voltage : ${volts};
    lu_table_template (by_load) {
      variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
      index_1 ("0, 100"); index_2 ("0, 0.1, 0.2");
    }
    lu_table_template (by_slews) {
      variable_1 : related_pin_transition; variable_2 : constrained_pin_transition;
      index_1 ("10, 100"); index_2 ("10, 100");
    }
    ${cell("BUF", input("A"), output("Y", "A", follows("A", delays(100))))}
    ${cell("SLOW", input("A"), output("Y", "A", follows("A", delays(550))))}
    ${cell("RISER", input("A"), output("Y", "A", follows("A", delays(300, 100))))}
    ${cell("INV", input("A"), output("Y", "!A", arc("A", "timing_sense : negative_unate", delays(70, 30))))}
    ${cell("AND", input("A"), input("B"), output("Y", "A&B", follows("A", delays(100)) + follows("B", delays(200))))}
    ${cell("XOR", input("A"), input("B"), output("Y", "A^B", arc("A B", "timing_sense : non_unate", delays(90, 40))))}
    ${cell("MUX", input("A"), input("B"), input("S"), output("Y", "A&!S|B&S", follows("A", delays(100)) + follows("B", delays(200)) + arc("S", "timing_sense : non_unate", delays(300))))}
    ${cell("WHEN", input("A"), output("Y", "A", follows("A", delays(150)) + follows("A", delays(100))))}
    ${cell(
      "CFF",
      FF,
      input("C", "clock : true;"),
      input("D"),
      output(
        "Q",
        "S",
        arc(
          "C",
          "timing_type : rising_edge",
          both(
            (edge) =>
              table(`cell_${edge}`, "by_load", [
                [20, 20, 20],
                [120, 120, 120],
              ]) + scalar(`${edge}_transition`, 40),
          ),
        ),
      ),
    )}
    ${cell("OR", input("A"), input("B"), output("Y", "A|B", follows("A", delays(100)) + follows("B", delays(200))))}
    ${cell("TRI", input("A"), input("E"), output("Y", "A", floats + follows("A", delays(100)) + enables))}
    ${cell("COND", input("A"), input("B"), output("Y", "A", whileB("!B", 100) + whileB("B", 150) + follows("A", delays(400))))}
    ${cell("PFF", register(FF, "rising", usualSetup).replace("clock : true;", `clock : true; min_period : ${factor * 800};`))}
    ${cell("EAND", input("A"), input("B"), output("Y", "A&B", follows("A B", echo)))}
    ${cell("EFF", FF, input("C", "clock : true;"), input("D"), output("Q", "S", arc("C", "timing_type : rising_edge", echo)))}
    ${cell("LIM", input("A", "max_transition : 30;"), output("Y", "A", `max_capacitance : ${0.05 / factor};` + follows("A", delays(100))))}
    ${cell("LOW", output("Y", "0"))}
    ${cell("HIGH", output("Y", "1"))}
    ${cell(
      "DRV",
      input("A"),
      output(
        "Y",
        "A",
        energy +
          follows(
            "A",
            both(
              (edge) =>
                table(`cell_${edge}`, "by_load", [
                  [0, 100, 400],
                  [50, 150, 450],
                ]) +
                table(`${edge}_transition`, "by_load", [
                  [0, 200, 400],
                  [0, 200, 400],
                ]),
            ),
          ),
      ),
    )}
    ${cell(
      "LS",
      "is_level_shifter : true;",
      input("A"),
      output(
        "Y",
        "A",
        energy +
          follows(
            "A",
            both(
              (edge) =>
                table(`cell_${edge}`, "by_load", [
                  [40, 140, 240],
                  [90, 190, 290],
                ]) + scalar(`${edge}_transition`, 60),
            ),
          ),
      ),
    )}
    ${cell("FF", register(FF, "rising", usualSetup))}
    ${cell("LCFF", "is_level_shifter : true;", register(FF, "rising", usualSetup))}
    ${cell(
      "SFF",
      register(FF, "rising", (edge) =>
        table(`${edge}_constraint`, "by_slews", [
          [30, 210],
          [120, 300],
        ]),
      ),
    )}
    ${cell("LATCH", register('latch (S, SN) { enable : "C"; data_in : "D"; }', "falling", usualSetup, follows("D", delays(10))))}
  }`;
}

/** A site is 1 x 4. Flip-flops take 4 sites, the shifter takes 2 in each of two rows, and the others take 2. */
function lef() {
  const sizes = { FF: "4 BY 4", LCFF: "3 BY 4", LS: "2 BY 8", BUF: "1.5 BY 4", SLOW: "2 BY 4", AND: "2 BY 4" };
  const macros = Object.entries(sizes).map(
    ([name, size]) => `MACRO ${name} CLASS CORE ; SIZE ${size} ; SITE core ; END ${name}`,
  );
  return ["SITE core CLASS CORE ; SIZE 1 BY 4 ; END core", ...macros].join("\n");
}

/**
 * Reads instances as the module "top", which has the inputs clk, clk2 and in, and the output out. `sdc` comes after a
 * clock of 1000 ps on clk. `blocks` lists the instances of each block, and by default all are in one.
 */
export async function readRoundCells(instances, { sdc = "", blocks, ...options } = {}) {
  const verilog = `module top (input clk, input clk2, input in, output out);\n${instances}\nendmodule\n`;
  const rows = Object.entries(blocks ?? {}).flatMap(([name, members]) =>
    members.map((member) => `${member},${name}\n`),
  );
  const files = {
    "high.lib": roundLibrary(1.2, 1),
    "low.lib": roundLibrary(1, 2),
    "cells.lef": lef(),
    "cells.csv": `instance,block\n${rows.join("")}`,
  };
  const grouping = blocks ? { cells: "cells.csv" } : { blocks: 1 };
  const given = { liberty: ["high.lib", "low.lib"], lef: ["cells.lef"], ...grouping, ...options };
  return (await readGates(verilog, CLOCK + sdc, given, files)).design;
}

/**
 * Puts the blocks in a row with their centres 50 apart, on 1.2 V unless `supplies` names them. Each entry of `shifters`
 * has a net's name, its driver and its sink.
 */
export function inOneRow(design, { supplies = {}, shifters = [], cycleTime = 1e6, wireDelay = 0 } = {}) {
  const { spec } = completeSpec(design, { wireDelay });
  const { width, height } = spec.shifter;
  const floorplan = {
    cycleTime,
    supplies: spec.supplies,
    pads: "ignore",
    pins: "center",
    die: { width: 200, height: 40 },
    blocks: design.blocks.map(({ name }, at) =>
      block(name, 50 * at, 0, { width: 40, height: 40, supply: supplies[name] ?? 1.2 }),
    ),
    shifters: shifters.map(([name, driver, sink], at) => {
      const net = design.nets.findIndex((candidate) => candidate.name === name);
      return shifter(net, driver, sink, 42 + width * at, 20 - height / 2, { width, height });
    }),
    metrics: {},
  };
  return { design, spec, floorplan };
}
