// A net with two tristate drivers, which are the example's buffer with an enable.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { exportFiles, placeRows, plan } from "../../src/index.js";
import { times } from "../support/designs.js";
import { CELL_LEF, CLOCK, libertyText, readGates } from "../support/gates.js";
import { scratch } from "../support/process.js";

const withTristate = (text) =>
  text.replace(/cell \(BUF\)[^]*?function : "A";/, (start) =>
    start
      .replace("pin (A)", "pin (EN) { direction : input; capacitance : 0.002; }\npin (A)")
      .concat(' three_state : "!EN";'),
  );
const FILES = { "high.lib": withTristate(libertyText(0)), "low.lib": withTristate(libertyText(2)) };
const OPTIONS = { liberty: Object.keys(FILES), lef: [CELL_LEF] };

const VERILOG = `module drive (input a, en, output y); BUF t (.A(a), .EN(en), .Y(y)); endmodule
module take (input clk, d, output q); DFF r (.CK(clk), .D(d), .Q(q)); endmodule
module top (input clk, a, e, output q);
  DFF s (.CK(clk), .D(a), .Q(n0));
  ${times(10, (at) => `INV g${at} (.A(n${at}), .Y(n${at + 1}));`).join("\n")}
  drive u1 (n10, e, bus);
  drive u2 (a, e, bus);
  take u3 (clk, bus, q);
endmodule`;

it("gives each driver of a bus its wire, and the sinks one shifter", async () => {
  const blocks = { u1: { supply: 0.8 }, u2: { supply: 0.8 }, u3: { supply: 1.2 } };
  const files = { ...FILES, "spec.json": JSON.stringify({ blocks }) };
  const { design } = await readGates(VERILOG, CLOCK, { ...OPTIONS, spec: "spec.json" }, files);
  expect(design.gates.buses.map(({ net }) => net)).toEqual(["bus"]);
  const outcome = await plan(design, { blocks: new Map(Object.entries(blocks)) }, { effort: "quick", cycleTime: 9000 });
  const folder = scratch();
  await exportFiles(folder, outcome, ["verilog", "sta"]);
  const [verilog, script] = ["floorplan.v", "timing.tcl"].map((file) => readFileSync(join(folder, file), "utf8"));
  const [, shifter] = /LSUP (\w+) \(\.A\(y\)/.exec(verilog);
  expect(verilog).toContain(`.D(${shifter}_out)`);

  const [one, two] = ["u1", "u2"].map((name) => outcome.floorplan.blocks.find((block) => block.name === name));
  const apart = (at, extent) => Math.abs(one[at] + one[extent] / 2 - two[at] - two[extent] / 2);
  const [, delay] = /-from \[get_pins \{u2\/t\/Y\}\] -to \[get_pins \{u1\/ls\d+\/A\}\] (\S+)/.exec(script);
  expect(Number(delay)).toBeCloseTo(0.5 * (apart("x", "width") + apart("y", "height")), 4);
});

it("keeps the drivers of a bus on one supply in rows, though only one is critical", async () => {
  const { design } = await readGates(VERILOG, CLOCK, { ...OPTIONS, blocks: 1 }, FILES);
  for (const cycleTime of [410, 440, 480, 540]) {
    const { placement } = await placeRows(
      { kind: "library", name: "top", design },
      { effort: "quick", utilisation: 0.3, cycleTime },
    );
    const supplyOf = (cell) => placement.cells.find(({ name }) => name === cell).supply;
    expect(supplyOf("u2/t")).toEqual(supplyOf("u1/t"));
  }
});
