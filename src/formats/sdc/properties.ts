/** The properties of objects, and the expressions of `-filter` that test them. */
import { quote } from "../../base/names.js";
import type { Cell, CellPin } from "../../model/cells.js";
import type { Clocks } from "./clocks.js";
import { type DesignObject, handleOf, objectsOf } from "./objects.js";
import type { Session } from "./session.js";
import { fail, unsupported } from "./tcl/errors.js";
import { matchesGlob } from "./tcl/glob.js";
import { formatBoolean, formatNumber, parseBoolean } from "./tcl/values.js";

type Test = (object: DesignObject) => boolean;

export const isRegister = ({ arcs }: Cell): boolean => arcs.some(({ kind }) => kind === "launch");

/** Other tools' words for the directions. */
const DIRECTIONS = new Map(Object.entries({ in: "input", out: "output", inout: "bidirect" }));

export class Properties {
  constructor(
    private readonly session: Session,
    private readonly clocks: Clocks,
  ) {}

  of(object: DesignObject, name: string): string {
    const value =
      this.valueOf(object, name) ??
      unsupported(`the property ${quote(name)} of ${quote(this.session.objects.nameOf(object))}`);
    return typeof value === "string" ? value : formatBoolean(value);
  }

  /** As in `direction == input && name !~ clk*`. */
  filter(expression: string): Test {
    const { tcl } = this.session;
    tcl.spend(expression.length);
    const tokens = expression.match(/&&|\|\||[=!][=~]|[()!]|"[^"]*"|[^\s()!=&|"]+|\S/g) ?? [];
    let at = 0;
    const reject = (): never => fail(`the filter ${quote(expression)} cannot be read`);
    const take = (token: string): boolean => tokens[at] === token && ++at > 0;
    const chain = (operator: string, operand: () => Test): Test[] => {
      const tests = [operand()];
      while (take(operator)) tests.push(operand());
      return tests;
    };
    const either = (): Test => {
      const terms = chain("||", () => {
        const factors = chain("&&", () => tcl.deeper(single));
        return (object): boolean => factors.every((test) => test(object));
      });
      return (object) => terms.some((test) => test(object));
    };
    const single = (): Test => {
      if (take("!")) {
        const test = tcl.deeper(single);
        return (object) => !test(object);
      }
      if (take("(")) {
        const test = either();
        return take(")") ? test : reject();
      }
      const name = tokens[at++] ?? reject();
      if (!/^[=!][=~]$/.test(tokens[at] ?? "")) return this.comparison(name, "==", "true");
      return this.comparison(name, tokens[at++], (tokens[at++] ?? reject()).replaceAll('"', ""));
    };
    const test = either();
    return at < tokens.length ? reject() : test;
  }

  private comparison(name: string, operator: string, given: string): Test {
    const { tcl } = this.session;
    const truth = name.startsWith("is_") ? parseBoolean(given) : undefined;
    const wanted =
      truth !== undefined ? formatBoolean(truth) : (name.endsWith("direction") && DIRECTIONS.get(given)) || given;
    return (object) => {
      const value = this.of(object, name);
      tcl.spend(1 / 4);
      return (
        (operator[1] === "~" ? matchesGlob(wanted, value, tcl.spendOn, false) : value === wanted) ===
        (operator[0] === "=")
      );
    };
  }

  private valueOf(object: DesignObject, name: string): string | boolean | undefined {
    const { objects, wiring } = this.session;
    const { kind, index } = object;
    if (name === "full_name") return objects.nameOf(object);
    if (name === "name" || name === "lib_pin_name") return objects.ownNameOf(object);
    if (name === "is_hierarchical") return kind === "module" || kind === "modulePin";
    if (/^(port_|pin_)?direction$/.test(name)) return this.directionOf(object);
    if (kind === "clock") return this.ofClock(index, name);
    if (name === "is_register_clock" || name === "is_clock_pin") return kind === "pin" && wiring.isClockPin(index);
    if (name === "is_data_pin") return kind === "pin" && wiring.isChecked(index);
    if (name === "is_sequential") return kind === "instance" && isRegister(wiring.cellOf(index));
    if (name === "ref_name") return kind === "instance" ? wiring.cellOf(index).name : "";
    return undefined;
  }

  private directionOf({ kind, index }: DesignObject): string | undefined {
    const { objects, wiring } = this.session;
    const named = ({ isInput, isOutput }: Pick<CellPin, "isInput" | "isOutput">): string =>
      !isOutput ? "input" : isInput ? "bidirect" : "output";
    if (kind === "modulePin") return objects.modulePinAt(index).isOutput ? "output" : "input";
    return kind === "port"
      ? named(wiring.circuit.ports[index])
      : kind === "pin"
        ? named(wiring.pinAt(index))
        : undefined;
  }

  private ofClock(clock: number, name: string): string | boolean | undefined {
    const { ports, pins, generation } = this.clocks.definitions[clock];
    if (name === "is_generated") return generation !== undefined;
    if (name === "is_virtual") return ports.length + pins.length === 0;
    if (name === "is_propagated") return this.clocks.traits[clock].isPropagated ?? false;
    if (name === "sources") return [...objectsOf("port", ports), ...objectsOf("pin", pins)].map(handleOf).join(" ");
    const waveform = name === "period" ? this.clocks.waveformOf(clock) : undefined;
    return waveform && formatNumber(Number((waveform.period / this.session.units.time).toPrecision(12)));
  }
}
