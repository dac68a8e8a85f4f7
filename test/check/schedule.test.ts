import { describe, expect, it } from "vitest";
import { checkTransfers, verifySchedule } from "../../src/check/schedule.js";
import { apartFromMetrics, block, chipOf, printed, rule } from "../support/by-hand.js";
import { graphOf, SMALL_LIBRARY } from "../support/schedules.js";

// A product of three cycles on 0.9 V feeds two sums of one cycle on 1.2 V. The steps take 11/3, 11/3, 11/3, 6 and 6.
const EDGES = [
  [1, 2],
  [1, 3],
];
const UNITS = [
  { name: "m", type: "mul", supply: 0.9 },
  { name: "a", type: "alu", supply: 1.2 },
];
const OPERATIONS = [
  { name: "1", start: 0, supply: 0.9, unit: "m" },
  { name: "2", start: 3, supply: 1.2, unit: "a" },
  { name: "3", start: 4, supply: 1.2, unit: "a" },
];
const METRICS = {
  latency: 5,
  energy: 11 + 6 + 6 + 2 * 2,
  area: 7,
  peakPower: 6,
  gradient: 7 / 12,
  cpf: 4.6 / 6 + 1.12 / 1.4,
};

/** `last` changes the third operation, and keys that are not named here go into the schedule. */
function verdictOn({ edges = EDGES, library, starts = [0, 3, 4], last, ...more }) {
  const operations = OPERATIONS.map((operation, at) => ({ ...operation, start: starts[at], ...(at === 2 && last) }));
  return verifySchedule(
    graphOf(3, [1], edges),
    { ...SMALL_LIBRARY, ...library },
    { metrics: METRICS, units: UNITS, operations, ...more },
  );
}
const judge = (changes) => apartFromMetrics(verdictOn(changes));
const SPARE = { name: "b", type: "alu", supply: 0.9 };
const separated = (separation, start, more) => ({
  edges: [
    [1, 2],
    [1, 3, separation],
  ],
  last: { start },
  ...more,
});
const transfer = (driver, sink) => [{ driver, sink, steps: 1 }];
const DIVIDED = { starts: [0, 1, 2], stepLengths: [3, 1, 1] };
// With half-cycles of 0.25 and 0.75, the product takes steps 0 to 5, and each sum takes two steps.
const LATCHED = { dutyCycle: 0.25, starts: [0, 6, 8] };
const byDelay = (delay, clock) => ({
  library: {
    clock,
    units: {
      ...SMALL_LIBRARY.units,
      mul: { operations: ["div", "MUL"], area: 5, energy: [20, 11], delay: [0, delay] },
    },
  },
});
const early = (gap, least, name = "2") =>
  `timing: "${name}" starts ${gap} steps after "1" finishes, and not at least ${least}`;

describe("a schedule", () => {
  for (const [name, legal, illegal, says] of [
    ["has every operation", {}, { operations: OPERATIONS.slice(1) }, 'blocks: "1" is not scheduled'],
    [
      "has none twice",
      {},
      { operations: [...OPERATIONS, OPERATIONS[1]] },
      'blocks: "2" is scheduled twice, or is not in the graph',
    ],
    [
      "names its units apart",
      { units: [...UNITS, SPARE] },
      { units: [...UNITS, UNITS[0]] },
      "blocks: two units have one name",
    ],
    [
      "has the library's units",
      { units: [...UNITS, SPARE] },
      { units: [...UNITS, { ...SPARE, type: "toString" }] },
      'blocks: the library has no unit like "b"',
    ],
    [
      "puts an operation on a unit of its type",
      {},
      { last: { unit: "m" } },
      'blocks: "3" is on no unit that can do it',
    ],
    ["puts it on a unit that is there", {}, { last: { unit: "z" } }, 'blocks: "3" is on no unit that can do it'],
    [
      "runs it on its unit's supply, unless units switch",
      { last: { supply: 0.9 }, switching: true },
      { last: { supply: 0.9 } },
      'supply: "3" cannot run on 0.9 V on "a"',
    ],
    [
      "switches only down",
      { switching: true },
      { units: [...UNITS, SPARE], last: { unit: "b" }, switching: true },
      'supply: "3" cannot run on 1.2 V on "b"',
    ],
    [
      "switches only to the library's supplies",
      { switching: true },
      { last: { supply: 1 }, switching: true },
      'supply: "3" cannot run on 1 V on "a"',
    ],
    ["begins at step 0", {}, { starts: [-1, 3, 4] }, 'timing: "1" starts in step -1, which there is not'],
    ["waits for operands", {}, { starts: [0, 2, 4] }, early(-1, 0)],
    ["rounds a delay up to whole cycles", byDelay(60 + 1e-9, 20), byDelay(60.1, 20), early(-1, 0)],
    ["counts delays in cycles if there is no clock", byDelay(3), byDelay(3.1), early(-1, 0)],
    ["keeps a least separation", separated({ least: 2 }, 5), separated({ least: 2 }, 4), early(1, 2, "3")],
    [
      "keeps a greatest separation",
      separated({ most: 2 }, 5),
      separated({ most: 2 }, 6),
      'timing: "3" starts 3 steps after "1" finishes, and not at most 2',
    ],
    ["gives a transfer its steps", { transfers: transfer("a", "m") }, { transfers: transfer("m", "a") }, early(0, 1)],
    [
      "gives none to a mere ordering",
      { transfers: transfer("m", "a"), edges: [[1, 2, { isOrderOnly: true }]] },
      { transfers: transfer("m", "a") },
      early(0, 1),
    ],
    [
      "runs one operation at a time on a unit",
      { starts: [0, 4, 3] },
      { starts: [0, 3, 3] },
      'overlap: "a" runs both "2" and "3" in step 3',
    ],
    [
      "meets its latency",
      { limits: { latency: 5 } },
      { limits: { latency: 4 } },
      "constraint: latency is 5, and at most 4 is allowed",
    ],
    [
      "meets its area",
      { limits: { area: 8 } },
      { limits: { area: 6.9 } },
      "constraint: area is 7, and at most 6.9 is allowed",
    ],
    [
      "meets its peak power",
      { limits: { peakPower: 5.999999 } },
      { limits: { peakPower: 5.9 } },
      "constraint: peakPower is 6, and at most 5.9 is allowed",
    ],
    [
      "meets its count of units",
      { limits: { units: { alu: 1 } } },
      { limits: { units: { alu: 1 } }, units: [...UNITS, SPARE] },
      'constraint: there are more than 1 units of type "alu"',
    ],
    [
      "with a divided clock stays within its steps",
      DIVIDED,
      { ...DIVIDED, starts: [0, 1, 3] },
      'timing: "3" starts in step 3, which there is not',
    ],
    [
      "with a divided clock has steps that are long enough",
      DIVIDED,
      { ...DIVIDED, stepLengths: [2, 1, 1] },
      'timing: "1" needs 3 cycles, and its step has 2',
    ],
    [
      "divides only by the library's dividers",
      { ...DIVIDED, library: { dividers: [1, 3] } },
      { ...DIVIDED, library: { dividers: [1, 4] } },
      "timing: the clock cannot be divided by 3",
    ],
    [
      "with latches ends an operation in an open half-cycle",
      { ...LATCHED, ...byDelay(2.25), starts: [0, 5, 8] },
      { ...LATCHED, ...byDelay(2.3), starts: [0, 5, 8] },
      early(-1, 0),
    ],
    [
      "with latches counts a least separation twice",
      separated({ least: 2 }, 10, LATCHED),
      separated({ least: 2 }, 9, LATCHED),
      early(3, 4, "3"),
    ],
    [
      "with latches counts a greatest separation twice",
      separated({ most: 1 }, 8, LATCHED),
      separated({ most: 1 }, 9, LATCHED),
      'timing: "3" starts 3 steps after "1" finishes, and not at most 2',
    ],
  ])
    rule(name, { judge, legal, illegal, says });
});

describe("the metrics of a schedule", () => {
  for (const [key, value] of Object.entries(METRICS))
    rule(`have a true ${key}`, {
      judge: (claim) => printed(verdictOn({ metrics: { ...METRICS, [key]: claim } }).violations),
      legal: value * (1 + 1e-7),
      illegal: 99,
      says: expect.stringMatching(`^metric: ${key} is given as 99, but is \\d`),
    });
  it("may be left out", () => expect(verdictOn({ metrics: { gradient: undefined } }).violations).toEqual([]));

  const withEnergies = (mul, alu) => ({
    library: {
      units: {
        mul: { ...SMALL_LIBRARY.units.mul, energy: [0, mul] },
        alu: { ...SMALL_LIBRARY.units.alu, energy: [alu, 0] },
      },
    },
  });
  it.each([
    [
      "no shifter for a mere ordering",
      {
        edges: [
          [1, 2],
          [1, 3, { isOrderOnly: true }],
        ],
      },
      { energy: 25 },
    ],
    [
      "each change of a unit's supply",
      { switching: true, last: { supply: 0.9 }, library: { switchEnergy: 100 } },
      { energy: 11 + 6 + 3 + 2 + 100, latency: 6 },
    ],
    ["no change where there is none", { library: { switchEnergy: 100 } }, { energy: 27 }],
    ["idle steps up to the deadline", { limits: { latency: 6 } }, { latency: 5, gradient: (7 / 3 + 6) / 5 }],
    [
      "the lengths of divided steps",
      { ...DIVIDED, stepLengths: [4, 2, 1], limits: { latency: 9 } },
      { latency: 7, peakPower: 6, gradient: (0.25 + 3) / 2 },
    ],
    [
      "half-cycles",
      { ...LATCHED, starts: [0, 6, 9], limits: { latency: 7 } },
      { latency: 6, peakPower: 6, gradient: (7 / 3 + 18) / 13 },
    ],
    ["no fluctuation in a level profile", withEnergies(0.3, 0.1), { gradient: 0, cpf: 1 }],
    ["no power at all", withEnergies(0, 0), { peakPower: 0, cpf: 0 }],
  ])("count %s", (_, changes, figures) => {
    const { metrics } = verdictOn(changes);
    for (const [key, value] of Object.entries(figures)) expect(metrics[key], key).toBeCloseTo(value, 9);
  });
});

describe("the wires of a datapath", () => {
  // The multiplier takes 30 on 0.8 V, and its wire is 20 long. A cycle is 50.
  const wired = ({
    wireDelay = 1,
    nets = [["m", "a"]],
    edges = [
      [1, 2],
      [2, 3],
    ],
    transfers,
  }) => {
    const blocks = [block("m", 0, 0, { supply: 0.8 }), block("a", 20, 0, { supply: 0.8 })];
    const datapath = chipOf({ blocks, nets, cycleTime: 50, spec: { wireDelay, registered: [["m", "a"]] } });
    const operations = OPERATIONS.map((operation) => ({ ...operation, supply: 0.8 }));
    return printed(checkTransfers(graphOf(3, [1], edges), { operations, transfers }, datapath));
  };
  const says = (steps) => `timing: the wire from "m" to "a" is missing, or does not fit its ${steps} steps`;
  const transfers = transfer("m", "a");
  rule("fit their driver's step", {
    judge: wired,
    legal: { wireDelay: 1 + 1e-9 },
    illegal: { wireDelay: 1.001 },
    says: says(1),
  });
  rule("fit the steps of their transfer", {
    judge: wired,
    legal: { wireDelay: 3.5, transfers },
    illegal: { wireDelay: 3.51, transfers },
    says: says(2),
  });
  rule("are there, except for a mere ordering", {
    judge: wired,
    legal: { nets: [], edges: [[1, 2, { isOrderOnly: true }]] },
    illegal: { nets: [] },
    says: says(1),
  });
});
