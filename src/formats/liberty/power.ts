/** The internal energies and the leakage of a cell, each with the states of the pins in which it counts. */
import { addTo } from "../../base/grouping.js";
import { sum } from "../../base/numbers.js";
import {
  type Cell,
  type CellEnergy,
  type CellLeakage,
  type Condition,
  EDGE_NAMES,
  HIDDEN_STATE,
  type Table,
} from "../../model/cells.js";
import { attributeOf, type Group, groupsOf, numberOf } from "./groups.js";
import { scalingOf } from "./library.js";
import { type Logic, namesIn, parseLogic, productsOf, sensitiveTo } from "./logic.js";
import { type CellPins, pinGroups, type PinSource } from "./pins.js";
import { tableOf } from "./tables.js";

const ALWAYS: Condition = [[]];
/** For a state that nothing tells us about. */
const HALF_THE_TIME: Condition = [[[HIDDEN_STATE, 1]]];
const NO_ENERGY: Table = { x: [0], y: [0], values: [0] };

type Shape = Pick<Cell, "kind" | "pins" | "arcs">;

export function energiesOf(pins: CellPins, shape: Shape): CellEnergy[] {
  const clocks = new Set(shape.arcs.filter(({ kind }) => kind === "launch").map(({ from }) => from));
  const driven = new Set(shape.arcs.map(({ to }) => to));
  const pairsOf = (isInverting: boolean): Set<string> =>
    new Set(
      shape.arcs
        .filter(({ kind, fromEdge, toEdge }) => isInverting === (kind === "logic" && fromEdge !== toEdge))
        .map(({ from, to }) => `${from} ${to}`),
    );
  const inverting = pairsOf(true);
  const following = pairsOf(false);
  return pins.outer.flatMap((source, pin) => {
    const byRail = new Map<string | undefined, Group[]>();
    for (const power of pinGroups(source, "internal_power")) addTo(byRail, attributeOf(power, "related_pg_pin"), power);
    return [...byRail.values()].flatMap((powers, rail) => {
      const energies = powers.flatMap((power) => {
        const named = relatedTo(pins, power);
        const causes = named.length === 0 ? [pin] : shape.pins[pin].isOutput ? named : named.slice(0, 1);
        return causes.map((related, at) => {
          const inverts = inverting.has(`${related} ${pin}`) && !following.has(`${related} ${pin}`);
          const isCaused = shape.pins[pin].isOutput && related !== pin;
          const when = pins.logicFor(source, attributeOf(power, "when"));
          // With even shares, a register's output is taken to follow its clock alone.
          const isShared =
            at === 0 && !(shape.kind === "flip-flop" && related !== pin && !clocks.has(related) && driven.has(pin));
          return {
            pin,
            related,
            share: isShared ? 1 : 0,
            byEdge: tablesOf(pins, power, inverts),
            when: isCaused
              ? causing(pins, source, pins.outer[related].name, when)
              : toggling(pins, shape, source, when),
            ...(isCaused && { rail }),
            ...(inverts && { inverts }),
          };
        });
      });
      const sharers = sum(energies.map(({ share }) => share));
      return energies.map((energy) => ({ ...energy, share: energy.share && 1 / sharers }));
    });
  });
}

/** The first bit stands for a bus. */
function relatedTo(pins: CellPins, power: Group): number[] {
  const words = (attributeOf(power, "related_pin") ?? attributeOf(power, "related_bus_pins"))?.match(/\S+/g) ?? [];
  return words.flatMap((word) => pins.indexOf(pins.bitsOf(word, power)[0]) ?? []);
}

function tablesOf({ source: { group, library } }: CellPins, power: Group, inverts: boolean): Table[] {
  const unit = library.units.energy * scalingOf(library, group, "internal_power");
  return EDGE_NAMES.map((name, edge) => {
    const table = groupsOf(power, `${name}_power`).at(0) ?? groupsOf(power, "power").at(0);
    return table ? tableOf(table, library, { unit, edge: inverts ? 1 - edge : edge }) : NO_ENERGY;
  });
}

/** The states in which a toggle of an input reaches an output. */
function causing(pins: CellPins, output: PinSource, input: string, when: Logic | undefined): Condition {
  const logic = pins.functionOf(output);
  if (logic !== undefined && namesIn(logic).includes(input)) return conditionOf(pins, sensitiveTo(logic, input));
  return when === undefined ? HALF_THE_TIME : conditionOf(pins, when);
}

/**
 * The states in which a pin's own toggle takes an energy. Where the condition names an output that the pin drives, OpenSTA
 * takes the states in which the output follows the pin, and so do we.
 */
function toggling(pins: CellPins, shape: Shape, { name }: PinSource, when: Logic | undefined): Condition {
  if (when === undefined) return ALWAYS;
  const output = namesIn(when)
    .flatMap((other) => pins.indexOf(other) ?? [])
    .find((pin) => shape.pins[pin].isOutput);
  const logic = output === undefined ? undefined : pins.functionOf(pins.outer[output]);
  return conditionOf(pins, logic !== undefined && namesIn(logic).includes(name) ? sensitiveTo(logic, name) : when);
}

function conditionOf(pins: CellPins, logic: Logic | undefined): Condition {
  const products = logic === undefined ? undefined : productsOf(logic);
  const pinOf = (name: string): number => pins.indexOf(name) ?? HIDDEN_STATE;
  return products?.map((product) => product.map(([name, value]) => [pinOf(name), value])) ?? HALF_THE_TIME;
}

/** Only the groups of power rails count. The cell's overall figure fills the states that a rail's groups leave open. */
export function leakageOf(pins: CellPins): Pick<Cell, "leakage" | "leakages"> {
  const { group, library } = pins.source;
  const unit = library.units.leakage * scalingOf(library, group, "cell_leakage_power");
  const valueOf = (state: Group): number => unit * (numberOf(state, "value") ?? 0);
  const otherRails = groupsOf(group, "pg_pin")
    .filter((rail) => (attributeOf(rail, "pg_type") ?? "primary_power") !== "primary_power")
    .map(({ names }) => names[0]);
  const states = groupsOf(group, "leakage_power").filter(
    (state) => !otherRails.includes(attributeOf(state, "related_pg_pin") ?? ""),
  );
  const stated = numberOf(group, "cell_leakage_power");
  const overall =
    unit * (stated ?? (states.length > 0 ? 0 : (numberOf(library.group, "default_cell_leakage_power") ?? 0)));
  if (states.length === 0) return { leakage: overall };

  const byRail = new Map<string | undefined, Group[]>();
  for (const state of states) addTo(byRail, attributeOf(state, "related_pg_pin"), state);
  const leakages = [...byRail.values()].flatMap((ofRail): CellLeakage[] => {
    const conditional = ofRail.filter((state) => attributeOf(state, "when"));
    if (conditional.length === 0) return [{ when: ALWAYS, power: valueOf(ofRail[ofRail.length - 1]) }];
    const changes = conditional
      .filter((state) => valueOf(state) !== 0)
      .map((state) => ({
        when: conditionOf(pins, parseLogic(attributeOf(state, "when"))),
        power: valueOf(state) - overall,
      }));
    return [{ when: ALWAYS, power: overall }, ...changes];
  });
  return { leakage: stated === undefined ? sum(states.map(valueOf)) / states.length : overall, leakages };
}
