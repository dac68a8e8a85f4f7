/** Puts a chip's cells on their sites and on the rails of their rows, with the converters and shifters that this takes. */
import type { Size } from "../../base/geometry.js";
import { type Gates, shifterBetween, anyCell } from "../../model/gates.js";
import type { RowPlacement } from "../../model/rows.js";
import {
  type Chip,
  connect,
  type Instance,
  type MasterPin,
  rebuildAs,
  repeaterPins,
  type Shifter,
  type Wire,
  wireEnds,
} from "../chip.js";
import { scopedName } from "../names.js";
import { railOf } from "./rails.js";

/** Returns the instance of each of the placement's cells. */
export function placeOnSites(chip: Chip, { cells, rows, supplies = [] }: RowPlacement): Instance[] {
  const { design } = chip;
  const gates = design.gates as Gates;
  const site = design.originals?.site as Size;
  const [high, low = high] = supplies;
  const indexOf = new Map(gates.instances.map((name, at) => [name, at]));
  const converterOf = new Map(gates.converterTypes);
  const lowRail = railOf(chip, low);
  if (lowRail.ports.length === 0) chip.addPort({ name: lowRail.name, direction: "inout" }, lowRail);

  const plainHigh = new Set(
    cells.flatMap(({ name, supply }) => (supply === "high" ? (chip.cells[indexOf.get(name) ?? -1] ?? []) : [])),
  );
  return cells.map(({ name, row, site: left, supply, shifts }) => {
    const cut = shifts?.lastIndexOf("/");
    const index = indexOf.get(shifts?.slice(0, cut) ?? name) ?? 0;
    const original = chip.cells[index];
    const instance = shifts
      ? addShifter(chip, original, shifts.slice((cut ?? 0) + 1), plainHigh, [low, high])
      : original;
    if (supply === "converting")
      rebuildAs(chip, instance, anyCell(gates, converterOf.get(gates.typeOf[index]) ?? 0).name);
    if (supply === "low") instance.supply = low;
    const rails = { ground: railOf(chip, 0), power: railOf(chip, instance.supply ?? high), low: lowRail };
    for (const pin of instance.master.pins.values()) if (pin.use) connect(instance, pin, rails[pin.use]);
    const { width, height } = instance.master;
    const isFlipped = supply === "converting" ? rows[row] === "low" : row % 2 === 1;
    instance.place = { x: left * site.width, y: row * site.height, width, height, orientation: isFlipped ? "FS" : "N" };
    return instance;
  });
}

/** Adds a shifter after a driver's pin, and moves the sinks that are among `served` to its output. */
function addShifter(
  chip: Chip,
  driver: Instance,
  pin: string,
  served: ReadonlySet<Instance>,
  [from, to]: readonly number[],
): Shifter {
  const gates = chip.design.gates as Gates;
  const master = chip.givenMaster(shifterBetween(gates, from, to).name, "cell");
  const { base } = chip.members.add(`ls${chip.shifters.length}`);
  const { scope = [] } = driver.name;
  const shifter = {
    name: scopedName(scope, base),
    master,
    ...repeaterPins(master),
    from,
    to,
    inputRail: railOf(chip, from),
    nets: new Map(),
  };
  const source = driver.nets.get(driver.master.pins.get(pin) as MasterPin) as Wire;
  const shifted = chip.addWire(scopedName(scope, chip.members.add(`${base}_out`).base), source.net);
  for (const [sink, sinkPin] of wireEnds(source)) if (served.has(sink)) connect(sink, sinkPin, shifted);
  connect(shifter, shifter.input, source);
  connect(shifter, shifter.output, shifted);
  chip.shifters.push(shifter);
  return shifter;
}
