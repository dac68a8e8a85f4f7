// The exported chip would work: its intent is whole, Yosys proves its logic, and OpenSTA has its timing.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { exportFiles, readDesign } from "../../src/index.js";
import { asDef, CELL_LEF, LIBERTY, MAC, PORT_SDC, randomNetlist, readMac } from "../support/gates.js";
import { checkIntent } from "../support/intent.js";
import { bundled, planned } from "../support/plans.js";
import { run, scratch } from "../support/process.js";
import { DEF, LEF } from "../support/samples.js";

const KINDS = ["def", "verilog", "upf", "upf-openroad"];
const pinned = (supplies) => new Map(Object.entries(supplies).map(([name, supply]) => [name, { supply }]));

async function socWith(more) {
  const { design, given } = await bundled("soc");
  return [design, { ...given, ...more(design, given) }];
}

const DESIGNS = {
  "the SoC": () => socWith(() => ({})),
  "the SoC with every kind of cell": () =>
    socWith(({ blocks }, { shifter, constraints, cycleTime }) => ({
      cycleTime: 1.3 * cycleTime,
      shifter: { ...shifter, down: {}, shared: true },
      constraints: {
        ...constraints,
        padSupplies: [{ supply: 1.8 }],
        switchable: [{ name: "NAP", blocks: [blocks[0].name, blocks[1].name], clamp: 1 }],
      },
    })),
  async "macros of a DEF"() {
    const { design } = await readDesign(scratch({ "d.def": DEF, "d.lef": LEF }));
    return [design, { blocks: pinned({ ram1: 0.8, ram2: 1.5 }), cycleTime: 50_000 }];
  },
  async "gates of a DEF"() {
    const folder = scratch({ "top.def": asDef(randomNetlist(2, 120), 60), "top.sdc": PORT_SDC });
    return [
      (await readDesign(folder, { liberty: LIBERTY, lef: [CELL_LEF], sdc: join(folder, "top.sdc"), cycleTime: 5000 }))
        .design,
    ];
  },
  "a gate netlist": async () => [(await readMac()).design],
};

async function exported([design, given], domains, kinds = KINDS) {
  const [outcome, folder] = [await planned(design, given, { domains }), scratch()];
  await exportFiles(folder, outcome, kinds);
  return { ...outcome, folder };
}

async function expectWholeIntent({ folder, floorplan }) {
  const { faults, crossings, cells } = await checkIntent(folder);
  expect(faults.slice(0, 5)).toEqual([]);
  expect(cells).toBe(floorplan.shifters.length);
  expect(crossings).toBeGreaterThan(0);
}

/** All cells but the shifter stay black boxes, which are matched by their names. */
async function isEquivalent({ folder, design }, netlist, library) {
  const load = (file, name) =>
    `read_liberty -ignore_miss_func "${library}"; blackbox * ${design.cells.settings.shifterCell} %d; read_verilog "${file}"; hierarchy -top ${design.name}; flatten; opt_clean -purge; rename ${design.name} ${name}; design -stash ${name};`;
  const compare = `read_liberty -lib "${library}"; design -copy-from gold gold; design -copy-from gate gate; equiv_make gold gate both; equiv_simple; equiv_status -assert`;
  return (
    (
      await run("yosys", ["-q", "-p", `${load(netlist, "gold")} ${load("floorplan.v", "gate")} ${compare}`], {
        cwd: folder,
      })
    ).status === 0
  );
}

async function expectTiming({ folder, floorplan }, picosecondsPerUnit) {
  const { stdout, stderr } = await run("sta", ["-no_splash", "-exit", "timing.tcl"], { cwd: folder });
  expect((stdout + stderr).match(/^.*(error|warning).*$/gim)?.slice(0, 3)).toBeUndefined();
  const slack = picosecondsPerUnit * Number(/worst slack (\S+)/.exec(stdout)[1]);
  expect(slack).toBeGreaterThan(-0.01);
  expect((floorplan.cycleTime - slack) / floorplan.metrics.criticalDelay).toBeCloseTo(1, 1.5);
}

describe.each([undefined, 3])("with %s domains", (domains) => {
  it.each(Object.keys(DESIGNS))("%s has a whole intent", async (name) =>
    expectWholeIntent(await exported(await DESIGNS[name](), domains)),
  );

  it("a gate netlist keeps its logic for Yosys, and has our period for OpenSTA", async () => {
    const chip = await exported(await DESIGNS["a gate netlist"](), domains, ["verilog", "sta"]);
    expect(chip.floorplan.shifters.length).toBeGreaterThan(0);
    await expectTiming(chip, 1);
    expect(await isEquivalent(chip, MAC, LIBERTY[0])).toBe(true);
    const file = join(chip.folder, "floorplan.v");
    writeFileSync(file, readFileSync(file, "utf8").replace(/(LSUP \w+ \(\.A\()[^)]*/, "$1clk"));
    expect(await isEquivalent(chip, MAC, LIBERTY[0])).toBe(false);
  });

  // It takes some minutes, and public data.
  it.runIf(process.env.VOLTPLAN_LARGE)("so does riscv_core", { timeout: 900_000 }, async () => {
    const inData = (path) => join(process.env.VOLTPLAN_BENCHMARKS, path);
    const liberty = ["1v76", "1v60", "1v44", "1v35"].map((tag) => inData(`sky130/sky130_fd_sc_hd__ss_n40C_${tag}.lib`));
    const lef = ["tlef", "lef"].map((ending) => inData(`sky130/sky130_fd_sc_hd.${ending}`));
    const netlist = inData("netlists/riscv_core.v.gz");
    const { design } = await readDesign(netlist, {
      liberty,
      lef,
      sdc: inData("netlists/riscv_core.sdc"),
      cycleTime: 14_500,
    });
    const chip = await exported([design], domains, [...KINDS, "sta"]);
    await expectWholeIntent(chip);
    await expectTiming(chip, 1000);
    expect(await isEquivalent(chip, netlist, liberty[0])).toBe(true);
  });
});

it.each([
  ["floorplan.v", /(\.VDD\(VDD_)0V7/, "$11V0", "joins"],
  ["floorplan.v", /\.VDDI\(\w+\),/, "", "lacks a rail"],
  ["floorplan.v", /(\.in\d+\()ls(\d+)_out/, "$1LOW$2", "goes up"],
  ["floorplan.def", /\( ls0 VDDI \)/, "", "in the DEF"],
  ["floorplan.upf", /^set_level_shifter DOWN_PD_0V7.*/m, "", "goes down"],
  ["floorplan.upf", /inputs -rule low_to_high/, "inputs -rule high_to_low", "against the rule"],
])("the check of intent notices a change to %s", async (name, pattern, replacement, fault) => {
  const { folder } = await exported(await DESIGNS["the SoC"]());
  const text = readFileSync(join(folder, name), "utf8");
  const inputOf = (shifter) => new RegExp(`ls${shifter} \\(\\s*\\.A\\(([^)]+)`).exec(text)[1];
  writeFileSync(
    join(folder, name),
    text.replace(pattern, replacement).replace(/LOW(\d+)/, (_, shifter) => inputOf(shifter)),
  );
  expect((await checkIntent(folder)).faults.join("\n")).toContain(fault);
});
