// Damaged Verilog and DOT files are read or refused, and never end in another exception. FUZZ_RUNS sets how many.
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { randomStream } from "../../src/base/random.js";
import { parseDot } from "../../src/formats/dot/index.js";
import { plan, exportFiles } from "../../src/index.js";
import { readGates } from "../support/gates.js";
import { scratch } from "../support/process.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);

const VERILOG = `\`timescale 1ns/1ps
\`define PIN(p, n) .p(n)
module swap #(parameter N = 1) (.i({p, i}), .o(w[1:0]));
  input p, i; (* keep = "1" *) output [2:0] w; // two of three
  INV #(1) g [1:0] (.A({i, p}), .Y(w[0 +: 2]));
endmodule
module top (input clk, input [1:0] d, output y, z, inout io);
  supply1 VDD; wire [1:0] s, q; wire \\n[0] = 1'b1;
  swap u (.i(d), .o(s)); defparam u.N = 3;
  DFF r [1:0] (\`ifdef POWER .VPWR(VDD), \`endif .CK(clk), .D(s), .Q(q));
  NAND2 h (\`PIN(A, q[0]), .B(\\n[0] ), .Y(z)); TAP tap ();
  assign y = {1{q[1]}}; tran (io, y);
endmodule`;
const VERILOG_WORDS =
  "module endmodule top swap input output inout wire assign always tran primitive `else `endif `include `define /* (* \" \\ { } ( ) [ ] , ; . # : - 0 1'bz 4'hF 65536 99999999999999999999 [3:0] [0:70] () q clk y";

const DOT = `digraph g { node [label = add]; /* ports */ x [port = input, bits = 8]; y [port = output];
  subgraph cluster { m [label = "mul"]; n [label = <sub>]; } x -> {a b} -> m -> y;
  edge [least = 1]; a -> n [most = 3, data = false]; // last
}`;
const DOT_WORDS =
  'digraph graph strict subgraph node edge label port most __proto__ -> -- { } [ ] < > " /* # = , ; : 0 -1 1e99 x y';

function mutated(text, words, seed) {
  const random = randomStream(seed, "fuzz");
  const below = (count) => Math.floor(random() * count);
  const tokens = text.match(/\w+|\s+|./g);
  const anyOf = (items) => items[below(items.length)];
  for (let left = 1 + below(3); left > 0; left--) {
    const at = below(tokens.length);
    anyOf([
      () => tokens.splice(at, 1 + below(4)),
      () => tokens.splice(at, below(2), ` ${anyOf(words.split(" "))} `),
      () => tokens.splice(at, 1, anyOf(tokens)),
      () => tokens.splice(at, 0, ...tokens.slice(below(tokens.length)).slice(0, below(20))),
      () => tokens.splice(at, 0, (anyOf(tokens) ?? "").repeat(below(3000))),
      () => tokens.splice(at, 0, String.fromCharCode(below(256))),
    ])();
  }
  return tokens.join("");
}

/** One in so many netlists that are read is also planned and written, which takes far longer. */
const PLANNED_EVERY = 10;

async function readVerilog(text, seed) {
  const { design } = await readGates(text);
  if (seed % PLANNED_EVERY !== 0 || design.pads.length > 100) return;
  const outcome = await plan(design, {}, { effort: "quick", jobs: 1 });
  if (outcome.status === "ok") await exportFiles(scratch(), outcome, ["verilog", "def", "upf", "sta"]);
}

describe.each([
  ["Verilog", VERILOG, VERILOG_WORDS, readVerilog],
  ["DOT", DOT, DOT_WORDS, (text) => parseDot("g", { file: "g.dot", text })],
])("damaged %s", (_, sample, words, read) => {
  it("is read, or refused as bad input", async () => {
    await read(sample, 0);
    const crashes = [];
    let refused = 0;
    for (let seed = 1; seed <= RUNS; seed++) {
      try {
        await read(mutated(sample, words, seed), seed);
      } catch (error) {
        if (error instanceof InputError) refused++;
        else crashes.push(`seed ${seed}: ${error.stack}`);
      }
    }
    expect(crashes).toEqual([]);
    expect(refused).toBeGreaterThan(RUNS / 4);
    expect(refused).toBeLessThan(RUNS);
  });
});
