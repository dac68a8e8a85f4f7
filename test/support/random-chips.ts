// The seeded random circuits as chips to place: on three supplies, with sizes, limits, a macro, and modules that a spec may pin or place.
import { join } from "node:path";
import { expect } from "vitest";
import { placeChip, readChip } from "../../src/api/chip.js";
import { InputError } from "../../src/base/errors.js";
import { randomStream } from "../../src/base/random.js";
import { verifyPlacement } from "../../src/check/chip/verify.js";
import { circuitOf } from "../../src/check/gates/circuit.js";
import { Signals } from "../../src/check/gates/signals.js";
import { GatePaths } from "../../src/check/gates/timing.js";
import { formatPlacement, parsePlacement } from "../../src/formats/json/placement.js";
import { printed } from "./by-hand.js";
import { scratch } from "./process.js";
import { randomCircuit } from "./random-circuits.js";
import { randomLibrary } from "./random-library.js";

/** Each with how much slower than the first it is. */
const SUPPLIES = [
  [1.2, 1],
  [1, 1.3],
  [0.8, 1.9],
];
/** Some circuits race round their latches or miss a maximum delay or a limit, and some specs part the drivers of a bus. */
const HOPELESS = /at any cycle time|misses its maximum delay|keep the limits|must share (a supply|one)/;
/** Each run gets another placement, so an advised cycle time may be missed once more. */
const MOST_ADVICE = 2;
const MODULES = ["left", "right"];

const scaled = (text, factor) =>
  text.replace(/values \(.*?\);/g, (values) => values.replace(/[\d.]+/g, (value) => (factor * value).toFixed(3)));

/** The random library with leakage, a shifter, a macro, and a faster twin of some cells. */
function libraryAt(seed, volts, slowness, limits) {
  const text = scaled(randomLibrary(seed), slowness).replace("nom_voltage : 1;", `nom_voltage : ${volts}; ${limits}`);
  const copyOf = (name) => new RegExp(`^cell \\(${name}\\) [^]*?^\\}`, "m").exec(text)[0];
  const twins = ["BUF", "INV", "NAND2", "DFF", "LATCH", "TBUF"].map((name) =>
    scaled(copyOf(name), 0.6).replace(`(${name}) { area : 4;`, `(${name}_2) { area : 8;`),
  );
  const shifter = copyOf("BUF").replace("(BUF) {", "(LS) { is_level_shifter : true;");
  const macro = copyOf("DFF")
    .replace("(DFF) {", "(RAM) { is_macro_cell : true;")
    .replace(/ff \(.*|function : "IQ";/g, "");
  return text
    .replace(/\}\n$/, `${[...twins, shifter, macro].join("\n")}\n}\n`)
    .replace("time_unit", 'leakage_power_unit : "1uW"; $&')
    .replace(/area : (\d);/g, (area, size) => `${area} cell_leakage_power : ${size * volts ** 4};`);
}

/** A site is 0.5 x 2, the shifter takes two rows, and the buffer does not fill its last site. */
function lefOf(library) {
  const macros = [...library.matchAll(/^cell \((\w+)\).*?area : (\d)/gm)].map(([, name, area]) => {
    if (name === "RAM") return "MACRO RAM CLASS BLOCK ; SIZE 7.3 BY 5.1 ; SYMMETRY X Y R90 ; END RAM";
    const size = name === "LS" ? "1 BY 4" : `${name === "BUF" ? 1.8 : area / 2} BY 2`;
    return `MACRO ${name} CLASS CORE ; SIZE ${size} ; SITE core ; END ${name}`;
  });
  return ["SITE core CLASS CORE ; SIZE 0.5 BY 2 ; END core", ...macros].join("\n");
}

/** Moves some instances into each module, which sees all nets. */
function withModules({ verilog, sdc }, random) {
  const nets = [...verilog.matchAll(/^(?:input|output|wire) (.*);/gm)].flatMap(([, list]) => list.split(", "));
  const bodies = MODULES.map(() => []);
  const pathOf = new Map();
  const top = verilog.replace(/^[A-Z]\w+ (\w+) .*\n/gm, (line, name) => {
    const at = Math.floor(random() * 3 * MODULES.length);
    if (at >= MODULES.length) return line;
    bodies[at].push(line);
    pathOf.set(name, `${MODULES[at]}/${name}`);
    return "";
  });
  const modules = MODULES.map((name, at) => `module ${name}_cells (inout ${nets});\n${bodies[at].join("")}endmodule\n`);
  const instances = MODULES.map((name) => `${name}_cells ${name} (${nets});\n`);
  return {
    verilog: modules.join("") + top.replace("endmodule", `${instances.join("")}endmodule`),
    sdc: sdc.replace(/\w+/g, (word) => pathOf.get(word) ?? word),
    inUse: MODULES.filter((_, at) => bodies[at].length > 0),
  };
}

/** The files of a chip, how to read them, and the options to place it with. `slack` stretches its wire-free period. */
export function randomChip(seed) {
  const random = randomStream(seed, "chip");
  const any = (items) => items[Math.floor(random() * items.length)];
  const circuit = randomCircuit(seed, random() < 0.7 ? ["maximum delay"] : []);
  const hasMacro = random() < 0.3;
  const { verilog, sdc, inUse } = withModules(circuit, random);
  const macro = hasMacro ? "RAM ram (.CK(c0), .D(q0), .Q(stored));\nDFF behind (.CK(c0), .D(stored));\n" : "";
  const blocks = [...inUse, ...(hasMacro ? ["ram"] : [])];
  const limits = any(["", "default_max_transition : 160;", "default_max_capacitance : 0.025;"]);
  const libraries = SUPPLIES.map(([volts, slowness]) => [`${volts}.lib`, libraryAt(seed % 4, volts, slowness, limits)]);
  const wishes = [{}, {}, { supply: 1.2 }, { supply: 1 }, { supply: 0.8 }, { barred: [0.8] }];
  const block = any(blocks);
  const constraints = any([
    ...Array(5).fill({}),
    { sameSupply: [blocks] },
    { keepOuts: [{ x: 6, y: 5, width: 3.3, height: 2.5 }] },
    { onEdge: [{ block, side: any(["left", "top"]) }] },
    { fixed: [{ block, x: 4, y: 6 }], halos: [{ block, left: 1, top: 1.5 }] },
    { regions: [{ blocks: [block], rects: [{ x: 2, y: 2, width: 16, height: 12 }], exclusive: random() < 0.5 }] },
  ]);
  const pinned = random() < 0.5 && !constraints.sameSupply ? blocks : [];
  // Every third chip has a module on each end of the range, so that it needs domains and shifters whatever they cost.
  const spec =
    seed % 3 === 0
      ? { blocks: Object.fromEntries(inUse.map((name, at) => [name, { supply: at === 0 ? 0.8 : 1.2 }])) }
      : { constraints, blocks: Object.fromEntries(pinned.map((name) => [name, any(wishes)])) };
  return {
    files: {
      ...Object.fromEntries(libraries),
      "cells.lef": lefOf(libraries[0][1]),
      "top.v": verilog.replace(/endmodule\n$/, `${macro}endmodule\n`),
      "top.sdc": sdc,
      "spec.json": JSON.stringify(spec),
    },
    slack: any([1.05, 1.3, 1.6, 2.5]),
    options: { seed, effort: "quick", wireCapacitance: any([0.05, 0.17, 0.6]), utilisation: any([0.5, 0.6, 0.7]) },
  };
}

/**
 * Places a random chip, and requires a result that the verifier passes, or a refusal that holds: a cycle time that it
 * advises must lead to a result. Returns the placement, if there is one.
 */
export async function expectSoundPlacement(seed) {
  const { files, slack, options } = randomChip(seed);
  const folder = scratch(files);
  const at = (name) => join(folder, name);
  const liberty = SUPPLIES.map(([volts]) => at(`${volts}.lib`));
  const reading = readChip(at("top.v"), { liberty, lef: [at("cells.lef")], sdc: at("top.sdc"), spec: at("spec.json") });
  const { netlist } = await reading.catch(unlessHopeless);
  if (!netlist) return undefined;

  const wireFree = new GatePaths(new Signals(circuitOf(netlist.design.gates), () => 0), () => 0).shortestPeriod();
  const place = (cycleTime) => placeChip(netlist, { ...options, cycleTime }).catch(unlessHopeless);
  let outcome = await place(Math.ceil(slack * Math.max(wireFree, 100)));
  for (let tries = 0; tries < MOST_ADVICE && outcome.workableCycleTime !== undefined; tries++)
    outcome = await place(outcome.workableCycleTime);
  if (outcome.status !== "ok") {
    expect(outcome.message).toMatch(HOPELESS);
    return undefined;
  }
  const stored = parsePlacement({ file: "placed.json", text: formatPlacement(outcome.placement) });
  expect(printed(verifyPlacement(netlist, stored).violations)).toEqual([]);
  return stored;
}

function unlessHopeless(error) {
  if (error instanceof InputError && HOPELESS.test(error.message)) return error;
  throw error;
}

/** Refusing cannot pass for soundness: a third of the chips must be placed, and some of them on several supplies. */
export async function expectSoundPlacements(firstSeed, count) {
  const placements = [];
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const placement = await expectSoundPlacement(seed).catch((cause) => {
      throw new Error(`The chip of seed ${seed}: ${cause.message}`, { cause });
    });
    if (placement) placements.push(placement);
  }
  expect(placements.length).toBeGreaterThanOrEqual(count / 3);
  expect(placements.some(({ metrics }) => metrics.shifters > 0)).toBe(true);
}
