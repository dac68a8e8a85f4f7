/** Which level shifter serves between two supplies, and which of its descriptions times it there. */
import { leastBy, roundTo } from "../../base/numbers.js";
import type { Cell } from "../../model/cells.js";
import { attributeOf, isSet, numberOf, numbersOf } from "./groups.js";
import { isShifter } from "./cell.js";
import { CellPins, type CellSource, pinAttribute } from "./pins.js";

/** The voltages at a shifter's input and at its output. */
export interface Step {
  readonly input: number;
  readonly output: number;
}

export interface ShifterChoice {
  readonly source: CellSource;
  /** Why it is not known to work between those supplies. */
  readonly doubt: string | undefined;
}

/** Two voltages that differ by less than this share are the same rail. */
const RAIL_TOLERANCE = 1e-3;
const SIDES = ["input", "output"] as const;

export const isSameRail = (a: number, b: number): boolean => Math.abs(a - b) <= RAIL_TOLERANCE * b;

/** Whether it is a level shifter from a lower supply to a higher one, without an enable. */
export function shiftsUp(source: CellSource): boolean {
  const { group } = source;
  if (!isShifter(group) || attributeOf(group, "level_shifter_type")?.toUpperCase() === "HL") return false;
  return new CellPins(source).outer.length === 2;
}

export function isBuffer({ pins, arcs }: Cell): boolean {
  const follows = arcs.every((arc) => arc.kind === "logic" && arc.fromEdge === arc.toEdge && arc.from !== arc.to);
  return pins.length === 2 && arcs.length === 2 && follows && arcs[0].toEdge !== arcs[1].toEdge;
}

/** The voltages that a library describes a shifter at: two rails of its `voltage_map`, or else its nominal one for both. */
export function railsOf(source: CellSource): Step {
  const pins = new CellPins(source);
  const [input, output] = SIDES.map((side) => {
    const pin = pins.outer.find((own) => pinAttribute(own, "direction") === side);
    return pin && pins.voltageOf(pin);
  });
  const { voltage } = source.library;
  return input && output && input !== output ? { input, output } : { input: voltage, output: voltage };
}

/**
 * The smallest cell that is known to work for a step, or else the smallest of all. One that is marked `dont_use` is a last
 * resort. Each cell comes with all its descriptions, and `ofDriver` says which of them are for the driver's supply.
 */
export function chooseShifter(
  cells: readonly (readonly CellSource[])[],
  step: Step,
  ofDriver: (source: CellSource) => boolean,
): ShifterChoice {
  const rank = ({ source: { group }, doubt }: ShifterChoice): number =>
    (doubt ? 2 : 0) + Number(isSet(group, "dont_use"));
  const areaOf = ({ source }: ShifterChoice): number => numberOf(source.group, "area") ?? 0;
  const choices = cells.map((sources) => describedFor(sources, step, ofDriver));
  return choices.sort((a, b) => rank(a) - rank(b) || areaOf(a) - areaOf(b))[0];
}

function describedFor(
  sources: readonly CellSource[],
  step: Step,
  ofDriver: (source: CellSource) => boolean,
): ShifterChoice {
  const isExact = (source: CellSource): boolean => SIDES.every((side) => isSameRail(railsOf(source)[side], step[side]));
  const fitting = sources.find(isExact) ?? sources.find(ofDriver);
  if (fitting) return { source: fitting, doubt: outOfRange(fitting, step) };
  const distance = (rails: Step): number => Math.abs(rails.input - step.input) + Math.abs(rails.output - step.output);
  const source = leastBy(sources, (own) => distance(railsOf(own))) ?? sources[0];
  const { input, output } = railsOf(source);
  return { source, doubt: outOfRange(source, step) ?? `its tables are for ${input} V to ${output} V` };
}

/** A range may be given for the cell or for its pin. */
function outOfRange(source: CellSource, step: Step): string | undefined {
  const groups = [source.group, ...new CellPins(source).outer.flatMap((pin) => pin.groups)];
  for (const side of SIDES) {
    for (const group of groups) {
      const range = numbersOf(group, group.attributes.get(`${side}_voltage_range`));
      const [least, most] = range.map((figure) => roundTo(figure * source.library.units.volts, 9));
      if (step[side] < least || step[side] > most) return `its ${side}_voltage_range is ${least} V to ${most} V`;
    }
  }
  return undefined;
}
