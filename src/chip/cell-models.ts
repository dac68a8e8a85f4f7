/**
 * Each library cell in a few figures, for decisions that compare many cells at once. They are read off its tables at a
 * typical slew and load. The delay and the power of a result always come from the tables themselves.
 */
import type { Size } from "../base/geometry.js";
import { indices, leastBy, sum } from "../base/numbers.js";
import { addEnergy, noEnergy, type PinSignal } from "../gates/cell-energy.js";
import { worstIn } from "../gates/lookup.js";
import type { Cell, CellArc } from "../model/cells.js";
import { anyCell, type GateCircuit } from "../model/gates.js";
import { REPEATERS, SIZING } from "./tuning.js";

/** A figure as a plane over a cell's load and the slew at its input. */
export interface Plane {
  readonly base: number;
  readonly perLoad: number;
  readonly perSlew: number;
}

export interface CellModel {
  readonly cell: Cell;
  readonly type: number;
  readonly corner: number;
  /** Means over its arcs. */
  readonly delay: Plane;
  readonly slew: Plane;
  /** That of its slowest edge, which is the one to break a limit. */
  readonly worstSlew: Plane;
  readonly typicalDelay: number;
  /** By pin: the energy that one toggle takes within the cell. */
  readonly energies: readonly number[];
  readonly leakage: number;
}

/** The delay of a cell with this load, and what its slew adds to the next. */
export function stageDelay({ delay, slew }: CellModel, load: number): number {
  return delay.base + delay.perLoad * load + SIZING.delayPerSlew * (slew.base + slew.perLoad * load);
}

/** The circuit with a type for the shifter between each two supplies. It has a cell only at the corner of its row. */
export function withShifterTypes(circuit: GateCircuit): { cells: GateCircuit["cells"]; shifterTypes: number[][] } {
  const cells = [...circuit.cells];
  const shifterTypes = circuit.shifters.map((byCorner) =>
    byCorner.map((cell, to) => (cell ? cells.push(byCorner.map((_, at) => (at === to ? cell : null))) - 1 : -1)),
  );
  return { cells, shifterTypes };
}

/** A gate's typical load is so many times its own input, and a buffer's so many. */
const GATE_FANOUT = 3;
const BUFFER_FANOUT = 10;
/** In pF, for a cell without inputs. */
const LEAST_LOAD = 1e-4;
/** A pin that is to toggle "never" still does so this often, so that the other pins' energies keep their weights. */
const HARDLY = 1e-6;

export class CellModels {
  /** By type and corner. */
  readonly cells: GateCircuit["cells"];
  /** By the corner of the driver, and then by that of the row. */
  readonly shifterTypes: number[][];
  /** By type. */
  readonly sizes: readonly Size[];
  /** The types that are added as buffers, from the weakest. */
  readonly bufferTypes: readonly number[];
  /** By corner. */
  readonly typicalSlew: readonly number[];
  private readonly models: (CellModel | undefined)[][];
  private readonly strengths = new Map<number, readonly number[]>();

  constructor(
    private readonly circuit: GateCircuit,
    sizeByName: ReadonlyMap<string, Size>,
    site: Size,
  ) {
    ({ cells: this.cells, shifterTypes: this.shifterTypes } = withShifterTypes(circuit));
    this.sizes = this.cells.map((_, type) => sizeByName.get(anyCell(this, type).name) ?? { width: 0, height: 0 });
    const fitsRow = (type: number): boolean => Math.round(this.sizes[type].height / site.height) === 1;
    const buffers = (circuit.bufferTypes ?? []).filter(fitsRow);
    this.typicalSlew = circuit.supplies.map((_, corner) =>
      settledSlew(
        (buffers.length > 0 ? buffers : [...new Set(circuit.typeOf)]).map((type) => this.cells[type][corner]),
      ),
    );
    this.models = this.cells.map((row) => row.map(() => undefined));
    this.bufferTypes = this.usefulBuffers(buffers);
    for (const type of this.bufferTypes) this.strengths.set(type, this.bufferTypes);
    for (const [own, ...others] of circuit.driveStrengths ?? []) {
      const types = [own, ...others.filter(fitsRow)];
      if (fitsRow(own)) for (const type of types) if (!this.strengths.has(type)) this.strengths.set(type, types);
    }
  }

  of(type: number, corner: number): CellModel {
    return (this.models[type][corner] ??= this.fitted(type, corner));
  }

  shifter(from: number, to: number): CellModel {
    return this.of(this.shifterTypes[from][to], to);
  }

  isShifter(type: number): boolean {
    return type >= this.circuit.cells.length;
  }

  /** The types that can take the place of this one, with itself. */
  strengthsOf(type: number): readonly number[] {
    return this.strengths.get(type) ?? [];
  }

  /** Each is stronger than all smaller ones, which rules out delay cells. */
  private usefulBuffers(types: readonly number[]): number[] {
    const resistanceOf = (type: number): number => this.of(type, 0).delay.perLoad;
    const bySize = types.toSorted(
      (a, b) => this.sizes[a].width - this.sizes[b].width || this.of(a, 0).typicalDelay - this.of(b, 0).typicalDelay,
    );
    const useful: number[] = [];
    for (const type of bySize) if (useful.every((other) => resistanceOf(type) < resistanceOf(other))) useful.push(type);
    const count = Math.min(useful.length, REPEATERS.mostBufferTypes);
    return indices(count).map((at) => useful[Math.round((at * (useful.length - 1)) / Math.max(1, count - 1))]);
  }

  private fitted(type: number, corner: number): CellModel {
    const cell = this.cells[type][corner] as Cell;
    const from = this.shifterTypes.findIndex((types) => types.includes(type));
    const slew = this.typicalSlew[from < 0 ? corner : from];
    const load = typicalLoad(cell);
    const delay = planeAt(cell.arcs, "delay", slew, load);
    const energyWith = (idle?: number): { internal: number; leakage: number } => {
      const signals = cell.pins.map(({ isOutput }, pin): PinSignal => ({
        toggles: pin === idle ? HARDLY : 1,
        high: 0.5,
        slew: [slew, slew],
        load: isOutput ? [load, load] : [0, 0],
      }));
      const total = noEnergy();
      addEnergy(total, cell, signals, this.circuit.supplies[corner], this.circuit.internalPower);
      return total;
    };
    const { internal, leakage } = energyWith();
    const slowest = leastBy(cell.arcs, (arc) => -worstIn(arc.slew, slew, load));
    return {
      cell,
      type,
      corner,
      delay,
      slew: planeAt(cell.arcs, "slew", slew, load),
      worstSlew: planeAt(slowest ? [slowest] : [], "slew", slew, load),
      typicalDelay: delay.base + delay.perLoad * load + delay.perSlew * slew,
      energies: cell.pins.map((_, pin) => internal - energyWith(pin).internal),
      leakage,
    };
  }
}

function typicalLoad({ pins }: Cell): number {
  const inputs = pins.filter(({ isInput }) => isInput).map(({ capacitance }) => capacitance[0]);
  return Math.max(LEAST_LOAD, ((pins.length === 2 ? BUFFER_FANOUT : GATE_FANOUT) * sum(inputs)) / (inputs.length || 1));
}

function meanOver(arcs: readonly CellArc[], figure: "delay" | "slew", slew: number, load: number): number {
  return sum(arcs.map((arc) => worstIn(arc[figure], slew, load))) / (arcs.length || 1);
}

function planeAt(arcs: readonly CellArc[], figure: "delay" | "slew", slew: number, load: number): Plane {
  const value = meanOver(arcs, figure, slew, load);
  const perLoad = Math.max(0, meanOver(arcs, figure, slew, 2 * load) - value) / load;
  const perSlew = slew > 0 ? Math.max(0, meanOver(arcs, figure, 2 * slew, load) - value) / slew : 0;
  return { base: value - perLoad * load - perSlew * slew, perLoad, perSlew };
}

/** The slew in a chain of the smallest of these cells, each with its typical load. */
function settledSlew(cells: readonly (Cell | null)[]): number {
  const cell = leastBy(
    cells.filter((candidate) => candidate !== null).filter(({ arcs }) => arcs.length > 0),
    ({ area }) => area,
  );
  if (!cell) return 0;
  const first = meanOver(cell.arcs, "slew", 0, typicalLoad(cell));
  return meanOver(cell.arcs, "slew", first, typicalLoad(cell));
}
