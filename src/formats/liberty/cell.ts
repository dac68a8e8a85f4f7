/** One cell of a Liberty library. */
import type { Cell, CellKind } from "../../model/cells.js";
import type { SupplyUse } from "../../model/originals.js";
import { attributeOf, type Group, groupsOf, isSet, numberOf } from "./groups.js";
import { CellPins, type CellSource, pinAttribute } from "./pins.js";
import { energiesOf, leakageOf } from "./power.js";
import { type Omission, timingOf } from "./timing.js";

export interface LibraryCell extends Cell {
  /** The pins of each bus, from its first bit as declared. */
  readonly buses: ReadonlyMap<string, readonly string[]>;
  readonly powerPins: ReadonlyMap<string, SupplyUse>;
  readonly omissions: readonly Omission[];
}

const has = (cell: Group, types: RegExp): boolean => cell.groups.some(({ type }) => types.test(type));

export const isShifter = (cell: Group): boolean => isSet(cell, "is_level_shifter");
export const isPad = (cell: Group): boolean => isSet(cell, "pad_cell") || isSet(cell, "is_pad");
export const isMarkedMacro = (cell: Group): boolean =>
  isSet(cell, "is_macro_cell") || isSet(cell, "interface_timing") || has(cell, /^memory$/);

/** Whether the library says nothing of what the cell does, as is usual for a macro. */
export function isBlackBox(cell: Group): boolean {
  const hasFunction = (group: Group): boolean => group.attributes.has("function") || group.groups.some(hasFunction);
  return !has(cell, /^((ff|latch)(_bank)?|statetable)$/) && !hasFunction(cell);
}

/** Its arcs and checks are yet to be put in order. The outputs of a hard block swing at the voltages of its own library. */
export function cellOf(source: CellSource, isHardBlock = false): LibraryCell {
  const { group, library } = source;
  const cellPins = new CellPins(source);
  const { arcs, checks, minPeriods, omissions } = timingOf(cellPins);
  const kind = isHardBlock ? "macro" : kindOf(group, arcs);
  const pins = cellPins.outer.map((own, at) => {
    const pin = cellPins.cellPin(own);
    return {
      ...pin,
      ...(minPeriods.has(at) && { minPeriod: minPeriods.get(at) }),
      ...(isHardBlock && pin.isOutput && { swing: cellPins.voltageOf(own) ?? library.voltage }),
    };
  });
  return {
    name: group.names[0],
    kind,
    area: numberOf(group, "area") ?? 0,
    ...leakageOf(cellPins),
    pins,
    arcs,
    checks,
    energies: energiesOf(cellPins, { kind, pins, arcs }),
    buses: cellPins.buses,
    powerPins: powerPinsOf(cellPins),
    omissions,
  };
}

function kindOf(cell: Group, arcs: Cell["arcs"]): CellKind {
  if (has(cell, /^ff(_bank)?$/)) return "flip-flop";
  if (isShifter(cell)) return "shifter";
  if (has(cell, /^latch(_bank)?$/) && !attributeOf(cell, "clock_gating_integrated_cell")) return "latch";
  if (isMarkedMacro(cell) || has(cell, /^bus$/)) return "macro";
  if (has(cell, /^statetable$/) && arcs.length > 0 && arcs.every(({ kind }) => kind === "launch")) return "flip-flop";
  return has(cell, /^bundle$/) && isBlackBox(cell) ? "macro" : "logic";
}

/** A shifter's low rail is that of its input. Some libraries mistype their wells, so names count too. */
function powerPinsOf({ source: { group }, outer }: CellPins): Map<string, SupplyUse> {
  const railsOf = (direction: string): (string | undefined)[] =>
    outer
      .filter((pin) => pinAttribute(pin, "direction") === direction)
      .map((pin) => pinAttribute(pin, "related_power_pin"));
  const [output] = railsOf("output");
  const low = isShifter(group) ? railsOf("input").find((rail) => rail !== output) : undefined;
  return new Map(
    groupsOf(group, "pg_pin").map((pin) => {
      const [name = ""] = pin.names;
      const isGround = /ground/.test(attributeOf(pin, "pg_type") ?? "") || /gnd|vss|^vnb$|^vpw$/i.test(name);
      return [name, isGround ? "ground" : name === low ? "low" : "power"];
    }),
  );
}
