import { describe, expect, it } from "vitest";
import { storedDesign } from "../../src/sweep/stored-design.js";
import { CLOCK, readGates } from "../support/gates.js";
import { runTcl } from "../support/tcl.js";

const NETLIST = `module half (c, q); input c; output q; INV n (.A(q), .Y(d)); DFF r (.CK(c), .D(d), .Q(q)); endmodule
module top (clk, a, z); input clk; input [1:0] a; output z;
BUF b (.A(clk), .Y(c)); half u (.c(c), .q(slow)); NAND2 g (.A(a[0]), .B(a[1]), .Y(y)); DFF r (.CK(slow), .D(y), .Q(z));
endmodule`;
const SLOW = "create_generated_clock -name slow -source u/r/CK -divide_by 2 u/r/Q\n";

async function read(sdc, files = {}) {
  const reading = await readGates(NETLIST, CLOCK + SLOW + sdc, { blocks: 1 }, files);
  return { ...reading, ...reading.design.gates.constraints };
}

describe("SDC", () => {
  it("finds a generated clock's master through a buffer", async () => {
    const { clocks } = await read(
      "create_generated_clock -name odd -add -source b/Y -edges {2 3 8} -edge_shift {0 100 0} u/r/Q",
    );
    expect(clocks.slice(1)).toMatchObject([
      { period: 2, edges: [0, 1], generated: { master: 0 } },
      { period: 3, edges: [0.5, 1.1], generated: { master: 0, masterEdges: [1, 0] } },
    ]);
  });

  it("lists a sourced file as an input, and goes on after a faulty command in its loop", async () => {
    const more = "foreach bit {0 1} {\n  set_load heavy z\n  set_input_delay -clock clk [expr 10 + $bit] a[$bit]\n}";
    const { files, warnings, inputDelays } = await read("source more.sdc", { "more.sdc": more });
    expect(files.at(-1)).toMatch(/more.sdc$/);
    expect(warnings).toMatchObject([{ file: files.at(-1), line: 2, effect: "unchecked" }]);
    expect(inputDelays.map(({ delay }) => delay)).toEqual([10, 11]);
  });

  it.each([
    ["set_false_path -hold -to [get_pins nothing/D]", ["none"]],
    ["set_false_path -from r/Q", [undefined]],
    ["set_max_time_borrow 5 clk", ["unchecked"]],
    ["catch {exec touch x}", ["unchecked"]],
    ["report_checks > x", ["none"]],
  ])("gives the effect of %s", async (sdc, effects) => {
    const { warnings, exceptions } = await read(sdc);
    expect(warnings.map(({ effect }) => effect)).toEqual(effects);
    expect(exceptions).toEqual([]);
  });

  it.each([
    ["get_cells *", "b g r u"],
    ["get_cells -hier r -filter {ref_name =~ D* && !is_hierarchical}", "u/r r"],
    ["get_pins -of [get_nets y] -filter {direction == output}", "g/Y"],
    ["get_pins -regexp {u/./[AY]}", "u/n/A u/n/Y"],
    ["all_registers -clock slow -data_pins", "r/D"],
  ])("finds %s", async (query, names) => {
    expect((await read(`create_clock -period 1000 -name [get_full_name [${query}]]`)).clocks[2].name).toBe(names);
  });

  it("opens the constraints that release 0.2.0 stored", () => {
    const constraints = { clocks: [{ slew: 5 }], slews: [0, 7], falsePins: [3] };
    const { gates } = storedDesign({
      gates: { supplies: [2, 1], cells: [["high", "low"]], shifterType: 0, constraints },
    });
    expect(gates.shifters.flat()).toEqual([null, null, "low", null]);
    expect(gates.constraints).toMatchObject({
      clocks: [{ slew: { late: [5, 5] } }],
      drives: [{ ports: [1] }],
      disabledPins: [3],
    });
  });
});

describe("Tcl", () => {
  it.each([
    ["while 1 {string repeat x 1000000}", "steps"],
    ["proc f {} {f}; catch f", "nested too deeply"],
    ["set a [string repeat x 1000]; while 1 {append a $a}", "limit"],
  ])("refuses %s", (script, cause) => {
    expect(() => runTcl(script)).toThrow(cause);
  });

  it("matches patterns that would make a backtracking search blow up", () => {
    expect(
      runTcl("set a [string repeat a 80]; list [regexp {^(a*)*b} $a] [string match [string repeat *a 30]b $a]"),
    ).toBe("0 0");
  });
});
