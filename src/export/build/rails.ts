/** One net for each supply and for ground, and each instance's supply pins on the right ones. */
import type { SwitchableDomain } from "../../model/constraints.js";
import { padSupplyFinder } from "../../model/crossings.js";
import { type Chip, connect, generatedPin, type Instance, type Wire } from "../chip.js";
import { voltsInName } from "../names.js";
import type { PlannedChip } from "../planned-chip.js";

export const GROUND_NAME = /gnd|vss|ground/i;

/**
 * The rail of a voltage (0 for ground), or the switched rail of the domain with this name. It is created if need be.
 */
export function railOf(chip: Chip, supply: number | string): Wire {
  const known = chip.rails.get(supply);
  if (known) return known;
  const rail = chip.addWire(
    chip.members.add(supply === 0 ? "VSS" : `VDD_${typeof supply === "number" ? voltsInName(supply) : supply}`),
  );
  rail.use = supply === 0 ? "ground" : "power";
  chip.rails.set(supply, rail);
  return rail;
}

export function switchableOf({ analysis: { spec, design } }: PlannedChip, block: number): SwitchableDomain | undefined {
  return spec.constraints?.switchable?.find(({ blocks }) => blocks.includes(design.blocks[block].name));
}

export function railOfBlock(chip: PlannedChip, block: number): Wire {
  return railOf(chip, switchableOf(chip, block)?.name ?? chip.analysis.blocks[block].supply);
}

/**
 * Puts an instance's supply pins on ground and on `rail`. A pin that a DEF has on another power net than `main`, such as
 * an analogue supply, stays there.
 */
export function connectSupplyPins(chip: Chip, instance: Instance, rail: Wire, main: Wire): void {
  for (const pin of instance.master.pins.values()) {
    const wire = instance.nets.get(pin);
    if (pin.use === "ground" ? !wire : wire ? wire === main : pin.use)
      connect(instance, pin, pin.use === "ground" ? railOf(chip, 0) : rail);
  }
}

/** Gives a port to each rail that has none, unless a switch feeds it. */
export function addRailPorts(chip: Chip): void {
  for (const [supply, rail] of chip.rails)
    if (typeof supply === "number" && rail.ports.length === 0)
      chip.addPort({ name: rail.name, direction: "inout" }, rail);
}

export function connectRails(chip: PlannedChip): void {
  const { blocks, design, spec } = chip.analysis;
  const top = railOf(chip, chip.topSupply);
  railOf(chip, 0);
  const rails = blocks.map((_, block) => railOfBlock(chip, block));
  for (const instance of chip.instances)
    if (instance.block !== undefined) connectSupplyPins(chip, instance, rails[instance.block], top);
  chip.blocks.forEach((instance, block) => {
    const low = lowRailOf(chip, block);
    const { master } = instance;
    if (low === undefined) return;
    const rail = railOf(chip, low);
    if (master.isGenerated)
      connect(instance, generatedPin(master, "VDDL", { direction: "inout", use: "low", dx: -0.25, dy: 0.5 }), rail);
  });
  const supplyOfPad = padSupplyFinder(design, spec);
  for (const port of chip.ports) if (port.pad !== undefined && !port.net?.use) port.supply = supplyOfPad(port.pad);
  for (const { supply } of [...blocks, ...chip.ports]) if (supply !== undefined) railOf(chip, supply);
  addRailPorts(chip);
  for (const { name } of spec.constraints?.switchable ?? []) {
    const [sleep, isolate] = ["sleep", "isolate"].map((purpose) =>
      chip.addWire(chip.members.add(`${name}_${purpose}`)),
    );
    for (const wire of [sleep, isolate]) chip.addPort({ name: wire.name, direction: "input" }, wire);
    chip.controls.set(name, { sleep, isolate });
  }
}

/** The second supply of a block that is built with rows on two. */
export function lowRailOf({ analysis: { spec, blocks } }: PlannedChip, block: number): number | undefined {
  return spec.blocks.get(blocks[block].name)?.variants?.find(({ name }) => name === blocks[block].variant)?.rails?.[1];
}
