/** What a netlist has and its libraries lack: cells such as taps and fillers, and the supply pins of other cells. */
import { areaOf } from "../../base/geometry.js";
import { groupedBy } from "../../base/grouping.js";
import { listSome, quote } from "../../base/names.js";
import type { CellPin } from "../../model/cells.js";
import type { SupplyUse } from "../../model/originals.js";
import type { Libraries } from "../liberty/index.js";
import type { Faults, Place } from "../text/source.js";
import { directionIn } from "./def-records.js";
import type { Macro } from "./lef.js";

/** A type of cell, the place of its first instance, and the pins that any of its instances connects. */
export interface CellUse {
  readonly type: string;
  readonly place: Place;
  readonly pins: ReadonlySet<string>;
}

/** The usual names of supply and well pins, such as VDD, vccd1, VPWR, VNB and IOVSS. */
const POWER_NAME = /^(?:[ad]|io|lv|ka)?(?:vdd|vcc|vpwr|pwr)\w*$|^(?:vpb|vnw|vbp)$/i;
const GROUND_NAME = /^(?:[ad]|io)?(?:vss|vgnd|gnd)\w*$|^(?:vnb|vpw|vbn)$/i;

/** Undefined for a signal. A LEF file that states the pin's use decides, and otherwise the name does. */
export function supplyUseOf(pin: string, macro: Macro | undefined): SupplyUse | undefined {
  const use = macro?.pins.get(pin)?.use;
  if (use === undefined) return POWER_NAME.test(pin) ? "power" : GROUND_NAME.test(pin) ? "ground" : undefined;
  return use === "POWER" ? "power" : use === "GROUND" ? "ground" : undefined;
}

/**
 * Adds to the libraries the supply pins that they leave out, and a cell without timing for each that they lack, if a LEF
 * file has it or it has no signals. Any other cell or pin stays unknown, for the reader to report.
 */
export function addStandIns(
  uses: readonly CellUse[],
  libraries: Libraries,
  macros: ReadonlyMap<string, Macro>,
  faults: Faults,
): void {
  const known = uses.filter(({ type }) => libraries.has(type));
  const lacking = known.flatMap(({ type, place, pins }) => {
    const cell = libraries.cell(type);
    const own = new Set([...cell.pins.map(({ name }) => name), ...cell.buses.keys(), ...cell.powerPins.keys()]);
    const added = supplyPinsAmong(pins.values(), macros.get(type)).filter(([pin]) => !own.has(pin));
    libraries.addSupplyPins(type, added);
    return added.map(([pin]) => ({ pin, place }));
  });
  if (lacking.length > 0)
    faults.warn(
      lacking[0].place,
      `the libraries lack the pins ${listSome([...new Set(lacking.map(({ pin }) => quote(pin)))])}`,
      "They are taken for supply pins, and are not timed",
    );

  const areas = known.map(({ type }) => libraries.cell(type).area).filter((area) => area > 0);
  const leastArea = areas.sort((a, b) => a - b).at(0) ?? 1;
  for (const { type, place, pins } of uses.filter((use) => !libraries.has(use.type))) {
    const macro = macros.get(type);
    const hasSignals = [...pins].some((pin) => !supplyUseOf(pin, macro));
    if (hasSignals && !macro) continue;
    const signals = signalPinsOf(macro);
    libraries.addUntimed({
      name: type,
      kind: macro?.class === "BLOCK" ? "macro" : "logic",
      area: macro?.box ? areaOf(macro.box) : leastArea,
      pins: signals,
      buses: busesOf(signals),
      powerPins: new Map(supplyPinsAmong([...pins, ...(macro?.pins.keys() ?? [])], macro)),
    });
    const cause = `no library has the cell ${quote(type)}`;
    if (hasSignals)
      faults.warn(
        place,
        `${cause}, so its load and its paths are not timed`,
        "Add its library to --liberty",
        "unchecked",
      );
    else if (macro) faults.warn(place, `${cause}, which has no signals`, "It takes its room, and no power", "none");
    else
      faults.warn(
        place,
        `${cause}, which has no signals, so it is taken to be as large as the smallest cell`,
        "Add its LEF with --lef; or if it is a module, add its file",
      );
  }
}

function supplyPinsAmong(pins: Iterable<string>, macro: Macro | undefined): [string, SupplyUse][] {
  return [...pins].flatMap((pin) => {
    const use = supplyUseOf(pin, macro);
    return use ? [[pin, use]] : [];
  });
}

function signalPinsOf(macro: Macro | undefined): CellPin[] {
  return [...(macro?.pins ?? [])]
    .filter(([name]) => !supplyUseOf(name, macro))
    .map(([name, { direction }]) => ({
      name,
      isInput: directionIn(direction) !== "output",
      isOutput: directionIn(direction) !== "input",
      capacitance: [0, 0],
    }));
}

/** LEF does not say which way a bus runs, so its highest bit is taken to come first. */
function busesOf(pins: readonly CellPin[]): Map<string, string[]> {
  const bits = pins.flatMap(({ name }) => {
    const found = /^(.+)\[(\d+)\]$/.exec(name);
    return found ? { name, bus: found[1], index: Number(found[2]) } : [];
  });
  const buses = groupedBy(
    bits.sort((a, b) => b.index - a.index),
    ({ bus }) => bus,
  );
  return new Map(buses.map((members) => [members[0].bus, members.map(({ name }) => name)]));
}
