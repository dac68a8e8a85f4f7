/** The clocks that a file defines. Until its end, a clock goes by the order in which it was defined, and its times are in ps. */
import { addTo } from "../../base/grouping.js";
import { quote } from "../../base/names.js";
import { indices } from "../../base/numbers.js";
import { EDGES, FALL, RISE } from "../../model/cells.js";
import type { GateClock, GateConstraints } from "../../model/gate-constraints.js";
import { LIMITS } from "../../model/limits.js";
import type { Place } from "../text/source.js";
import { BadFigure, type Call, type Figures, type Subject } from "./call.js";
import type { Selection } from "./selection.js";
import type { Session } from "./session.js";
import { fail, unsupported } from "./tcl/errors.js";
import { type Derivation, derivationOf, type Waveform } from "./waveforms.js";

/** What other commands say about a clock. It outlasts a new definition under the same name. */
export interface ClockTraits {
  isPropagated?: boolean;
  slew?: Figures;
  sourceLatency?: Figures;
  networkLatency?: Figures;
  gatingSetup?: number;
}

interface Generation extends Derivation {
  readonly source: Selection;
  readonly master?: number;
  readonly isCombinational: boolean;
}

interface Definition {
  ports: readonly number[];
  pins: readonly number[];
  readonly place: Required<Place>;
  readonly waveform?: Waveform;
  readonly generation?: Generation;
}

/** A clock's edge, as it arrives somewhere. */
export interface Arrival {
  readonly clock: number;
  readonly edge: number;
}

export class Clocks implements Subject {
  readonly traits: ClockTraits[] = [];
  readonly definitions: Definition[] = [];
  private numbers: number[] = [];
  /** By "net 3" or "pin 7": the clocks that are defined there. */
  private sources: Map<string, number[]> | undefined;

  readonly commands: Subject["commands"] = {
    create_clock: [
      "-name:text -period:clockTimes -waveform:clockTimes -add -comment:text sources:terminals?",
      (call): void => this.create(call),
    ],
    create_generated_clock: [
      "-name:text -source:terminals -master_clock:clocks -divide_by:number -multiply_by:number -duty_cycle:number " +
        "-invert -edges:number -edge_shift:clockTimes -combinational -add -comment:text sources:terminals",
      (call): void => this.generate(call),
    ],
    delete_clock: ["-all clocks:clocks?", (call): void => this.delete(call)],
    delete_generated_clock: ["clocks:clocks", (call): void => this.delete(call)],
  };

  constructor(private readonly session: Session) {}

  /** Those that have not been removed. */
  get all(): number[] {
    return indices(this.definitions.length).filter((clock) => this.session.objects.clockNames[clock] !== undefined);
  }

  /** After `constraints`: the indices that these clocks have there. */
  numbered(clocks: readonly number[]): number[] {
    return clocks.map((clock) => this.numbers[clock] ?? -1).filter((number) => number >= 0);
  }

  definedAt(kind: "port" | "pin", index: number): number[] {
    return this.all.filter((clock) => this.definitions[clock][`${kind}s`].includes(index));
  }

  /** The clock edges that make this edge at a pin, through logic alone. Constants are not looked at. */
  reaching(pin: number, edge: number, except?: number): Arrival[] {
    const { wiring, tcl } = this.session;
    const arrivals: Arrival[] = [];
    const pending = new Set([2 * pin + edge]);
    for (const node of pending) {
      const here = node >> 1;
      const net = wiring.circuit.netOf[here];
      const [clocks] = [`pin ${here}`, `net ${net}`]
        .map((key) => this.clocksOn(key, except))
        .filter(({ length }) => length > 0);
      for (const clock of clocks ?? []) arrivals.push({ clock, edge: node & 1 });
      tcl.spend(1);
      for (const driver of clocks ? [] : wiring.driversOf(net)) {
        const { cell, at, first } = wiring.placeOf(driver);
        for (const { kind, from, fromEdge, to, toEdge } of cell.arcs)
          if (kind === "logic" && to === at && toEdge === (node & 1)) pending.add(2 * (first + from) + fromEdge);
      }
    }
    return arrivals;
  }

  /** Undefined for a generated clock without a master. */
  waveformOf(clock: number, depth = 0): Waveform | undefined {
    const { waveform, generation } = this.definitions[clock];
    if (!generation || depth > this.definitions.length) return waveform;
    const master = this.mastersOf(clock).at(0);
    const ofMaster = master === undefined ? undefined : this.waveformOf(master, depth + 1);
    const derived = ofMaster && generation.from(ofMaster);
    return derived && derived.period > 0 && derived.period < Infinity ? derived : undefined;
  }

  constraints(): Pick<GateConstraints, "period" | "clocks"> {
    const waveforms = new Map(this.all.map((clock) => [clock, this.waveformOf(clock)]));
    const kept = this.all.filter((clock) => waveforms.get(clock));
    for (const clock of this.all) this.checkMaster(clock, kept.includes(clock));
    // The first clock gives the cycle time, so it is one that has a period of its own.
    const first = kept.findIndex((clock) => !this.definitions[clock].generation);
    if (first > 0) kept.unshift(...kept.splice(first, 1));
    this.numbers = this.definitions.map((_, clock) => kept.indexOf(clock));
    const cycle = waveforms.get(kept[0])?.period;
    const clocks = kept.map((clock): GateClock => {
      const { period, edges } = waveforms.get(clock) as Waveform;
      const { generation } = this.definitions[clock];
      const inCycles = (time: number): number => time / (cycle ?? 1);
      return {
        name: this.session.objects.clockNames[clock] ?? "",
        period: inCycles(period),
        edges: [inCycles(edges[RISE]), inCycles(edges[FALL])],
        ...this.sourcesOf(clock),
        ...this.traits[clock],
        ...(generation && {
          generated: {
            master: this.numbers[this.mastersOf(clock)[0]],
            masterEdges: generation.masterEdges,
            isCombinational: generation.isCombinational,
          },
        }),
      };
    });
    return { period: cycle, clocks };
  }

  private create(call: Call): void {
    const period = call.figure("period");
    if (period <= 0) throw new BadFigure("this clock needs a period above 0");
    const [rise = 0, fall = period / 2, ...more] = call.figures("waveform");
    if (more.length > 0) unsupported("more than one pulse in a period");
    this.define(call, { waveform: { period, edges: [rise, fall] } });
  }

  private generate(call: Call): void {
    if (!call.has("source")) fail("it lacks -source");
    const generation = {
      ...derivationOf(call),
      source: call.objects("source"),
      master: call.objects("master_clock").clock.at(0),
      isCombinational: call.has("combinational"),
    };
    this.define(call, { generation });
  }

  private define(call: Call, shape: Pick<Definition, "waveform" | "generation">): void {
    const { objects, tcl } = this.session;
    const { port: ports, pin: pins } = call.objects("sources");
    const [source] = this.session.find(call.text("sources") ?? "", [["port"], ["pin", "modulePin"]], { isQuiet: true });
    const given = call.text("name") ?? "";
    const named = given ? objects.behind(given) : source;
    const name = named ? objects.nameOf(named) : given;
    if (!name) throw new BadFigure("this clock needs a name or a port");
    // Its source may have another name where the command is written back.
    call.replace("name", name);
    tcl.spend(this.definitions.length);
    for (const other of call.has("add") ? [] : this.all) {
      const definition = this.definitions[other];
      const hadSources = definition.ports.length + definition.pins.length > 0;
      definition.ports = definition.ports.filter((port) => !ports.includes(port));
      definition.pins = definition.pins.filter((pin) => !pins.includes(pin));
      if (!hadSources || definition.ports.length + definition.pins.length > 0 || objects.clockNames[other] === name)
        continue;
      const cause = `the clock ${quote(name)} replaces ${quote(objects.clockNames[other] ?? "")}, which had the same source`;
      this.session.warn(cause, "Give -add to keep both");
      objects.clockNames[other] = undefined;
    }
    const known = objects.clockNames.indexOf(name);
    if (known < 0 && this.definitions.length >= LIMITS.gateClocks)
      tcl.refuse(`there are more than the limit of ${LIMITS.gateClocks} clocks`, "Check for an endless loop");
    const clock = known < 0 ? objects.clockNames.push(name) - 1 : known;
    this.definitions[clock] = { ports, pins, place: tcl.place, ...shape };
    this.traits[clock] ??= {};
    this.sources = undefined;
  }

  private delete(call: Call): void {
    for (const clock of call.has("all") ? this.all : call.objects("clocks").clock)
      this.session.objects.clockNames[clock] = undefined;
    this.sources = undefined;
  }

  /** A clock that leaves by an output port does not take the place of its master at the cells on that net. */
  private sourcesOf(clock: number): Pick<GateClock, "nets" | "pins"> {
    const { wiring } = this.session;
    const { ports, netOf } = wiring.circuit;
    const definition = this.definitions[clock];
    const feeds = ({ isInput, net }: (typeof ports)[number]): boolean => isInput || wiring.sinksOf(net).length === 0;
    const nets = [
      ...definition.ports
        .map((port) => ports[port])
        .filter(feeds)
        .map(({ net }) => net),
      ...definition.pins.filter((pin) => wiring.pinAt(pin).isOutput).map((pin) => netOf[pin]),
    ];
    const pins = definition.pins.filter((pin) => !wiring.pinAt(pin).isOutput);
    return { nets: [...new Set(nets)].filter((net) => net >= 0), ...(pins.length > 0 && { pins }) };
  }

  private clocksOn(key: string, except?: number): number[] {
    if (!this.sources) {
      this.sources = new Map();
      for (const clock of this.all) {
        const { nets, pins = [] } = this.sourcesOf(clock);
        this.session.tcl.spend(1 + nets.length + pins.length);
        for (const at of [...nets.map((net) => `net ${net}`), ...pins.map((pin) => `pin ${pin}`)])
          addTo(this.sources, at, clock);
      }
    }
    return (this.sources.get(key) ?? []).filter((clock) => clock !== except);
  }

  private mastersOf(clock: number): number[] {
    const { wiring } = this.session;
    const { source, master } = this.definitions[clock].generation as Generation;
    if (master !== undefined) return this.session.objects.clockNames[master] === undefined ? [] : [master];
    const atPin = (pin: number): number[] =>
      EDGES.flatMap((edge) => this.reaching(pin, edge, clock)).map((arrival) => arrival.clock);
    const atPorts = source.port.flatMap((port) => {
      const { net } = wiring.circuit.ports[port];
      return [...this.clocksOn(`net ${net}`, clock), ...wiring.driversOf(net).flatMap(atPin)];
    });
    return [...new Set([...atPorts, ...source.pin.flatMap(atPin)])].sort((a, b) => a - b);
  }

  private checkMaster(clock: number, isKept: boolean): void {
    const { generation, place } = this.definitions[clock];
    if (!generation) return;
    const nameOf = (index: number): string => quote(this.session.objects.nameOf({ kind: "clock", index }));
    const warn = (cause: string, remedy: string): void => this.session.warn(cause, remedy, "unchecked", place);
    const masters = this.mastersOf(clock);
    const { nets, pins } = this.sourcesOf(clock);
    if (!isKept)
      warn(`the generated clock ${nameOf(clock)} gets no period from a master`, "Correct its -source or its -edges");
    else if (masters.length > 1)
      warn(
        `several clocks reach the source of ${nameOf(clock)}, and ${nameOf(masters[0])} is taken`,
        "Give -master_clock",
      );
    else if (nets.length === 0 && !pins && this.traits[masters[0]].isPropagated && !this.traits[clock].sourceLatency)
      warn(
        `the delay from its master to the clock ${nameOf(clock)} is left out`,
        "Give it with set_clock_latency -source",
      );
  }
}
