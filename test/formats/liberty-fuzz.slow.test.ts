// Damaged libraries and activity files must be read, or refused with an InputError. FUZZ_RUNS asks for more of them.
import { expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { randomStream } from "../../src/base/random.js";
import { parseRecording } from "../../src/formats/activity/index.js";
import { libertyText } from "../support/gates.js";
import { buffer, cell, input, librariesOf, library, output, timing } from "../support/liberty.js";
import { SAIF, VCD } from "../support/recordings.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const ODD = [
  "",
  "(",
  ")",
  "{",
  "}",
  '"',
  "\\",
  "/*",
  "-1",
  "0",
  "1e999",
  "99999999",
  "constructor",
  "[",
  "!",
  "$end",
  "\0",
];

const RICH = library(
  buffer("UP", "is_level_shifter : true; input_voltage_range (0.5, 2); pg_pin (V) { voltage_name : v; }") +
    cell(
      "T",
      input("A") + input("E") + output("Y", "A ^ !E", `three_state : "E'"; ${timing("A E", 'when : "A|E";')}`),
    ) +
    cell(
      "M",
      `bus (A) { bus_type : w; direction : input; pin (A[1:0]) { min_period : 3; } }
bundle (Q) { members (Q0, Q1); direction : output; function : "S"; ${timing("A")} internal_power () { related_pin : "A"; when : "Q0"; } }
latch_bank (S, N, 2) { enable : "A[0]"; data_in : "A"; } leakage_power () { when : "!Q0"; value : 1; }`,
    ),
  { head: "voltage_map (v, 1); type (w) { bit_from : 1; bit_to : 0; }" },
);

function mutated(text, random) {
  const words = text.match(/[\w.]+|\s+|[^]/g);
  const place = () => Math.floor(random() * words.length);
  for (let edits = 1 + Math.floor(random() * 3); edits > 0; edits--) {
    const kind = random();
    if (kind < 0.4) words[place()] = ODD[Math.floor(random() * ODD.length)];
    else if (kind < 0.8) words[place()] = words[place()];
    else if (kind < 0.9) words.splice(place(), Math.floor(random() * 12));
    else words[place()] = words[place()].repeat(3000);
  }
  return words.join("");
}

function readWholeLibrary(text) {
  const libraries = librariesOf(text, RICH.replace("1.2", "0.7"));
  libraries.shifters(undefined);
  for (const name of libraries.names()) libraries.cell(name);
  libraries.converterTypes();
  libraries.warnings(() => true);
}

function readCells(text) {
  const libraries = librariesOf(text);
  for (const name of libraries.names()) libraries.cell(name);
}

it.each([
  ["a family of libraries", RICH, readWholeLibrary],
  ["a library with tables", libertyText(), readCells],
  ["a SAIF file", SAIF, (text) => parseRecording({ file: "", text })],
  ["a VCD file", VCD, (text) => parseRecording({ file: "", text })],
])("reads or refuses %s after damage", (name, text, read) => {
  const random = randomStream(1, name);
  const crashes = [];
  read(text);
  for (let run = 0; run < RUNS; run++) {
    try {
      read(mutated(text, random));
    } catch (error) {
      if (!(error instanceof InputError)) crashes.push(`${run}: ${error.stack.slice(0, 300)}`);
    }
  }
  expect(crashes.slice(0, 3)).toEqual([]);
});
