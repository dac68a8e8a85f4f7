// Chips of the round cells, placed by hand.
import { join } from "node:path";
import { expect, it } from "vitest";
import { readChip } from "../../src/api/chip.js";
import { verifyPlacement } from "../../src/check/chip/verify.js";
import { apartFromMetrics } from "./by-hand.js";
import { CLOCK } from "./gates.js";
import { scratch } from "./process.js";
import { roundLibrary } from "./round-cells.js";

/** A site is 1 x 4. RAM is a macro that is a flip-flop inside, and TAP has no pins. RISER is in no LEF file. */
const SIZES = { FF: "4 BY 4", PFF: "4 BY 4", LATCH: "4 BY 4", LS: "2 BY 8", BUF: "1.5 BY 4", TAP: "1 BY 4" };
const TWO_SITES = ["SLOW", "DRV", "LIM", "INV", "AND", "OR", "TRI", "HIGH"];
const LEF = [
  "LAYER m1 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 1 ; WIDTH 0.25 ; SPACING 0.25 ; END m1",
  "LAYER m2 TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 1 ; WIDTH 0.25 ; SPACING 0.25 ; END m2",
  "SITE core CLASS CORE ; SIZE 1 BY 4 ; END core",
  ...[...Object.entries(SIZES), ...TWO_SITES.map((name) => [name, "2 BY 4"])].map(
    ([name, size]) => `MACRO ${name} CLASS CORE ; SIZE ${size} ; SITE core ; END ${name}`,
  ),
  `MACRO RAM CLASS BLOCK ; SIZE 10 BY 6 ; ${["C", "D", "Q"].map((pin) => `PIN ${pin} END ${pin}`).join(" ")} END RAM`,
].join("\n");

/** The round library with RAM. A cell is offered to a placer only if it states its slews, so those of 0 are written out. */
export function libraryText(volts, factor) {
  const slews = ["rise", "fall"].map((edge) => `${edge}_transition (scalar) { values ("0"); }`).join(" ");
  const text = roundLibrary(volts, factor).replace(/cell_fall \(scalar\) \{.*?\}/g, `$& ${slews}`);
  const [flipFlop] = /cell \(FF\) \{.*/.exec(text);
  const macro = flipFlop.replace("(FF) {", "(RAM) { is_macro_cell : true;").replace(/ff \(.*?\}|function : "S";/g, "");
  return text.replace(flipFlop, () => `${flipFlop}\n${macro}`);
}

/** Two flip-flops, with a buffer and a cell whose delay depends on its load between them. */
export const PIPE = `FF a (.C(clk), .D(in), .Q(n1)); BUF old (.A(n1), .Y(n2)); DRV d (.A(n2), .Y(n3));
FF b (.C(clk), .D(n3), .Q(out));`;

/**
 * Writes the instances as the module "top", which has the inputs clk and in, and the output out, or else the text `def`.
 * `sdc` comes after a clock of 1000 ps. Returns the folder, and the arguments of `readChip`.
 */
export function chipFiles(instances, { sdc = "", modules = "", def, spec, files = {} } = {}) {
  const netlist = def
    ? { "top.def": def }
    : { "top.v": `${modules}\nmodule top (input clk, input in, output out);\n${instances}\nendmodule\n` };
  const folder = scratch({
    ...netlist,
    "high.lib": libraryText(1.2, 1),
    "low.lib": libraryText(1, 2),
    "cells.lef": LEF,
    "top.sdc": CLOCK + sdc,
    ...(spec && { "spec.json": JSON.stringify(spec) }),
    ...files,
  });
  const at = (name) => join(folder, name);
  const options = { liberty: [at("high.lib"), at("low.lib")], lef: [at("cells.lef")], sdc: at("top.sdc") };
  return { folder, path: at(Object.keys(netlist)[0]), options: { ...options, ...(spec && { spec: at("spec.json") }) } };
}

const netlists = new Map();

/** Many tests share a netlist, so each is read once. */
export function netlistOf(instances, given = {}) {
  const key = JSON.stringify([instances, given]);
  if (!netlists.has(key)) netlists.set(key, readNetlist(instances, given));
  return netlists.get(key);
}

async function readNetlist(instances, given) {
  const { folder, path, options } = chipFiles(instances, given);
  const activityFile = given.activityFile && join(folder, given.activityFile);
  return (await readChip(path, { ...options, activityFile })).netlist;
}

export const cell = (name, master, x, y = 0, more = {}) => ({ name, master, x, y, orientation: "N", ...more });
export const row = (x, y, sites = 20, isFlipped = y % 8 !== 0) => ({ x, y, sites, isFlipped });

/** Where the rows on 1 V begin. Those on 1.2 V go from 0 to 20, which leaves just the gap of two rows. */
export const LOW = 28;
export const DOMAIN = { name: "PD", supply: 1, x: LOW, y: 0, width: 20, height: 16 };
export const ROWS = [0, LOW].flatMap((x) => [0, 4, 8, 12].map((y) => row(x, y)));

/** `PIPE` without its buffer, with `d` on 1 V and a shifter behind it. A µm of wire has 0.001 pF. */
export const PLACED_PIPE = {
  cycleTime: 1000,
  coreSupply: 1.2,
  domains: [DOMAIN],
  metrics: {
    // FF, then DRV with 0.03 pF, then LS with 0.017 pF and a slew of 120, both by the tables for 1 V, and the setup time.
    criticalDelay: 20 + 2 * 30 + 2 * (40 + 17 + 60) + 30,
    // Leakage, the energies inside DRV and LS, and the loads of the four nets that cells drive.
    power: 4 + 0.1 * (1.3 + 2.37) + 0.05 * ((0.037 + 0.017 + 0.002) * 1.44 + 0.03),
    clockPower: 0,
    hpwl: 3 + 27 + 20 + 7 + 2,
    area: 60 * 30,
    cellArea: 16 + 8 + 16 + 16,
    shifters: 1,
    buffers: 0,
  },
  wireCapacitance: 1,
  supplyUncertainty: 20,
  settings: {},
  gateModel: 2,
  die: { width: 60, height: 30 },
  rows: ROWS,
  pins: [
    { name: "clk", x: 0, y: 10, layer: "m1" },
    { name: "in", x: 0, y: 3, layer: "m1" },
    { name: "out", x: 16, y: 0, layer: "m2" },
  ],
  cells: [cell("a", "FF", 0), cell("d", "DRV", LOW), cell("b", "FF", 14), cell("s", "LS", 10, 0, { drives: ["b/D"] })],
};

/** `changed` has, by name, what differs in some cells or pins, or null for one that is left out. */
export function varied({ changed = {}, added = [], ...more } = {}, base = PLACED_PIPE) {
  const placement = { ...base, ...more };
  const apply = (items) =>
    items.filter(({ name }) => changed[name] !== null).map((item) => ({ ...item, ...changed[item.name] }));
  return { ...placement, cells: [...apply(placement.cells), ...added], pins: apply(placement.pins) };
}

/** The violations, apart from those of metrics, of `PLACED_PIPE` after these changes. */
export const faultsOf = (netlist, changes) => apartFromMetrics(verifyPlacement(netlist, varied(changes)));

export const moved = (name, more) => ({ changed: { [name]: more } });

/**
 * A test for each case, which has a title, its changes to the placed pipe, the violations that they cause, and maybe files
 * as for `chipFiles`. `base` and `common` are the changes and the files of all cases.
 */
export function judges(cases, instances = PIPE, base = {}, common = {}) {
  it.each(cases)("%s", async (_, changes, violations, given) => {
    expect(faultsOf(await netlistOf(instances, { ...common, ...given }), { ...base, ...changes })).toEqual(violations);
  });
}
