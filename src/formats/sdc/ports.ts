/** The commands for the world outside the chip: delays and loads at its ports, and limits on slew and load. */
import { listSome, quote } from "../../base/names.js";
import { FALL, RISE } from "../../model/cells.js";
import {
  type GateConstraints,
  NO_GATE_CLOCK,
  type PortDelay,
  type SignalLimits,
} from "../../model/gate-constraints.js";
import type { Place } from "../text/source.js";
import { type Call, type Figures, type SdcCommand, type Subject, withFigure } from "./call.js";
import type { Clocks } from "./clocks.js";
import type { Session } from "./session.js";
import { fail } from "./tcl/errors.js";

/** The delays at one port against one edge of a clock, by the edge of the data. */
interface Delays extends Omit<PortDelay, "delay" | "dataEdge"> {
  readonly byEdge: readonly (number | undefined)[];
}

type Way = "isInput" | "isOutput";

const AGAINST = "-clock:clocks -clock_fall -rise -fall -min -max";

export class Ports implements Subject {
  private readonly delays: Record<Way, Map<number, Delays[]>> = { isInput: new Map(), isOutput: new Map() };
  private readonly loads = { pin: new Map<number, Figures>(), wire: new Map<number, Figures>() };
  private readonly loadPlaces = new Map<number, Required<Place>>();
  private limits: SignalLimits | undefined;
  private readonly portLimits = new Map<number, SignalLimits>();

  readonly commands: Subject["commands"] = {
    set_input_delay: this.delayCommand("isInput"),
    set_output_delay: this.delayCommand("isOutput"),
    unset_input_delay: [`${AGAINST} ports:ports`, (call): void => this.unsetDelay("isInput", call)],
    unset_output_delay: [`${AGAINST} ports:ports`, (call): void => this.unsetDelay("isOutput", call)],
    set_load: [
      "-rise -fall -min -max -subtract_pin_load -pin_load -wire_load load:load objects:loaded",
      (call): void => this.setLoad(call),
    ],
    set_max_transition: [
      "-clock_path -data_path -rise -fall limit:time objects:any",
      (call): void => this.setLimit(call, "maxTransition"),
    ],
    set_max_capacitance: ["limit:load objects:any", (call): void => this.setLimit(call, "maxCapacitance")],
  };

  constructor(
    private readonly session: Session,
    private readonly clocks: Clocks,
  ) {}

  constraints(): Partial<GateConstraints> {
    return {
      inputDelays: this.delaysOf("isInput"),
      outputDelays: this.delaysOf("isOutput"),
      loads: this.session.wiring.circuit.ports.map((_, port) => this.loadOn(port)),
      limits: this.limits,
      portLimits: [...this.portLimits].map(([port, limits]) => ({ port, ...limits })),
    };
  }

  private delayCommand(way: Way): SdcCommand {
    return [
      `${AGAINST} -add_delay -reference_pin:terminals -source_latency_included -network_latency_included delay:time ports:terminals`,
      (call): void => this.setDelay(way, call),
    ];
  }

  private setDelay(way: Way, call: Call): void {
    const { ports } = this.session.wiring.circuit;
    const { port: given, pin } = call.objects("ports");
    const { clock, edge } = clockEdgeOf(call);
    const isLate = call.covers("max", "min");
    const delay = call.figure("delay");
    if (isLate && call.has("reference_pin")) call.lose("for -reference_pin");
    if (isLate && pin.length > 0) call.lose("at pins inside the design");
    const unfit = given.filter((port) => !ports[port][way]).map((port) => quote(ports[port].name));
    if (unfit.length > 0)
      this.session.warn(
        `${listSome(unfit, 3)} cannot have an ${way === "isInput" ? "input" : "output"} delay`,
        "That is left out; check the port's direction",
      );
    let replacesAny = false;
    for (const port of given) {
      if (!ports[port][way] || (way === "isInput" && this.clocks.definitions[clock]?.ports.includes(port))) continue;
      const earlier = this.delays[way].get(port) ?? [];
      const same = earlier.find((other) => other.clock === clock && other.edge === edge);
      const others = earlier.filter((other) => other !== same);
      const byEdge = [...(same?.byEdge ?? [undefined, undefined])];
      for (const dataEdge of isLate ? call.edges : [])
        byEdge[dataEdge] = call.has("add_delay") ? Math.max(delay, byEdge[dataEdge] ?? delay) : delay;
      const entry: Delays = {
        port,
        clock,
        edge,
        byEdge,
        ...(call.has("source_latency_included") && { includesSourceLatency: true }),
        ...(call.has("network_latency_included") && { includesNetworkLatency: true }),
      };
      // Even a delay for hold replaces those against other clocks.
      replacesAny ||= !call.has("add_delay") && others.length > 0;
      this.delays[way].set(port, [...(call.has("add_delay") ? others : []), entry]);
    }
    if (!isLate && !replacesAny) call.ignore();
  }

  private unsetDelay(way: Way, call: Call): void {
    if (!call.covers("max", "min")) return call.ignore();
    const { clock, edge } = clockEdgeOf(call);
    const without = (entry: Delays): Delays =>
      entry.clock === clock && entry.edge === edge
        ? {
            ...entry,
            byEdge: entry.byEdge.map((delay, dataEdge) => (call.edges.includes(dataEdge) ? undefined : delay)),
          }
        : entry;
    for (const port of call.objects("ports").port)
      this.delays[way].set(port, (this.delays[way].get(port) ?? []).map(without));
  }

  private delaysOf(way: Way): PortDelay[] {
    return [...this.delays[way].values()].flat().flatMap(({ byEdge, ...entry }) => {
      const [clock] = entry.clock === NO_GATE_CLOCK ? [NO_GATE_CLOCK] : this.clocks.numbered([entry.clock]);
      if (clock === undefined) return [];
      if (byEdge[RISE] !== undefined && byEdge[RISE] === byEdge[FALL]) return { ...entry, clock, delay: byEdge[RISE] };
      return byEdge.flatMap((delay, dataEdge) => (delay === undefined ? [] : { ...entry, clock, delay, dataEdge }));
    });
  }

  private setLoad(call: Call): void {
    const load = call.figure("load");
    if (load < 0) fail("a load cannot be negative");
    if (!call.covers("max", "min")) return call.ignore();
    const { port: ports, net } = call.objects("objects");
    const loads = this.loads[call.has("wire_load") ? "wire" : "pin"];
    for (const port of ports) {
      loads.set(port, withFigure(call, load, loads.get(port)));
      this.loadPlaces.set(port, this.session.tcl.place);
    }
    if (net.length > 0) call.lose("on nets, since no wire is loaded");
  }

  private loadOn(port: number): number {
    const { session } = this;
    const [rise, fall] = [RISE, FALL].map((edge) =>
      Object.values(this.loads).reduce((sum, loads) => sum + (loads.get(port)?.late[edge] ?? 0), 0),
    );
    if (rise !== fall) {
      const cause = `the load on ${quote(session.wiring.circuit.ports[port].name)} differs by edge, and the larger is taken for both`;
      session.warn(cause, "Give one figure for both edges", "unchecked", this.loadPlaces.get(port));
    }
    return Math.max(rise, fall);
  }

  private setLimit(call: Call, key: keyof SignalLimits): void {
    const limit = call.figure("limit");
    if (limit < 0) fail("a limit cannot be negative");
    const { design, port: ports, ...others } = call.objects("objects");
    if (design.length > 0) this.limits = { ...this.limits, [key]: limit };
    for (const port of ports) this.portLimits.set(port, { ...this.portLimits.get(port), [key]: limit });
    if (Object.values(others).some(({ length }) => length > 0)) call.lose("but for the design and its ports");
  }
}

function clockEdgeOf(call: Call): { clock: number; edge: number } {
  const [clock = NO_GATE_CLOCK, ...more] = call.objects("clock").clock;
  if (more.length > 0) fail("-clock names more than one clock");
  return { clock, edge: call.has("clock_fall") ? FALL : RISE };
}
