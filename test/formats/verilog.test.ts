import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseCellsCsv } from "../../src/formats/csv/cells.js";
import { preprocess } from "../../src/formats/verilog/preprocess.js";
import { connectivityOf, pinName } from "../../src/gates/connectivity.js";
import { plan, writeOutputs } from "../../src/index.js";
import { times } from "../support/designs.js";
import { CLOCK, readGates } from "../support/gates.js";
import { scratch } from "../support/process.js";

const top = (body, ports = "input clk, a, b, output y, z") => `module top (${ports});\n${body}\nendmodule\n`;
const PAIR = "DFF r0 (.CK(clk), .D(a), .Q(q));\nDFF r1 (.CK(clk), .D(q), .Q(z));";
const faultOf = (verilog, ...rest) =>
  readGates(verilog, CLOCK, ...rest).then(
    () => "no fault",
    ({ diagnostics: [{ file, line, cause }] }) => `${file.split("/").at(-1)}:${line} ${cause}`,
  );
const warningsOf = async (...inputs) =>
  (await readGates(...inputs)).warnings.map(({ effect = "plain", cause }) => `${effect}: ${cause}`);

/** Each net as its ports and pins, whatever their order. */
function netsOf({ gates }) {
  const joined = connectivityOf(gates);
  const ends = times(gates.netCount, () => []);
  for (const { name, net } of gates.ports) ends[net]?.push(name);
  gates.netOf.forEach((net, pin) => ends[net]?.push(pinName(joined, pin)));
  return ends.map((names) => names.sort().join(" ")).sort();
}
const read = async (...inputs) => netsOf((await readGates(...inputs)).design);

const lefCell = (name, pins) =>
  `MACRO ${name}\nCLASS CORE ;\nSIZE 2 BY 3 ;\n${pins.map(([pin, facts]) => `PIN ${pin}\n${facts} ;\nEND ${pin}\n`).join("")}END ${name}\n`;
const LEF =
  lefCell("WELL", [["TIE", "USE POWER"]]) +
  lefCell("BOX", [
    ["I", "DIRECTION INPUT"],
    ["O", "DIRECTION OUTPUT"],
  ]);
const WITH_LEF = [CLOCK, { lef: ["more.lef"] }, { "more.lef": LEF }];

describe("the preprocessor", () => {
  const plain = (text) => preprocess([{ file: "x.v", text }])[0].text;
  const words = (text) => plain(text).trim().replace(/\s+/g, " ");

  it.each([
    ["`ifdef A a `elsif B b `else c `endif", "c"],
    ["`define B\n`ifdef A a `elsif B b `elsif B d `else c `endif", "b"],
    ["`ifdef A `ifndef B a `else b `endif `else c `endif", "c"],
    ["`define A\n`undef A\n`ifndef A a `endif", "a"],
    ["`ifdef A\n`define B `endif\n`NONE `endif `ifdef B b `endif x", "x"],
    ["`define W 4 // bits\n`define ZERO `W'b0\n`ZERO;", "4'b0;"],
    ["`define PIN(p, n) .p(\\\n n)\n`PIN(A, {x, y}),", ".A( {x, y}),"],
    ["`timescale 1ns / 1ps /* a\nb */ `celldefine x", "x"],
    ['(* src = "a*)//b" *) x /* `else */ \\n//`y @(*) "/*"', 'x \\n//`y @(*) "/*"'],
  ])("makes %j into %j", (text, result) => expect(words(text)).toBe(result));

  it("keeps all text on its line", () => {
    const text = "`define M a \\\n b\n/*\n*/ `ifdef X\nx\n`endif (* a,\nb *) `M\nlast";
    expect(plain(text).split("\n")[7]).toBe("last");
  });

  it("includes macros, parts of a module and whole modules", async () => {
    const files = {
      "names.vh": "`define CELL INV",
      "body.vh": "inner u (.i(a),\n.o(z));",
      "inner.vh": "module inner (input i, output o);\n`CELL g (.A(i), .Y(o));\nendmodule",
    };
    const text = `\`include "names.vh"\n\`include "inner.vh"\n${top('`include "body.vh"', "input clk, a, output z")}`;
    expect(await read(text, CLOCK, {}, files)).toEqual(["a u/g/A", "clk", "u/g/Y z"]);
    expect(await faultOf(text, {}, { ...files, "names.vh": "`define CELL NONE" })).toMatch(/^inner.vh:2 no library/);
  });
});

const EVERYTHING = `
module swap #(parameter N = 1) (.i({p, i}), .o(w[1:0]), );
  input p, i;
  output [2:0] w;
  INV #(.DRIVE(1.5)) g [1:0] (.A({i, p}), .Y(w[0 +: 2]));
endmodule
module top (clk, .d({a, b}), y, z, io);
  input clk, a, b;
  output y;
  output wand z;
  inout io;
  supply1 VDD;
  tri [1:0] s, q;
  swap #(2) u (.i({a, b}), .o(s));
  defparam u.N = 3;
  DFF r [1:0] (.CK(clk), .D(s), .Q(q), .VPWR(VDD));
  TAP tap (.VPWR(VDD));
  assign #1 y = (q[1]);
  assign z = q[0];
  tran (io, y);
endmodule`;

describe("a netlist", () => {
  const NETS = [
    "clk r[0]/CK r[1]/CK",
    "d[0] u/g[1]/A",
    "d[1] u/g[0]/A",
    "io r[1]/Q y",
    "r[0]/D u/g[0]/Y",
    "r[0]/Q z",
    "r[1]/D u/g[1]/Y",
  ];

  it("is read through port expressions, arrays, parameters and switches", async () =>
    expect(await read(EVERYTHING)).toEqual(NETS));

  it("is written back with all that it had", async () => {
    const { design } = await readGates(EVERYTHING);
    const folder = scratch();
    await writeOutputs(folder, await plan(design, {}, { effort: "quick", supplies: [1.2] }), ["verilog"]);
    const [written, powered, cells] = ["floorplan.v", "floorplan.pg.v", "cells.csv"].map((file) =>
      readFileSync(join(folder, file), "utf8"),
    );
    expect(await read(written)).toEqual(NETS);
    for (const part of ["TAP tap (", "#(.DRIVE(1.5))", "defparam u.N = 3;", "output wand z", "tran (io, y)"])
      expect(written).toContain(part);
    expect(powered).toContain("TAP tap (.VPWR(VDD_1V2))");
    expect(cells).toMatch(/^tap,/m);
  });

  it("takes the size and the pins of cells without a library from LEF", async () => {
    const text = top(`${PAIR}\nWELL w (.TIE(b));\nBOX x (.I(q), .O(y));`);
    const { design } = await readGates(text, ...WITH_LEF);
    expect(design.gates.typeOf.slice(2).map((type) => design.gates.cells[type][0].area)).toEqual([6, 6]);
    expect(netsOf(design)).toContain("x/O y");
    expect(await warningsOf(text, ...WITH_LEF)).toEqual([
      'none: no library has the cell "WELL", which has no signals',
      'unchecked: no library has the cell "BOX", so its load and its paths are not timed',
    ]);
  });

  it.each([
    ["nothing amiss", "", []],
    ["a misspelt net", "INV g (.A(qq), .Y(y));", [/^unchecked: nothing drives the net "qq"/]],
    ["an open input", "NAND2 g (.A(q), .Y(y));", [/^plain: nothing is connected to the input of "g\/B"/]],
    ["two drivers", "INV g (.A(q), .Y(y)); INV h (.A(a), .Y(y));", [/^unchecked: several drivers .* the net "y"/]],
    ["a driven input", "INV g (.A(q), .Y(b));", [/^unchecked: several drivers .* the net "b"/]],
    ["parallel drivers", "INV g (.A(q), .Y(y)); INV h (.A(q), .Y(y));", [/^plain: several drivers work in parallel/]],
    ["a tied output", "INV g (.A(q), .Y(y)); assign y = 0;", [/^unchecked: a constant is a second driver at "g\/Y"/]],
    ["a supply pin", "INV g (.A(q), .Y(y), .VGND(b));", [/^plain: the libraries lack the pins "VGND"/]],
    ["a stub", "box x (q); endmodule module box (input i);", [/^unchecked: the module "box" is empty/]],
    ["unused RTL", "endmodule module model (input i); always @(*) ;", [/^plain: "top" is taken .* "model"/]],
  ])("with %s gets its warnings", async (_, more, expected) =>
    expect(await warningsOf(top(`${PAIR}\n${more}`))).toEqual(expected.map((cause) => expect.stringMatching(cause))),
  );

  const INNER = "module inner (input i, output o); INV g (.A(i), .Y(o)); endmodule\n";
  const levels = (count, body) =>
    INNER + times(count, (at) => `module m${at} (); ${body(at === 0 ? "inner" : `m${at - 1}`)} endmodule`).join(" ");

  it.each([
    ["RTL before a submodule", INNER + top("assign y = a & b;\ninner u (a, z);"), /:3 the module "top" is RTL/],
    ["RTL at a submodule's port", INNER + top("inner u (~a, z);"), /:3 the module "top" is RTL/],
    ["an array that does not fit", top("INV g [2:0] (.A({a, b}));"), /:2 "A" of the array "g" is connected to 2 bits/],
    ["a pin twice", top("INV g (.A(a), .A(b));"), /:2 "g" has two connections for one pin/],
    ["an unknown macro", top("\n`NONE g ();"), /:3 the macro "`NONE" is not defined/],
    ["a macro that uses itself", `\`define M \`M\n${top("`M")}`, /:3 macros .* limit of 256/],
    ["an open condition", top("`ifdef A"), /an `ifdef has not ended/],
    ["a circle", `${top("x u ();")}module x; x u (); endmodule`, /"x" holds itself/],
    ["a deep hierarchy", levels(300, (type) => `${type} u ();`), /limit of 256 levels/],
    ["a hierarchy that multiplies", levels(40, (type) => `${type} u (), v ();`), /more than the limit of/],
    ["wide wires in many modules", levels(9, (type) => `wire [999999:0] w; ${type} u (), v ();`), /40000000 bits/],
    ["deep brackets", top(`assign y = ${"{".repeat(9999)}`), /:2 .* limit of 256/],
  ])("with %s is refused", async (_, text, fault) => expect(await faultOf(text)).toMatch(fault));
});

describe("cells.csv", () => {
  it.each([
    "instance;block\nu/a;x\nb;y\n",
    'Cells of top\r\n\r\n"Block"\t"Instance"\r\n x \tu/a\r\n\t\r\n# checked\r\ny\t b\r\n',
  ])("is read from %j", (text) => expect(parseCellsCsv({ file: "c.csv", text }, ["b", "u/a"])).toEqual(["y", "x"]));
});
