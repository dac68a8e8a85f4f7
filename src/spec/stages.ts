/**
 * Makes up a pipeline for a design that has no registers.
 *
 * Problem: cut the blocks into so many stages that the slowest is as fast as can be.
 *
 * Invariant: for a given length of stage, each block goes into the earliest stage in which it still finishes in time, which
 * takes the fewest stages. Bisection finds the least length that needs no more than were asked for.
 *
 * Cost: some tens of passes over the wires.
 *
 * Source: the greedy clustering of Lawler, Levitt and Turner, Module clustering to minimize delay in digital networks (1969).
 */
import { type Diagnostic, inputError } from "../base/errors.js";
import { groupOf } from "../base/grouping.js";
import { largest, roundTo, sum } from "../base/numbers.js";
import { type Clocking, pairKey } from "../model/clocking.js";
import type { Design } from "../model/design.js";
import { makeProblem } from "../model/problem.js";
import type { PartialSpec, Spec, SpecOverrides } from "../model/spec.js";
import { blockModel } from "../timing/choose-model.js";
import type { WireGraph } from "../timing/wire-graph.js";
import { type CompletedSpec, completeSpec } from "./complete.js";
import { refuseForGates } from "./gates.js";

/** As shares of the mean block's delay. They are about those of a flip-flop against twenty gates. */
const REGISTER = { setup: 0.04, delay: 0.06, hold: 0.02, skew: 0.02 };
/** A made-up block's shortest path, as a share of its longest. */
const SHORT_PATH = 0.3;
/** A wire is taken to be this share of the design's side. */
const USUAL_WIRE = 0.4;
const BISECTIONS = 40;
const DIGITS = 4;
const CLOCK = "clk";

/** A whole spec with flip-flops between so many stages, and on the loops that would have been cut. */
export function pipelinedSpec(
  design: Design,
  given: PartialSpec,
  stages: number,
  overrides: SpecOverrides,
): CompletedSpec {
  refuseForGates(design, "a made-up pipeline", "Leave --stages out: the netlist has its own registers");
  if (!Number.isSafeInteger(stages) || stages < 1)
    throw inputError(`the number of stages is ${stages}`, "Give a whole number, 1 or more");
  if (given.clocking)
    throw inputError(
      "the spec has its own clocking, and stages would replace it",
      'Remove "clocking", or leave the stages out',
    );
  const { spec } = completeSpec(design, given, overrides);
  const problem = makeProblem(design, spec, { pads: "ignore", pins: "center" });
  const graph = blockModel(problem);
  const delays = problem.curves.map(({ delay }) => delay[0]);
  const stageOf = balancedStages(graph, delays, USUAL_WIRE * problem.side * spec.wireDelay, stages);

  const nameOf = (block: number): string => design.blocks[block].name;
  const crossings = graph.wires
    .filter(({ driver, sink }) => stageOf[driver.index] !== stageOf[sink.index])
    .map(({ driver, sink }) => [nameOf(driver.index), nameOf(sink.index)] as const);
  const connected = new Set(
    problem.connections.map(({ driver, sink }) => pairKey(nameOf(driver.index), nameOf(sink.index))),
  );
  const pairs = new Map([...crossings, ...spec.registered].map((pair) => [pairKey(...pair), pair]));
  const time = (share: number): number => roundTo((share * sum(delays)) / delays.length, DIGITS);
  const clocking: Clocking = {
    clocks: new Map([[CLOCK, { rise: 0, width: 0 }]]),
    skew: { local: time(REGISTER.skew), global: time(REGISTER.skew) },
    setup: time(REGISTER.setup),
    delay: time(REGISTER.delay),
    hold: time(REGISTER.hold),
    registers: [...pairs]
      .filter(([key]) => connected.has(key))
      .map(([, [driver, sink]]) => ({ driver, sink, clock: CLOCK })),
  };
  const pipelined = {
    ...spec,
    clocking,
    registered: [],
    blocks: withShortPaths(spec, given),
    cycleTime: undefined,
    synthetic: [...spec.synthetic, "clocking"],
  };
  const completed = completeSpec(design, pipelined, { cycleTime: overrides.cycleTime });
  return {
    ...completed,
    warnings: [...completed.warnings, ...stageWarnings(given, overrides, stages, 1 + largest(stageOf))],
  };
}

/** By block, from 0. */
function balancedStages(graph: WireGraph, delays: readonly number[], wireDelay: number, stages: number): Int32Array {
  function stagesOfLength(length: number): Int32Array {
    const stageOf = new Int32Array(graph.blockCount);
    const finish = new Float64Array(graph.blockCount);
    for (const block of graph.order) {
      const drivers = [...groupOf(graph.fanIn, block)].map((wire) => graph.driver[wire]);
      const stage = largest([0, ...drivers.map((driver) => stageOf[driver])]);
      const inStage = drivers.filter((driver) => stageOf[driver] === stage);
      const start = largest([0, ...inStage.map((driver) => finish[driver] + wireDelay)]);
      const fits = start === 0 || start + delays[block] <= length;
      stageOf[block] = fits ? stage : stage + 1;
      finish[block] = (fits ? start : 0) + delays[block];
    }
    return stageOf;
  }
  let tooShort = 0;
  let enough = sum(delays) + wireDelay * delays.length;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (tooShort + enough) / 2;
    if (largest(stagesOfLength(middle)) < stages) enough = middle;
    else tooShort = middle;
  }
  return stagesOfLength(enough);
}

/** Only blocks whose delays are made up get made-up least delays. */
function withShortPaths({ blocks }: Spec, given: PartialSpec): Spec["blocks"] {
  return new Map(
    [...blocks].map(([name, block]) => [
      name,
      (block.minDelay ?? given.blocks?.get(name)?.delay)
        ? block
        : { ...block, minDelay: block.delay.map((delay) => roundTo(SHORT_PATH * delay, DIGITS)) },
    ]),
  );
}

function stageWarnings(given: PartialSpec, overrides: SpecOverrides, wanted: number, made: number): Diagnostic[] {
  return [
    made < wanted && {
      cause: `there are ${made} stages, not ${wanted}`,
      remedy: "The design's paths are too short for more to gain anything",
    },
    given.cycleTime !== undefined &&
      overrides.cycleTime === undefined && {
        cause: `the spec's cycle time of ${given.cycleTime} was for one stage, and is replaced`,
        remedy: "To set one, give --cycle-time",
      },
  ].filter((warning) => warning !== false);
}
