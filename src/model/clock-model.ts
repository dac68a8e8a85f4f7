/** Joins a spec's clocking to the connections of its design, so that timing can work by index. */
import {
  type Clocking,
  type ClockingChoices,
  type ClockModel,
  NO_CLOCK,
  type Padding,
  type Register,
  withPulsedLatches,
} from "./clocking.js";
import type { Connection } from "./connections.js";
import { blockIndexByName, type Design } from "./design.js";

export function clockModel(
  design: Design,
  connections: readonly Connection[],
  given: Clocking,
  choices: ClockingChoices,
): ClockModel {
  const {
    clocks,
    registers,
    padding = [],
    skew = {},
    setup = 0,
    delay = 0,
    hold = 0,
  } = withPulsedLatches(given, choices.pulsedLatches);
  const indexOf = blockIndexByName(design);
  function byConnection<T extends Register | Padding>(entries: readonly T[]): (T | undefined)[] {
    const byPair = new Map(entries.map((entry) => [`${indexOf.get(entry.driver)} ${indexOf.get(entry.sink)}`, entry]));
    return connections.map(({ driver, sink }) => byPair.get(`${driver.index} ${sink.index}`));
  }
  const names = [...clocks.keys()];
  return {
    clocks: [...clocks].map(([name, clock]) => ({ ...clock, name, pulse: 0 })),
    skew: {
      local: skew.local ?? 0,
      global: skew.global ?? 0,
      follows: skew.follows ?? "clocks",
      model: choices.skew ?? "exact",
    },
    setup,
    delay,
    hold,
    clockOf: byConnection(registers).map((register) => (register ? names.indexOf(register.clock) : NO_CLOCK)),
    padding: byConnection(padding).map((entry) => entry?.delay ?? 0),
  };
}
