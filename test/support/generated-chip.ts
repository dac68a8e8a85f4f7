// A legal chip of any size on the bundled cells, laid out by a rule and not by the placer.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readChip } from "../../src/api/chip.js";
import { randomStream } from "../../src/base/random.js";
import { verifyPlacement } from "../../src/check/chip/verify.js";
import { ADDED_BUFFER, INK, supplyShade } from "../../src/report/palette.js";
import { times } from "./designs.js";
import { CELL_LEF, LIBERTY } from "./gates.js";

const SITE = { width: 0.4, height: 2.4 };
/** In sites. */
const WIDTHS = { DFF: 16, INV: 2, INV4: 4, NAND2: 3, XOR2: 7, BUF: 4, LSUP: 8 };
const SUPPLIES = [1.2, 1, 0.8];
const SLICES_PER_BANK = 10;
/** What a bank takes at most, with its gaps. */
const SITES_PER_BANK = 460;
const GAP = { rows: 2, sites: 12 };

const round = (length) => Number(length.toFixed(3));
const chain = (count, line) =>
  times(count, (at) => line(at, at === 0 ? "d" : `w${at}`, at === count - 1 ? "q" : `w${at + 1}`)).join("\n");

/** A chain of banks, each a chain of slices. A slice has a register, a buffer and three gates. */
function verilogOf(bankNames) {
  const module = (name, count, line) =>
    `module ${name} (input clk, input d, output q);\n${times(count - 1, (at) => `wire w${at + 1};`).join(" ")}\n${chain(count, line)}\nendmodule`;
  return `module slice (input clk, input d, output q);
wire a, b, c, e;
DFF r (.CK(clk), .D(d), .Q(a)); BUF old (.A(a), .Y(b)); INV i (.A(b), .Y(c));
NAND2 n (.A(c), .B(a), .Y(e)); XOR2 x (.A(e), .B(c), .Y(q));
endmodule
${module("bank", SLICES_PER_BANK, (at, d, q) => `slice s${at} (.clk(clk), .d(${d}), .q(${q}));`)}
${module("top", bankNames.length, (at, d, q) => `bank \\${bankNames[at]} (.clk(clk), .d(${d}), .q(${q}));`)}
`;
}

/** The core is on the left, and the two domains lie on top of each other on the right. Each holds a third of the banks. */
function floorOf(banks) {
  const sitesEach = SITES_PER_BANK * Math.ceil(banks / 3);
  const half = 2 * Math.ceil(Math.sqrt(sitesEach / 8) / 2);
  const sites = Math.ceil(sitesEach / half) + 2 * WIDTHS.DFF;
  const coreSites = Math.ceil(sites / 2) + WIDTHS.DFF;
  const right = coreSites + GAP.sites;
  const rowsOf = (site, row, count, length) =>
    times(count, (at) => ({
      x: round((site + 6) * SITE.width),
      y: round((row + at + 1) * SITE.height),
      sites: length,
      isFlipped: (row + at) % 2 === 1,
    }));
  const regions = [
    rowsOf(0, 0, 2 * half + GAP.rows, coreSites),
    rowsOf(right, half + GAP.rows, half, sites),
    rowsOf(right, 0, half, sites),
  ];
  const domains = [1, 2].map((level) => ({
    name: ["PD_MIDDLE", "PD_LOW"][level - 1],
    supply: SUPPLIES[level],
    x: regions[level][0].x,
    y: regions[level][0].y,
    width: round(sites * SITE.width),
    height: round(half * SITE.height),
  }));
  const die = {
    width: round((right + sites + 12) * SITE.width),
    height: round((2 * half + GAP.rows + 2) * SITE.height),
  };
  return { regions, domains, die };
}

/**
 * Bank k runs on the supply `SUPPLIES[k % 3]`, and has 42 or 43 cells. Its ten buffers are removed, two are added, and
 * two inverters are resized. Each bank in the core but the first takes its input through a shifter.
 */
export async function generatedChip(folder, banks, { firstBank = "b0", cycleTime = 4000 } = {}) {
  const bankNames = times(banks, (at) => (at === 0 ? firstBank : `b${at}`));
  const [path, sdc] = [join(folder, "top.v"), join(folder, "top.sdc")];
  writeFileSync(path, verilogOf(bankNames));
  writeFileSync(sdc, `create_clock -name clk -period ${cycleTime} [get_ports clk]\n`);
  const { netlist } = await readChip(path, { liberty: LIBERTY, lef: [CELL_LEF], sdc });

  const { regions, domains, die } = floorOf(banks);
  const random = randomStream(1, "gaps");
  const cursors = regions.map(() => ({ row: 0, site: 0 }));
  function put(level, name, master, more) {
    const cursor = cursors[level];
    cursor.site += Math.floor(random() ** 2 * 5);
    if (cursor.site + WIDTHS[master] > regions[level][0].sites) Object.assign(cursor, { row: cursor.row + 1, site: 0 });
    const { x, y, isFlipped } = regions[level][cursor.row];
    const cell = { name, master, x: round(x + cursor.site * SITE.width), y, orientation: isFlipped ? "FS" : "N" };
    cursor.site += WIDTHS[master];
    return { ...cell, ...more };
  }
  const [kept, added] = [[], []];
  bankNames.forEach((bank, at) => {
    const level = at % 3;
    if (level === 0 && at > 0) added.push(put(level, `shifter${at}`, "LSUP", { drives: [`${bank}/s0/r/D`] }));
    for (let slice = 0; slice < SLICES_PER_BANK; slice++) {
      const masters = { r: "DFF", i: slice % 5 === 1 ? "INV4" : "INV", n: "NAND2", x: "XOR2" };
      for (const [name, master] of Object.entries(masters)) kept.push(put(level, `${bank}/s${slice}/${name}`, master));
      if (slice % 5 === 3) added.push(put(level, `buffer${at}_${slice}`, "BUF", { drives: [`${bank}/s${slice}/x/B`] }));
    }
  });

  const draft = {
    cycleTime,
    coreSupply: SUPPLIES[0],
    domains,
    metrics: {},
    wireCapacitance: 0.02,
    supplyUncertainty: 80,
    settings: {},
    gateModel: 2,
    die,
    rows: regions.flat(),
    pins: ["clk", "d", "q"].map((name, at) => ({ name, x: 0, y: round(2.2 + 4 * at), layer: "metal3" })),
    cells: [...kept, ...added],
  };
  const { metrics, violations } = verifyPlacement(netlist, draft);
  const faults = violations.filter(({ kind }) => kind !== "metric");
  if (faults.length > 0) throw new Error(faults[0].message);
  const singleSupply = {
    supply: 1.2,
    power: 1.5 * metrics.power,
    trimmedSupply: 1.1,
    trimmedPower: 1.25 * metrics.power,
    trimmedClockPower: 1.25 * metrics.clockPower,
    area: metrics.area / 1.1,
    hpwl: metrics.hpwl / 1.2,
  };
  return { status: "ok", netlist, placement: { ...draft, metrics, singleSupply }, hurried: false };
}

export const rectOfCell = ({ x, y, master }) => ({ x, y, width: WIDTHS[master] * SITE.width, height: SITE.height });

/** The colour that a cell should have, by its name and its master alone. */
export function fillOf({ name, master }) {
  if (master === "LSUP") return INK;
  if (master === "BUF") return ADDED_BUFFER.fill;
  return supplyShade(Number(/^b(\d+)\//.exec(name)?.[1] ?? 0) % 3, SUPPLIES.length).fill;
}
