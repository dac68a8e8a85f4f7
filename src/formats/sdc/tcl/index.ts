/** A Tcl interpreter with the commands of Tcl 8.6 that constraint files use. */
import { CONTROL_COMMANDS } from "./control.js";
import { DATA_COMMANDS } from "./data.js";
import { Interpreter } from "./interpreter.js";
import { LIST_COMMANDS } from "./lists.js";
import { MATCHING_COMMANDS } from "./matching.js";
import { STRING_COMMANDS } from "./strings.js";
import { SURROUNDING_COMMANDS } from "./surroundings.js";

const COMMANDS = [
  CONTROL_COMMANDS,
  DATA_COMMANDS,
  LIST_COMMANDS,
  MATCHING_COMMANDS,
  STRING_COMMANDS,
  SURROUNDING_COMMANDS,
];

export function createInterpreter(...settings: ConstructorParameters<typeof Interpreter>): Interpreter {
  const tcl = new Interpreter(...settings);
  for (const commands of COMMANDS) tcl.define(commands);
  return tcl;
}
