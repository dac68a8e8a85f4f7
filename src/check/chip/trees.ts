/**
 * Wires the placed cells: takes the removed buffers out of the netlist, and puts the trees of added cells in.
 *
 * A signal is the net of the given netlist that feeds all others which only removed buffers set apart. It keeps its number,
 * and each added cell drives a new net. The given pins keep their numbers too, so the constraints still fit: a removed
 * buffer stays as an instance whose pins are open.
 */
import { quote } from "../../base/names.js";
import type { Gates } from "../../model/gates.js";
import { topologicalOrder } from "../graph.js";
import type { Violation } from "../violation.js";
import { bufferPins } from "./logic.js";
import { type Member, type Roster, shapeOf } from "./roster.js";

const OPEN = -1;

export interface Trees {
  /** By net, given or added: its signal. It is negative for a net behind a removed buffer whose input is tied or open. */
  readonly signalOf: readonly number[];
  /** The net on each pin of the given netlist, on each port, and on the input of each added cell. */
  readonly pinNets: readonly number[];
  readonly portNets: readonly number[];
  readonly inputNets: readonly number[];
}

const fault = (message: string): Violation => ({ kind: "blocks", message });

/** The output of the k-th added cell is the net `gates.netCount + k`. The trees are whole only if there are no violations. */
export function treesOf(gates: Gates, roster: Roster): { trees: Trees; violations: Violation[] } {
  const { signalOf, violations } = givenSignals(gates, roster);
  const toSignal = (net: number): number => (net < 0 ? net : signalOf[net]);
  const pinNets = gates.netOf.map(toSignal);
  roster.kept.forEach((member, instance) => {
    if (!member) pinNets.fill(OPEN, gates.firstPin[instance], gates.firstPin[instance + 1]);
  });
  const portNets = gates.ports.map(({ net }) => toSignal(net));
  const { added } = roster;
  const inputNets = added.map(() => OPEN);
  const finder = new SinkFinder(gates, roster, { pinNets, portNets, inputNets });

  // The signals at the leaves go up to the root, so each cell is taken after those that it drives.
  const carried = added.map(() => new Set<number>());
  const links: { driver: number; sink: number }[] = [];
  added.forEach(({ name, cell: { drives = [], drivesPorts = [] } }, at) => {
    const sinks = [...drives.map((pin) => finder.pin(pin)), ...drivesPorts.map((port) => finder.port(port))];
    for (const { label, slot } of sinks) {
      const wrong = (why: string): unknown => violations.push(fault(`${quote(name)} drives ${label}, which ${why}`));
      if (!slot) {
        wrong("the placed netlist does not have");
        continue;
      }
      const [nets, index] = slot;
      const before = nets[index];
      if (before >= gates.netCount) wrong(`${quote(added[before - gates.netCount].name)} drives already`);
      else if (nets === inputNets) links.push({ driver: index, sink: at });
      else if (before < 0) wrong("is open or tied in the netlist");
      else carried[at].add(before);
      nets[index] = gates.netCount + at;
    }
  });
  const order = topologicalOrder(added.length, links);
  const ordered = new Set(order);
  for (const [at, { name }] of added.entries())
    if (!ordered.has(at)) violations.push(fault(`${quote(name)} is in a loop of added cells`));
  for (const at of violations.length > 0 ? [] : order) {
    const [signal] = carried[at];
    if (carried[at].size > 1) violations.push(fault(`${quote(added[at].name)} drives the sinks of several signals`));
    if (inputNets[at] === OPEN) inputNets[at] = signal;
    else carried[inputNets[at] - gates.netCount].add(signal);
  }
  const ofAdded = carried.map(([signal]) => signal);
  return { trees: { signalOf: [...signalOf, ...ofAdded], pinNets, portNets, inputNets }, violations };
}

function givenSignals(gates: Gates, { kept }: Roster): { signalOf: number[]; violations: Violation[] } {
  const removed = kept.flatMap((member, instance) => {
    const pins = member ? undefined : bufferPins(shapeOf(gates, gates.typeOf[instance]));
    if (!pins) return [];
    const [driver, sink] = [pins.input, pins.output].map((pin) => gates.netOf[gates.firstPin[instance] + pin]);
    return sink < 0 ? [] : { instance, driver, sink };
  });
  const sourceOf = new Map(removed.map(({ driver, sink }) => [sink, driver]));
  const signalOf = new Array<number>(gates.netCount).fill(NaN);
  const links = removed.filter(({ driver }) => driver >= 0);
  for (const net of topologicalOrder(gates.netCount, links)) {
    const source = sourceOf.get(net);
    signalOf[net] = source === undefined ? net : source < 0 ? source : signalOf[source];
  }
  const violations = removed
    .filter(({ sink }) => Number.isNaN(signalOf[sink]))
    .map(({ instance }) => fault(`the buffer ${quote(gates.instances[instance])} was removed, but a loop feeds it`));
  return { signalOf, violations };
}

interface Sink {
  readonly label: string;
  /** Where its net is kept. It is missing if there is no such sink. */
  readonly slot?: readonly [nets: number[], index: number];
}

/** Finds the inputs of cells and the outputs of the chip by name. What can drive too is no sink. */
class SinkFinder {
  private readonly members: ReadonlyMap<string, Member>;
  private readonly addedAt: ReadonlyMap<Member, number>;
  private readonly outputs: ReadonlyMap<string, number>;
  /** By type, and then by name. */
  private readonly inputs: readonly ReadonlyMap<string, number>[];

  constructor(
    private readonly gates: Gates,
    { members, added }: Roster,
    private readonly nets: Record<"pinNets" | "portNets" | "inputNets", number[]>,
  ) {
    this.members = new Map(members.map((member) => [member.name, member]));
    this.addedAt = new Map(added.map((member, at) => [member, at]));
    this.outputs = new Map(gates.ports.flatMap(({ name, isInput }, port) => (isInput ? [] : [[name, port]])));
    this.inputs = gates.cells.map(
      (_, type) =>
        new Map(shapeOf(gates, type).pins.flatMap(({ name, isOutput }, pin) => (isOutput ? [] : [[name, pin]]))),
    );
  }

  /** As "instance/A". */
  pin(path: string): Sink {
    const label = `the input ${quote(path)}`;
    const cut = path.lastIndexOf("/");
    const member = this.members.get(path.slice(0, Math.max(0, cut)));
    const pin = member && this.inputs[member.type].get(path.slice(cut + 1));
    if (!member || pin === undefined) return { label };
    if (member.instance === undefined) return { label, slot: [this.nets.inputNets, this.addedAt.get(member) ?? 0] };
    return { label, slot: [this.nets.pinNets, this.gates.firstPin[member.instance] + pin] };
  }

  port(name: string): Sink {
    const port = this.outputs.get(name);
    return { label: `the output ${quote(name)}`, slot: port === undefined ? undefined : [this.nets.portNets, port] };
  }
}
