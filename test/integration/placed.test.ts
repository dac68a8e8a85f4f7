// The hand-off of a placed chip would work: Yosys proves its logic, OpenSTA has its period, and its power intent is whole.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { placeChip, readChip, writePlacement } from "../../src/index.js";
import { CELL_LEF, LIBERTY, MAC } from "../support/gates.js";
import {
  endsIn,
  handedOff,
  NESTED,
  NESTED_BY_HAND,
  OWN_DEF,
  OWN_DEF_BY_HAND,
  recordsIn,
} from "../support/hand-offs.js";
import { checkIntent } from "../support/intent.js";
import { inRepo, run, scratch } from "../support/process.js";

/** The pins of the registers become ports, and a SAT solver proves that no output of the two netlists can differ. */
async function isEquivalent(folder, given, top) {
  const load = (file, name) =>
    `read_liberty -ignore_miss_func "${LIBERTY[0]}"; blackbox DFF; read_verilog "${file}"; hierarchy -check -top ${top}; flatten; expose -evert t:DFF; opt_clean -purge; rename ${top} ${name}; design -stash ${name};`;
  const compare =
    "design -copy-from gold gold; design -copy-from gate gate; miter -equiv -flatten gold gate both; hierarchy -top both; opt -fast; sat -verify -prove trigger 0";
  const script = `${load(given, "gold")} ${load("placed.v", "gate")} ${compare}`;
  const { status, stderr } = await run("yosys", ["-q", "-p", script], { cwd: folder });
  if (status !== 0) expect(stderr).toContain("proof did fail");
  return status === 0;
}

async function worstSlack(folder) {
  const { stdout, stderr } = await run("sta", ["-no_splash", "-exit", "timing.tcl"], { cwd: folder });
  expect((stdout + stderr).match(/^.*(error|warning).*$/gim)?.slice(0, 3)).toBeUndefined();
  return Number(/worst slack (\S+)/.exec(stdout)[1]);
}

async function expectWholeIntent(folder, placement) {
  const { faults, cells } = await checkIntent(folder, "placed");
  // Here a signal may climb through two shifters, which in a floorplan it never does.
  expect(faults.filter((fault) => !fault.endsWith("is shifted twice")).slice(0, 5)).toEqual([]);
  expect(cells).toBe(placement.cells.filter(({ master }) => master === "LSUP").length);
}

it("keeps the logic of the placed mac for Yosys, and has its period for OpenSTA", async () => {
  const { netlist } = await readChip(MAC, { liberty: LIBERTY, lef: [CELL_LEF], sdc: inRepo("data/mac/mac.sdc") });
  const placed = await placeChip(netlist, { effort: "quick" });
  const { placement } = placed;
  const folder = scratch();
  await writePlacement(folder, placed, { write: ["def", "verilog", "upf", "sta"] });
  expect(await isEquivalent(folder, MAC, "mac")).toBe(true);
  const period = placement.cycleTime - (await worstSlack(folder));
  expect(period).toBeLessThanOrEqual(placement.cycleTime);
  expect(period / placement.metrics.criticalDelay).toBeCloseTo(1, 2);
  await expectWholeIntent(folder, placement);
});

describe("a hierarchy in which all buffers were rebuilt", () => {
  it("keeps its logic for Yosys, which would see a wrong connection", async () => {
    const { folder, files } = await handedOff(NESTED, NESTED_BY_HAND);
    expect(await isEquivalent(folder, "top.v", "top")).toBe(true);
    writeFileSync(join(folder, "placed.v"), files["placed.v"].replace(/(DFF r .*\.D\()\w+/g, "$1clk"));
    expect(await isEquivalent(folder, "top.v", "top")).toBe(false);
  });

  it("has a whole intent, and names that OpenSTA finds", async () => {
    const { folder, placement } = await handedOff(NESTED, NESTED_BY_HAND);
    await expectWholeIntent(folder, placement);
    expect(await worstSlack(folder)).toBeLessThan(placement.cycleTime);
  });
});

describe.each([
  ["Verilog", NESTED, NESTED_BY_HAND],
  ["DEF", OWN_DEF, OWN_DEF_BY_HAND],
])("a chip that came as %s", (_, text, byHand) => {
  const tclsh = (folder, lines) => {
    writeFileSync(join(folder, "test.tcl"), lines.join("\n"));
    return run("tclsh", ["test.tcl"], { cwd: folder });
  };

  it("gets the supplies and groups of its DEF from the hook alone, which can be run twice", async () => {
    const { folder, files, netlist } = await handedOff(text, byHand);
    const def = files["placed.def"];
    const perNanometre = /MICRONS (\d+)/.exec(def)[1] / 1000;
    const instances = [...recordsIn(def, "COMPONENTS")].map(([name, record]) => {
      const {
        name: master,
        height,
        pins,
      } = netlist.design.originals.masters.find((each) => record.startsWith(`${each.name} `));
      const place = /\( (\d+) (\d+) \)/
        .exec(record)
        .slice(1)
        .map((units) => units / perNanometre);
      const supplyPins = pins.flatMap((pin) => (pin.use ? pin.name : []));
      return `add_instance {${name}} ${place.join(" ")} ${1000 * height} ${+(master === "RAM")} ${+(master === "LSUP")} {${supplyPins.join(" ")}}`;
    });
    const mock = readFileSync(inRepo("test/integration/odb-mock.tcl"), "utf8");
    const hook = "source openroad-domains.tcl";
    const { stdout, stderr } = await tclsh(folder, [mock, ...instances, hook, hook, "print_pins"]);
    const groups = [...recordsIn(def.replaceAll("\\", ""), "GROUPS")];
    const groupOf = (end) => groups.find(([, record]) => record.split(" ").includes(end.replace(/\/\w+$/, "")))?.[0];
    const expected = [...endsIn(def, "SPECIALNETS")].flatMap(([net, ends]) =>
      ends.filter((end) => end.includes("/")).map((end) => `${net} ${end} ${groupOf(end) ?? "NULL"}`),
    );
    expect(stderr).toBe("");
    expect(stdout.replaceAll("\\", "").trim().split("\n").sort()).toEqual(expected.sort());
  });
});
