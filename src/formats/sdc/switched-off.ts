/** The commands that take parts of a circuit out of timing: constants, and disabled pins and arcs. */
import { quote } from "../../base/names.js";
import type { GateConstraints, PathException } from "../../model/gate-constraints.js";
import type { Call, Subject } from "./call.js";
import type { Clocks } from "./clocks.js";
import type { Session } from "./session.js";
import { fail, unsupported } from "./tcl/errors.js";

const VALUES = new Map(Object.entries({ 0: 0, zero: 0, 1: 1, one: 1 }));
const DISABLE = "-from:text -to:text objects:cells";

type Constants = Record<"pin" | "port", Map<number, number>>;

export class SwitchedOff implements Subject {
  /** Case analysis goes before `set_logic_zero` and `set_logic_one`. */
  private readonly cases: Constants = { pin: new Map(), port: new Map() };
  private readonly logic: Constants = { pin: new Map(), port: new Map() };
  private readonly pins = new Set<number>();
  private readonly ports = new Set<number>();
  /** Each as "from to". */
  private readonly arcs = new Set<string>();

  readonly commands: Subject["commands"] = {
    set_case_analysis: ["value:text objects:terminals", (call): void => hold(this.cases, call, valueOf(call))],
    unset_case_analysis: ["objects:terminals", (call): void => hold(this.cases, call, undefined)],
    set_logic_zero: ["objects:terminals", (call): void => hold(this.logic, call, 0)],
    set_logic_one: ["objects:terminals", (call): void => hold(this.logic, call, 1)],
    set_logic_dc: ["objects:terminals", (call): void => hold(this.logic, call, undefined)],
    set_disable_timing: [DISABLE, (call): void => this.disable(call, "add")],
    unset_disable_timing: [DISABLE, (call): void => this.disable(call, "delete")],
  };

  constructor(
    private readonly session: Session,
    private readonly clocks: Clocks,
  ) {}

  constraints(): Partial<GateConstraints> {
    const constants = (kind: keyof Constants): [number, number][] => [
      ...new Map([...this.logic[kind], ...this.cases[kind]]),
    ];
    return {
      constantPins: constants("pin"),
      constantPorts: constants("port"),
      disabledPins: [...this.pins],
      disabledArcs: [...this.arcs].map((arc) => arc.split(" ").map(Number) as [number, number]),
    };
  }

  /** No path passes a disabled port. */
  falsePaths(): PathException[] {
    return this.ports.size > 0 ? [{ cycles: 0, through: [{ ports: [...this.ports], pins: [] }] }] : [];
  }

  private disable(call: Call, change: "add" | "delete"): void {
    const { objects, wiring } = this.session;
    const { instance, pin, port, net, libraryCell, libraryPin } = call.objects("objects");
    if (net.length > 0) fail("it cannot be applied to nets");
    if (port.some((each) => this.clocks.definedAt("port", each).length > 0)) call.lose("for the clock at a port");
    for (const each of port) this.ports[change](each);
    for (const each of pin) this.pins[change](each);
    for (const [cell, name] of libraryPin.map((index) => objects.libraryPinAt(index)))
      for (const each of this.session.instancesOf(cell).flatMap((owner) => wiring.pinsOf(owner)))
        if (wiring.pinAt(each).name === name) this.pins[change](each);
    const ofCells = libraryCell.flatMap((index) =>
      this.session.instancesOf(objects.nameOf({ kind: "libraryCell", index })),
    );
    for (const each of [...instance, ...ofCells]) for (const arc of this.arcsOf(call, each)) this.arcs[change](arc);
  }

  /** The checks of an instance stay, unless a pin of theirs is named. */
  private arcsOf(call: Call, instance: number): string[] {
    const { wiring, tcl } = this.session;
    const { name: cell, pins, arcs, checks } = wiring.cellOf(instance);
    const first = wiring.circuit.firstPin[instance];
    const [isFrom, isTo] = ["from", "to"].map((end) => {
      const wanted = call.text(end);
      const isWanted = pins.map(({ name }) => wanted === undefined || name === wanted || name.startsWith(`${wanted}[`));
      return wanted === undefined || isWanted.includes(true)
        ? isWanted
        : fail(`the cell ${quote(cell)} has no pin ${quote(wanted)}`);
    });
    const named = call.has("from") || call.has("to") ? checks.map(({ clock, pin }) => ({ from: clock, to: pin })) : [];
    tcl.spend((arcs.length + checks.length) / 4);
    return [...arcs, ...named]
      .filter(({ from, to }) => isFrom[from] && isTo[to])
      .map(({ from, to }) => `${first + from} ${first + to}`);
  }
}

function valueOf(call: Call): number {
  const text = call.text("value") ?? "";
  if (/^(rise|rising|fall|falling)$/.test(text)) unsupported("a case of one edge");
  return VALUES.get(text) ?? fail(`${quote(text)} is neither 0 nor 1`);
}

function hold(constants: Constants, call: Call, value: number | undefined): void {
  for (const kind of ["pin", "port"] as const)
    for (const index of call.objects("objects")[kind]) {
      if (value === undefined) constants[kind].delete(index);
      else constants[kind].set(index, value);
    }
}
