/**
 * A chip in the making: a netlist with its buffers and shifters, and a supply, a drive strength and a centre for each cell.
 *
 * Invariant: the given instances, pins and nets keep their indices, so the constraints hold as they are. A buffer that was
 * taken out stays as an instance with open pins. Added cells and their nets follow.
 */
import { areaOf, type Point, type Rect } from "../base/geometry.js";
import { indices, sum } from "../base/numbers.js";
import { UNKNOWN } from "../gates/connectivity.js";
import type { DelayCalculator } from "../gates/delays.js";
import { type GateGraph, gateGraph } from "../gates/graph.js";
import { type LimitFault, Limits } from "../gates/limits.js";
import { GateTimer } from "../gates/timer.js";
import { anyCell, type GateCircuit, OPEN, type Port } from "../model/gates.js";
import type { ChipPin } from "../model/placed-chip.js";
import type { CellModel } from "./cell-models.js";
import type { Setting } from "./setting.js";

export type PinPlace = Omit<ChipPin, "name">;

/** The cells of a draft, as plain lists that can be added to. */
export interface DraftCells {
  /** By instance. */
  readonly typeOf: number[];
  readonly cornerOf: number[];
  readonly centres: Point[];
  readonly firstPin: number[];
  /** By pin, and by port. */
  readonly netOf: number[];
  readonly portNets: number[];
  /** By net: the net of its signal. */
  readonly sourceOf: number[];
  /** By port, once it has a place. */
  readonly pinPlaces: (PinPlace | undefined)[];
}

/** Cells that are on a net, and the box around its fixed ends. */
export interface DraftNet {
  readonly net: number;
  readonly cells: number[];
  readonly ports: number[];
}

export class Draft {
  readonly graph: GateGraph;
  readonly timer: GateTimer;
  readonly delays: DelayCalculator;
  readonly centres: Point[];
  readonly pinPlaces: (PinPlace | undefined)[];
  readonly sourceOf: readonly number[];
  /** All instances but the buffers that were taken out. */
  readonly live: readonly number[];
  /** Those that join two or more ends, without the clocks. */
  readonly nets: readonly DraftNet[];

  /** The uncertainty goes by the supplies that the registers have now. */
  constructor(
    readonly setting: Setting,
    cells: DraftCells,
    supplyUncertainty = setting.task.supplyUncertainty,
  ) {
    const { isRemoved } = setting.signals;
    this.graph = gateGraph(circuitOf(setting, cells, supplyUncertainty));
    this.timer = new GateTimer(this.graph);
    this.delays = this.timer.delays;
    cells.cornerOf.forEach((corner, instance) => this.delays.setCorner(instance, corner));
    this.centres = [...cells.centres];
    this.pinPlaces = [...cells.pinPlaces];
    this.sourceOf = cells.sourceOf;
    this.live = indices(cells.typeOf.length).filter((instance) => isRemoved.at(instance) !== 1);
    this.nets = netsOf(this.graph);
    this.loadWires();
  }

  /** A copy, as things stand. */
  get cells(): DraftCells {
    const { firstPin, netOf, ports } = this.graph.circuit;
    return {
      typeOf: [...this.delays.typeOf],
      cornerOf: [...this.delays.cornerOf],
      centres: [...this.centres],
      firstPin: [...firstPin],
      netOf: [...netOf],
      portNets: ports.map(({ net }) => net),
      sourceOf: [...this.sourceOf],
      pinPlaces: [...this.pinPlaces],
    };
  }

  isAdded(instance: number): boolean {
    return instance >= this.setting.task.gates.typeOf.length;
  }

  modelOf(instance: number): CellModel {
    return this.setting.models.of(this.delays.typeOf[instance], this.delays.cornerOf[instance]);
  }

  areaOf(instance: number): number {
    return areaOf(this.setting.models.sizes[this.delays.typeOf[instance]]);
  }

  /** The instances that the placer moves. */
  movable(): number[] {
    return this.live.filter((instance) => !this.setting.firstFloor.fixed.has(instance));
  }

  /** In a cycle. */
  togglesOn(net: number): number {
    return net < 0 ? 0 : this.setting.toggles[this.sourceOf[net]];
  }

  /** Call this after cells or pins have moved. */
  loadWires(): void {
    for (const net of this.nets) this.delays.setWireLoad(net.net, this.setting.wireCapacitance * this.lengthOf(net));
  }

  wirelength(): number {
    return sum(this.nets.map((net) => this.lengthOf(net)));
  }

  /** The timer must be up to date. */
  limitFaults({ alsoWaived = false } = {}): LimitFault[] {
    const faults = new Limits(this.graph, { waivesGiven: false }).faults(this.delays);
    return faults.filter(({ kind, net }) => alsoWaived || !this.setting.waived.has(`${kind} ${this.sourceOf[net]}`));
  }

  /** Around those of a net's ends that have their places, and pass the test. */
  boxOf({ cells, ports }: DraftNet, counts: (instance: number) => boolean = (): boolean => true): Rect | undefined {
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let at = 0; at < cells.length + ports.length; at++) {
      const point =
        at < cells.length ? counts(cells[at]) && this.centres[cells[at]] : this.pinPlaces[ports[at - cells.length]];
      if (!point) continue;
      minX = Math.min(minX, point.x);
      minY = Math.min(minY, point.y);
      maxX = Math.max(maxX, point.x);
      maxY = Math.max(maxY, point.y);
    }
    return minX <= maxX ? { x: minX, y: minY, width: maxX - minX, height: maxY - minY } : undefined;
  }

  private lengthOf(net: DraftNet): number {
    const box = this.boxOf(net);
    return box ? box.width + box.height : 0;
  }
}

/** The given instances of a draft, with each signal on one net. */
export function withoutAddedCells({ task: { gates }, signals }: Setting, cells?: DraftCells): DraftCells {
  const count = gates.typeOf.length;
  const netOf = gates.netOf.map((net) => (net < 0 ? net : signals.sourceOf[net]));
  signals.isRemoved.forEach((isRemoved, instance) => {
    if (isRemoved === 1) netOf.fill(OPEN, gates.firstPin[instance], gates.firstPin[instance + 1]);
  });
  return {
    typeOf: (cells ?? gates).typeOf.slice(0, count),
    cornerOf: cells?.cornerOf.slice(0, count) ?? gates.typeOf.map((type) => gates.cells[type].findIndex(Boolean)),
    centres: cells?.centres.slice(0, count) ?? gates.typeOf.map(() => ({ x: 0, y: 0 })),
    firstPin: [...gates.firstPin],
    netOf,
    portNets: gates.ports.map(({ net }) => net),
    sourceOf: [...signals.sourceOf],
    pinPlaces: cells ? [...cells.pinPlaces] : gates.ports.map(() => undefined),
  };
}

/** Adds a buffer or a shifter on a net, and returns the net that it drives. */
export function addRepeater(cells: DraftCells, { cell, type, corner }: CellModel, at: Point, input: number): number {
  const output = cells.sourceOf.push(cells.sourceOf[input]) - 1;
  cells.typeOf.push(type);
  cells.cornerOf.push(corner);
  cells.centres.push(at);
  for (const { isOutput } of cell.pins) cells.netOf.push(isOutput ? output : input);
  cells.firstPin.push(cells.netOf.length);
  return output;
}

function circuitOf({ task: { gates }, models, signals }: Setting, cells: DraftCells, uncertainty: number): GateCircuit {
  const { typeOf, cornerOf, firstPin, netOf, portNets, sourceOf } = cells;
  const { activities } = gates;
  const added = indices(typeOf.length).slice(gates.typeOf.length);
  const corners = new Set(cornerOf.filter((_, instance) => signals.isRemoved.at(instance) !== 1));
  return {
    ...gates,
    cells: models.cells,
    instances: [...gates.instances, ...added.map((instance) => `an added ${anyCell(models, typeOf[instance]).name}`)],
    moduleOf: [...gates.moduleOf, ...added.map(() => 0)],
    typeOf,
    firstPin,
    netOf,
    netCount: sourceOf.length,
    ports: gates.ports.map((port, at): Port => ({ ...port, net: portNets[at] })),
    converting: added.filter((instance) => models.isShifter(typeOf[instance])),
    supplySkew: uncertainty > 0 && corners.size > 1 ? { corners: cornerOf, uncertainty } : undefined,
    activities: activities && {
      ...activities,
      toggles: sourceOf.map((net) => activities.toggles[net]),
      high: sourceOf.map((net) => activities.high[net]),
    },
  };
}

function netsOf({ circuit: { netOf, netCount, ports }, instanceOf, clockOf }: GateGraph): DraftNet[] {
  const nets = indices(netCount).map((net): DraftNet => ({ net, cells: [], ports: [] }));
  netOf.forEach((net, pin) => {
    if (net >= 0 && nets[net].cells.at(-1) !== instanceOf[pin]) nets[net].cells.push(instanceOf[pin]);
  });
  ports.forEach(({ net }, port) => net >= 0 && nets[net].ports.push(port));
  return nets.filter(({ net, cells, ports: own }) => clockOf[net] === UNKNOWN && cells.length + own.length > 1);
}
