/** What the page looks up in a placed chip: cells by name, their neighbours on nets, and the cells of modules. */
import { addTo } from "../../base/grouping.js";
import { CellMap } from "../chip/cell-map.js";
import type { PageChip } from "../page-data.js";

/** A cell or a module. It goes by name, so that it means the same on two chips that are compared. */
export interface ChipItem {
  readonly name: string;
  readonly isModule?: boolean;
}

/** A cell or a pin that drives a cell, or that the cell drives. */
export interface Neighbour {
  readonly end: number;
  readonly way: "in" | "out";
}

export class ChipIndex extends CellMap {
  /** By cell. */
  readonly names: readonly string[];
  private readonly cellByName = new Map<string, number>();
  /** By cell: the nets that it reads, and those that it drives. */
  private readonly inputs = new Map<number, number[]>();
  private readonly outputs = new Map<number, number[]>();

  constructor(chip: PageChip) {
    super(chip);
    this.names = chip.cells.map((_, cell) => this.nameOf(cell));
    this.names.forEach((name, cell) => this.cellByName.set(name, cell));
    chip.nets.forEach(([drivers, sinks], net) => {
      for (const end of drivers) addTo(this.outputs, end, net);
      for (const end of sinks) addTo(this.inputs, end, net);
    });
  }

  cellCalled(name: string): number | undefined {
    return this.cellByName.get(name);
  }

  /** A module's cells include those of the modules within it. There are none if this chip lacks the item. */
  cellsOf({ name, isModule }: ChipItem): number[] {
    if (isModule) {
      const isWithin = this.chip.modules.map((path) => path === name || path.startsWith(`${name}/`));
      return this.chip.cells.flatMap(([, , , , , , module], cell) => (isWithin[module] ? cell : []));
    }
    const cell = this.cellCalled(name);
    return cell === undefined ? [] : [cell];
  }

  neighboursOf(cell: number): Neighbour[] {
    const { nets } = this.chip;
    const drivers = new Set(this.inputs.get(cell)?.flatMap((net) => nets[net][0]));
    const sinks = new Set(this.outputs.get(cell)?.flatMap((net) => nets[net][1]));
    return [
      ...[...drivers].map((end): Neighbour => ({ end, way: "in" })),
      ...[...sinks].map((end): Neighbour => ({ end, way: "out" })),
    ];
  }
}
