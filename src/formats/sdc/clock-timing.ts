/** The commands that say when and how clocks arrive: latency, propagation, transition, uncertainty and gating checks. */
import { quote } from "../../base/names.js";
import { EDGES, RISE } from "../../model/cells.js";
import { type GateConstraints, NO_GATE_CLOCK } from "../../model/gate-constraints.js";
import { type Call, type Figures, type Subject, withFigure } from "./call.js";
import type { Clocks, ClockTraits } from "./clocks.js";
import type { Session } from "./session.js";
import { fail } from "./tcl/errors.js";

const BETWEEN =
  "-from:clocks -rise_from:clocks -fall_from:clocks -to:clocks -rise_to:clocks -fall_to:clocks -rise -fall -setup -hold";

export class ClockTiming implements Subject {
  /** By "pin clock". */
  private readonly pinLatencies = new Map<string, { pin: number; clock: number; latency: Figures }>();
  /** By capturing clock, or by "launching clock, its edge, capturing clock, its edge". */
  private readonly uncertainties = new Map<string, number | undefined>();
  private gatingSetup: number | undefined;
  /** By enable pin. The closer an object is to that pin, the higher is its rank. */
  private readonly gatingSetups = new Map<number, { rank: number; setup: number | null }>();

  readonly commands: Subject["commands"] = {
    set_clock_latency: [
      "-source -clock:clocks -rise -fall -min -max -early -late latency:time objects:clocking",
      (call): void => this.setLatency(call),
    ],
    unset_clock_latency: ["-source -clock:clocks objects:clocking", (call): void => this.unsetLatency(call)],
    set_propagated_clock: ["objects:clocking", (call): void => this.propagate(call, true)],
    unset_propagated_clock: ["objects:clocking", (call): void => this.propagate(call, false)],
    set_clock_transition: [
      "-rise -fall -min -max transition:time objects:clocks",
      (call): void => {
        for (const traits of this.traitsIn(call))
          traits.slew = withFigure(call, call.figure("transition"), traits.slew);
      },
    ],
    unset_clock_transition: [
      "objects:clocks",
      (call): void => {
        for (const traits of this.traitsIn(call)) delete traits.slew;
      },
    ],
    set_clock_uncertainty: [
      `${BETWEEN} uncertainty:time objects:clocking?`,
      (call): void => this.setUncertainty(call, call.figure("uncertainty")),
    ],
    unset_clock_uncertainty: [`${BETWEEN} objects:clocking?`, (call): void => this.setUncertainty(call, undefined)],
    set_clock_gating_check: [
      "-setup:time -hold:time -rise -fall -high -low objects:any?",
      (call): void => this.setGatingCheck(call),
    ],
    set_disable_clock_gating_check: ["objects:cells", (call): void => this.setAtGates(call, null)],
  };

  constructor(
    private readonly session: Session,
    private readonly clocks: Clocks,
  ) {}

  /** To be called before the clocks are taken. */
  spreadGatingSetup(): void {
    if (this.gatingSetup !== undefined)
      for (const traits of this.clocks.traits) traits.gatingSetup ??= this.gatingSetup;
  }

  constraints(): Partial<GateConstraints> {
    const { clocks } = this;
    const inOrder: number[] = [];
    for (const clock of clocks.all) for (const number of clocks.numbered([clock])) inOrder[number] = clock;
    const pinLatencies = [...this.pinLatencies.values()]
      .sort((a, b) => a.clock - b.clock)
      .flatMap((entry) =>
        entry.clock === NO_GATE_CLOCK ? entry : clocks.numbered([entry.clock]).map((clock) => ({ ...entry, clock })),
      );
    return {
      uncertainty: inOrder.map((from) => inOrder.map((to) => this.uncertaintyBetween(from, to))),
      pinLatencies,
      gatingSetups: [...this.gatingSetups].map(([pin, { setup }]) => [pin, setup]),
    };
  }

  /** Of the clocks that a command names, by themselves or by their only source. */
  private traitsIn(call: Call): ClockTraits[] {
    const { clocks } = this;
    const { clock, port, pin } = call.objects("objects");
    const atSources = [
      ...port.map((at) => clocks.definedAt("port", at)),
      ...pin.map((at) => clocks.definedAt("pin", at)),
    ];
    const isWhole = (each: number): boolean =>
      clocks.definitions[each].ports.every((at) => port.includes(at)) &&
      clocks.definitions[each].pins.every((at) => pin.includes(at));
    if (atSources.some((some) => some.length === 0 || !some.every(isWhole)))
      call.lose("for a part of a clock's network");
    const wanted = call.objects("clock").clock;
    const found = atSources.flat().filter((each) => isWhole(each) && (wanted.length === 0 || wanted.includes(each)));
    return [...clock, ...found].map((each) => clocks.traits[each]);
  }

  /** The input pins from which a latency on ports and pins holds, each with a clock that it holds for. */
  private latencyPoints(call: Call): { key: string; pin: number; clock: number }[] {
    const { wiring } = this.session;
    const { ports, netOf } = wiring.circuit;
    const objects = call.objects("objects");
    const pins = [
      ...objects.port.flatMap((port) => wiring.sinksOf(ports[port].net)),
      ...objects.pin.flatMap((pin) => (wiring.pinAt(pin).isOutput ? wiring.sinksOf(netOf[pin]) : pin)),
    ];
    const clocks = call.has("clock") ? call.objects("clock").clock : [NO_GATE_CLOCK];
    this.session.tcl.spend(pins.length * clocks.length);
    return pins.flatMap((pin) => clocks.map((clock) => ({ key: `${pin} ${clock}`, pin, clock })));
  }

  private setLatency(call: Call): void {
    const value = call.figure("latency");
    if (call.has("source")) {
      for (const traits of this.traitsIn(call)) traits.sourceLatency = withFigure(call, value, traits.sourceLatency);
      return;
    }
    if (call.has("early") || call.has("late")) fail("-early and -late need -source");
    for (const clock of call.objects("objects").clock) {
      const traits = this.clocks.traits[clock];
      traits.networkLatency = withFigure(call, value, traits.networkLatency);
      delete traits.isPropagated;
    }
    for (const { key, pin, clock } of this.latencyPoints(call))
      this.pinLatencies.set(key, { pin, clock, latency: withFigure(call, value, this.pinLatencies.get(key)?.latency) });
  }

  private unsetLatency(call: Call): void {
    if (call.has("source")) return this.traitsIn(call).forEach((traits) => delete traits.sourceLatency);
    for (const clock of call.objects("objects").clock) delete this.clocks.traits[clock].networkLatency;
    for (const { key } of this.latencyPoints(call)) this.pinLatencies.delete(key);
  }

  private propagate(call: Call, isPropagated: boolean): void {
    for (const traits of this.traitsIn(call)) {
      const { ports, pins } = this.clocks.definitions[this.clocks.traits.indexOf(traits)];
      if (!isPropagated) delete traits.isPropagated;
      // A virtual clock has no cells to be timed through, and keeps its latency.
      else if (ports.length + pins.length > 0) {
        traits.isPropagated = true;
        delete traits.networkLatency;
      }
    }
  }

  private setUncertainty(call: Call, value: number | undefined): void {
    const [from] = call.withEdges("from");
    const [to] = call.withEdges("to");
    if (!from !== !to || !from === !call.has("objects")) fail("it needs either clocks, or both -from and -to");
    if (!call.covers("setup", "hold")) return call.ignore();
    if (!from) {
      for (const traits of this.traitsIn(call))
        this.uncertainties.set(String(this.clocks.traits.indexOf(traits)), value);
      return;
    }
    const keysOf = ({ selection, edge }: typeof from, edges: readonly number[]): string[] =>
      selection.clock.flatMap((clock) => (edge === undefined ? edges : [edge]).map((each) => `${clock} ${each}`));
    for (const launch of keysOf(from, EDGES))
      for (const capture of keysOf(to, call.edges)) {
        this.session.tcl.spend(1);
        this.uncertainties.set(`${launch} ${capture}`, value);
      }
  }

  private uncertaintyBetween(from: number, to: number): number {
    const { uncertainties, session } = this;
    const usual = uncertainties.get(String(to)) ?? 0;
    const values = EDGES.flatMap((a) => EDGES.map((b) => uncertainties.get(`${from} ${a} ${to} ${b}`) ?? usual));
    if (new Set(values).size > 1) {
      const [launch, capture] = [from, to].map((index) => quote(session.objects.nameOf({ kind: "clock", index })));
      const cause = `the uncertainty from ${launch} to ${capture} differs by edge, and the largest is taken for all`;
      session.warn(cause, "Give one figure for all edges", "unchecked", this.clocks.definitions[to].place);
    }
    return Math.max(...values);
  }

  private setGatingCheck(call: Call): void {
    if (call.has("high") || call.has("low")) call.lose("for -high and -low, since a gate's function decides that");
    if (!call.has("setup")) return call.ignore();
    if (call.edges.length === 1) call.lose("for one edge alone, so it holds for both");
    const setup = call.figure("setup");
    const { clock, design } = call.objects("objects");
    if (!call.has("objects") || design.length > 0) this.gatingSetup = setup;
    for (const each of clock) this.clocks.traits[each].gatingSetup = setup;
    this.setAtGates(call, setup);
  }

  private setAtGates(call: Call, setup: number | null): void {
    const { wiring } = this.session;
    const { instance, pin, port, net, libraryCell, libraryPin } = call.objects("objects");
    if ([port, net, libraryCell, libraryPin].some(({ length }) => length > 0))
      call.lose("but for clocks, instances and pins");
    const set = (pins: readonly number[], own: number): void => {
      const rank = setup === null ? Infinity : own;
      for (const enable of pins.filter((each) => wiring.pinAt(each).isInput))
        if (rank >= (this.gatingSetups.get(enable)?.rank ?? 0)) this.gatingSetups.set(enable, { rank, setup });
    };
    for (const gate of instance) set(wiring.pinsOf(gate), 2);
    for (const each of pin) {
      if (this.clocks.reaching(each, RISE).length > 0) set(wiring.pinsOf(wiring.instanceOf(each)), 1);
      else set([each], 3);
    }
  }
}
