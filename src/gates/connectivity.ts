/** What drives and what reads each net of a circuit, which nets are constant, and which arcs a signal can then take. */
import { groupByKey, type Grouping, groupOf } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { type Cell, type CellArc, type CellCheck, type CellPin, RISE } from "../model/cells.js";
import { anyCell, type GateCircuit, OPEN, TIED_HIGH, TIED_LOW } from "../model/gates.js";

export const UNKNOWN = -1;
/** In place of an index. */
export const NONE = -1;

export interface Connectivity {
  readonly circuit: GateCircuit;
  /** By type: its pins and arcs. */
  readonly shapes: readonly Cell[];
  /** By pin. */
  readonly instanceOf: Int32Array;
  /** By net: its first driving pin or `OPEN`, all pins that drive it, and the pins that read it. */
  readonly driverOf: Int32Array;
  readonly driversOf: Grouping;
  readonly sinksOf: Grouping;
  /** By net: 0, 1 or `UNKNOWN`. */
  readonly constant: Int8Array;
  /** The pins that case analysis holds at a value. */
  readonly heldPins: ReadonlyMap<number, number>;
  /** Where timing is disabled: pins, and pairs of them as "from,to". */
  readonly disabledPins: ReadonlySet<number>;
  readonly disabledArcs: ReadonlySet<string>;
}

export function connectivityOf(circuit: GateCircuit): Connectivity {
  const { typeOf, firstPin, netOf, netCount } = circuit;
  const shapes = circuit.cells.map((_, type) => anyCell(circuit, type));
  const instanceOf = new Int32Array(netOf.length);
  // One group more takes the pins that belong to none.
  const readNet = new Int32Array(netOf.length).fill(netCount);
  const drivenNet = readNet.slice();
  typeOf.forEach((type, instance) => {
    shapes[type].pins.forEach(({ isInput, isOutput }, at) => {
      const pin = firstPin[instance] + at;
      instanceOf[pin] = instance;
      if (netOf[pin] < 0) return;
      if (isOutput) drivenNet[pin] = netOf[pin];
      if (isInput) readNet[pin] = netOf[pin];
    });
  });
  const driversOf = groupByKey(drivenNet, netCount + 1);
  const { first, items } = driversOf;
  const joined = {
    circuit,
    shapes,
    instanceOf,
    driverOf: new Int32Array(netCount).map((_, net) => (first[net] < first[net + 1] ? items[first[net]] : OPEN)),
    driversOf,
    sinksOf: groupByKey(readNet, netCount + 1),
    constant: new Int8Array(netCount).fill(UNKNOWN),
    heldPins: new Map(circuit.constraints.constantPins),
    disabledPins: new Set(circuit.constraints.disabledPins),
    disabledArcs: new Set(circuit.constraints.disabledArcs?.map(String)),
  };
  spreadConstants(joined);
  return joined;
}

/** A net with several drivers is constant only by case analysis. */
function spreadConstants(joined: Connectivity): void {
  const { circuit, shapes, constant, sinksOf, driversOf, instanceOf, heldPins } = joined;
  const { typeOf, firstPin, netOf, ports, constraints } = circuit;
  const isTied = (instance: number): boolean =>
    shapes[typeOf[instance]].pins.some(({ truth }, at) => truth?.length === 1 || netOf[firstPin[instance] + at] < OPEN);
  const pending = indices(typeOf.length).filter(isTied);
  function hold(net: number, value: number): void {
    if (net < 0) return;
    constant[net] = value;
    for (const pin of groupOf(sinksOf, net)) pending.push(instanceOf[pin]);
  }
  for (const [port, value] of constraints.constantPorts ?? []) if (ports[port].isInput) hold(ports[port].net, value);
  for (const [pin, value] of heldPins) {
    if (pinAt(joined, pin).isOutput) hold(netOf[pin], value);
    else pending.push(instanceOf[pin]);
  }
  for (const instance of pending) {
    shapes[typeOf[instance]].pins.forEach(({ truth, isTristate, enable }, at) => {
      const net = netOf[firstPin[instance] + at];
      if (!truth || net < 0 || constant[net] !== UNKNOWN || groupOf(driversOf, net).length > 1) return;
      const settings = settingsOf(joined, instance);
      if (isTristate && !isAlways(enable, settings)) return;
      if (settings.every((setting) => truth[setting] === truth[settings[0]])) hold(net, Number(truth[settings[0]]));
    });
  }
}

/** 0, 1 or `UNKNOWN`. */
export function valueAt({ circuit: { netOf }, constant, heldPins }: Connectivity, pin: number): number {
  const net = netOf[pin];
  return heldPins.get(pin) ?? (net >= 0 ? constant[net] : net === TIED_LOW ? 0 : net === TIED_HIGH ? 1 : UNKNOWN);
}

/** The indices into an instance's truth tables that its constant inputs leave. */
function settingsOf(joined: Connectivity, instance: number): number[] {
  const { typeOf, firstPin } = joined.circuit;
  let settings = [0];
  joined.shapes[typeOf[instance]].pins.forEach((pin, at) => {
    if (!isPlainInput(pin)) return;
    const value = valueAt(joined, firstPin[instance] + at);
    const bit = bitOf(joined.shapes[typeOf[instance]], at);
    const high = settings.map((setting) => setting + bit);
    settings = value === UNKNOWN ? [...settings, ...high] : value === 1 ? high : settings;
  });
  return settings;
}

const isPlainInput = ({ isInput, isOutput }: CellPin): boolean => isInput && !isOutput;

/** What an input adds to the index into its cell's truth tables when it is high. */
export function bitOf({ pins }: Cell, input: number): number {
  return 2 ** pins.slice(0, input).filter(isPlainInput).length;
}

const isAlways = (truth: string | undefined, settings: readonly number[]): boolean =>
  settings.every((setting) => truth?.[setting] === "1");

/** Says which arcs and checks of one instance are left by its open pins and its constants. */
export class LiveArcs {
  private readonly shape: Cell;
  private readonly first: number;
  private readonly hasConstants: boolean;
  private knownSettings: number[] | undefined;

  constructor(
    private readonly joined: Connectivity,
    private readonly instance: number,
  ) {
    this.shape = joined.shapes[joined.circuit.typeOf[instance]];
    this.first = joined.circuit.firstPin[instance];
    this.hasConstants = this.shape.pins.some((_, pin) => valueAt(joined, this.first + pin) !== UNKNOWN);
  }

  /** Whether a pin is connected and no constant. */
  isFree(pin: number): boolean {
    return this.joined.circuit.netOf[this.first + pin] >= 0 && valueAt(this.joined, this.first + pin) === UNKNOWN;
  }

  /**
   * The kind that an arc has here. Logic is idle if its input can switch, but other constants or a disabled output keep
   * signals off it. A latch that is always open, or whose enable is disabled, is plain logic.
   */
  kindOf(arc: CellArc): CellArc["kind"] | "idle" | undefined {
    if (!this.isFree(arc.from) || !this.isFree(arc.to) || this.isCut(arc.from, arc.to)) return undefined;
    if (this.isDisabled(arc.to) || (this.hasConstants && !this.isSensitised(arc)))
      return arc.kind === "logic" || arc.kind === "tristate" ? "idle" : undefined;
    const enable = arc.kind === "latch" && this.shape.arcs.find(({ kind }) => kind === "launch");
    if (!enable) return arc.kind;
    if (this.isDisabled(enable.from)) return "logic";
    const level = valueAt(this.joined, this.first + enable.from);
    if (level === UNKNOWN) return arc.kind;
    return (level === 1) === (enable.fromEdge === RISE) ? "logic" : undefined;
  }

  hasCheck(check: CellCheck): boolean {
    if (!this.isFree(check.pin) || valueAt(this.joined, this.first + check.clock) !== UNKNOWN) return false;
    if (this.isCut(check.clock, check.pin) || this.isDisabled(check.pin)) return false;
    const isAlike = ({ pin, clock }: CellCheck): boolean => pin === check.pin && clock === check.clock;
    return !this.hasConstants || this.canHold(check, this.shape.checks.filter(isAlike));
  }

  private isDisabled(pin: number): boolean {
    return this.joined.disabledPins.has(this.first + pin);
  }

  private isCut(from: number, to: number): boolean {
    const { disabledArcs } = this.joined;
    return (
      this.isDisabled(from) || (disabledArcs.size > 0 && disabledArcs.has(`${this.first + from},${this.first + to}`))
    );
  }

  private isSensitised(arc: CellArc): boolean {
    const alternatives = this.shape.arcs.filter(({ from, to }) => from === arc.from && to === arc.to);
    return this.canHold(arc, alternatives) && (arc.kind !== "logic" || this.canSwitch(arc));
  }

  /** A macro may have too many inputs to list their settings. It has no truth tables either, so nothing asks for them. */
  private get settings(): number[] {
    return (this.knownSettings ??= settingsOf(this.joined, this.instance));
  }

  private canHold({ when }: Pick<CellArc, "when">, alternatives: readonly Pick<CellArc, "when">[]): boolean {
    if (when) return this.settings.some((setting) => when[setting] === "1");
    return !alternatives.some((other) => other.when && isAlways(other.when, this.settings));
  }

  /** Whether the output can follow the input with these edges. An arc from a pin outside the function always can. */
  private canSwitch({ from, to, fromEdge, toEdge }: CellArc): boolean {
    const { truth, enable } = this.shape.pins[to];
    if (enable && this.settings.every((setting) => enable[setting] === "0")) return false;
    if (!truth) return true;
    const bit = bitOf(this.shape, from);
    const change = (setting: number): string => truth[setting & ~bit] + truth[setting | bit];
    if (indices(truth.length).every((setting) => truth[setting] === truth[setting ^ bit])) return true;
    return this.settings.some((setting) => change(setting) === (fromEdge === toEdge ? "01" : "10"));
  }
}

/** The nets that several instances drive. All of those must run on one supply. */
export function sharedNets({ circuit, driversOf, instanceOf }: Connectivity): { net: number; drivers: number[] }[] {
  const { first } = driversOf;
  return indices(circuit.netCount)
    .filter((net) => first[net + 1] - first[net] > 1)
    .map((net) => ({ net, drivers: Array.from(groupOf(driversOf, net), (pin) => instanceOf[pin]) }));
}

export function pinAt({ circuit: { typeOf, firstPin }, shapes, instanceOf }: Connectivity, pin: number): CellPin {
  return shapes[typeOf[instanceOf[pin]]].pins[pin - firstPin[instanceOf[pin]]];
}

/** As "instance/Y". */
export function pinName(joined: Connectivity, pin: number): string {
  return `${joined.circuit.instances[joined.instanceOf[pin]]}/${pinAt(joined, pin).name}`;
}
