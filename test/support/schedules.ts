// Small data-flow graphs, and their best schedules by brute force.
import { expect } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { schedule, verifySchedule } from "../../src/index.js";
import { times } from "./designs.js";

export const SMALL_LIBRARY = {
  supplies: [1.2, 0.9],
  shifterEnergy: 2,
  units: {
    mul: { operations: ["mul"], area: 5, cycles: [2, 3], energy: [20, 11] },
    alu: { operations: ["*"], area: 2, cycles: [1, 2], energy: [6, 3] },
  },
};

/** Operations are numbered from 1, as in the papers. */
export function graphOf(count, products, edges) {
  return {
    name: "graph",
    operations: times(count, (at) => ({ name: `${at + 1}`, kind: products.includes(at + 1) ? "mul" : "add" })),
    dependencies: edges.map(([from, to, more]) => ({ from: from - 1, to: to - 1, ...more })),
  };
}

export function randomGraph(seed, count, { separations = false } = {}) {
  const random = randomStream(seed, "graph");
  const numbers = times(count, (at) => at + 1);
  const more = () =>
    separations ? [{}, { least: 1 }, { most: 0 }, { isOrderOnly: true }][Math.floor(4 * random())] : {};
  const edges = numbers.flatMap((to) =>
    numbers.filter((from) => from < to && random() < 1.6 / count).map((from) => [from, to, more()]),
  );
  return graphOf(
    count,
    numbers.filter(() => random() < 0.4),
    edges,
  );
}

export async function scheduled(graph, library, options = {}) {
  const outcome = await schedule(graph, library, { effort: "quick", ...options });
  expect(outcome.status, outcome.message).toBe("ok");
  return outcome;
}

/** The metrics of every legal schedule of at most so many steps, each on the fewest units. The verifier says what is legal. */
export function allSchedules(graph, library, steps, { limits = {}, switching, dutyCycle, isDivided } = {}) {
  const types = graph.operations.map(({ kind }) => (kind === "mul" ? "mul" : "alu"));
  const cyclesOf = (at, level) =>
    library.units[types[at]].cycles?.[level] ?? library.units[types[at]].delay[level] / library.clock;
  function finishOf(at, start, level) {
    if (isDivided) return start + 1;
    let step = start;
    for (let left = cyclesOf(at, level); left > 1e-9; step++)
      left -= dutyCycle ? [dutyCycle, 1 - dutyCycle][step % 2] : 1;
    return step;
  }
  const found = [];
  function judge(runs) {
    const units = [];
    const operations = runs
      .toSorted((a, b) => a.start - b.start)
      .map(({ at, start, finish, level }) => {
        const supply = library.supplies[level];
        const free = units.find(
          (unit) => unit.type === types[at] && unit.busy <= start && (switching || unit.supply === supply),
        );
        const unit = free ?? units[units.push({ name: `u${units.length}`, type: types[at], supply }) - 1];
        Object.assign(unit, { busy: finish, supply: Math.max(supply, unit.supply) });
        return { name: graph.operations[at].name, start, supply, unit: unit.name };
      });
    const lengthOf = (step) =>
      Math.max(1, ...runs.filter(({ start }) => start === step).map(({ at, level }) => cyclesOf(at, level)));
    const stepLengths = isDivided ? times(Math.max(...runs.map(({ finish }) => finish)), lengthOf) : undefined;
    const { violations, metrics } = verifySchedule(graph, library, {
      metrics: {},
      units,
      operations,
      limits,
      switching,
      dutyCycle,
      stepLengths,
    });
    if (violations.length === 0) found.push(metrics);
  }
  (function extend(runs) {
    const at = runs.length;
    if (at === types.length) return judge(runs);
    const ready = Math.max(0, ...graph.dependencies.filter(({ to }) => to === at).map(({ from }) => runs[from].finish));
    for (const level of library.supplies.keys())
      for (let start = ready; finishOf(at, start, level) <= steps; start++)
        extend([...runs, { at, start, level, finish: finishOf(at, start, level) }]);
  })([]);
  return found;
}

export const leastOf = (all, figure) => all.reduce((least, metrics) => Math.min(least, figure(metrics)), Infinity);
