/**
 * Supply assignment on a given placement as a mixed-integer linear program.
 *
 * Invariant: shifters are taken to lie on their wires. Every legal result on the placement is then a solution, so the
 * optimum is a lower bound on their power, and a legal result that reaches it is optimal.
 *
 * Cost: a binary for each operating point, and a variable for each connected pair and pair of levels. These describe a
 * pair's levels jointly, which gives far tighter bounds than one variable for "needs a shifter".
 */
import { type Picks, shifterShares } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import type { LinearProgram, Terms } from "../../solvers/milp.js";
import { CYCLE_END, CYCLE_START, NO_WIRE } from "../../timing/inequalities.js";
import type { DelayGraph } from "../../timing/model.js";

/** Times are in thousandths of the cycle, so that the solver's absolute tolerances mean the same in any unit. */
const CYCLE = 1000;
/** Variables cannot be negative, and a start can be, behind a latch. One that is over two cycles early decides nothing. */
const CLOCKED_ORIGIN = 2 * CYCLE;

export function milpModel(problem: Problem, graph: DelayGraph, direct: Float64Array): LinearProgram {
  const { curves, shifter, connections } = problem;
  const scale = CYCLE / problem.cycleTime;
  const costs: number[] = [];
  const rows: LinearProgram["rows"][number][] = [];
  const variable = (cost: number): number => costs.push(cost) - 1;
  const chooses = curves.map(({ power }) => power.map(variable));
  const binaryCount = costs.length;
  const timing = graph.inequalities(problem.cycleTime);
  const starts = timing.blockOf.map(() => variable(0));
  const levelsOf = curves.map(({ level }) => [...new Set(level)]);
  const onLevel = (block: number, level: number, factor: number): Terms =>
    chooses[block].flatMap((choice, pick) => (curves[block].level[pick] === level ? [[choice, factor] as const] : []));
  const finishOf = (node: number, sign: number): Terms => {
    const block = timing.blockOf[node];
    return [
      [starts[node], sign],
      ...chooses[block].map((choice, pick) => [choice, sign * scale * curves[block].delay[pick]] as const),
    ];
  };

  /** The variables that say that the pair is shifted, each with the shifter's delay. */
  function addPair(driver: number, sink: number, count: number): Terms {
    const joints = levelsOf[driver].flatMap((from) =>
      levelsOf[sink].map((to) => ({ from, to, at: variable(from > to ? count * shifter.power[from] : 0) })),
    );
    for (const [block, end] of [
      [driver, "from"],
      [sink, "to"],
    ] as const) {
      for (const level of levelsOf[block]) {
        const terms = joints.filter((joint) => joint[end] === level).map(({ at }) => [at, 1] as const);
        rows.push({ terms: [...terms, ...onLevel(block, level, -1)], relation: "=", bound: 0 });
      }
    }
    return joints.flatMap(({ from, to, at }) => (from > to ? [[at, -scale * shifter.delay[from]] as const] : []));
  }

  const counts = new Map<number, number>();
  const keyOf = (driver: number, sink: number): number => driver * curves.length + sink;
  const shares = shifterShares(problem);
  for (const [at, { driver, sink, pad }] of connections.entries())
    if (!pad)
      counts.set(keyOf(driver.index, sink.index), shares[at] + (counts.get(keyOf(driver.index, sink.index)) ?? 0));
  const shifts = new Map(
    [...counts].map(([key, count]) => [key, addPair(Math.floor(key / curves.length), key % curves.length, count)]),
  );

  for (const choices of chooses) rows.push({ terms: choices.map((choice) => [choice, 1]), relation: "=", bound: 1 });
  const origin = timing.mayStartEarly ? CLOCKED_ORIGIN : 0;
  for (const { from, to, wire, gap } of timing.rows) {
    const shift = wire === NO_WIRE ? [] : (shifts.get(keyOf(graph.driver[wire], graph.sink[wire])) ?? []);
    const ends = (from === CYCLE_START ? origin : 0) - (to === CYCLE_END ? origin + CYCLE : 0);
    rows.push({
      terms: [
        ...(to === CYCLE_END ? [] : [[starts[to], 1] as const]),
        ...(from === CYCLE_START ? [] : finishOf(from, -1)),
        ...shift,
      ],
      relation: ">=",
      bound: ends + scale * (gap + (wire === NO_WIRE ? 0 : direct[wire])),
    });
  }
  for (const [first, ...others] of problem.groups) {
    for (const block of others) {
      for (const level of new Set([...levelsOf[first], ...levelsOf[block]]))
        rows.push({ terms: [...onLevel(first, level, 1), ...onLevel(block, level, -1)], relation: "=", bound: 0 });
    }
  }
  return { costs, binaryCount, rows };
}

/** The picks that the binaries' values stand for. */
export function picksFrom({ curves }: Problem, binaries: readonly number[]): Picks {
  let next = 0;
  return Int32Array.from(curves, ({ level }) =>
    binaries.slice(next, (next += level.length)).findIndex((value) => value > 0.5),
  );
}
