// A damaged constraint file is read or refused, and never ends in another exception.
import { expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { randomStream } from "../../src/base/random.js";
import { Libraries } from "../../src/formats/liberty/index.js";
import { NO_HOST, parseSdc } from "../../src/formats/sdc/index.js";
import { parseVerilog } from "../../src/formats/verilog/index.js";
import { libertyText, randomNetlist } from "../support/gates.js";
import { FULL_SDC, SCRIPTS } from "../support/tcl.js";

const INPUTS = Number(process.env.VOLTPLAN_FUZZ ?? 400);
const GENERATED =
  "create_generated_clock -name g -source r0/CK -edges {1 3 5} r0/Q\nset_clock_groups -async -group g\n";
const ODD = ["", "{", "}", "[", "]", '"', "$", "\\", "-1", "1e999", "*", "@pin:9", "@clock:7", "constructor", "{}"];

it("survives mutated files", () => {
  const library = new Libraries([{ file: "a.lib", text: libertyText() }]);
  const { netlist, names } = parseVerilog(
    [{ file: "a.v", text: randomNetlist(2, 30) }],
    { libraries: library, macros: new Map() },
    undefined,
  );
  const design = { circuit: { ...netlist, cells: library.cells }, names, library, units: library.units };
  const random = randomStream(1, "sdc");
  const any = (items) => items[Math.floor(random() * items.length)];
  const faults = [];
  for (let input = 0; input < INPUTS; input++) {
    const words = (input % 2 ? any(SCRIPTS) : FULL_SDC + GENERATED).match(/[\w.-]+|[^]/g);
    for (let change = 0; change <= input % 4; change++)
      words[Math.floor(random() * words.length)] = any(random() < 0.4 ? ODD : words);
    const text = words.join("");
    try {
      parseSdc({ file: "a.sdc", text, host: NO_HOST }, design);
    } catch (error) {
      if (!(error instanceof InputError)) faults.push(`${error.stack}\n${text}`);
    }
  }
  expect(faults.slice(0, 3)).toEqual([]);
});
