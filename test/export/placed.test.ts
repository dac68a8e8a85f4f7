import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readChip } from "../../src/api/chip.js";
import { randomStream } from "../../src/base/random.js";
import { placementFiles } from "../../src/export/placed/index.js";
import { anyCell } from "../../src/model/gates.js";
import { CELL_LEF } from "../support/gates.js";
import {
  endsIn,
  handedOff,
  NESTED,
  NESTED_BY_HAND,
  NESTED_SDC,
  OWN_DEF,
  OWN_DEF_BY_HAND,
  recordsIn,
} from "../support/hand-offs.js";
import { scratch } from "../support/process.js";

const nestedChip = () => handedOff(NESTED, NESTED_BY_HAND);
const ownChip = () => handedOff(OWN_DEF, OWN_DEF_BY_HAND);

const inOrder = (nets) =>
  nets
    .filter((ends) => ends.length > 1)
    .map((ends) => ends.toSorted().join(" "))
    .sort();

/** The masters and the nets of a netlist's file, as the reader flattens it. */
async function flattened({ folder, options }, file) {
  const { gates } = (await readChip(join(folder, file), options)).netlist.design;
  const cells = gates.instances.map((name, at) => [name, anyCell(gates, gates.typeOf[at])]);
  const ends = [
    ...cells.flatMap(([name, { pins }], at) =>
      pins.map((pin, step) => [`${name}/${pin.name}`, gates.netOf[gates.firstPin[at] + step]]),
    ),
    ...gates.ports.map(({ name, net }) => [name, net]),
  ];
  const nets = Array.from({ length: gates.netCount }, (_, net) => ends.flatMap(([end, on]) => (on === net ? end : [])));
  return { masters: new Map(cells.map(([name, cell]) => [name, cell.name])), nets: inOrder(nets) };
}

async function expectOneNetlist(chip) {
  const { masters, nets } = await flattened(chip, "placed.v");
  const inDef = [...endsIn(chip.files["placed.def"], "NETS").values()];
  expect(masters).toEqual(new Map(chip.placement.cells.map(({ name, master }) => [name, master])));
  expect(nets).toEqual(inOrder(inDef));
  for (const { name, drives, drivesPorts } of chip.placement.cells.filter((cell) => cell.drives))
    expect(inDef.find((ends) => ends.includes(`${name}/Y`)).toSorted()).toEqual(
      [`${name}/Y`, ...drives, ...drivesPorts].sort(),
    );
}

describe("the netlist of a placed chip", () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])("is the same in Verilog as in DEF after random changes %i", async (seed) => {
    const random = randomStream(seed, "changes");
    const changes = {
      supplyOf: () => [0.8, 1, 1.2][Math.floor(3 * random())],
      removes: (_, master) => master === "BUF" && random() < 0.7,
      buffers: () => random() < 0.5,
    };
    await expectOneNetlist(await handedOff(NESTED, { ...NESTED_BY_HAND, ...changes }));
  });

  it("is the same in Verilog as in DEF if every net has a new buffer", async () =>
    expectOneNetlist(await nestedChip()));

  it("feeds each load from the source that it had", async () => {
    const nested = await nestedChip();
    const nets = [...endsIn(nested.files["placed.def"], "NETS").values()];
    function sourceOf(end) {
      const driver = nets.find((ends) => ends.includes(end)).find((other) => /\/[YQ]$|^a\[/.test(other));
      return driver.startsWith("new") ? sourceOf(driver.replace("/Y", "/A")) : driver;
    }
    const sources = { "p/u/g[0]/A": "a[0]", "s/x$y/A": "p/x$y/Y", "z[1]": "s/v/r/Q", twin: "t/Y", straight: "a[1]" };
    for (const [end, source] of Object.entries(sources)) expect(sourceOf(end)).toBe(source);
  });

  it("copies a module only for instances that have come to differ", async () => {
    const modulesOf = ({ files }) => files["placed.v"].match(/(?<=^module )\w+/gm).sort();
    const alike = { coreSupply: 1, size: [120, 24], removes: NESTED_BY_HAND.removes };
    const resized = await handedOff(NESTED, { ...alike, masterOf: NESTED_BY_HAND.masterOf });
    expect(modulesOf(await handedOff(NESTED, alike))).toEqual(["leaf", "pair", "top"]);
    expect(modulesOf(resized)).toEqual(["leaf", "leaf_2", "pair", "pair_2", "top"]);
  });

  it("is flat if it came as a DEF", async () => expectOneNetlist(await ownChip()));
});

describe("placed.def", () => {
  it("has each row, cell and pin where the placement has it", async () => {
    const nested = await nestedChip();
    const def = nested.files["placed.def"];
    const { rows, cells, pins } = nested.placement;
    const at = ({ x, y }) => `${Math.round(1000 * x)} ${Math.round(1000 * y)}`;
    expect(def.match(/(?<=^ROW \S+ core ).*(?= BY 1 STEP 400 0 ;)/gm)).toEqual(
      rows.map((row) => `${at(row)} ${row.isFlipped ? "FS" : "N"} DO ${row.sites}`),
    );
    const components = recordsIn(def.replaceAll("\\", ""), "COMPONENTS");
    expect(components.size).toBe(cells.length);
    for (const cell of cells)
      expect(components.get(cell.name)).toBe(`${cell.master} + PLACED ( ${at(cell)} ) ${cell.orientation}`);
    expect([...recordsIn(def, "PINS").keys()]).toEqual(pins.map(({ name }) => name));
    for (const pin of pins)
      expect(recordsIn(def, "PINS").get(pin.name)).toContain(`metal2 ( -100 0 ) ( 100 1000 ) + FIXED ( ${at(pin)} ) N`);
    expect(def).toContain("TRACKS X 400 DO 66 STEP 800 LAYER metal4 ;\nTRACKS Y 400 DO 78 STEP 800 LAYER metal4 ;");
  });

  it("gives each domain one fence, and each net one name", async () => {
    const nested = await nestedChip();
    const def = nested.files["placed.def"];
    expect([...recordsIn(def, "REGIONS")]).toEqual([
      ["PD_0", "( 2400 40800 ) ( 50400 60000 ) + TYPE FENCE"],
      ["PD_1", "( 18400 7200 ) ( 34400 26400 ) + TYPE FENCE"],
    ]);
    const nets = endsIn(def, "NETS");
    expect(def).toContain(`\nNETS ${nets.size} ;`);
    for (const [pin, record] of recordsIn(def, "PINS")) expect(nets.get(/NET (\S+)/.exec(record)[1])).toContain(pin);
  });

  it("puts each cell on the supply of its row, and a shifter's input side on that of its driver", async () => {
    const nested = await nestedChip();
    const def = nested.files["placed.def"];
    const rails = endsIn(def, "SPECIALNETS");
    const railAt = (end) => [...rails].find(([, ends]) => ends.includes(end))[0];
    expect(["p/u/r/VDD", "s/u/r/VDD", "t/VDD", "t/VSS"].map(railAt)).toEqual(["VDD_0V8", "VDD_1V0", "VDD_1V2", "VSS"]);
    const nets = [...endsIn(def, "NETS").values()];
    const shifters = nested.placement.cells.filter(({ master }) => master === "LSUP");
    expect(shifters.length).toBeGreaterThan(1);
    for (const { name } of shifters) {
      const driver = nets.find((ends) => ends.includes(`${name}/A`)).find((end) => /\/[YQ]$/.test(end));
      expect(railAt(`${name}/VDDL`)).toBe(railAt(driver.replace(/.$/, "VDD")));
    }
  });
});

describe("the groups", () => {
  /** What OpenROAD's check_placement does with a member: it takes y over the cell's height for an index into the rows' edges. */
  function misjudged({ files, netlist }) {
    const def = files["placed.def"];
    const bottoms = def.match(/(?<=^ROW \S+ \S+ \S+ )\d+/gm).map(Number);
    const edges = [...new Set(bottoms.flatMap((y) => [y, y + 2400]))].sort((a, b) => a - b);
    return [...recordsIn(def, "REGIONS")].flatMap(([region, box]) => {
      const [left, bottom, right, top] = box.match(/\d+/g).map(Number);
      const members = recordsIn(def, "GROUPS").get(region).split(" ");
      return [...recordsIn(def, "COMPONENTS")].flatMap(([name, record]) => {
        const [master, , status, , x, y] = record.split(" ");
        if (x < left || x >= right || y < bottom || y >= top) return [];
        const height = 1000 * netlist.design.originals.masters.find((facts) => facts.name === master).height;
        const index = Math.floor((y - edges[0]) / height);
        const isFound = height === 2400 && edges[index] >= bottom && edges[index + 1] <= top;
        expect([members.includes(name), status]).toEqual(isFound ? [true, "PLACED"] : [false, "FIXED"]);
        return isFound ? [] : master;
      });
    });
  }

  it("hold all cells of their domains, if OpenROAD finds them there", async () =>
    expect(misjudged(await nestedChip())).toEqual([]));

  it("leave out the top row above a gap across the core", async () => {
    const low = { size: [30, 24], domains: [[0.8, 0, 22, 30, 2]], supplyOf: (name) => (/^p\/./.test(name) ? 0.8 : 1) };
    expect(misjudged(await handedOff(NESTED, { coreSupply: 1, ...low, removes: NESTED_BY_HAND.removes }))).not.toEqual(
      [],
    );
  });

  it("leave out shifters that are two rows high", async () => {
    const tall = readFileSync(CELL_LEF, "utf8").replace(/(MACRO LSUP[^]*?BY) 2.4/, "$1 4.8");
    const chip = await handedOff(NESTED, NESTED_BY_HAND, { lef: join(scratch({ "tall.lef": tall }), "tall.lef") });
    expect(new Set(misjudged(chip))).toEqual(new Set(["LSUP"]));
  });
});

describe("a design's own DEF", () => {
  it("keeps its units, die, tracks, vias, blockages and placed pins", async () => {
    const own = await ownChip();
    const def = own.files["placed.def"];
    for (const kept of [
      /UNITS.*\nDIEAREA.*/,
      /TRACKS.*/,
      /^VIAS[^]*END VIAS/m,
      /^BLOCKAGES[^]*END BLOCKAGES/m,
      /- clk \+.*/,
    ])
      expect(def).toContain(kept.exec(OWN_DEF)[0]);
    expect(def.match(/^TRACKS/gm)).toHaveLength(1);
    expect(def.match(/^ROW/gm)).toHaveLength(own.placement.rows.length);
    expect(def).toContain("ROW ROW_0 core 24800 44800 N DO 160 BY 1 STEP 800 0 ;");
    expect(recordsIn(def, "PINS").get("q")).toMatch(
      /^\+ NET q \+ DIRECTION OUTPUT \+ LAYER metal2 [^+]*\+ FIXED \( \d+ 40000/,
    );
  });

  it("keeps the options of its records, but for regions and routing", async () => {
    const own = await ownChip();
    const def = own.files["placed.def"];
    const components = recordsIn(def, "COMPONENTS");
    expect(components.get("r")).toBe("DFF + SOURCE NETLIST + PLACED ( 24800 121600 ) N");
    expect(components.get("ram")).toBe("RAM + HALO 10 10 10 10 + FIXED ( 104800 54400 ) N");
    expect(recordsIn(def, "NETS").get("d")).toMatch(/\) \+ WEIGHT 3$/);
    expect(def).not.toMatch(/ROUTED|wish/);
  });

  it("keeps the taps that still have a row, on its supply, and gives the core its power net", async () => {
    const own = await ownChip();
    const def = own.files["placed.def"];
    const rails = endsIn(def, "SPECIALNETS");
    expect(rails.get("vdd")).toEqual(expect.arrayContaining(["vdd", "coreTap/VDD", "h/VDD"]));
    expect(rails.get("VDD_0V8").toSorted().slice(0, 1)).toEqual(["lowTap/VDD"]);
    expect(rails.get("VDD_1V0")).toEqual(["ram/VDD"]);
    expect(def).toContain("- lowTap TAP + FIXED ( 64800 131200 ) N ;");
    expect(def).not.toMatch(/gapTap|filler/);
  });

  it("says what it does not keep", async () => {
    const nested = await nestedChip();
    const own = await ownChip();
    const lost = [/1 fixed cell.*gapTap/, /1 cell.*filler/, /routing and the power grid/, /regions and groups/];
    expect(own.warnings).toEqual(lost.map((cause) => expect.stringMatching(cause)));
    expect(nested.warnings).toEqual([]);
  });

  it("has a domain in the UPF for a macro on a supply of its own", async () =>
    expect((await ownChip()).files["placed.upf"]).toContain("create_power_domain PD_MACROS_1V0 -elements {ram}"));
});

describe("placed.sdc", () => {
  it("has the result's cycle time, and keeps tools off the shifters", async () => {
    const nested = await nestedChip();
    const shifters = nested.placement.cells.filter(({ master }) => master === "LSUP").map(({ name }) => name);
    expect(nested.files["placed.sdc"]).toContain("-period 5000");
    expect(nested.files["placed.sdc"]).toContain(`catch {set_dont_touch [get_cells {${shifters.join(" ")}}]}`);
  });

  it("names the loads of a removed buffer in its place, or else says that a statement is lost", async () => {
    const sdc = `${NESTED_SDC}set_false_path -hold -through [get_pins {p/u/b1/Y through/A}]
set_min_delay 5 -through [get_nets p/v/n]
set_timing_derate -early 0.9 [get_cells {p/u/b1 t}]
set_timing_derate -early 0.8 [get_cells p/u/b2]\n`;
    const { files, warnings } = await handedOff(NESTED, NESTED_BY_HAND, { sdc });
    expect(files["placed.sdc"].split("\n").slice(5, 9)).toEqual([
      String.raw`set_false_path -hold -through [concat [get_ports {straight}] [get_pins {last/B p/u/g\[0\]/A}]]`,
      String.raw`set_min_delay 5 -through [get_pins {p/v/g\[0\]/A}]`,
      "set_timing_derate -early 0.9 [get_cells {t}]",
      "# A set_timing_derate named only buffers that were removed.",
    ]);
    expect(warnings).toEqual([expect.stringContaining("lacks a set_timing_derate")]);
  });
});

it("writes only the kinds that are asked for, with what those read", async () => {
  const nested = await nestedChip();
  const names = (kinds) => placementFiles(nested.netlist, nested.placement, { kinds }).map(([name]) => name);
  expect(names(["upf"])).toEqual(["placed.upf"]);
  expect(names(["openroad"])).toEqual(expect.arrayContaining(["openroad.tcl", "placed.def", "timing.sdc"]));
});
