/** Supplies for the cells of an ISCAS netlist, with synthetic figures for their sizes, delays and power. */
import { inputError } from "../base/errors.js";
import { quote } from "../base/names.js";
import { largest, sum } from "../base/numbers.js";
import { topologicalOrder } from "../base/topological-order.js";
import { BENCH_CELLS, type BenchNetlist } from "../model/rows.js";
import { CONVERTING, HIGH, LOW, type SuppliedCells, type SupplyGoal } from "./cells.js";
import { lowCellsByMinCut } from "./supply-cut.js";

interface Wired {
  /** By cell: the cells that drive it, and those that it drives. */
  readonly drivers: readonly (readonly number[])[];
  readonly sinks: readonly (readonly number[])[];
  /** The gates, each after those that drive it. */
  readonly order: readonly number[];
}

function wired({ cells }: BenchNetlist): Wired {
  const indexOf = new Map(cells.map(({ name }, at) => [name, at]));
  const drivers = cells.map(({ inputs }) => [...new Set(inputs.flatMap((input) => indexOf.get(input) ?? []))]);
  const sinks = cells.map((): number[] => []);
  drivers.forEach((all, cell) => all.forEach((driver) => sinks[driver].push(cell)));
  const isGate = (cell: number): boolean => !cells[cell].isRegister;
  const from = sinks.flatMap((driven, cell) => (isGate(cell) ? driven.map(() => cell) : []));
  const to = sinks.filter((_, cell) => isGate(cell)).flat();
  const order = [...topologicalOrder({ nodeCount: cells.length, from, to })].filter(isGate);
  const ordered = new Set(order);
  const stuck = cells.find((_, cell) => isGate(cell) && !ordered.has(cell));
  if (stuck)
    throw inputError(`a combinational loop runs through or into ${quote(stuck.name)}`, "Put a flip-flop into it");
  return { drivers, sinks, order };
}

/** By cell: the longest path of gates that ends with it, in this order and along these links. */
function longestTo(order: readonly number[], links: Wired["drivers"], delayOf: (cell: number) => number): number[] {
  const lengths = links.map(() => 0);
  for (const cell of order)
    lengths[cell] = delayOf(cell) + Math.max(0, largest(links[cell].map((other) => lengths[other])));
  return lengths;
}

/** `cycleTime` may be too short for the high supply, which the critical delay then shows. */
export function suppliedBench(netlist: BenchNetlist, { cycleTime, isMixed, highOutputs }: SupplyGoal): SuppliedCells {
  const { cells } = netlist;
  const { site, registerWidth, convertingWidth, lowDelay, lowPower } = BENCH_CELLS;
  const { drivers, sinks, order } = wired(netlist);
  const heads = longestTo(order, drivers, () => 1);
  const tails = longestTo(order.toReversed(), sinks, () => lowDelay);
  const deadline = cycleTime ?? largest(heads);
  const plainWidths = cells.map(({ isRegister, inputs }) => (isRegister ? registerWidth : 1 + inputs.length));
  const keptHigh = new Set(highOutputs ? netlist.outputs : []);
  const gains = cells.map(({ name, isRegister }, cell) => {
    const isInTime = isRegister || heads[cell] - 1 + tails[cell] <= deadline;
    return isMixed && isInTime && !keptHigh.has(name) ? (1 - lowPower) * plainWidths[cell] : undefined;
  });
  const converterPrice = 2 * convertingWidth - registerWidth;
  const fanouts = sinks.flatMap((driven, driver) =>
    driven.map((sink) => ({ driver, sinks: [sink], price: cells[sink].isRegister ? converterPrice : undefined })),
  );
  const isLow = lowCellsByMinCut(
    gains,
    fanouts.filter(({ driver, sinks: [sink] }) => sink !== driver),
  );

  const hasLowDriver = (cell: number): boolean => drivers[cell].some((driver) => isLow[driver]);
  const classes = isLow.map((low, cell) => (low ? LOW : hasLowDriver(cell) ? CONVERTING : HIGH));
  const widths = Int32Array.from(plainWidths, (width, cell) =>
    classes[cell] === CONVERTING ? convertingWidth : width,
  );
  // A converting flip-flop is two rows tall.
  const powerPerSite = (cell: number): number => (classes[cell] === CONVERTING ? 2 : isLow[cell] ? lowPower : 1);
  const signals = new Map(cells.map(({ name }, cell) => [name, new Set([cell])]));
  for (const [cell, { inputs }] of cells.entries())
    for (const input of inputs) signals.set(input, (signals.get(input) ?? new Set<number>()).add(cell));
  return {
    site,
    widths,
    classes,
    heights: classes.map((kind) => (kind === CONVERTING ? 2 : 1)),
    rowGroup: 1,
    names: cells.map(({ name }) => name),
    nets: [...signals.values()].filter(({ size }) => size > 1).map((net) => [...net]),
    power: sum(Array.from(widths, (width, cell) => width * powerPerSite(cell))),
    criticalDelay: largest(longestTo(order, drivers, (cell) => (isLow[cell] ? lowDelay : 1))),
  };
}
