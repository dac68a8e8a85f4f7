/** The flags that commands share. */
import type { Options, PositionalOptions } from "yargs";
import { DEFAULT_OUTPUTS, OUTPUT_KINDS, parseOutputKinds } from "../api/outputs.js";
import { pick } from "../base/objects.js";
import { ASSIGN_MODES, DEFAULT_WEIGHTS, EFFORTS, type PulseGoal } from "../floorplan/setup/options.js";
import { parseDecimal } from "../formats/text/source.js";
import { INTERNAL_POWER_RULES } from "../model/cell-groups.js";
import { SKEW_MODELS } from "../model/clocking.js";
import { PAD_MODES, PIN_MODES } from "../model/floorplan.js";
import { WIRELENGTH_MEASURES } from "../model/netlist.js";
import {
  numberListFlag,
  parseActivity,
  parseOutline,
  parseRange,
  parseWeights,
  rejectFlag,
  wordList,
} from "./flag-values.js";

export const VALUE = { type: "string", requiresArg: true } as const;

/** A flag that takes one number. The message for a bad value shows the example. */
export const numeric = (flag: string, example: string): typeof VALUE & { coerce: (text: string) => number } => ({
  ...VALUE,
  coerce: (text) => parseDecimal(text.trim()) ?? rejectFlag(flag, text, example),
});

export const DESIGN = {
  type: "string",
  demandOption: true,
  describe: "Any one file of the design, their stem or their folder",
} as const satisfies PositionalOptions;

const CELL_FLAGS = {
  liberty: { ...VALUE, coerce: wordList, describe: "For gates: a Liberty file for each supply" },
  sdc: { ...VALUE, describe: "For gates: the clocks and other timing constraints" },
  verilog: { ...VALUE, coerce: wordList, describe: "Further Verilog files" },
  top: { ...VALUE, describe: "The top module", defaultDescription: "the one that no other holds" },
  blocks: { ...numeric("blocks", "40"), describe: "Group the cells into about so many soft blocks" },
  cells: { ...VALUE, describe: "A cells.csv that gives each cell's block" },
  utilisation: {
    ...numeric("utilisation", "0.7"),
    describe: "The share of a block that its cells fill",
    defaultDescription: "0.7",
  },
  activity: {
    ...VALUE,
    coerce: parseActivity,
    describe: "Toggles of a data net in a cycle, or a SAIF or VCD file",
    defaultDescription: "0.1",
  },
  "shifter-cell": { ...VALUE, describe: "The library's level shifter", defaultDescription: "the smallest that fits" },
  "internal-power": {
    ...VALUE,
    choices: INTERNAL_POWER_RULES,
    describe: "How a toggle's energy inside a cell is counted",
    defaultDescription: "liberty",
  },
} as const satisfies Record<string, Options>;

export const INPUT_FLAGS = {
  power: { ...VALUE, describe: "A CSV of block, supply, delay and power; it overrides the spec's blocks" },
  lef: {
    ...VALUE,
    coerce: wordList,
    describe: "LEF files: for a DEF besides those in its folder, or for a netlist's macros",
  },
  encoding: { ...VALUE, describe: "The code page of files that are not Unicode", defaultDescription: "windows-1252" },
  spec: { ...VALUE, describe: "Power and timing data; the default model fills in what it leaves out" },
  ...CELL_FLAGS,
} as const satisfies Record<string, Options>;

export const RESULT = {
  type: "string",
  demandOption: true,
  describe: "A result.json, or its folder",
} as const satisfies PositionalOptions;

export const RESULT_INPUT_FLAGS = {
  ...INPUT_FLAGS,
  spec: { ...INPUT_FLAGS.spec, defaultDescription: "spec.json beside the result" },
  cells: { ...INPUT_FLAGS.cells, defaultDescription: "cells.csv beside the result" },
} as const satisfies Record<string, Options>;

export const CHIP_FLAG = {
  chip: { ...VALUE, describe: "For rows: the result of the chip that their block is in" },
} as const satisfies Record<string, Options>;

export const JSON_FLAG = {
  json: { type: "boolean", describe: "Print the metrics as JSON, and nothing else, on standard output" },
} as const satisfies Record<string, Options>;

export const STRICT_FLAG = {
  strict: { type: "boolean", describe: "For gates: exit with status 2 if anything would be left unchecked" },
} as const satisfies Record<string, Options>;

export const OVERRIDE_FLAGS = {
  "cycle-time": { ...numeric("cycle-time", "12000"), describe: "Overrides the spec's cycle time" },
  supplies: {
    ...VALUE,
    coerce: numberListFlag("supplies", "1.5,1.0"),
    describe: "Use only these supplies, as in 1.5,1.0",
  },
  "share-shifters": { type: "boolean", describe: "One shifter for each net and higher supply, not for each sink" },
} as const satisfies Record<string, Options>;

const defaultWeights = Object.entries(DEFAULT_WEIGHTS).map(([term, weight]) => `${term}=${weight}`);

export const SKEW_FLAG = {
  skew: { ...VALUE, choices: SKEW_MODELS, describe: "With clocks: the model of skew", defaultDescription: "exact" },
} as const satisfies Record<string, Options>;

export const SEARCH_FLAGS = {
  whitespace: { ...numeric("whitespace", "0.15"), describe: "A fixed die of (1 + this) x the blocks' area" },
  aspect: { ...numeric("aspect", "1.5"), describe: "That die's width / height", defaultDescription: "1" },
  outline: {
    ...VALUE,
    coerce: parseOutline,
    describe: "A fixed die, WxH, or free to minimise its area",
    defaultDescription: "the design's own, or free",
  },
  "max-supplies": { ...numeric("max-supplies", "2"), describe: "Use only the best so many supplies" },
  "max-islands": { ...numeric("max-islands", "10"), describe: "At most so many voltage islands" },
  domains: { ...numeric("domains", "4"), describe: "At most so many rectangular power domains" },
  "domain-gap": { ...numeric("domain-gap", "5"), describe: "The least gap between two domains" },
  exact: { type: "boolean", describe: "Prove the supplies optimal for the placement, or give the gap" },
  ...SKEW_FLAG,
  "pulsed-latches": {
    type: "string",
    // Any other word is left to the check of the options, which names the choices.
    coerce: (goal: string) => (goal || "power") as PulseGoal,
    describe: "Make flip-flops pulsed latches, for power (the default) or for speed",
  },
  pads: {
    ...VALUE,
    choices: PAD_MODES,
    describe: "Where pads count",
    defaultDescription: "scaled, or fixed for a DEF",
  },
  pins: { ...VALUE, choices: PIN_MODES, describe: "Where pins lie on blocks", defaultDescription: "center" },
  wirelength: {
    ...VALUE,
    choices: WIRELENGTH_MEASURES,
    describe: "The length to minimise",
    defaultDescription: "hpwl",
  },
  weights: {
    ...VALUE,
    coerce: parseWeights,
    describe: "Weights of the cost's terms",
    defaultDescription: defaultWeights.join(", "),
  },
  assign: {
    ...VALUE,
    choices: ASSIGN_MODES,
    describe: "Assign supplies during annealing, or only after",
    defaultDescription: "during",
  },
  effort: { ...VALUE, choices: EFFORTS, describe: "How many moves to spend", defaultDescription: "normal" },
  seed: { ...numeric("seed", "7"), describe: "Seed of all randomness", defaultDescription: "1" },
  "time-limit": { ...numeric("time-limit", "30"), describe: "Hurry so as to end in about so many seconds" },
  jobs: { ...numeric("jobs", "4"), describe: "Threads; never changes the result", defaultDescription: "all cores" },
} as const satisfies Record<string, Options>;

export const POWER_CAP_FLAG = {
  "max-power": { ...numeric("max-power", "3500"), describe: "Find the shortest cycle time within this power" },
} as const satisfies Record<string, Options>;

export const OUTPUT_FLAGS = {
  out: { ...VALUE, describe: "Output folder", defaultDescription: "out/DESIGN" },
  write: {
    ...VALUE,
    coerce: (text: string) => parseOutputKinds(wordList(text)),
    describe: `Outputs to write: ${OUTPUT_KINDS.join(", ")}`,
    defaultDescription: DEFAULT_OUTPUTS.join(","),
  },
} as const satisfies Record<string, Options>;

/** For the commands that search on one thread. They accept --jobs, so that a script can give all commands the same flags. */
export const ONE_THREAD_FLAGS = {
  ...pick(SEARCH_FLAGS, ["effort", "seed", "time-limit"]),
  jobs: { ...SEARCH_FLAGS.jobs, describe: "This command works on one thread", defaultDescription: "1" },
  encoding: INPUT_FLAGS.encoding,
} as const;

export const VOLTAGE_FLAGS = {
  range: {
    ...VALUE,
    coerce: parseRange,
    describe: "Lowest and highest voltage, as in 0.8:1.5",
    defaultDescription: "the given supplies",
  },
  alpha: { ...numeric("alpha", "1.3"), describe: "Of the alpha-power law", defaultDescription: "1.5" },
  threshold: { ...numeric("threshold", "0.3"), describe: "The threshold voltage of that law" },
  efficiency: {
    ...numeric("efficiency", "0.9"),
    describe: "Of the regulators that derive the lower rails",
    defaultDescription: "1",
  },
} as const satisfies Record<string, Options>;
