/** How the pins and ports of a netlist are joined, as far as constraints need to know. */
import { groupByKey, type Grouping, groupOf } from "../../base/grouping.js";
import type { Cell, CellPin } from "../../model/cells.js";
import { anyCell, type GateCircuit, type GateNetlist, type NetlistNames } from "../../model/gates.js";

export type Circuit = GateNetlist & Pick<GateCircuit, "cells">;
export type ModulePin = NonNullable<ReturnType<NetlistNames["modulePins"]["get"]>>;

export class Wiring {
  private pinsByNet: Grouping | undefined;
  private portsByNet: Grouping | undefined;

  constructor(readonly circuit: Circuit) {}

  cellOf(instance: number): Cell {
    return anyCell(this.circuit, this.circuit.typeOf[instance]);
  }

  instanceOf(pin: number): number {
    const { firstPin, instances } = this.circuit;
    let low = 0;
    for (let high = instances.length - 1; low < high;) {
      const middle = Math.ceil((low + high) / 2);
      if (firstPin[middle] <= pin) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** A pin's cell, its index in that cell, and the first pin of its instance. */
  placeOf(pin: number): { cell: Cell; at: number; first: number } {
    const instance = this.instanceOf(pin);
    const first = this.circuit.firstPin[instance];
    return { cell: this.cellOf(instance), at: pin - first, first };
  }

  pinAt(pin: number): CellPin {
    const { cell, at } = this.placeOf(pin);
    return cell.pins[at];
  }

  pinsOf(instance: number): number[] {
    return this.cellOf(instance).pins.map((_, at) => this.circuit.firstPin[instance] + at);
  }

  pinsOn(net: number): number[] {
    return net < 0 ? [] : Array.from(groupOf((this.pinsByNet ??= this.byNet(this.circuit.netOf)), net));
  }

  portsOn(net: number): number[] {
    this.portsByNet ??= this.byNet(this.circuit.ports.map((port) => port.net));
    return net < 0 ? [] : Array.from(groupOf(this.portsByNet, net));
  }

  driversOf(net: number): number[] {
    return this.pinsOn(net).filter((pin) => this.pinAt(pin).isOutput);
  }

  sinksOf(net: number): number[] {
    return this.pinsOn(net).filter((pin) => this.pinAt(pin).isInput);
  }

  /** The pins and ports that a signal reaches by crossing a module's boundary here. */
  beyond({ module, net, isOutput }: ModulePin): { pins: number[]; ports: number[] } {
    const { modules, moduleOf, ports } = this.circuit;
    const isInside = (pin: number): boolean =>
      `${modules[moduleOf[this.instanceOf(pin)]]}/`.startsWith(`${modules[module]}/`);
    return {
      pins: this.sinksOf(net).filter((pin) => isInside(pin) !== isOutput),
      ports: isOutput ? this.portsOn(net).filter((port) => ports[port].isOutput) : [],
    };
  }

  isClockPin(pin: number): boolean {
    const { cell, at } = this.placeOf(pin);
    return (
      cell.arcs.some(({ kind, from }) => kind === "launch" && from === at) ||
      cell.checks.some(({ clock }) => clock === at)
    );
  }

  isLatchData(pin: number): boolean {
    const { cell, at } = this.placeOf(pin);
    return cell.arcs.some(({ kind, from }) => kind === "latch" && from === at);
  }

  isChecked(pin: number): boolean {
    const { cell, at } = this.placeOf(pin);
    return cell.checks.some((check) => check.pin === at);
  }

  private byNet(nets: readonly number[]): Grouping {
    const { netCount } = this.circuit;
    // One group more takes what is on no net.
    return groupByKey(
      Int32Array.from(nets, (net) => (net < 0 ? netCount : net)),
      netCount + 1,
    );
  }
}
