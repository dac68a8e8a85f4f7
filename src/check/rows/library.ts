/** Judges cells in rows by their Liberty and LEF files. The cells of one block are timed within their whole chip. */
import type { Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { Gates } from "../../model/gates.js";
import type { Originals } from "../../model/originals.js";
import type { LibraryNetlist, RowCell, RowPlacement } from "../../model/rows.js";
import { circuitOf } from "../gates/circuit.js";
import type { Instance } from "../gates/netlist.js";
import { checkBuses, pathsBetweenBlocks } from "../gates/judge.js";
import { checkLimits } from "../gates/limits.js";
import { gatePower } from "../gates/power.js";
import { Signals } from "../gates/signals.js";
import { checkNames, inDesignOrder } from "../lookup.js";
import { ROUNDING, type Violation } from "../violation.js";
import { traceWiring } from "../wiring.js";
import { cannotConvert, type JudgedCells, lowDrivesHigh, lowOutput } from "./facts.js";

export function judgeLibrary({ design, chip }: LibraryNetlist, placement: RowPlacement): JudgedCells {
  const given = design.gates as Gates;
  const { site, masters } = design.originals as Required<Originals>;
  const { cells, supplies = [] } = placement;
  const placed = chip ? inDesignOrder(design, chip.floorplan) : [];
  const home = placed.findIndex(({ name }) => name === chip?.block);
  const names = given.instances.filter((_, at) => !chip || given.blockOf[at] === home);
  const placedNames = cells.flatMap(({ name, shifts }) => (shifts === undefined ? name : []));
  const violations = [...checkNames(names, placedNames, "one of the cells")];
  const [high = -1, low = high] = supplies.map((supply) => given.supplies.indexOf(supply));
  if (high < 0 || low < high || (chip && supplies[0] !== placed[home].supply))
    violations.push({ kind: "supply", message: `the cells cannot have the supplies ${supplies.join(" and ")}` });
  if (violations.length > 0) return { violations };

  const indexOf = new Map(cells.flatMap(({ name, shifts }, at) => (shifts === undefined ? [[name, at]] : [])));
  const cellOf = given.instances.map((name) => indexOf.get(name));
  const supplyOf = (instance: number): RowCell["supply"] | undefined => cells[cellOf[instance] ?? -1]?.supply;
  const converterOf = new Map(given.converterTypes);
  const converting = [...cellOf.keys()].filter((instance) => supplyOf(instance) === "converting");
  for (const instance of converting)
    if (!converterOf.has(given.typeOf[instance])) violations.push(cannotConvert(given.instances[instance]));
  const typeOf = given.typeOf.map((type, instance) =>
    supplyOf(instance) === "converting" ? (converterOf.get(type) ?? type) : type,
  );
  const circuit = circuitOf({ ...given, typeOf, converting });
  const cornerOf = ({ index }: Instance): number =>
    cellOf[index] === undefined
      ? given.supplies.indexOf(placed[given.blockOf[index]].supply)
      : supplyOf(index) === "low"
        ? low
        : high;
  const signals = new Signals(circuit, cornerOf);
  const wiring = traceNets(signals, placement, cellOf, high);
  violations.push(...wiring.violations, ...checkBuses(signals, design, given), ...checkLimits(signals, given));

  const paths = pathsBetweenBlocks(
    signals,
    given,
    chip ? traceWiring(design, chip.spec, chip.floorplan, placed).links : [],
  );
  const criticalDelay = paths.shortestPeriod();
  const cycleTime = placement.cycleTime ?? given.cycleTime;
  violations.push(...paths.missedMaxDelays(cycleTime));
  const members = circuit.instances.filter(({ index }) => cellOf[index] !== undefined);
  const masterNames = cells.map(() => given.shifters[low][high]?.name);
  for (const { index, shape } of members) masterNames[cellOf[index] ?? 0] = shape.name;
  const masterOf = new Map<string | undefined, Size>(masters.map((master) => [master.name, master]));
  const sizes = masterNames.map((name, at) => {
    const steps = (extent: keyof Size): number =>
      Math.ceil(((masterOf.get(name)?.[extent] ?? NaN) / site[extent]) * (1 - ROUNDING));
    return { width: steps("width"), height: Math.max(steps("height"), cells[at].supply === "converting" ? 2 : 1) };
  });
  const shifters = signals.shifters.filter(({ net }) => supplyOf(circuit.nets[net].drivers[0][0].index) === "low");
  const power = gatePower(signals, cycleTime, { instances: members, shifters });
  return { violations, facts: { site, sizes, nets: wiring.nets, sharesRails: true, power, criticalDelay, cycleTime } };
}

/** The nets within the rows, cut at their shifters. `cellOf` gives the index in the placement of each instance that is there. */
function traceNets(
  { circuit, cornerOf }: Signals,
  { cells, highOutputs }: RowPlacement,
  cellOf: readonly (number | undefined)[],
  high: number,
): { nets: number[][]; violations: Violation[] } {
  const violations: Violation[] = [];
  const unused = new Map(cells.flatMap(({ shifts }, at) => (shifts === undefined ? [] : [[shifts, at]])));
  const fault = (message: string): unknown => violations.push({ kind: "shifter", message });
  if (unused.size < cells.filter(({ shifts }) => shifts !== undefined).length) fault("a pin has two shifters");
  for (const at of unused.values())
    if (cells[at].supply !== "high") fault(`${quote(cells[at].name)} is a shifter, and not on the high supply`);
  const isMember = ({ index }: Instance): boolean => cellOf[index] !== undefined;
  const isLow = ({ index }: Instance): boolean => cells[cellOf[index] ?? -1]?.supply === "low";
  const indicesOf = (instances: readonly Instance[]): number[] => instances.flatMap(({ index }) => cellOf[index] ?? []);
  const portNets = new Set(circuit.gates.ports.map(({ net }) => net));

  const nets = circuit.nets.flatMap(({ drivers, sinks: terminals, clocks }, net) => {
    const sinks = terminals.map(([sink]) => sink);
    const all = [...drivers.map(([driver]) => driver), ...sinks];
    if (drivers.length === 0) return [indicesOf(all)];
    const [[driver, pin]] = drivers;
    if (!isMember(driver) && cornerOf(driver) > high)
      for (const sink of sinks.filter(isLow))
        fault(`${quote(sink.name)} is on the low supply, behind the chip's shifter to the high one`);
    if (!isLow(driver)) return [indicesOf(all)];
    if (highOutputs && (portNets.has(net) || !sinks.every(isMember))) violations.push(lowOutput(driver.name));
    const above = sinks.filter((sink) => cornerOf(sink) < cornerOf(driver) && !sink.converts);
    const source = `${driver.name}/${driver.shape.pins[pin].name}`;
    const shifter = unused.get(source);
    for (const sink of above)
      if (shifter === undefined || clocks.length > 0 || !isMember(sink) || sink.shape.checks.length === 0)
        violations.push(lowDrivesHigh(driver.name, sink.name));
    if (shifter === undefined || above.length === 0) return [indicesOf(all)];
    unused.delete(source);
    return [all.filter((instance) => !above.includes(instance)), above].map((side) => [...indicesOf(side), shifter]);
  });
  for (const at of unused.values()) fault(`${quote(cells[at].name)} is on no low-to-high connection`);
  return { nets: nets.filter(({ length }) => length > 1), violations };
}
