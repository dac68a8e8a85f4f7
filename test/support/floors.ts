// Small chips to place: a netlist with modules and macros, the same as a DEF with rows, and their tasks.
import { join } from "node:path";
import { chipTask } from "../../src/api/chip-task.js";
import { readChip } from "../../src/api/chip.js";
import { times } from "./designs.js";
import { CELL_LEF, CLOCK, LIBERTY } from "./gates.js";
import { scratch } from "./process.js";

export const SITE = { width: 0.4, height: 2.4 };
export const RAM = { width: 12, height: 8 };
const RAM_LEF = `MACRO RAM CLASS BLOCK ; SIZE ${RAM.width} BY ${RAM.height} ; SYMMETRY X Y ;
  PIN D DIRECTION INPUT ; USE SIGNAL ; PORT LAYER metal3 ; RECT 0 1 0.4 1.2 ; END END D
END RAM
MACRO TAP CLASS CORE WELLTAP ; SIZE 0.4 BY 2.4 ; END TAP
`;

/** A register, a buffer and inverters in a row, from d to q. */
const STAGES = 40;
const CHAIN = [
  ["DFF", "r", { CK: "clk", D: "d", Q: "n0" }],
  ["BUF", "b", { A: "n0", Y: "n1" }],
  ...times(STAGES, (at) => ["INV", `g${at}`, { A: `n${at + 1}`, Y: at + 1 < STAGES ? `n${at + 2}` : "q" }]),
];
/** The area of a chain's cells. */
export const CHAIN_AREA = (16 + 4 + 2 * STAGES) * SITE.width * SITE.height;

/** The chains u, v and w, one after the other, and so many macros. */
export function chains(rams = 0) {
  const pinsOf = (pins) => Object.entries(pins).map(([pin, net]) => `.${pin}(${net})`);
  return `module chain (clk, d, q); input clk, d; output q; wire ${times(STAGES + 1, (at) => `n${at}`).join(", ")};
${CHAIN.map(([type, name, pins]) => `${type} ${name} (${pinsOf(pins).join(", ")});`).join("\n")}
endmodule
module top (clk, a, z); input clk, a; output z; wire uv, vw;
chain u (.clk(clk), .d(a), .q(uv));
chain v (.clk(clk), .d(uv), .q(vw));
chain w (.clk(clk), .d(vw), .q(z));
${times(rams, (at) => `RAM ram${at} (.D(${at % 2 ? "uv" : "vw"}));`).join("\n")}
endmodule
`;
}

/** So many rows of so many sites from (4.8, 4.8), of which the first is flipped. */
export const defRows = (count, sites) =>
  times(count, (at) => `ROW r${at} core 4800 ${4800 + 2400 * at} ${at % 2 ? "N" : "FS"} DO ${sites} BY 1 STEP 400 0 ;`);

/**
 * One chain and a macro on a die of 48 x 48. `places` has the options of components and pins by their names, `cells` further
 * components, and `head` and `tail` further statements.
 */
export function chainDef({ head = defRows(16, 96), places = {}, cells = [], tail = "" } = {}) {
  const components = [...CHAIN, ["RAM", "ram", { D: "q" }]];
  const ports = { clk: "INPUT", d: "INPUT", q: "OUTPUT" };
  const nets = new Map(Object.keys(ports).map((port) => [port, [`( PIN ${port} )`]]));
  for (const [, name, pins] of components)
    for (const [pin, net] of Object.entries(pins)) nets.set(net, [...(nets.get(net) ?? []), `( ${name} ${pin} )`]);
  const section = (keyword, records) =>
    `${keyword} ${records.length} ;\n${records.map((record) => `- ${record} ;\n`).join("")}END ${keyword}`;
  const optionsOf = (name) => ({ ram: "+ FIXED ( 24000 24000 ) N", ...places })[name] ?? "";
  return [
    "VERSION 5.8 ;\nDESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 48000 48000 ) ;",
    ...head,
    section("COMPONENTS", [...components.map(([type, name]) => `${name} ${type} ${optionsOf(name)}`), ...cells]),
    section(
      "PINS",
      Object.entries(ports).map(([port, way]) => `${port} + NET ${port} + DIRECTION ${way} ${optionsOf(port)}`),
    ),
    section(
      "NETS",
      [...nets].map(([net, ends]) => `${net} ${ends.join(" ")}`),
    ),
    tail,
    "END DESIGN\n",
  ].join("\n");
}

/** Writes a netlist or a DEF with its files, and gives its path and the options that read it. */
export function chipFiles(text, { spec, sdc = "" } = {}) {
  const name = text.startsWith("VERSION") ? "top.def" : "top.v";
  const specText = JSON.stringify({ format: "voltplan-spec", version: 1, ...spec });
  const folder = scratch({ [name]: text, "top.sdc": CLOCK + sdc, "ram.lef": RAM_LEF, "spec.json": specText });
  const at = (file) => join(folder, file);
  const options = { liberty: LIBERTY, lef: [CELL_LEF, at("ram.lef")], sdc: at("top.sdc") };
  return { folder, path: at(name), options: { ...options, ...(spec && { spec: at("spec.json") }) } };
}

export function readSmallChip(text, files) {
  const { path, options } = chipFiles(text, files);
  return readChip(path, options);
}

/** The warnings are those of reading too. */
export async function taskOf(text, { spec, sdc, ...options } = {}) {
  const { netlist, warnings } = await readSmallChip(text, { spec, sdc });
  const prepared = await chipTask(netlist, options);
  return { ...prepared, netlist, warnings: [...warnings, ...prepared.warnings] };
}
