/** Reads the constraints that bear on setup timing from an SDC file. Any other command is a warning with its line. */
import type { Diagnostic } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { FALL, RISE } from "../../model/cells.js";
import type {
  GateClock,
  GateConstraints,
  PathEnds,
  PathException,
  PortDelay,
  PortDrive,
} from "../../model/gate-constraints.js";
import { quantityIn, type Units } from "../liberty/units.js";
import { parseDecimal, type Source } from "../text/source.js";
import { evaluate } from "./expr.js";
import { type Circuit, Objects } from "./objects.js";
import { type DesignObject, itemsOf, NotHonoured, Tcl, textOf, type Value } from "./tcl.js";

const PICO = 1e12;
const ONLY_SETUP = "it is for hold or least delays, and only setup is timed";

/** The words of one command. */
interface Call {
  readonly has: (flag: string) => boolean;
  readonly option: (name: string) => Value | undefined;
  readonly rest: readonly Value[];
}

/** The flags that a command may have, those that take a value with "=" after them, and what it does. */
type Command = readonly [options: string, run: (call: Call) => unknown];
const command = (...parts: Command): Command => parts;

export function parseSdc(
  source: Source,
  circuit: Circuit,
  units: Units,
): { constraints: GateConstraints; warnings: Diagnostic[] } {
  const reader = new SdcReader(source, circuit, units);
  return { constraints: reader.constraints(), warnings: reader.warnings };
}

class SdcReader {
  readonly warnings: Diagnostic[] = [];
  private readonly tcl: Tcl;
  private readonly objects: Objects;
  private readonly scale: { time: number; load: number };
  /** Their times are in ps until the end. */
  private readonly clocks: GateClock[] = [];
  private readonly uncertainties = new Map<string, number>();
  private readonly delays: Record<"input" | "output", PortDelay[]> = { input: [], output: [] };
  private readonly slews: number[];
  private readonly loads: number[];
  private readonly exceptions: PathException[] = [];
  private readonly falsePins: number[] = [];

  private readonly commands = new Map<string, Command>(
    Object.entries<Command>({
      current_design: command("", () => ""),
      set_hierarchy_separator: command(
        "",
        ({ rest }) => textOf(rest[0] ?? "") === "/" || this.refuse('only "/" is understood'),
      ),
      set_units: command("time= capacitance= resistance= voltage= current= power=", (call) => this.setUnits(call)),
      get_ports: command("quiet", ({ rest }) => this.objects.find(rest[0] ?? "*", ["port"])),
      get_clocks: command("quiet", ({ rest }) => this.objects.find(rest[0] ?? "*", ["clock"])),
      get_cells: command("quiet hierarchical hier", ({ rest, has }) =>
        this.objects.find(rest[0] ?? "*", ["instance"], has("hierarchical") || has("hier")),
      ),
      get_pins: command("quiet hierarchical hier", ({ rest, has }) =>
        this.objects.find(rest[0] ?? "*/*", ["pin"], has("hierarchical") || has("hier")),
      ),
      all_clocks: command("", () => this.objects.find("*", ["clock"])),
      all_registers: command("cells", () => this.objects.registers()),
      all_inputs: command("no_clocks", ({ has }) =>
        this.ports("isInput").filter(({ index }) => !has("no_clocks") || !this.isClockPort(index)),
      ),
      all_outputs: command("", () => this.ports("isOutput")),
      remove_from_collection: command("", ({ rest }) => without(rest)),
      delete_from_list: command("", ({ rest }) => without(rest)),
      lsearch: command("inline all not exact", ({ rest, has }) =>
        ["inline", "all", "not"].every(has) ? without(rest) : this.refuse("only -inline -all -not is understood"),
      ),
      create_clock: command("name= period= waveform= add comment=", (call) => this.createClock(call)),
      set_clock_uncertainty: command("setup hold from= to=", (call) => this.setUncertainty(call)),
      set_clock_transition: command("max min", (call) =>
        this.forEach(
          call,
          "clock",
          (clock, slew) =>
            (this.clocks[clock] = { ...this.clocks[clock], slew: { early: [slew, slew], late: [slew, slew] } }),
        ),
      ),
      set_input_transition: command("max min", (call) =>
        this.forEach(call, "port", (port, slew) => (this.slews[port] = slew)),
      ),
      set_load: command("max min pin_load", (call) =>
        this.forEach(call, "port", (port, load) => (this.loads[port] = load), this.scale.load),
      ),
      set_input_delay: command("clock= clock_fall max min rise fall add_delay", (call) => this.setDelay("input", call)),
      set_output_delay: command("clock= clock_fall max min rise fall add_delay", (call) =>
        this.setDelay("output", call),
      ),
      set_false_path: command("setup hold from= to= through= comment=", (call) => this.addException(call, 0)),
      set_multicycle_path: command("setup hold start end from= to= comment=", (call) =>
        this.addException(call, this.cyclesIn(call)),
      ),
    }),
  );

  constructor(
    private readonly source: Source,
    private readonly circuit: Circuit,
    { time, load }: Units,
  ) {
    this.scale = { time, load };
    this.slews = circuit.ports.map(() => 0);
    this.loads = circuit.ports.map(() => 0);
    this.tcl = new Tcl(source, (name, words) => this.run(name, words));
    this.objects = new Objects(
      circuit,
      () => this.clocks.map(({ name }) => name),
      (cause) => this.warn(cause, "Correct the name"),
    );
    this.tcl.runAll((reason) => this.warn(reason, "The plan is made without this command"));
  }

  constraints(): GateConstraints {
    const { slews, loads, exceptions, falsePins, uncertainties } = this;
    const period = this.clocks.at(0)?.period;
    const inCycles = (time: number): number => time / (period ?? 1);
    const clocks = this.clocks.map((clock): GateClock => ({
      ...clock,
      period: inCycles(clock.period),
      edges: [inCycles(clock.edges[RISE]), inCycles(clock.edges[FALL])],
    }));
    const uncertainty = clocks.map((_, from) =>
      clocks.map((__, to) => uncertainties.get(`${from} ${to}`) ?? uncertainties.get(`${to}`) ?? 0),
    );
    return {
      period,
      clocks,
      uncertainty,
      inputDelays: this.delays.input,
      outputDelays: this.delays.output,
      drives: slews.flatMap((slew, port) => (slew > 0 ? driveOf(port, slew) : [])),
      loads,
      exceptions,
      disabledPins: falsePins,
    };
  }

  private run(name: string, words: Value[]): Value {
    const { tcl } = this;
    if (name === "set" && words.length > 1) tcl.variables.set(textOf(words[0]), words[1]);
    if (name === "set") return tcl.variables.get(textOf(words[0] ?? "")) ?? "";
    if (name === "expr") return evaluate(tcl.substituted(words.map(textOf).join(" ")));
    if (name === "list" || name === "concat") return words.flatMap(itemsOf);
    if (name === "set_clock_groups") return this.separateClocks(words);
    const command = this.commands.get(name) ?? this.commands.get(`${name}s`);
    try {
      const [options, run] = command ?? this.refuse("voltplan does not know it, and runs nothing");
      const value = run(
        callOf(words, options.split(" "), (flag) => this.refuse(`its option ${quote(flag)} is not understood`)),
      );
      return Array.isArray(value) ? (value as Value) : "";
    } catch (error) {
      throw error instanceof NotHonoured ? new NotHonoured(`${quote(name)} is not honoured: ${error.message}`) : error;
    }
  }

  private createClock({ option, rest }: Call): void {
    const sources = this.objects.find(rest[0] ?? "", ["port", "pin"]);
    const period = this.figure(option("period"), "the period");
    const name = textOf(option("name") ?? sources.slice(0, 1));
    if (period <= 0 || !name)
      this.tcl.fail(
        "this clock needs a period above 0, and a name or a port",
        "Write: create_clock -period 10 [get_ports clk]",
      );
    const [rise = 0, fall = period / 2, ...more] = itemsOf(option("waveform") ?? "").map((time) =>
      this.figure([time], "an edge"),
    );
    if (more.length > 0) this.refuse("it has more than one pulse in its period");
    const nets = sources
      .map(({ kind, index }) => (kind === "port" ? this.circuit.ports[index].net : this.circuit.netOf[index]))
      .filter((net) => net >= 0);
    if (this.clocks.some((other) => other.name !== name && other.nets.some((net) => nets.includes(net))))
      this.refuse("its source has a clock already");
    const at = this.clocks.findIndex((other) => other.name === name);
    this.clocks[at < 0 ? this.clocks.length : at] = { name, period, edges: [rise, fall], nets };
  }

  private setUncertainty(call: Call): void {
    if (call.has("hold") && !call.has("setup")) this.refuse(ONLY_SETUP);
    const [from, to] = ["from", "to"].map((end) => this.indicesOf(call.option(end) ?? "", "clock"));
    if (!call.option("from"))
      return this.forEach(call, "clock", (clock, time) => this.uncertainties.set(`${clock}`, time));
    for (const a of from)
      for (const b of to) this.uncertainties.set(`${a} ${b}`, this.figure(call.rest[0], "the uncertainty"));
  }

  private setDelay(side: "input" | "output", call: Call): void {
    const [clock] = this.indicesOf(call.option("clock") ?? "", "clock");
    if (clock === undefined) this.refuse("it names no clock");
    const edge = call.has("clock_fall") ? FALL : RISE;
    const added: PortDelay[] = [];
    this.forEach(call, "port", (port, delay) => added.push({ port, clock, edge, delay }));
    // Delays for one edge of the data stand side by side, and the worse counts for both.
    const replaced = new Set(["add_delay", "rise", "fall"].some(call.has) ? [] : added.map(({ port }) => port));
    this.delays[side] = [...this.delays[side].filter(({ port }) => !replaced.has(port)), ...added];
  }

  private addException({ has, option }: Call, cycles: number): void {
    if (has("hold") && !has("setup")) this.refuse(ONLY_SETUP);
    const [from, to, through] = ["from", "to", "through"].map(option);
    if (through !== undefined) {
      if (from ?? to) this.refuse("-through is understood only by itself");
      return this.indicesOf(through, "pin").forEach((pin) => this.falsePins.push(pin));
    }
    if (from === undefined && to === undefined) this.refuse("it names no path");
    this.exceptions.push({
      cycles,
      countsLaunches: has("start"),
      from: from === undefined ? from : this.endsIn(from),
      to: to === undefined ? to : this.endsIn(to),
    });
  }

  private separateClocks(words: readonly Value[]): Value {
    const groups = words.flatMap((word, at) => (words[at - 1] === "-group" ? [this.indicesOf(word, "clock")] : []));
    if (groups.length === 1) groups.push([...this.clocks.keys()].filter((clock) => !groups[0].includes(clock)));
    const ends = groups.map((clocks): PathEnds => ({ clocks, ports: [], instances: [], pins: [] }));
    for (const from of ends) for (const to of ends) if (from !== to) this.exceptions.push({ cycles: 0, from, to });
    return "";
  }

  private setUnits({ option }: Call): void {
    for (const [key, name, symbol] of [
      ["time", "time", "s"],
      ["load", "capacitance", "f"],
    ] as const) {
      const text = option(name);
      if (text !== undefined)
        this.scale[key] = PICO * (quantityIn(textOf(text), symbol) ?? this.refuse(`${quote(textOf(text))} is no unit`));
    }
  }

  /** For a command of a figure and some objects. */
  private forEach(
    { rest, has }: Call,
    kind: DesignObject["kind"],
    set: (index: number, figure: number) => unknown,
    scale = this.scale.time,
  ): void {
    if (has("min") && !has("max")) this.refuse(ONLY_SETUP);
    if (rest.length !== 2) this.refuse(`it takes a figure and a list of ${kind}s`);
    const figure = this.figure(rest[0], "its figure", scale);
    for (const index of this.indicesOf(rest[1], kind)) set(index, figure);
  }

  private indicesOf(value: Value, kind: DesignObject["kind"]): number[] {
    return this.objects
      .find(value, [kind])
      .map((object) => (object.kind === kind ? object.index : this.refuse(`${quote(object.name)} is no ${kind}`)));
  }

  private endsIn(value: Value): PathEnds {
    const found = this.objects.find(value, ["clock", "port", "instance", "pin"]);
    const of = (kind: DesignObject["kind"]): number[] =>
      found.filter((object) => object.kind === kind).map(({ index }) => index);
    return { clocks: of("clock"), ports: of("port"), instances: of("instance"), pins: of("pin") };
  }

  private cyclesIn({ rest, has }: Call): number {
    const cycles = this.figure(rest[0], "the number of cycles", 1);
    return has("hold") || (Number.isInteger(cycles) && cycles >= 1)
      ? cycles
      : this.refuse("it needs a whole number of cycles, 1 or more");
  }

  private figure(value: Value | undefined, what: string, scale = this.scale.time): number {
    const figure = parseDecimal(textOf(value ?? "").trim());
    return figure === undefined
      ? this.tcl.fail(`${what} is ${quote(textOf(value ?? ""))}`, "Give a number")
      : scale * figure;
  }

  private ports(direction: "isInput" | "isOutput"): DesignObject[] {
    return this.circuit.ports.flatMap((port, index): DesignObject | [] =>
      port[direction] ? { kind: "port", name: port.name, index } : [],
    );
  }

  private isClockPort(port: number): boolean {
    return this.clocks.some(({ nets }) => nets.includes(this.circuit.ports[port].net));
  }

  private refuse(reason: string): never {
    throw new NotHonoured(reason);
  }

  private warn(cause: string, remedy: string): void {
    this.warnings.push({ file: this.source.file, line: this.tcl.line, cause, remedy });
  }
}

function callOf(words: readonly Value[], known: readonly string[], onUnknown: (flag: string) => never): Call {
  const options = new Map<string, Value>();
  const rest: Value[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const flag = typeof word === "string" && /^-[a-z]/i.test(word) ? word.slice(1) : undefined;
    if (flag === undefined) rest.push(word);
    else if (options.has(flag)) onUnknown(`-${flag}, given twice,`);
    else if (known.includes(`${flag}=`)) options.set(flag, words[++at] ?? "");
    else options.set(flag, known.includes(flag) ? "" : onUnknown(`-${flag}`));
  }
  return { has: (flag) => options.has(flag), option: (name) => options.get(name), rest };
}

function without([all = "", some = ""]: readonly Value[]): Value {
  const dropped = new Set(itemsOf(some).map((item) => textOf([item])));
  return itemsOf(all).filter((item) => !dropped.has(textOf([item])));
}

function driveOf(port: number, slew: number): PortDrive {
  const drive = { delay: { x: [0], y: [0], values: [0] }, slew: { x: [0], y: [0], values: [slew] } };
  return { ports: [port], early: [drive, drive], late: [drive, drive] };
}
