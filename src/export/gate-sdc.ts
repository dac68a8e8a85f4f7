/** For gates: the user's constraints at the floorplan's cycle time, under the names of the exported netlist. */
import type { Diagnostic } from "../base/errors.js";
import { listSome } from "../base/names.js";
import { roundTo } from "../base/numbers.js";
import { type Connectivity, connectivityOf, pinAt } from "../gates/connectivity.js";
import type { Gates } from "../model/gates.js";
import type { SdcObjects, SdcStatement, SdcWord } from "../model/sdc-statements.js";
import type { Chip, MasterPin, WireEnd } from "./chip.js";
import { clockStatements, otherStatements } from "./model-statements.js";
import { sdcName, tclWord } from "./names.js";
import { withoutRemovedBuffers } from "./removed-buffers.js";
import { paragraphs } from "./upf.js";

export const pinsAt = (chip: Chip, ends: readonly WireEnd[]): string =>
  chip.query(
    "get_pins",
    ends.map(([instance, pin]) => `${sdcName(instance.name)}/${sdcName(pin.name)}`),
  );

/** Timing tools cannot look up a clock whose name has blanks, braces, quotes, backslashes or wildcards. */
const clockName = (name: string): string =>
  name.replace(/[^!-~]|["\\*?{}]/gu, (character) => `_x${character.codePointAt(0)?.toString(16)}_`);

/** The names that a library cell has for the timing tool, from the highest supply down. */
export type CellNames = (cell: string) => readonly string[];

/** In the units of the first library. */
export function formatGateSdc(
  chip: Chip,
  gates: Gates,
  namesOf: CellNames = (cell): string[] => [cell],
  warn?: (warning: Diagnostic) => void,
): string {
  const { design, cycleTime } = chip;
  const { sdc, units = { time: 1, load: 1 } } = design.originals ?? {};
  const { period } = gates.constraints;
  const joined = connectivityOf(gates);
  const statements = [
    ...(sdc && period !== undefined ? [] : clockStatements(joined, units)),
    ...(sdc ?? otherStatements(joined, units)),
  ];
  function wordOf(word: SdcWord): string {
    if (typeof word === "string") return /^[\d. -]+ [\d.-]+$/.test(word) ? `{${word}}` : tclWord(word);
    if ("objects" in word) return objectsText(chip, joined, word.objects, namesOf);
    if ("drivingCell" in word) return tclWord(namesOf(word.drivingCell)[0]);
    const times = word.clockTimes.map((time) => roundTo((time * cycleTime) / (period ?? 1) / units.time, 9));
    return times.length === 1 ? String(times[0]) : `{${times.join(" ")}}`;
  }
  function lineOf({ command, words, isOptional }: SdcStatement): string {
    const isClockName = (at: number): boolean => command.endsWith("_clock") && words[at - 1] === "-name";
    const named = words.map((word, at) => (typeof word === "string" && isClockName(at) ? clockName(word) : word));
    const line = [command, ...named.map(wordOf)].join(" ");
    return isOptional ? `catch {${line}}` : line;
  }
  const isRemoved = (cell: number): boolean => chip.removed.has(chip.cells[cell]);
  const kept =
    chip.removed.size > 0 ? statements.map((each) => withoutRemovedBuffers(joined, isRemoved, each)) : statements;
  const lost = new Set(statements.filter((_, at) => !kept[at]).map(({ command }) => command));
  if (lost.size > 0)
    warn?.({
      cause: `the exported SDC lacks a ${listSome([...lost])} that names only buffers which were removed`,
      remedy: "Keep those buffers with set_dont_touch",
    });
  return paragraphs([
    ["# The constraints that voltplan was given, at the cycle time of its plan."],
    kept.map((each, at) =>
      each ? lineOf(each) : `# A ${statements[at].command} named only buffers that were removed.`,
    ),
  ]);
}

function objectsText(chip: Chip, joined: Connectivity, objects: SdcObjects, namesOf: CellNames): string {
  const {
    clocks = [],
    ports = [],
    instances = [],
    pins = [],
    netsAt = [],
    libraryCells = [],
    libraryPins = [],
  } = objects;
  function endAt(pin: number): WireEnd {
    const instance = chip.cells[joined.instanceOf[pin]];
    return [instance, instance.master.pins.get(pinAt(joined, pin).name) as MasterPin];
  }
  const query = (command: string, names: readonly string[]): string[] =>
    names.length > 0 ? [chip.query(command, names)] : [];
  const lists = [
    ...query("get_clocks", clocks.map(clockName)),
    ...query(
      "get_ports",
      ports.map((port) => sdcName(chip.ports[port].name)),
    ),
    ...query(
      "get_cells",
      instances.map((cell) => sdcName(chip.cells[cell].name)),
    ),
    ...(pins.length > 0 ? [pinsAt(chip, pins.map(endAt))] : []),
    ...netsAt.map((pin) => `[get_nets -of_objects ${pinsAt(chip, [endAt(pin)])}]`),
    ...query(
      "get_lib_cells",
      libraryCells.flatMap(namesOf).map((cell) => `*/${cell}`),
    ),
    ...query(
      "get_lib_pins",
      libraryPins.flatMap(([cell, pin]) => namesOf(cell).map((name) => `*/${name}/${pin}`)),
    ),
    ...(objects.isDesign ? ["[current_design]"] : []),
  ];
  return lists.length === 1 ? lists[0] : `[concat ${lists.join(" ")}]`;
}
