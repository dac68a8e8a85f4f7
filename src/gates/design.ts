/** Joins a circuit and its blocks into a design that the pipeline can plan. */
import type { Size } from "../base/geometry.js";
import { groupByKey, groupOf } from "../base/grouping.js";
import { largest, sum } from "../base/numbers.js";
import type { CellGroups } from "../model/cell-groups.js";
import type { Design, Net, Pin } from "../model/design.js";
import { type GateBlock, type Gates, namesOfNets, type NetlistNames, OPEN } from "../model/gates.js";
import { pinName, sharedNets } from "./connectivity.js";
import type { CharacterisedGates } from "./corners.js";
import type { GateGraph } from "./graph.js";

/** A design whose cells have been grouped, with the netlist's net for each of its nets. */
export interface GroupedDesign {
  readonly design: Design;
  readonly cells: CellGroups;
  readonly netOfNet: readonly number[];
  readonly names: NetlistNames;
}

export interface GateFrame extends Pick<Gates, "cycleTime" | "wireDelay" | "isCycleTimeGuessed"> {
  readonly shifterSize: Size;
  /** By instance: the corner that it was grouped for. */
  readonly corners?: ArrayLike<number>;
}

/** The nets that leave a block or reach a port, with the ports as pads in their order. Their drivers are not yet marked. */
export function netsBetween(graph: GateGraph, blockOf: readonly number[]): { nets: Net[]; netOfNet: number[] } {
  const { circuit, instanceOf, driverOf } = graph;
  const { netOf, netCount, ports } = circuit;
  const pinsOf = groupByKey(
    netOf.map((net) => (net < 0 ? netCount : net)),
    netCount + 1,
  );
  const portsOf = groupByKey(
    ports.map(({ net }) => (net < 0 ? netCount : net)),
    netCount + 1,
  );
  const pinOn = (on: Pin["on"], index: number): Pin => ({ on, index, dx: 0, dy: 0, output: false });
  const nets: Net[] = [];
  const netOfNet: number[] = [];
  for (let net = 0; net < netCount; net++) {
    const pins = groupOf(pinsOf, net);
    const pads = [...groupOf(portsOf, net)];
    const blocks = [...new Set(pins.map((pin) => blockOf[instanceOf[pin]]))];
    if (blocks.length === 0 || blocks.length + pads.length < 2) continue;
    netOfNet.push(net);
    nets.push({
      name: pads.length > 0 ? ports[pads[0]].name : pinName(graph, driverOf[net] === OPEN ? pins[0] : driverOf[net]),
      pins: [...blocks.map((block) => pinOn("block", block)), ...pads.map((pad) => pinOn("pad", pad))],
    });
  }
  return { nets, netOfNet };
}

/** The libraries decide what drives each net, so that blocks and gates agree on where shifters are. */
export function withGates(
  { design, cells, netOfNet, names }: GroupedDesign,
  { graph, figures }: CharacterisedGates,
  frame: GateFrame,
): Design {
  const { circuit } = graph;
  const { blockOf } = cells;
  const nets = design.nets.map((net, at): Net => {
    const source = graph.driverOf[netOfNet[at]] ?? OPEN;
    const driver = net.pins.find(({ on, index }) =>
      source === OPEN ? on === "pad" : on === "block" && index === blockOf[graph.instanceOf[source]],
    );
    const untimed = netOfNet[at] === OPEN ? "power" : driver ? undefined : "undriven";
    return { ...net, pins: net.pins.map((pin) => ({ ...pin, output: pin === driver })), untimed };
  });

  const members = groupByKey(blockOf, design.blocks.length);
  const blocks = design.blocks.map((_, block): GateBlock => {
    const inBlock = [...groupOf(members, block)];
    const over = (values: ArrayLike<number>): number[] => inBlock.map((cell) => values[cell]);
    const { corners: hints } = frame;
    return {
      energy: figures.map(({ energy }) => sum(over(energy))),
      leakage: figures.map(({ leakage }) => sum(over(leakage))),
      delay: figures.map(({ longest }) => largest(over(longest))),
      corners: [...figures.keys()].filter((corner) =>
        inBlock.every((cell) => circuit.cells[circuit.typeOf[cell]][corner]),
      ),
      hint: hints ? -largest(over(hints).map((corner) => -corner)) : 0,
    };
  });
  const [energy, leakage, delay] = (["energy", "leakage", "delay"] as const).map((key) =>
    figures.map(({ shifter }) => shifter[key]),
  );
  const { cycleTime, wireDelay, isCycleTimeGuessed, shifterSize } = frame;
  const shifter = { ...shifterSize, energy, leakage, delay };
  const shared = sharedNets(graph)
    .map(({ net, drivers }) => ({ net, blocks: [...new Set(drivers.map((cell) => blockOf[cell]))] }))
    .filter((bus) => bus.blocks.length > 1);
  const busNames = namesOfNets(
    names,
    shared.map(({ net }) => net),
  );
  const buses = shared.map((bus, at) => ({ net: busNames[at], blocks: bus.blocks }));
  return {
    ...design,
    nets,
    cells,
    gates: { ...circuit, blockOf, blocks, netOfNet, buses, shifter, cycleTime, wireDelay, isCycleTimeGuessed },
  };
}
