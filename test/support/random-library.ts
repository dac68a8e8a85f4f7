// A seeded Liberty library with a cell of each kind that bears on timing. Its figures depend on slew and load, in ps and pF.
import { randomStream } from "../../src/base/random.js";

const SLEWS = [5, 60, 400];
const LOADS = [0.001, 0.01, 0.08];

/** By cell of plain logic: the function of its output Y, and the sense of each input. */
export const LOGIC_CELLS = {
  INV: ["!A", { A: "negative_unate" }],
  BUF: ["A", { A: "positive_unate" }],
  AND2: ["A&B", { A: "positive_unate", B: "positive_unate" }],
  NAND2: ["!(A&B)", { A: "negative_unate", B: "negative_unate" }],
  OR2: ["A|B", { A: "positive_unate", B: "positive_unate" }],
  // Its senses are left to follow from its function.
  NOR2: ["!(A|B)", { A: undefined, B: undefined }],
  XOR2: ["A^B", { A: "non_unate", B: "non_unate" }],
  MUX2: ["(A&!S)|(B&S)", { A: "positive_unate", B: "positive_unate", S: "non_unate" }],
  AOI21: ["!((A&B)|C)", { A: "negative_unate", B: "negative_unate", C: "negative_unate" }],
};

export function randomLibrary(seed) {
  const random = randomStream(seed, "library");
  const between = (low, high) => low + (high - low) * random();
  function table(name, template, ys, base, byX, byY) {
    const rows = SLEWS.map((x) => `"${ys.map((y) => ((base + byX * x + byY * y) * between(0.97, 1.03)).toFixed(3))}"`);
    return `${name} (${template}) { values (${rows.join(", ")}); }`;
  }
  const delays = () =>
    ["rise", "fall"].flatMap((edge) => [
      table(`cell_${edge}`, "delay", LOADS, between(20, 90), between(0.05, 0.3), between(800, 3000)),
      table(`${edge}_transition`, "delay", LOADS, between(8, 40), between(0.05, 0.3), between(800, 3000)),
    ]);
  const arc = (from, attributes, tables = delays()) => {
    const stated = Object.entries(attributes).flatMap(([key, value]) => (value ? `${key} : "${value}";` : []));
    return `timing () { related_pin : "${from}"; ${[...stated, ...tables].join("\n")} }`;
  };
  const check = (clock, type, edges = ["rise", "fall"]) =>
    arc(
      clock,
      { timing_type: type },
      edges.map((edge) => table(`${edge}_constraint`, "check", SLEWS, between(10, 60), -0.08, between(0.05, 0.25))),
    );
  const load = () =>
    ["rise", "fall"].map((edge) => `${edge}_capacitance : ${between(0.001, 0.004).toFixed(5)};`).join(" ");
  const input = (name, ...more) => `pin (${name}) { direction : input; ${load()}\n${more.join("\n")} }`;
  const output = (name, logic, ...more) =>
    `pin (${name}) { direction : output; function : "${logic}";\n${more.join("\n")} }`;
  const cell = (name, ...parts) => `cell (${name}) { area : 4;\n${parts.join("\n")}\n}`;
  const CLOCK = "clock : true;";
  const flipFlop = (name, edge, clockedOn) =>
    cell(
      name,
      `ff (IQ, IQN) { next_state : "D"; clocked_on : "${clockedOn}"; }`,
      input("CK", CLOCK),
      input("D", check("CK", `setup_${edge}`)),
      output("Q", "IQ", arc("CK", { timing_type: `${edge}_edge` })),
    );
  const conditional = (from, senses) =>
    Object.entries(senses).map(([when, sense]) => arc(from, { when, timing_sense: sense }));

  const cells = [
    ...Object.entries(LOGIC_CELLS).map(([name, [logic, senses]]) =>
      cell(
        name,
        ...Object.keys(senses).map((pin) => input(pin)),
        output("Y", logic, ...Object.entries(senses).map(([pin, sense]) => arc(pin, { timing_sense: sense }))),
      ),
    ),
    cell(
      "XNOR2",
      input("A"),
      input("B"),
      output(
        "Y",
        "!(A^B)",
        ...conditional("A", { B: "positive_unate", "!B": "negative_unate" }),
        ...conditional("B", { A: "positive_unate", "!A": "negative_unate" }),
        arc("B", { timing_sense: "non_unate" }),
      ),
    ),
    cell(
      "HALFADD",
      input("A"),
      input("B"),
      output("Y", "A^B", ...["A", "B"].map((pin) => arc(pin, { timing_sense: "non_unate" }))),
      output("CO", "A&B", ...["A", "B"].map((pin) => arc(pin, { timing_sense: "positive_unate" }))),
    ),
    cell(
      "TBUF",
      input("A"),
      input("EN"),
      output(
        "Y",
        "A",
        `three_state : "!EN"; ${load()}`,
        arc("A", { timing_sense: "positive_unate" }),
        arc("EN", { timing_type: "three_state_enable", timing_sense: "positive_unate" }),
        arc("EN", { timing_type: "three_state_disable", timing_sense: "negative_unate" }),
      ),
    ),
    cell("TIE0", output("Y", "0")),
    cell("TIE1", output("Y", "1")),
    flipFlop("DFF", "rising", "CK"),
    flipFlop("DFFN", "falling", "!CK"),
    cell(
      "DFFR",
      'ff (IQ, IQN) { next_state : "D"; clocked_on : "CK"; clear : "!RN"; }',
      input("CK", CLOCK),
      input("D", check("CK", "setup_rising")),
      input("RN", check("CK", "recovery_rising", ["rise"])),
      output("Q", "IQ", arc("CK", { timing_type: "rising_edge" })),
    ),
    cell(
      "LATCH",
      'latch (IQ, IQN) { data_in : "D"; enable : "CK"; }',
      input("CK", CLOCK),
      input("D", check("CK", "setup_falling")),
      output("Q", "IQ", arc("CK", { timing_type: "rising_edge" }), arc("D", { timing_sense: "positive_unate" })),
    ),
    cell(
      "CLOCKGATE",
      'clock_gating_integrated_cell : "latch_posedge"; latch (IQ, IQN) { data_in : "E"; enable : "!CK"; }',
      input("CK", CLOCK, "clock_gate_clock_pin : true;"),
      input("E", "clock_gate_enable_pin : true;", check("CK", "setup_rising")),
      `pin (Y) { direction : output; clock_gate_out_pin : true; state_function : "CK&IQ"; ${arc("CK", { timing_sense: "positive_unate" })} }`,
    ),
  ];
  const thresholds = Object.entries({ input: 50, output: 50, slew_lower: 20, slew_upper: 80 }).flatMap(
    ([name, share]) => ["rise", "fall"].map((edge) => `${name}_threshold_pct_${edge} : ${share};`),
  );
  return `library (random) {
delay_model : table_lookup; time_unit : "1ps"; capacitive_load_unit (1, pf); voltage_unit : "1V"; nom_voltage : 1;
${thresholds.join("\n")}
lu_table_template (delay) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
  index_1 ("${SLEWS}"); index_2 ("${LOADS}"); }
lu_table_template (check) { variable_1 : related_pin_transition; variable_2 : constrained_pin_transition;
  index_1 ("${SLEWS}"); index_2 ("${SLEWS}"); }
${cells.join("\n")}
}
`;
}
