/** Joins a circuit and its blocks into a design that the pipeline can plan. */
import type { Size } from "../base/geometry.js";
import { groupByKey, groupOf } from "../base/grouping.js";
import { largest, sum } from "../base/numbers.js";
import type { CellGroups } from "../model/cell-groups.js";
import type { Design, Net, Pin } from "../model/design.js";
import { type GateBlock, type GateCircuit, type Gates, OPEN } from "../model/gates.js";
import { pinName } from "./connectivity.js";
import { cornerFigures } from "./corners.js";
import { gateGraph } from "./graph.js";
import { type Energy, totalEnergy } from "./power.js";
import { GateTimer, sharedTimer } from "./timer.js";

/** A design whose cells have been grouped, with the netlist's net for each of its own. */
export interface GroupedDesign {
  readonly design: Design;
  readonly cells: CellGroups;
  readonly netOfNet: readonly number[];
}

export interface GateFrame extends Pick<Gates, "cycleTime" | "wireDelay" | "isCycleTimeGuessed"> {
  readonly shifterSize: Size;
  /** By instance: the corner that it was grouped for. */
  readonly corners?: ArrayLike<number>;
}

/** The nets that leave a block or reach a port, with the ports as pads in their order. Their drivers are not yet marked. */
export function netsBetween(circuit: GateCircuit, blockOf: readonly number[]): { nets: Net[]; netOfNet: number[] } {
  const { instanceOf, driverOf } = gateGraph(circuit);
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
      name:
        pads.length > 0
          ? ports[pads[0]].name
          : pinName(gateGraph(circuit), driverOf[net] === OPEN ? pins[0] : driverOf[net]),
      pins: [...blocks.map((block) => pinOn("block", block)), ...pads.map((pad) => pinOn("pad", pad))],
    });
  }
  return { nets, netOfNet };
}

/** The libraries decide what drives each net, so that blocks and gates agree on where shifters are. */
export function withGates({ design, cells, netOfNet }: GroupedDesign, circuit: GateCircuit, frame: GateFrame): Design {
  const graph = gateGraph(circuit);
  const figures = cornerFigures(graph);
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
    const own = [...groupOf(members, block)];
    const over = (values: ArrayLike<number>): number[] => own.map((cell) => values[cell]);
    const { corners: hints } = frame;
    return {
      energy: figures.map(({ energy }) => sum(over(energy))),
      leakage: figures.map(({ leakage }) => sum(over(leakage))),
      delay: figures.map(({ longest }) => largest(over(longest))),
      corners: [...figures.keys()].filter((corner) => own.every((cell) => circuit.cells[circuit.typeOf[cell]][corner])),
      hint: hints ? -largest(over(hints).map((corner) => -corner)) : 0,
    };
  });
  const [energy, leakage, delay] = (["energy", "leakage", "delay"] as const).map((key) =>
    figures.map(({ shifter }) => shifter[key]),
  );
  const { cycleTime, wireDelay, isCycleTimeGuessed, shifterSize } = frame;
  const shifter = { ...shifterSize, energy, leakage, delay };
  return {
    ...design,
    nets,
    cells,
    gates: { ...circuit, blockOf, blocks, netOfNet, shifter, cycleTime, wireDelay, isCycleTimeGuessed },
  };
}

/** The shared timer, with each block on a corner. Its wires are as they were. */
export function timerOnCorners(gates: Gates, cornerOf: (block: number) => number): GateTimer {
  const timer = sharedTimer(gates);
  const corners = gates.blocks.map((_, block) => cornerOf(block));
  gates.blockOf.forEach((block, instance) => timer.delays.setCorner(instance, corners[block]));
  return timer;
}

/** Of the gates and their shifters. Wires add no load, so it depends on the supplies alone. */
export function energyOnCorners(gates: Gates, cornerOf: (block: number) => number): Energy {
  return totalEnergy(timerOnCorners(gates, cornerOf).delays.update());
}
