/** The commands that say how the rest of an SDC file is to be read. */
import { quote } from "../../base/names.js";
import { quantityIn } from "../liberty/units.js";
import { Call } from "./call.js";
import type { Session } from "./session.js";
import { fail, unsupported } from "./tcl/errors.js";
import { type Builtins, MANY } from "./tcl/interpreter.js";

/** Each with its option, its symbol, and our own unit: a ps, a pF or a kΩ. */
const QUANTITIES = [
  { key: "time", option: "time", symbol: "s", ours: 1e-12 },
  { key: "load", option: "capacitance", symbol: "f", ours: 1e-12 },
  { key: "resistance", option: "resistance", symbol: "ohm", ours: 1e3 },
] as const;

function setUnits(session: Session, words: readonly string[]): string {
  const signature =
    "-time:text -capacitance:text -resistance:text -voltage:text -current:text -power:text -distance:text";
  const call = new Call(session, "set_units", signature, words);
  for (const { key, option, symbol, ours } of QUANTITIES) {
    const text = call.text(option);
    if (text === undefined) continue;
    const size = (quantityIn(text, symbol) ?? 0) / ours;
    if (!(size > 0)) fail(`"set_units" is not honoured: ${quote(text)} is no unit`);
    session.units = { ...session.units, [key]: Number(size.toPrecision(12)) };
  }
  return "";
}

export function settingCommands(session: Session): Builtins {
  return {
    set_units: [0, MANY, (_, words): string => setUnits(session, words)],
    set_hierarchy_separator: [
      1,
      1,
      (_, [separator]): string => (separator === "/" ? "" : unsupported('a separator other than "/"')),
    ],
    current_instance: [
      0,
      1,
      (_, [instance]): string => (instance ? unsupported('"current_instance" below the top') : ""),
    ],
    read_sdc: [1, MANY, (tcl, words): string => tcl.call("source", words)],
  };
}
