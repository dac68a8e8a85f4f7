// Small chips for the hand-off, and what its DEF and its scripts say, read without the product's code.
import { join } from "node:path";
import { readChip } from "../../src/api/chip.js";
import { times } from "./designs.js";
import { CELL_LEF, CLOCK, LIBERTY } from "./gates.js";
import { placeByHand, writeHandOff } from "./hand-placed.js";
import { scratch } from "./process.js";

const supplyPin = (name, use, layer, rect) =>
  `PIN ${name} DIRECTION INOUT ; USE ${use} ; PORT LAYER ${layer} ; RECT ${rect} ; END END ${name}`;
const MORE_LEF = `VERSION 5.8 ;
MACRO RAM CLASS BLOCK ; SIZE 16 BY 19.2 ; SYMMETRY X Y ;
  PIN D DIRECTION INPUT ; USE SIGNAL ; PORT LAYER metal3 ; RECT 0 1 0.4 1.2 ; END END D
  ${supplyPin("VDD", "POWER", "metal4", "3 0 5 19.2")}
  ${supplyPin("VSS", "GROUND", "metal4", "9 0 11 19.2")}
  OBS LAYER metal1 ; RECT 0 0 16 19.2 ; LAYER metal2 ; RECT 0 0 16 19.2 ; END
END RAM
MACRO TAP CLASS CORE WELLTAP ; SIZE 0.4 BY 2.4 ; SITE core ;
  ${supplyPin("VDD", "POWER", "metal1", "0 2.2 0.4 2.4")}
  ${supplyPin("VSS", "GROUND", "metal1", "0 0 0.4 0.2")}
END TAP
END LIBRARY
`;

/** Buffers between ports, in chains and before outputs that are read inside, a module that is used twice, and odd names. */
export const NESTED = `module leaf (clk, d, q, echo); input clk, d; output q, echo; wire n, m, k;
  BUF pass (.A(d), .Y(echo));
  BUF b1 (.A(d), .Y(n)); BUF b2 (.A(n), .Y(m));
  INV \\g[0] (.A(m), .Y(k));
  DFF r (.CK(clk), .D(k), .Q(held));
  BUF out (.A(held), .Y(q));
endmodule
module pair (clk, d, q); input clk; input [1:0] d; output [1:0] q; wire e, new0_out;
  leaf u (.clk(clk), .d(d[0]), .q(new0_out), .echo(e));
  leaf v (clk, new0_out, q[1], );
  NAND2 \\x$y (.A(e), .B(d[1]), .Y(q[0]));
endmodule
module top (clk, a, z, copy, twin, straight); input clk; input [1:0] a; output [1:0] z; output copy, twin, straight;
  wire [1:0] w; wire one;
  pair p (.clk(clk), .d(a), .q(w));
  pair s (.clk(clk), .d(w), .q(z));
  TIE1 tie (.Y(one));
  AOI21 t (.A(z[0]), .B(one), .C(w[1]), .Y(copy));
  assign twin = copy;
  BUF through (.A(a[1]), .Y(straight));
  NOR2 last (.A(copy), .B(straight), .Y(unused));
  leaf watch (.clk(clk), .d(copy));
endmodule
`;
export const NESTED_SDC = `${CLOCK}set_input_delay -clock clk 70 [get_ports a*]\nset_output_delay -clock clk 50 [all_outputs]\n`;

const hasClock = ({ loads }) => loads.some(({ path }) => path.endsWith("/CK"));

/** The lower domain is as wide as the core. */
export const NESTED_BY_HAND = {
  coreSupply: 1,
  size: [120, 24],
  domains: [
    [0.8, 0, 16, 120, 8],
    [1.2, 40, 2, 40, 8],
  ],
  supplyOf: (name) => (/^(p\/u|s\/v|tie)/.test(name) ? 0.8 : /^(p\/v|t$)/.test(name) ? 1.2 : 1),
  removes: (_, master) => master === "BUF",
  buffers: (signal) => !hasClock(signal) && signal.driver?.name !== "tie",
  masterOf: (name, master) => (name === "p/u/g[0]" ? "INV4" : master),
};

const section = (keyword, records) =>
  `${keyword} ${records.length} ;\n${records.map((record) => `- ${record} ;\n`).join("")}END ${keyword}`;

/** In half nanometres from (10, 20) µm, with the rows that `placeByHand` makes for `OWN_DEF_BY_HAND`. */
export const OWN_DEF = [
  "VERSION 5.8 ;\nDESIGN top ;\nUNITS DISTANCE MICRONS 2000 ;\nDIEAREA ( 20000 40000 ) ( 157600 164800 ) ;",
  ...times(24, (at) => `ROW r${at} core 24800 ${44800 + 4800 * at} ${at % 2 ? "FS" : "N"} DO 160 BY 1 STEP 800 0 ;`),
  "TRACKS X 20400 DO 172 STEP 800 LAYER metal2 ;",
  section("VIAS", [
    `own ${["metal1", "via1", "metal2"].map((layer) => `+ RECT ${layer} ( 0 0 ) ( 400 400 )`).join(" ")}`,
  ]),
  section("REGIONS", ["wish ( 24800 44800 ) ( 152800 160000 ) + TYPE GUIDE"]),
  section("COMPONENTS", [
    "r DFF + SOURCE NETLIST + REGION wish",
    "b BUF + PLACED ( 24800 44800 ) N",
    "g\\[0\\] INV",
    "h INV",
    "ram RAM + HALO 10 10 10 10 + FIXED ( 104800 54400 ) N",
    "coreTap TAP + FIXED ( 64800 44800 ) N",
    "lowTap TAP + FIXED ( 64800 131200 ) N",
    "gapTap TAP + FIXED ( 64800 112000 ) N",
    "filler TAP + PLACED ( 28000 44800 ) N",
  ]),
  section("PINS", [
    "clk + NET clk + DIRECTION INPUT + USE CLOCK + LAYER metal3 ( 0 -200 ) ( 800 200 ) + FIXED ( 20000 60400 ) N",
    "d + NET d + DIRECTION INPUT",
    "q + NET q + DIRECTION OUTPUT + LAYER metal1 ( 0 0 ) ( 1 1 )",
    "vdd + NET vdd + SPECIAL + DIRECTION INOUT + USE POWER",
  ]),
  section("BLOCKAGES", ["LAYER metal2 RECT ( 20000 40000 ) ( 21000 41000 )"]),
  section("SPECIALNETS", [
    "vdd ( PIN vdd ) ( * VDD ) + USE POWER + ROUTED metal1 800 ( 24800 49600 ) ( 152800 * )",
    "gnd ( * VSS ) + USE GROUND",
  ]),
  section("NETS", [
    "clk ( PIN clk ) ( r CK ) + USE CLOCK",
    "d ( PIN d ) ( r D ) + WEIGHT 3 + ROUTED metal1 ( 30000 50000 ) ( 40000 * )",
    "n0 ( r Q ) ( b A )",
    "n1 ( b Y ) ( g\\[0\\] A )",
    "q ( g\\[0\\] Y ) ( PIN q ) ( h A )",
    "n2 ( h Y ) ( ram D )",
  ]),
  "END DESIGN\n",
].join("\n");

export const OWN_DEF_BY_HAND = {
  ...NESTED_BY_HAND,
  coreSupply: 1.2,
  size: [160, 24],
  domains: [[0.8, 0, 16, 160, 8]],
  macros: { ram: [100, 2] },
  skip: [
    [50, 0],
    [50, 18],
  ],
  supplyOf: (name) => ({ r: 0.8, ram: 1 })[name] ?? 1.2,
};

/** Places a netlist or a DEF by hand, and writes its hand-off beside it. */
export async function handedOff(text, byHand, { sdc = NESTED_SDC, lef = CELL_LEF } = {}) {
  const isDef = text.startsWith("VERSION");
  const name = isDef ? "top.def" : "top.v";
  const folder = scratch({ [name]: text, "top.sdc": isDef ? CLOCK : sdc, "more.lef": MORE_LEF });
  const options = { liberty: LIBERTY, lef: [lef, join(folder, "more.lef")], sdc: join(folder, "top.sdc") };
  const { netlist } = await readChip(join(folder, name), options);
  const placement = placeByHand(netlist, byHand);
  return { folder, options, netlist, placement, ...writeHandOff(folder, netlist, placement) };
}

/** By name, each on one line. */
export function recordsIn(def, keyword) {
  const [, body = ""] = new RegExp(`^${keyword} \\d+ ;([^]*?)^END ${keyword}`, "m").exec(def) ?? [];
  const records = body.split(";").slice(0, -1);
  return new Map(
    records.map((record) => record.trim().split(/\s+/)).map(([, name, ...rest]) => [name, rest.join(" ")]),
  );
}

/** By net: its ends, as "instance/pin" or the name of a port. */
export function endsIn(def, keyword) {
  const endsOf = (record) =>
    [...record.split("+")[0].matchAll(/\( (\S+) (\S+) \)/g)].map(([, owner, pin]) =>
      (owner === "PIN" ? pin : `${owner}/${pin}`).replaceAll("\\", ""),
    );
  return new Map([...recordsIn(def, keyword)].map(([name, record]) => [name, endsOf(record)]));
}
