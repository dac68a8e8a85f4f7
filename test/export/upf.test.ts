import { describe, expect, it } from "vitest";
import { outputWarnings } from "../../src/api/outputs.js";
import { readDesign } from "../../src/api/read.js";
import { buildChip } from "../../src/export/build/index.js";
import { wireEnds } from "../../src/export/chip.js";
import { powerDomainsOf } from "../../src/export/power-domains.js";
import { formatUpf } from "../../src/export/upf.js";
import { analyse } from "../../src/report/analysis.js";
import { block, chipOf, measured, rect, SHIFTER, shifter } from "../support/by-hand.js";
import { times } from "../support/designs.js";
import { judgeIntent } from "../support/intent.js";
import { scratch } from "../support/process.js";
import { inOneRow, readRoundCells } from "../support/round-cells.js";

function built(subject) {
  const { design, spec, floorplan } = measured(subject);
  return buildChip(analyse(design, spec, floorplan));
}
const intentOf = (chip) => formatUpf(chip, powerDomainsOf(chip));
const upfOf = (parts) => intentOf(built(chipOf(parts)));

/** The commands that begin in this way, each on one line. */
const commandsIn = (upf, start) =>
  upf
    .replace(/( \\)?\n +/g, " ")
    .split("\n")
    .filter((line) => line.startsWith(start));

// The switchable block a drives b upwards, b drives c downwards, and c drives a port that has no supply.
const MIXED = {
  blocks: [block("a", 0, 0, { supply: 1 }), block("b", 20, 0), block("c", 40, 0, { supply: 0.8 })],
  terminals: [{ name: "in" }, { name: "out" }],
  nets: [
    ["in", "a"],
    ["a", "b"],
    ["b", "c"],
    ["c", "out"],
  ],
  spec: { shifter: { ...SHIFTER, down: {} } },
  constraints: { switchable: [{ name: "NAP", blocks: ["a"], clamp: 1 }] },
  shifters: [shifter(1, "a", "b", 12, 0, { isolates: true }), shifter(2, "b", "c", 32, 0)],
};

/** A DEF in which the macro b drives the macro a, and that drives a standard cell. */
async function readMacros() {
  const macro = (name, kind) =>
    `MACRO ${name} CLASS ${kind} ; SIZE 10 BY 10 ; PIN A DIRECTION INPUT ; END A PIN Y DIRECTION OUTPUT ; END Y END ${name}\n`;
  const def = `DESIGN top ; UNITS DISTANCE MICRONS 1000 ;
      COMPONENTS 3 ; - a RAM ; - b RAM ; - glue INV ; END COMPONENTS
      NETS 2 ; - n ( a Y ) ( glue A ) ; - m ( b Y ) ( a A ) ; END NETS END DESIGN`;
  const { design } = await readDesign(scratch({ "d.def": def, "d.lef": macro("RAM", "BLOCK") + macro("INV", "CORE") }));
  return design;
}

describe("the UPF", () => {
  it("has domains, supplies, a switch, isolation, states and shifters", () =>
    expect(upfOf(MIXED)).toBe(String.raw`# Power intent from voltplan. Voltages are in volts.
upf_version 2.0

create_power_domain PD_TOP -include_scope
create_power_domain PD_1V2 -elements {b}
create_power_domain PD_0V8 -elements {c}
create_power_domain PD_NAP -elements {a}

create_supply_port VDD_1V2
create_supply_net VDD_1V2 -domain PD_TOP
connect_supply_net VDD_1V2 -ports VDD_1V2
create_supply_port VSS
create_supply_net VSS -domain PD_TOP
connect_supply_net VSS -ports VSS
create_supply_net VDD_NAP -domain PD_TOP
create_supply_port VDD_0V8
create_supply_net VDD_0V8 -domain PD_TOP
connect_supply_net VDD_0V8 -ports VDD_0V8
create_supply_port VDD_1V0
create_supply_net VDD_1V0 -domain PD_TOP
connect_supply_net VDD_1V0 -ports VDD_1V0

create_supply_set SS_VDD_1V2 -function {power VDD_1V2} -function {ground VSS}
create_supply_set SS_VDD_NAP -function {power VDD_NAP} -function {ground VSS}
create_supply_set SS_VDD_0V8 -function {power VDD_0V8} -function {ground VSS}
create_supply_set SS_VDD_1V0 -function {power VDD_1V0} -function {ground VSS}

set_domain_supply_net PD_TOP -primary_power_net VDD_1V2 -primary_ground_net VSS

create_supply_net VDD_1V2 -domain PD_1V2 -reuse
create_supply_net VSS -domain PD_1V2 -reuse
set_domain_supply_net PD_1V2 -primary_power_net VDD_1V2 -primary_ground_net VSS

create_supply_net VSS -domain PD_0V8 -reuse
create_supply_net VDD_0V8 -domain PD_0V8 -reuse
set_domain_supply_net PD_0V8 -primary_power_net VDD_0V8 -primary_ground_net VSS

create_supply_net VSS -domain PD_NAP -reuse
create_supply_net VDD_NAP -domain PD_NAP -reuse
create_supply_net VDD_1V0 -domain PD_NAP -reuse
set_domain_supply_net PD_NAP -primary_power_net VDD_NAP -primary_ground_net VSS

connect_supply_net VDD_1V2 -ports {iso0/VDD ls1/VDDI}
connect_supply_net VSS -ports {iso0/VSS ls1/VSS}
connect_supply_net VDD_NAP -ports {iso0/VDDI}
connect_supply_net VDD_0V8 -ports {ls1/VDD}

create_power_switch SW_PD_NAP -domain PD_NAP \
  -input_supply_port {in VDD_1V0} -output_supply_port {out VDD_NAP} \
  -control_port {sleep NAP_sleep} -on_state {on in {!sleep}} -off_state {off {sleep}}
set_isolation ISO_PD_NAP_1 -domain PD_NAP -applies_to outputs -clamp_value 1 \
  -isolation_signal NAP_isolate -isolation_sense high -isolation_supply_set SS_VDD_1V2 \
  -location parent -elements {a/out1} \
  -instance {{iso0 a/out1}}
map_isolation_cell ISO_PD_NAP_1 -domain PD_NAP -lib_cells {LS_1V0_TO_1V2_ISO1}

add_port_state VDD_1V2 -state {ON 1.2}
add_port_state VSS -state {ON 0}
add_port_state VDD_0V8 -state {ON 0.8}
add_port_state VDD_1V0 -state {ON 1}
add_port_state SW_PD_NAP/out -state {ON 1} -state {OFF off}
create_pst STATES -supplies {VDD_1V2 VSS VDD_0V8 VDD_1V0 VDD_NAP}
add_pst_state RUN -pst STATES -state {ON ON ON ON ON}
add_pst_state PD_NAP_OFF -pst STATES -state {ON ON ON ON OFF}

set_level_shifter LS1 -domain PD_1V2 -applies_to inputs -rule low_to_high \
  -input_supply_set SS_VDD_NAP -output_supply_set SS_VDD_1V2 -location parent \
  -elements {b/in0} \
  -instance {{iso0 b/in0}}
map_level_shifter_cell LS1 -domain PD_1V2 -lib_cells {LS_1V0_TO_1V2_ISO1}

set_level_shifter LS2 -domain PD_0V8 -applies_to inputs -rule high_to_low \
  -input_supply_set SS_VDD_1V2 -output_supply_set SS_VDD_0V8 -location parent \
  -elements {c/in0} \
  -instance {{ls1 c/in0}}
map_level_shifter_cell LS2 -domain PD_0V8 -lib_cells {LS_1V2_TO_0V8}

set_level_shifter DOWN_TOP -domain PD_TOP -no_shift -applies_to both -rule high_to_low
set_level_shifter DOWN_PD_1V2 -domain PD_1V2 -no_shift -applies_to inputs -rule high_to_low
set_level_shifter DOWN_PD_0V8 -domain PD_0V8 -no_shift -applies_to inputs -rule high_to_low
set_level_shifter DOWN_PD_NAP -domain PD_NAP -no_shift -applies_to inputs -rule high_to_low
set_level_shifter OUT_PD_0V8 -domain PD_0V8 -no_shift -applies_to outputs -rule low_to_high -sink SS_VDD_1V2 -elements {c/out1}
`));

  it("has only what a chip on one supply needs", () => {
    const upf = upfOf({ blocks: times(7, (at) => block(`b${at}`, 10 * at, 0)) });
    expect(upf).toContain("create_power_domain PD_1V2 -elements {b0 b1 b2 b3 b4 b5\n    b6}\n");
    expect(upf).toContain("-primary_ground_net VSS\n\nadd_port_state VDD_1V2");
    expect(commandsIn(upf, "add_pst_state")).toEqual(["add_pst_state RUN -pst STATES -state {ON ON}"]);
    expect(commandsIn(upf, "set_level_shifter")).toHaveLength(2);
  });

  it("has one strategy for shifters that are alike, and names a shared one once", () => {
    const upf = upfOf({
      blocks: [
        block("a", 0, 0, { supply: 1 }),
        block("b", 20, 0),
        block("c", 40, 0),
        block("d", 60, 0, { supply: 0.8 }),
      ],
      nets: [
        ["a", "b", "c"],
        ["a", "c"],
        ["d", "b"],
      ],
      spec: { shifter: { ...SHIFTER, shared: true } },
      shifters: [shifter(0, "a", "b", 0, 20), shifter(1, "a", "c", 5, 20), shifter(2, "d", "b", 10, 20)],
    });
    const head = (name, input) =>
      `set_level_shifter ${name} -domain PD_1V2 -applies_to inputs -rule low_to_high -input_supply_set SS_VDD_${input} -output_supply_set SS_VDD_1V2 -location parent`;
    expect(commandsIn(upf, "set_level_shifter LS")).toEqual([
      `${head("LS1", "1V0")} -elements {b/in0 c/in0 c/in1} -instance {{ls0 b/in0} {ls1 c/in1}}`,
      `${head("LS2", "0V8")} -elements {b/in1} -instance {{ls2 b/in1}}`,
    ]);
  });

  it.each([
    ["its sink's domain", 50, "self", "PD2_1V2 -elements {b ls0}", "VDD_1V0 -domain PD2_1V2"],
    ["its driver's domain", 20, "automatic", "PD1_1V0 -elements {a ls0}", "VDD_1V2 -domain PD1_1V0"],
    ["no domain", 40, "parent", "PD2_1V2 -elements {b}", "VDD_1V0 -domain PD1_1V0"],
  ])("locates a shifter in %s, and declares its rails there", (_, x, location, domain, rail) => {
    const upf = upfOf({
      blocks: [block("a", 0, 0, { supply: 1 }), block("b", 60, 0)],
      nets: [["a", "b"]],
      domains: [
        { ...rect(0, 0, 30, 30), supply: 1 },
        { ...rect(50, 0, 30, 30), supply: 1.2 },
      ],
      shifters: [shifter(0, "a", "b", x, 0)],
    });
    expect(upf).toContain(`-location ${location} `);
    expect(upf).toContain(`create_power_domain ${domain}\n`);
    expect(upf).toContain(`create_supply_net ${rail} -reuse\n`);
  });

  it("gives ports their supplies, and shifts to and from them", () => {
    const upf = upfOf({
      blocks: [block("a", 0, 0, { supply: 1 }), block("b", 20, 0)],
      terminals: [{ name: "in" }, { name: "out" }],
      nets: [
        ["in", "a"],
        ["a", "out"],
      ],
      constraints: { padSupplies: [{ pad: "in", supply: 0.8 }, { supply: 1.8 }] },
      shifters: [shifter(0, "in", "a", 0, 20, { pad: 0 }), shifter(1, "a", "out", 5, 20, { pad: 1 })],
    });
    expect(commandsIn(upf, "set_port_attributes")).toEqual([
      "set_port_attributes -ports {in} -driver_supply SS_VDD_0V8",
      "set_port_attributes -ports {out} -receiver_supply SS_VDD_1V8",
    ]);
    expect(commandsIn(upf, "set_level_shifter LS")).toEqual([
      "set_level_shifter LS1 -domain PD_1V0 -applies_to inputs -rule low_to_high -input_supply_set SS_VDD_0V8 -output_supply_set SS_VDD_1V0 -location parent -elements {a/in0} -instance {{ls0 a/in0}}",
      "set_level_shifter LS2 -domain PD_TOP -applies_to outputs -rule low_to_high -input_supply_set SS_VDD_1V0 -output_supply_set SS_VDD_1V8 -location self -elements {out} -instance {{ls1 out}}",
    ]);
    expect(upf).not.toContain("OUT_");
  });

  it("isolates each switchable domain by itself, and has a state with all of them off", () => {
    const isolating = (net, driver, sink) =>
      shifter(net, driver, sink, 5 * net, sink === "c" ? 20 : 30, { isolates: true });
    const upf = upfOf({
      blocks: [
        block("a", 0, 0, { supply: 1 }),
        block("b", 20, 0, { supply: 1 }),
        block("c", 40, 0, { supply: 1 }),
        block("d", 60, 0),
      ],
      nets: [
        ["a", "b", "c"],
        ["a", "d"],
        ["b", "c"],
      ],
      constraints: {
        switchable: [
          { name: "X", blocks: ["a"] },
          { name: "Y", blocks: ["b"], clamp: 1 },
        ],
      },
      shifters: [isolating(0, "a", "b"), isolating(0, "a", "c"), isolating(1, "a", "d"), isolating(2, "b", "c")],
    });
    const head = (domain, number, clamp, supply) =>
      `set_isolation ISO_PD_${domain}_${number} -domain PD_${domain} -applies_to outputs -clamp_value ${clamp} -isolation_signal ${domain}_isolate -isolation_sense high -isolation_supply_set SS_VDD_${supply} -location parent`;
    expect(commandsIn(upf, "set_isolation")).toEqual([
      `${head("X", 1, 0, "1V0")} -elements {a/out0} -instance {{iso0 a/out0} {iso1 a/out0}}`,
      `${head("X", 2, 0, "1V2")} -elements {a/out1} -instance {{iso2 a/out1}}`,
      `${head("Y", 1, 1, "1V0")} -elements {b/out1} -instance {{iso3 b/out1}}`,
    ]);
    expect(commandsIn(upf, "set_level_shifter LS")).toEqual([expect.stringContaining("-instance {{iso2 d/in0}}")]);
    expect(commandsIn(upf, "add_pst_state").slice(1)).toEqual([
      "add_pst_state PD_X_OFF -pst STATES -state {ON ON ON OFF ON}",
      "add_pst_state PD_Y_OFF -pst STATES -state {ON ON ON ON OFF}",
      "add_pst_state ALL_OFF -pst STATES -state {ON ON ON OFF OFF}",
    ]);
  });

  it("connects the second rail of a block with rows on two supplies", async () => {
    const variants = [{ name: "rows", rails: [1.2, 0.8], delay: [1, 1, 1], power: [1, 1, 1] }];
    const upf = upfOf({ blocks: [block("a", 0, 0, { variant: "rows", figures: { variants } })] });
    expect(upf).toContain("create_supply_net VDD_0V8 -domain PD_1V2 -reuse\n");
    expect(upf).toContain("connect_supply_net VDD_0V8 -ports {a/VDDL}\n");

    // A user's macro has no pin for it, but its domain still needs the rail.
    const macros = chipOf({
      blocks: [block("a", 0, 0, { variant: "rows", figures: { variants } }), block("b", 20, 0)],
    });
    expect(intentOf(built({ ...macros, design: await readMacros() }))).toContain("VDD_0V8 -domain PD_1V2 -reuse\n");
  });

  it("keeps an odd name from being run as Tcl", () => {
    const upf = upfOf({ blocks: [block("a", 0, 0)], constraints: { switchable: [{ name: "[x]", blocks: ["a"] }] } });
    expect(upf).toContain(String.raw`create_supply_set SS_VDD__x_ -function {power VDD_\[x\]}`);
  });
});

describe("outputs of a lower supply that get no shifter", () => {
  const exempt = (upf) =>
    commandsIn(upf, "set_level_shifter OUT_").map((line) => line.replace(/ -domain.*-elements/, ""));
  const LOW = [block("a", 0, 0, { supply: 1 }), block("b", 20, 0, { supply: 0.8 }), block("top", 40, 0)];
  const terminals = [{ name: "p" }, { name: "q" }];
  it.each([
    [
      "to ports without a supply, by domain",
      {
        nets: [
          ["a", "p"],
          ["b", "q"],
        ],
      },
      ["OUT_PD_1V0 {a/out0}", "OUT_PD_0V8 {b/out0}"],
    ],
    [
      "not those of the top supply, nor inputs",
      {
        nets: [
          ["top", "p"],
          ["q", "a"],
        ],
      },
      [],
    ],
    ["not a sink on the same net", { nets: [["a", "b", "p"]] }, ["OUT_PD_1V0 {a/out0}"]],
    [
      "to one port of two",
      { nets: [["a", "p", "q"]], constraints: { padSupplies: [{ pad: "p", supply: 1 }] } },
      ["OUT_PD_1V0 {a/out0}"],
    ],
    ["not to a port that has their supply", { nets: [["a", "p"]], constraints: { padSupplies: [{ supply: 1 }] } }, []],
    [
      "to such a port if it goes both ways",
      {
        nets: [["a", "p"]],
        spec: { untimedNets: [0] },
        design: { cells: {} },
        constraints: { padSupplies: [{ supply: 1 }] },
      },
      ["OUT_PD_1V0 {a/inout0}"],
    ],
    ["on an untimed net", { nets: [["a", "top"]], spec: { untimedNets: [0] } }, ["OUT_PD_1V0 {a/inout0}"]],
    [
      "of a cell that lies in no domain",
      {
        nets: [["a", "p"]],
        constraints: { switchable: [{ name: "X", blocks: ["a"] }] },
        shifters: [shifter(0, "a", "p", 0, 20, { pad: 0, isolates: true })],
      },
      ["OUT_PD_TOP {iso0/Y}"],
    ],
  ])("are exempt: %s", (_, parts, lines) => {
    expect(exempt(upfOf({ blocks: LOW, terminals, ...parts }))).toEqual(
      lines.map((line) => `set_level_shifter ${line}`),
    );
  });

  it("are exempt, with a warning, where they reach a cell that was not planned", async () => {
    const design = await readMacros();
    const subject = { ...chipOf({ blocks: [LOW[0], block("b", 20, 0)] }), design };
    expect(exempt(intentOf(built(subject)))).toEqual(["set_level_shifter OUT_PD_1V0 {a/Y}"]);
    expect(outputWarnings(measured(subject), ["upf"])).toMatchObject([
      { cause: expect.stringContaining("1 output of a lower one") },
    ]);
  });

  it("are, in a gate netlist, only those at ports", async () => {
    const gates = "BUF t (.A(in), .Y(x));  BUF u (.A(x), .Y(y));  BUF v (.A(y), .Y(z));  BUF w (.A(z), .Y(out));";
    const design = await readRoundCells(gates, { blocks: { a: ["t", "u", "w"], b: ["v"] } });
    const upf = intentOf(built(inOneRow(design, { supplies: { a: 1 }, shifters: [["u/Y", "a", "b"]] })));
    expect(exempt(upf)).toEqual(["set_level_shifter OUT_PD_1V0 {w/Y}"]);
    expect(upf).toContain("map_level_shifter_cell LS1 -domain PD_1V2 -lib_cells {LS}");
  });
});

describe("the check of intent", () => {
  // The integration tests read the files with tclsh and Yosys. Here the UPF is split into words, and the nets are the chip's.
  const wordsOf = (text) =>
    text.match(/\{(?:[^{}]|\{[^{}]*\})*\}|\S+/g).map((word) => word.replace(/^\{(.*)\}$/, "$1"));
  function parsed(line) {
    const words = wordsOf(line);
    const lists = words.flatMap((option, at) =>
      /^-(elements|ports|instance|lib_cells)$/.test(option)
        ? [[option, wordsOf(words[at + 1]).map((item) => wordsOf(item)[0])]]
        : [],
    );
    return { words, ...Object.fromEntries(lists) };
  }
  function faultsAfter(pattern, replacement) {
    const chip = built(chipOf(MIXED));
    const nameOf = ([instance, pin]) => `${instance.name.base}/${pin.name.base}`;
    const inwards = { input: "output", output: "input" };
    const pins = [...chip.wires].flatMap((wire) => [
      ...wireEnds(wire).map(([instance, pin]) => ({
        instance: instance.name.base,
        type: instance.master.name.base,
        name: nameOf([instance, pin]),
        way: pin.direction,
        net: wire.name.base,
      })),
      ...wire.ports.map(({ name, direction }) => ({ name: name.base, way: inwards[direction], net: wire.name.base })),
    ]);
    const specialNets = new Map(
      [...chip.rails.values()].map((rail) => [
        rail.name.base,
        { use: rail.use.toUpperCase(), ends: new Set(wireEnds(rail).map(nameOf)) },
      ]),
    );
    const commands = commandsIn(intentOf(chip).replace(pattern, replacement), "").filter(Boolean).map(parsed);
    return judgeIntent(commands, { pins, netCalled: (name) => name }, specialNets).faults;
  }

  it.each([
    ["nothing", "", "", []],
    ["a rule for both ways", "inputs -rule low_to_high", "inputs -rule both", []],
    ["the default sense", "-isolation_sense high ", "", []],
    [
      "the rule of a shifter up",
      "inputs -rule low_to_high",
      "inputs -rule high_to_low",
      ["iso0 shifts low_to_high, against the rule of LS1"],
    ],
    [
      "the rule of a shifter down",
      "-rule high_to_low",
      "-rule low_to_high",
      ["ls1 shifts high_to_low, against the rule of LS2"],
    ],
    [
      "the rule of an exemption",
      "outputs -rule low_to_high",
      "outputs -rule high_to_low",
      ["c/out1 -> out goes up with no shifter and no rule"],
    ],
    ["the sense", "sense high", "sense low", ["iso0 isolates while NAP_isolate is high, and not low"]],
    ["the signal", "signal NAP_isolate", "signal NAP_sleep", ["iso0 is not enabled by NAP_sleep"]],
    ["the clamp", "-clamp_value 1", "-clamp_value 0", ["iso0 does not clamp to 0"]],
  ])("judges a change of %s", (_, pattern, replacement, faults) =>
    expect(faultsAfter(pattern, replacement)).toEqual(faults),
  );
});
