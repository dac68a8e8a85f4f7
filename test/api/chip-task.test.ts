import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { chipTask } from "../../src/api/chip-task.js";
import { readChip } from "../../src/api/chip.js";
import { anyCell } from "../../src/model/gates.js";
import { chainDef, chains, chipFiles, readSmallChip, taskOf } from "../support/floors.js";
import { CELL_LEF, CLOCK, LIBERTY, readGates } from "../support/gates.js";
import { scratch } from "../support/process.js";

const causesOf = ({ warnings }) => warnings.filter(({ effect }) => effect !== "none").map(({ cause }) => cause);
const namesOf = ({ gates }, instances) => [...instances].map((instance) => gates.instances[instance]);
const mastersOf = ({ gates }, types) => types.map((type) => anyCell(gates, type).name);

describe("the task of a chip", () => {
  it("has the defaults of the contract", async () => {
    const prepared = await taskOf(chains());
    expect(prepared.task).toMatchObject({
      cycleTime: 1000,
      supplyUncertainty: 20,
      wireCapacitance: 0.17,
      utilisation: 0.7,
      mostDomains: 4,
      mostSupplies: 3,
      sameSupply: [],
    });
    expect(prepared.warnings).toEqual([]);
  });

  it("takes an option before the spec, and the spec before the default", async () => {
    const spec = { cycleTime: 2000, wireCapacitance: 0.0002, cells: { utilisation: 0.5 } };
    const ofSpec = { cycleTime: 2000, supplyUncertainty: 40, wireCapacitance: 0.2, utilisation: 0.5 };
    expect((await taskOf(chains(), { spec })).task).toMatchObject(ofSpec);
    const options = { cycleTime: 3000, supplyUncertainty: 0, wireCapacitance: 0, utilisation: 0.6 };
    expect((await taskOf(chains(), { spec, ...options })).task).toMatchObject(options);
  });

  it("has one supply with no domains", async () => {
    expect((await taskOf(chains(), { domains: 0 })).task).toMatchObject({ mostDomains: 0, mostSupplies: 1 });
  });

  it("gives each cell the supplies of its module, and of those that must share them", async () => {
    const spec = { blocks: { u: { supply: 1 }, v: { barred: [1.2] } }, constraints: { sameSupply: [["v", "w"]] } };
    const { task } = await taskOf(chains(), { spec });
    const cornersOf = (name) => task.cornersOf(task.gates.instances.indexOf(name));
    expect(["u/r", "v/r", "w/g7"].map(cornersOf)).toEqual([[1], [1, 2], [1, 2]]);
    expect(
      task.sameSupply.map((list) =>
        namesOf(task, list)
          .map(([module]) => module)
          .join(""),
      ),
    ).toEqual(["v".repeat(42) + "w".repeat(42)]);
    expect((await taskOf(chains(), { supplies: [0.8, 1.2] })).task.cornersOf(0)).toEqual([0, 2]);
  });

  it("warns of all in a spec that it cannot honour", async () => {
    const constraints = { cellArea: 10, grid: 0.1, channel: 1, upright: ["u"] };
    const spec = { wireDelay: 1, netWeights: [{ net: "a", weight: 2 }], registered: [["u", "u"]], constraints };
    const keys = ["registered", "wireDelay", "netWeights", "cellArea", "grid", "channel", 'orientation of "u"'];
    expect(causesOf(await taskOf(chains(), { spec }))).toEqual(keys.map((key) => expect.stringContaining(key)));
  });

  it.each([
    [{ domains: 1.5 }, /number of domains is 1.5/],
    [{ utilisation: 70 }, /utilisation is 70/],
    [{ wireCapacitance: -1 }, /capacitance is -1/],
    [{ supplyUncertainty: NaN }, /uncertainty between supplies is NaN/],
    [{ aspect: 2, outline: { width: 50, height: 50 } }, /both an outline and an aspect/],
    [{ supplies: [1.1] }, /no library is for 1.1 V/],
    [{ spec: { constraints: { switchable: [{ name: "off", blocks: ["u"] }] } } }, /isolation cells/],
    [{ spec: { blocks: { u: { supply: 1 }, v: { supply: 1.2 } } }, domains: 0 }, /pinned to 1.2 V and 1 V/],
    [{ spec: { blocks: { x: { supply: 1 } } } }, /has no block "x"/],
  ])("refuses %j", async (options, message) => {
    await expect(taskOf(chains(), options)).rejects.toThrow(message);
  });

  it("refuses a module that a DEF's region splits", async () => {
    const tail = "GROUPS 1 ;\n- some m/g1 + REGION ( 4800 4800 ) ( 16800 19200 ) ;\nEND GROUPS";
    const def = chainDef({ tail }).replace(/ (g[12]) /g, " m/$1 ");
    await expect(taskOf(def, { spec: { blocks: { m: { supply: 1 } } } })).rejects.toThrow(/"m\/g1" into a region/);
  });

  it("needs the libraries, the LEF files, and a netlist that was read for placing", async () => {
    const { path, options } = chipFiles(chains());
    const lef = readFileSync(CELL_LEF, "utf8");
    async function withLef(text) {
      const { netlist } = await readChip(path, { ...options, lef: [join(scratch({ "a.lef": text }), "a.lef")] });
      return chipTask(netlist);
    }
    await expect(readChip(path)).rejects.toThrow(/needs its cells' libraries/);
    await expect(withLef("")).rejects.toThrow(/no LEF file gives a site/);
    await expect(withLef(lef.replaceAll("LSUP", "OTHER"))).rejects.toThrow(/gives the size of "LSUP"/);
    await expect(withLef(lef.replace("SIZE 0.8 BY 2.4", "SIZE 0.8 BY 3"))).rejects.toThrow(/height of "INV"/);
    await expect(chipTask({ design: (await readGates(chains())).design, spec: {} })).rejects.toThrow(/readChip/);
  });
});

describe("an SDC file, for placing", () => {
  const untouchable = async (sdc) => {
    const { task } = await taskOf(chains(), { sdc });
    return namesOf(task, task.untouchable);
  };

  it("marks cells, modules, masters and the cells on nets as untouchable", async () => {
    expect(await untouchable("set_dont_touch [get_cells u/g1]\nset_size_only v/b true")).toEqual(["u/g1", "v/b"]);
    expect(await untouchable("set_dont_touch [get_lib_cells */BUF]")).toEqual(["u/b", "v/b", "w/b"]);
    expect(await untouchable("set_dont_touch [get_nets uv]")).toEqual(["u/g39", "v/r"]);
    expect(await untouchable("set_dont_touch [current_design]")).toHaveLength(126);
    const lifted = "set_dont_touch [get_cells v]\nunset_dont_touch v/g*\nset_dont_touch v/b false";
    expect(await untouchable(lifted)).toEqual(["v/r"]);
  });

  it("keeps unusable cells out of the spares", async () => {
    async function spares(sdc) {
      const { task } = await taskOf(chains(), { sdc });
      const { bufferTypes, driveStrengths } = task.gates;
      return [bufferTypes, driveStrengths.flatMap((types) => types.slice(1))].map((types) => mastersOf(task, types));
    }
    expect(await spares("")).toEqual([["BUF"], ["INV4"]]);
    expect(await spares("set_dont_use {*/INV4 BU*}")).toEqual([[], []]);
    expect(await spares("set_dont_use [get_lib_cells */*]\nunset_dont_use INV4")).toEqual([[], ["INV4"]]);
  });

  it("says what a placer does not follow, and gives no advice that is false for it", async () => {
    const sdc = `set_dont_touch [get_cells nothing]\nset_dont_touch [get_nets uv]\nset_max_fanout 4 [current_design]
      set_wire_load_model -name small\nset_max_transition 5 [current_design]`;
    const placing = await readSmallChip(chains(), { sdc });
    expect(causesOf(placing)).toEqual([
      expect.stringMatching(/has no instance "nothing"/),
      'buffers and shifters may still be added to "uv"',
      '"set_max_fanout" is not honoured in placing',
      expect.stringMatching(/limits on slew or load are broken/),
    ]);
    expect(placing.netlist.design.gates.unchecked).toBeUndefined();
    expect(JSON.stringify(placing.warnings)).not.toMatch(/Buffer those nets/);
    expect(causesOf(await readGates(chains(), CLOCK + sdc))).toHaveLength(2);
  });
});

it("passes over a spare cell that cannot be read", async () => {
  const broken = (file) => readFileSync(file, "utf8").replace(/(cell \(INV4\)[^]*?values \(")[\d.]+/, "$1oops");
  const folder = scratch(Object.fromEntries(LIBERTY.map((file, at) => [`${at}.lib`, broken(file)])));
  const { path, options } = chipFiles(chains());
  const liberty = LIBERTY.map((_, at) => join(folder, `${at}.lib`));
  const { netlist, warnings } = await readChip(path, { ...options, liberty });
  expect(warnings).toEqual([]);
  expect(mastersOf(netlist.design, netlist.design.gates.driveStrengths.flat())).not.toContain("INV4");
});
