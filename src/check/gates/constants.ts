/** Finds the constants of a netlist, and the timing arcs and checks that they leave. */
import type { Cell, CellArc, CellCheck } from "../../model/cells.js";
import type { GateCircuit } from "../../model/gates.js";
import type { GateNet, Instance } from "./netlist.js";
import { RISE } from "./encoding.js";

/** The values of the pins that a netlist ties low and high. */
const TIED = new Map([
  [-2, 0],
  [-3, 1],
]);

export function valueOf(nets: readonly GateNet[], net: number): number | undefined {
  return net >= 0 ? nets[net].constant : TIED.get(net);
}

/** The pins that the bits of a truth table's index stand for. */
const plainInputs = ({ pins }: Cell): number[] =>
  [...pins.keys()].filter((pin) => pins[pin].isInput && !pins[pin].isOutput);

const rowsOf = (table: string): number[] => Array.from(table, (_, row) => row);

/** The value at an input that decides the output alone, such as 0 for an AND. */
export function controllingValue(cell: Cell, input: number, output: number): number | undefined {
  const { truth } = cell.pins[output];
  const bit = plainInputs(cell).indexOf(input);
  if (!truth || bit < 0) return undefined;
  return [0, 1].find((value) => {
    const rows = rowsOf(truth).filter((row) => ((row >> bit) & 1) === value);
    return rows.every((row) => truth[row] === truth[rows[0]]);
  });
}

export class Constants {
  private readonly forcedPins: ReadonlyMap<number, number>;
  private readonly disabledPins: ReadonlySet<number>;
  private readonly disabledArcs: ReadonlySet<string>;

  /** Sets `constant` on the nets. */
  constructor(
    { constraints, ports }: GateCircuit,
    instances: readonly Instance[],
    private readonly nets: readonly GateNet[],
  ) {
    this.forcedPins = new Map(constraints.constantPins);
    this.disabledPins = new Set(constraints.disabledPins);
    this.disabledArcs = new Set(constraints.disabledArcs?.map(String));
    for (const [port, value] of constraints.constantPorts ?? [])
      if (ports[port].isInput && ports[port].net >= 0) nets[ports[port].net].constant = value;
    for (const net of nets)
      for (const [{ firstPin }, pin] of net.drivers) net.constant ??= this.forcedPins.get(firstPin + pin);
    this.propagate(instances);
  }

  valueAt({ firstPin, nets }: Instance, pin: number): number | undefined {
    return this.forcedPins.get(firstPin + pin) ?? valueOf(this.nets, nets[pin]);
  }

  /** What an arc acts as, or undefined if no signal can take it. */
  kindOf(instance: Instance, arc: CellArc): CellArc["kind"] | undefined {
    const { kind, from, to } = arc;
    if (!this.connects(instance, from, to)) return undefined;
    if (this.hasConstant(instance)) {
      const siblings = instance.shape.arcs.filter((other) => other.from === from && other.to === to);
      if (!this.holds(instance, arc, siblings)) return undefined;
      if (kind === "logic" && !this.isSensitive(instance, arc)) return undefined;
    }
    return kind === "latch" ? this.kindOfLatchArc(instance, arc) : kind;
  }

  isChecked(instance: Instance, check: CellCheck): boolean {
    const { pin, clock } = check;
    if (!this.connects(instance, clock, pin)) return false;
    if (!this.hasConstant(instance)) return true;
    const siblings = instance.shape.checks.filter((other) => other.pin === pin && other.clock === clock);
    return this.holds(instance, check, siblings);
  }

  private propagate(instances: readonly Instance[]): void {
    const pending = instances.filter(
      (instance) => this.hasConstant(instance) || instance.shape.pins.every(({ isOutput }) => isOutput),
    );
    for (const instance of pending) {
      instance.shape.pins.forEach(({ truth, isTristate, enable }, pin) => {
        const net = this.nets[instance.nets[pin]] as GateNet | undefined;
        if (!truth || !net || net.constant !== undefined || net.drivers.length + net.inputs.length > 1) return;
        if (isTristate && (!enable || this.valueOfTable(instance, enable) !== 1)) return;
        net.constant = this.valueOfTable(instance, truth);
        if (net.constant !== undefined) for (const [sink] of net.sinks) pending.push(sink);
      });
    }
  }

  private hasConstant(instance: Instance): boolean {
    return instance.nets.some((_, pin) => this.valueAt(instance, pin) !== undefined);
  }

  /** Whether both pins can switch, and timing is disabled neither from the first nor between them. */
  feeds(instance: Instance, from: number, to: number): boolean {
    const { firstPin, nets } = instance;
    const switches = (pin: number): boolean => nets[pin] >= 0 && this.valueAt(instance, pin) === undefined;
    const isDisabled = this.disabledArcs.size > 0 && this.disabledArcs.has(String([firstPin + from, firstPin + to]));
    return switches(from) && switches(to) && !isDisabled && !this.disabledPins.has(firstPin + from);
  }

  private connects(instance: Instance, from: number, to: number): boolean {
    return this.feeds(instance, from, to) && !this.disabledPins.has(instance.firstPin + to);
  }

  /** An arc or check without a condition is the default of its `siblings`, which are those between the same pins. */
  private holds(instance: Instance, { when }: { when?: string }, siblings: readonly { when?: string }[]): boolean {
    if (when) return this.valueOfTable(instance, when) !== 0;
    return !siblings.some((other) => other.when && this.valueOfTable(instance, other.when) === 1);
  }

  /** Whether the constants let this edge at the input cause that edge at the output. */
  private isSensitive(instance: Instance, { from, to, fromEdge, toEdge }: CellArc): boolean {
    const { truth, enable } = instance.shape.pins[to];
    if (enable && this.valueOfTable(instance, enable) === 0) return false;
    const position = plainInputs(instance.shape).indexOf(from);
    if (!truth || position < 0) return true;
    const bit = 1 << position;
    return this.openRows(instance, truth).some((row) => {
      const whenHigh = truth[row | bit];
      return truth[row & ~bit] !== whenHigh && (whenHigh === "1") === (fromEdge === toEdge);
    });
  }

  /** A latch is plain logic if its enable is disabled or holds it open, and dead if its enable holds it closed. */
  private kindOfLatchArc(instance: Instance, { to }: CellArc): CellArc["kind"] | undefined {
    const opening = instance.shape.arcs.find((arc) => arc.kind === "launch" && arc.to === to);
    if (!opening) return "latch";
    if (this.disabledPins.has(instance.firstPin + opening.from)) return "logic";
    const value = this.valueAt(instance, opening.from);
    if (value === undefined) return "latch";
    return (value === 1) === (opening.fromEdge === RISE) ? "logic" : undefined;
  }

  /** The value of a truth table, if the constants decide it. */
  private valueOfTable(instance: Instance, table: string): number | undefined {
    const [first, ...others] = this.openRows(instance, table).map((row) => table[row]);
    return others.every((value) => value === first) ? Number(first) : undefined;
  }

  /** The rows of a truth table that agree with the instance's constant inputs. */
  private openRows(instance: Instance, table: string): number[] {
    const values = plainInputs(instance.shape).map((pin) => this.valueAt(instance, pin));
    return rowsOf(table).filter((row) => values.every((value, bit) => value !== 1 - ((row >> bit) & 1)));
  }
}
