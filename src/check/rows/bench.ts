/** Judges the cells of an ISCAS netlist. It has no library, so this repeats the made-up figures of `BENCH_CELLS`. */
import type { BenchCell, BenchNetlist, RowPlacement } from "../../model/rows.js";
import { finishTimes } from "../graph.js";
import { byName, checkNames, namesOf } from "../lookup.js";
import { total } from "../violation.js";
import { cannotConvert, type JudgedCells, lowDrivesHigh, lowOutput } from "./facts.js";

const SITE = { width: 1, height: 4 };
const FLIP_FLOP = { width: 8, height: 1 };
const CONVERTER = { width: 5, height: 2 };
const LOW_DELAY = 1.5;
const LOW_POWER = 0.5;

export function judgeBench(netlist: BenchNetlist, { cells, cycleTime, highOutputs }: RowPlacement): JudgedCells {
  const violations = [...checkNames(namesOf(netlist.cells), namesOf(cells), "one of the cells")];
  if (violations.length > 0) return { violations };
  const gateOf = byName(netlist.cells);
  const indexOf = new Map(cells.map(({ name }, at) => [name, at]));
  const gates = cells.map(({ name }) => gateOf.get(name) as BenchCell);
  const drivers = gates.map(({ inputs }) => inputs.flatMap((input) => indexOf.get(input) ?? []));
  const isLow = (cell: number): boolean => cells[cell].supply === "low";
  const outputs = new Set(highOutputs ? netlist.outputs : []);
  const nets = new Map(cells.map(({ name }, at) => [name, [at]]));
  cells.forEach(({ name, supply }, at) => {
    if (supply === "converting" && !gates[at].isRegister) violations.push(cannotConvert(name));
    if (supply === "low" && outputs.has(name)) violations.push(lowOutput(name));
    for (const driver of supply === "high" ? drivers[at].filter(isLow) : [])
      violations.push(lowDrivesHigh(cells[driver].name, name));
    for (const input of gates[at].inputs) if (!nets.get(input)?.push(at)) nets.set(input, [at]);
  });

  // Paths begin and end at flip-flops, which take no time.
  const links = drivers.flatMap((inputs, sink) =>
    gates[sink].isRegister ? [] : inputs.map((driver) => ({ driver, sink, delay: 0 })),
  );
  function longestPath(delayOf: (cell: number) => number): number {
    const delays = gates.map(({ isRegister }, cell) => (isRegister ? 0 : delayOf(cell)));
    return finishTimes(delays, links).reduce((a, b) => Math.max(a, b), 0);
  }
  const sizes = gates.map(({ isRegister, inputs }, at) =>
    cells[at].supply === "converting" ? CONVERTER : isRegister ? FLIP_FLOP : { width: 1 + inputs.length, height: 1 },
  );
  const facts = {
    site: SITE,
    sizes,
    nets: [...nets.values()],
    sharesRails: false,
    power: total(sizes.map(({ width, height }, at) => width * height * (isLow(at) ? LOW_POWER : 1))),
    criticalDelay: longestPath((cell) => (isLow(cell) ? LOW_DELAY : 1)),
    cycleTime: cycleTime ?? longestPath(() => 1),
  };
  return { violations, facts };
}
