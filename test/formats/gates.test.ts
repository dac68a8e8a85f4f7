import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { cornerFigures } from "../../src/gates/corners.js";
import { gateGraph } from "../../src/gates/graph.js";
import { CLOCK, libertyText, readGates } from "../support/gates.js";

const top = (body, ports = "input clk, a, output z") => `module top (${ports});\n${body}\nendmodule\n`;
const PAIR = top(
  "wire q, n;\nDFF r0 (.CK(clk), .D(a), .Q(q));\nINV g (.A(q), .Y(n));\nDFF r1 (.CK(clk), .D(n), .Q(z));",
);
const faultOf = (reading) =>
  reading.then(
    () => "no fault",
    ({ diagnostics: [{ file, line, cause, remedy }] }) => `${file?.split("/").at(-1)}:${line} ${cause}. ${remedy}`,
  );
const periodOf = async (...inputs) => cornerFigures(gateGraph((await readGates(...inputs)).design.gates))[0].period;

describe("Verilog", () => {
  it("is flattened through buses, concatenations, assigns and escaped names, from several files", async () => {
    const inner =
      "module \\$paramod$x (i, o); input [1:0] i; output o; wire w; assign o = w;\nNAND2 \\g.1 (.A(i[1]), .B(i[0]), .Y(w)); endmodule";
    const outer = top(
      "wire [3:2] q;\nDFF r (.CK(clk), .D(a), .Q(q[2]));\n\\$paramod$x \\u[0] (.i({q[2], 1'b1}), .o(z));",
    );
    const { gates } = (await readGates(outer, CLOCK, { verilog: ["in.v.gz"] }, { "in.v.gz": gzipSync(inner) })).design;
    expect(gates.instances).toEqual(["r", "u[0]/g.1"]);
    const [[, , q], [a, b, y]] = [gates.netOf.slice(0, 3), gates.netOf.slice(3)];
    expect([a, b, y]).toEqual([q, -3, gates.ports.find(({ name }) => name === "z").net]);
  });

  it.each([
    ["RTL", top("always @(posedge clk) z <= a;"), /top.v:2 .*is RTL.*yosys -p 'synth -top top/],
    ["a missing cell", top("NAND3 g (.A(a), .Y(z));"), /top.v:2 no library has the cell "NAND3". Did you mean "NAND2"/],
    ["a missing pin", top("\nINV g (.I(a), .Y(z));"), /top.v:3 the cell "INV" has no pin "I"/],
    [
      "a loop",
      top("wire n;\nNAND2 g (.A(a), .B(z), .Y(n));\nINV h (.A(n), .Y(z));"),
      /top.v:[34] a combinational loop runs through "[gh]", "[gh]"/,
    ],
    [
      "a racing latch",
      top("wire n;\nLATCH l (.G(clk), .D(n), .Q(z));\nINV g (.A(z), .Y(n));"),
      /top.v:3 data that passes open latches comes late/,
    ],
    [
      "two tops",
      `${PAIR}module other (input a, output z); INV g (.A(a), .Y(z)); endmodule`,
      /any of "top", "other". Name it with --top/,
    ],
  ])("with %s is refused at its line", async (_, text, fault) => expect(await faultOf(readGates(text))).toMatch(fault));
});

describe("Liberty", () => {
  it("means the same in other units", async () => {
    const scaled = (text, factor) => text.replace(/[\d.]+/g, (value) => value * factor);
    const inNanoseconds = libertyText()
      .replace('"1ps"', '"1ns"')
      .replace(/(?<=index_1 |index_2 (?=\("10,)|\((?:by_load|by_slews)\) \{ values )\([^)]*\)/g, (list) =>
        scaled(list, 1e-3),
      );
    const period = await periodOf(
      PAIR,
      CLOCK.replace("1000", "1"),
      { liberty: ["ns.lib"] },
      { "ns.lib": inNanoseconds },
    );
    expect(period).toBeCloseTo(await periodOf(PAIR), 6);
  });

  it.each([
    ["lacks a cell", (text) => text.replace("cell (INV)", "cell (OTHER)"), /low.lib.*"INV".*is missing here/],
    ["has another function", (text) => text.replace('"!A"', '"A"'), /low.lib:\d+ .*has another function here/],
    [
      "is for the same supply",
      (text) => text.replace("nom_voltage : 0.8", "nom_voltage : 1.2"),
      /low.lib:\d+ .*at 1.2 V is in .* too/,
    ],
    ["is cut short", (text) => text.slice(0, 5000), /low.lib:\d+ /],
  ])("that %s is refused", async (_, change, fault) => {
    const files = { "high.lib": libertyText(), "low.lib": change(libertyText(2)) };
    expect(await faultOf(readGates(PAIR, CLOCK, { liberty: ["high.lib", "low.lib"] }, files))).toMatch(fault);
  });
});

describe("SDC", () => {
  it("has variables and expr, and runs nothing else", async () => {
    const sdc =
      "set half 400\ncreate_clock -period [expr {2 * $half + 50}] [get_ports clk]\nexec touch x\nset_max_fanout 4 [current_design]\n";
    const { design, warnings } = await readGates(PAIR, sdc);
    expect(design.gates.cycleTime).toBe(850);
    expect(warnings.map(({ line }) => line)).toEqual([3, 4]);
  });

  it("changes the period as each constraint says", async () => {
    const plain = await periodOf(PAIR);
    expect(await periodOf(PAIR, `${CLOCK}set_clock_uncertainty 30 [get_clocks clk]`)).toBeCloseTo(plain + 30, 9);
    expect(await periodOf(PAIR, `${CLOCK}set_multicycle_path 2 -to [get_cells r1]`)).toBeCloseTo(plain / 2, 9);
    expect(await periodOf(PAIR, `${CLOCK}set_false_path -from [get_cells r0]`)).toBe(0);
    // The setup time is 35 ps with a sharp edge at the data pin.
    expect(await periodOf(PAIR, `${CLOCK}set_input_delay -clock clk 900 [get_ports a]`)).toBeCloseTo(935, 9);
  });

  it("that has no clock gets one on the registers' port, with a warning", async () => {
    expect(await periodOf(PAIR, "")).toBe(await periodOf(PAIR));
    expect((await readGates(PAIR, "")).warnings[0].cause).toBe('no clock is declared, so "clk" is taken for it');
  });
});
