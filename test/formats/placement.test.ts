import { expect, it } from "vitest";
import { formatPlacement, parsePlacement } from "../../src/formats/json/placement.js";
import { cell, PLACED_PIPE } from "../support/placed-by-hand.js";

const FULL = {
  ...PLACED_PIPE,
  unchecked: ["a command was left out"],
  singleSupply: {
    supply: 1.2,
    power: 5,
    trimmedSupply: 1.1,
    trimmedPower: 4,
    trimmedClockPower: 1,
    area: 900,
    hpwl: 40,
  },
  settings: { top: "top", activity: 0.2 },
  fences: [{ block: "u", x: 0, y: 0, width: 4, height: 4 }],
  cells: [
    ...PLACED_PIPE.cells,
    cell('u/"odd\\name": [0]', "RAM", 0.1 + 0.2, 16, { supply: 1 }),
    cell("x", "BUF", 0, 8, { drivesPorts: ["out"] }),
  ],
};
const TEXT = formatPlacement(FULL);
const parse = (text) => parsePlacement({ file: "placed.json", text });
const lineOf = (piece) => TEXT.slice(0, TEXT.indexOf(piece)).split("\n").length;

it("reads back what it wrote", () => {
  expect(parse(TEXT)).toStrictEqual(FULL);
  const plain = { ...PLACED_PIPE, domains: [] };
  expect(parse(formatPlacement(plain))).toStrictEqual(plain);
});

it("starts with its format, and gives each row and each cell a line", () => {
  expect(TEXT).toMatch(/^\{\n {2}"format": "voltplan-placement",\n {2}"version": 1,\n {2}"status": "ok",\n/);
  expect(TEXT).toContain('\n    { "x": 28, "y": 4, "sites": 20, "isFlipped": true },\n');
  expect(TEXT).toContain(
    '\n    { "name": "s", "master": "LS", "x": 10, "y": 0, "orientation": "N", "drives": ["b/D"] },\n',
  );
});

it("skips the keys of other tools", () => {
  expect(parse(TEXT.replace('"status"', '"tool": "mine", "status"'))).toStrictEqual(FULL);
});

it.each([
  ['"voltplan-placement"', '"voltplan-result"', 'this is a "voltplan-result" file'],
  ['"version": 1', '"version": 2', "version 2 is newer than this voltplan reads"],
  ['"master": "DRV"', '"master": 7', '"cells.1.master" is not valid'],
  ['"master": "DRV", ', "", '"cells.1.master" is not valid'],
  ['"y": 4, "sites": 20', '"y": 4, "sites": 2.5', '"rows.1.sites" is not valid'],
  ['"wireCapacitance": 1', '"wireCapacitance": -1', '"wireCapacitance" is not valid'],
  ['"master": "LS"', '"master": "LS", "master": "BUF"', 'the key "master" is given twice'],
  ['"master": "LS",', '"master": "LS"', "this is not valid JSON"],
])("names the line if %s becomes %s", (piece, replacement, cause) => {
  expect(() => parse(TEXT.replace(piece, replacement))).toThrow(`placed.json:${lineOf(piece)}: ${cause}`);
});
