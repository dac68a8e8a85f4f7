// Writes the synthetic cell library in data/mac: a Liberty file for each of three supplies, and one LEF file.
// A cell is a resistor that drives its load. Delay follows the alpha-power law, and energy the square of the supply.
//
// usage: node scripts/generate-cells.js
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./project.js";

const SUPPLIES = [1.2, 1, 0.8];
const [THRESHOLD, ALPHA] = [0.3, 1.5];
/** In µm. */
const SITE = { width: 0.4, height: 2.4 };
/** The points of each table, in ps and pF. */
const [SLEWS, LOADS] = [
  [10, 100, 600],
  [0.001, 0.02, 0.2],
];
const PIN_LOAD = 0.002;

/** At 1.2 V: a cell's own delay in ps, and the ps that a pF of load adds. */
const CELLS = {
  INV: { sites: 2, inputs: ["A"], logic: "!A", sense: "negative_unate", own: 8, drive: 3000 },
  INV4: { sites: 4, inputs: ["A"], logic: "!A", sense: "negative_unate", own: 9, drive: 800, load: 3 },
  BUF: { sites: 4, inputs: ["A"], logic: "A", sense: "positive_unate", own: 28, drive: 1000 },
  NAND2: { sites: 3, inputs: ["A", "B"], logic: "!(A&B)", sense: "negative_unate", own: 12, drive: 3600 },
  NOR2: { sites: 3, inputs: ["A", "B"], logic: "!(A|B)", sense: "negative_unate", own: 15, drive: 4400 },
  AOI21: { sites: 4, inputs: ["A", "B", "C"], logic: "!((A&B)|C)", sense: "negative_unate", own: 19, drive: 4800 },
  XOR2: { sites: 7, inputs: ["A", "B"], logic: "A^B", sense: "non_unate", own: 34, drive: 4200, load: 1.6 },
  MUX2: { sites: 8, inputs: ["A", "B", "S"], logic: "(A&!S)|(B&S)", sense: "non_unate", own: 44, drive: 3000 },
  TIE0: { sites: 2, inputs: [], logic: "0" },
  TIE1: { sites: 2, inputs: [], logic: "1" },
  DFF: { sites: 16, inputs: ["CK", "D"], output: "Q", own: 75, drive: 2600, setup: 35 },
  LATCH: { sites: 11, inputs: ["G", "D"], output: "Q", own: 55, drive: 2600, setup: 25 },
  LSUP: { sites: 8, inputs: ["A"], logic: "A", sense: "positive_unate", own: 45, drive: 1500 },
};

/** From the bottom up, each with its pitch in µm. They are horizontal and vertical by turns. */
const LAYERS = { metal1: 0.4, metal2: 0.4, metal3: 0.4, metal4: 0.8, metal5: 1.6 };

/** The side of a via's cut, and the space between two. */
const CUT = 0.2;

const round = (value) => Number(value.toPrecision(4));
const pace = (volts) => volts / (volts - THRESHOLD) ** ALPHA;
const indented = (lines) => lines.flat(Infinity).map((line) => `  ${line}`);
const group = (head, ...lines) => [`${head} {`, ...indented(lines), "}"];
const quoted = (values) => `"${values.map(round).join(", ")}"`;

function table(name, template, valueAt, columns = LOADS) {
  const rows = SLEWS.map((slew) => quoted(columns.map((column) => valueAt(slew, column))));
  return `${name} (${template}) { values (${rows.join(", ")}); }`;
}

function cell(name, { sites, inputs, output = "Y", logic, sense, own, drive, load = 1, setup }, volts) {
  const [slower, energy] = [pace(volts) / pace(SUPPLIES[0]), (0.0004 * sites * volts ** 2) / SUPPLIES[0] ** 2];
  const edges = Object.entries({ rise: 1.1, fall: 0.9 });
  const arc = (pin, ...kind) =>
    group(
      "timing ()",
      `related_pin : "${pin}";`,
      kind,
      edges.map(([edge, share]) => [
        table(
          `cell_${edge}`,
          "by_load",
          (slew, farads) => slower * share * (own + drive * farads) + 2 * Math.sqrt(slew),
        ),
        table(
          `${edge}_transition`,
          "by_load",
          (slew, farads) => slower * share * (own / 2 + 1.4 * drive * farads) + 0.1 * slew,
        ),
      ]),
    );
  const power = (share, pin) =>
    group(
      "internal_power ()",
      pin ? `related_pin : "${pin}";` : [],
      edges.map(([edge]) => `${edge}_power (scalar) { values ("${round(share * energy)}"); }`),
    );
  const [clock] = inputs;
  const isLatch = name === "LATCH";
  const check = group(
    "timing ()",
    `related_pin : "${clock}";`,
    `timing_type : setup_${isLatch ? "falling" : "rising"};`,
    edges.map(([edge]) => table(`${edge}_constraint`, "by_slews", (_, slew) => slower * setup + 0.15 * slew, SLEWS)),
  );
  const rail = (pin, type) => `pg_pin (${pin}) { voltage_name : ${pin}; pg_type : ${type}; }`;
  return group(
    `cell (${name})`,
    `area : ${round(sites * SITE.width * SITE.height)};`,
    `cell_leakage_power : ${round(2 * sites * volts ** 3)};`,
    name === "LSUP"
      ? ["is_level_shifter : true;", "level_shifter_type : LH;", "dont_use : true;", rail("VDDL", "primary_power")]
      : [],
    rail("VDD", "primary_power"),
    rail("VSS", "primary_ground"),
    !setup
      ? []
      : isLatch
        ? 'latch (IQ, IQN) { enable : "G"; data_in : "D"; }'
        : 'ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }',
    inputs.map((pin) =>
      group(
        `pin (${pin})`,
        "direction : input;",
        `capacitance : ${round(load * PIN_LOAD)};`,
        name === "LSUP" ? "related_power_pin : VDDL;" : [],
        !setup ? [] : pin === clock ? ["clock : true;", power(0.3)] : check,
      ),
    ),
    group(
      `pin (${output})`,
      "direction : output;",
      `function : "${logic ?? "IQ"}";`,
      "related_power_pin : VDD;",
      setup
        ? [
            arc(clock, "timing_type : rising_edge;"),
            isLatch ? arc("D", "timing_sense : positive_unate;") : [],
            power(0.5, clock),
          ]
        : inputs.map((pin) => [arc(pin, `timing_sense : ${sense};`), power(1, pin)]),
    ),
  );
}

function library(name, volts) {
  const template = (title, first, second, columns) =>
    group(
      `lu_table_template (${title})`,
      `variable_1 : ${first};`,
      `variable_2 : ${second};`,
      `index_1 (${quoted(SLEWS)});`,
      `index_2 (${quoted(columns)});`,
    );
  const thresholds = Object.entries({ input: 50, output: 50, slew_lower: 20, slew_upper: 80 });
  return [
    "/* Synthetic cells, written by scripts/generate-cells.js. They stand for no real process. */",
    ...group(
      `library (${name})`,
      ["delay_model : table_lookup;", 'time_unit : "1ps";', 'voltage_unit : "1V";', 'current_unit : "1mA";'],
      [
        'leakage_power_unit : "1nW";',
        'pulling_resistance_unit : "1kohm";',
        "capacitive_load_unit (1, pf);",
        `nom_voltage : ${volts};`,
      ],
      [`voltage_map (VDD, ${volts});`, `voltage_map (VDDL, ${volts});`, "voltage_map (VSS, 0);"],
      ["rise", "fall"].map((edge) => thresholds.map(([kind, share]) => `${kind}_threshold_pct_${edge} : ${share};`)),
      template("by_load", "input_net_transition", "total_output_net_capacitance", LOADS),
      template("by_slews", "related_pin_transition", "constrained_pin_transition", SLEWS),
      Object.entries(CELLS).map(([title, figures]) => cell(title, figures, volts)),
    ),
  ];
}

function macro([name, { sites, inputs, output = "Y" }]) {
  const width = round(sites * SITE.width);
  const pin = (title, direction, use, ...corners) => [
    `PIN ${title}`,
    ...indented([
      `DIRECTION ${direction} ;`,
      `USE ${use} ;`,
      `PORT LAYER metal1 ; RECT ${corners.map(round).join(" ")} ; END`,
    ]),
    `END ${title}`,
  ];
  const titles = inputs ? [...inputs, output, ...(name === "LSUP" ? ["VDDL"] : [])] : [];
  const signals = titles.map((title, at) => {
    const kind = title === "VDDL" ? ["INOUT", "POWER"] : [title === output ? "OUTPUT" : "INPUT", "SIGNAL"];
    return pin(title, ...kind, 0.1 + 0.4 * at, 1, 0.3 + 0.4 * at, 1.4);
  });
  const rails = [pin("VDD", "INOUT", "POWER", 0, 2.2, width, 2.4), pin("VSS", "INOUT", "GROUND", 0, 0, width, 0.2)];
  const head = ["CLASS CORE ;", `SIZE ${width} BY ${SITE.height} ;`, "SYMMETRY X Y ;", "SITE core ;"];
  return [`MACRO ${name}`, ...indented([head, signals, rails]), `END ${name}`];
}

/** A routing layer, after the cut layer that leads up to it. */
function layer([name, pitch], at) {
  const direction = at % 2 === 0 ? "HORIZONTAL" : "VERTICAL";
  const rules = `PITCH ${pitch} ; WIDTH ${pitch / 2} ; SPACING ${pitch / 2} ;`;
  return [
    ...(at > 0 ? [`LAYER via${at} TYPE CUT ; SPACING ${CUT} ; END via${at}`] : []),
    `LAYER ${name} TYPE ROUTING ; DIRECTION ${direction} ; ${rules} END ${name}`,
  ];
}

/** How a power grid joins a layer to the one below it. */
function viaRule(name, at, names) {
  if (at === 0) return [];
  const metals = [names[at - 1], name].map((metal) => `LAYER ${metal} ; ENCLOSURE 0 0 ;`);
  const half = CUT / 2;
  const cut = `LAYER via${at} ; RECT ${-half} ${-half} ${half} ${half} ; SPACING ${2 * CUT} BY ${2 * CUT} ;`;
  return [`VIARULE array${at} GENERATE ${metals.join(" ")} ${cut} END array${at}`];
}

const write = (name, lines) => writeFileSync(join(ROOT, "data/mac", name), `${lines.flat().join("\n")}\n`);
for (const volts of SUPPLIES) {
  const tag = volts.toFixed(1).replace(".", "v");
  write(`cells-${tag}.lib`, library(`cells_${tag}`, volts));
}
write("cells.lef", [
  "# Synthetic cells, written by scripts/generate-cells.js. They stand for no real process.",
  ["VERSION 5.8 ;", "UNITS DATABASE MICRONS 1000 ; END UNITS"],
  ...Object.entries(LAYERS).map(layer),
  ...Object.keys(LAYERS).map(viaRule),
  `SITE core CLASS CORE ; SYMMETRY Y ; SIZE ${SITE.width} BY ${SITE.height} ; END core`,
  ...Object.entries(CELLS).map(macro),
  // Without a filler that is one site wide, OpenROAD refuses every gap of one site.
  macro(["FILL", { sites: 1 }]),
  "END LIBRARY",
]);
