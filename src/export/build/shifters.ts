/** Cuts the nets at the floorplan's shifters and isolation cells, and gives each of those its rails. */
import type { Rect, Size } from "../../base/geometry.js";
import type { Connection } from "../../model/connections.js";
import type { SwitchableDomain } from "../../model/constraints.js";
import { padSupplyFinder } from "../../model/crossings.js";
import { shifterBetween } from "../../model/gates.js";
import { attach, connect, generatedPin, type Master, type Shifter, type WireEnd, wireEnds } from "../chip.js";
import { scopedName, voltsInName } from "../names.js";
import type { PlannedChip } from "../planned-chip.js";
import { railOf, railOfBlock, switchableOf } from "./rails.js";

export function addShifterCells(chip: PlannedChip): void {
  const { layout, servedBy, problem } = chip.analysis;
  const served = new Map<Rect, Connection[]>();
  for (const [at, rect] of servedBy) served.set(rect, [...(served.get(rect) ?? []), problem.connections[at]]);
  for (const [at, rect] of layout.shifters) {
    const shifter = shifterFor(chip, at, rect);
    cutNet(chip, shifter, served.get(rect) ?? []);
    chip.shifters.push(shifter);
  }
}

function shifterFor(chip: PlannedChip, connection: number, { x, y, width, height }: Rect): Shifter {
  const { problem, blocks, design, spec } = chip.analysis;
  const { net, driver, sink, pad, isIsolated } = problem.connections[connection];
  const outside = pad && padSupplyFinder(design, spec)(pad.index);
  const driverSupply = blocks[driver.index].supply;
  const other = blocks[sink.index].supply;
  const [from, end] = pad?.drives ? [outside ?? driverSupply, driverSupply] : [driverSupply, outside ?? other];
  const to = from > end && !spec.shifter.down ? from : end;
  const isolates = isIsolated ? switchableOf(chip, driver.index) : undefined;
  const master = masterFor(chip, from, to, isolates, { width, height });
  const signals = [...master.pins.values()].filter(({ use }) => !use);
  const [input, enable] = signals.filter(({ direction }) => direction === "input");
  const output = signals.find(({ direction }) => direction === "output") ?? input;

  // In a hierarchy it lies beside its driver, where the net has a name.
  const scope = [...(chip.wireOf.get(net)?.ends ?? [])].find(([, pins]) =>
    pins.some((pin) => pin.direction !== "input"),
  )?.[0].name.scope;
  const name = chip.members.add(`${isolates ? "iso" : "ls"}${chip.shifters.length}`);
  const rails = {
    ground: railOf(chip, 0),
    power: railOf(chip, to),
    low: pad?.drives ? railOf(chip, from) : railOfBlock(chip, driver.index),
  };
  const shifter: Shifter = {
    master,
    input,
    output,
    from,
    to,
    isolates,
    nets: new Map(),
    name: scope ? scopedName(scope, name.base) : name,
    place: { x, y, width, height, orientation: "N" },
    inputRail: rails.low,
  };
  for (const pin of master.pins.values()) if (pin.use) connect(shifter, pin, rails[pin.use]);
  const control = isolates && chip.controls.get(isolates.name);
  if (control) connect(shifter, enable, control.isolate);
  return shifter;
}

/** Gates use the shifter of their library. Blocks get a generated master, such as LS_1V0_TO_1V2. */
function masterFor(
  chip: PlannedChip,
  from: number,
  to: number,
  isolates: SwitchableDomain | undefined,
  size: Size,
): Master {
  const { gates } = chip.analysis.design;
  if (gates) return chip.givenMaster(shifterBetween(gates, from, to).name, "cell");
  const shifting = from === to ? [] : [`LS_${voltsInName(from)}_TO_${voltsInName(to)}`];
  const title = [...shifting, ...(isolates ? [`ISO${isolates.clamp ?? 0}`] : [])].join("_");
  const master = chip.master(title, () => ({
    name: chip.modules.add(title),
    kind: "cell",
    isGenerated: true,
    ...size,
  }));
  generatedPin(master, "A", { direction: "input", dx: -0.25, dy: 0 });
  if (isolates) generatedPin(master, "EN", { direction: "input", dx: 0, dy: 0 });
  generatedPin(master, "Y", { direction: "output", dx: 0.25, dy: 0 });
  if (from !== to) generatedPin(master, "VDDI", { direction: "inout", use: "low", dx: -0.25, dy: 0.5 });
  generatedPin(master, "VDD", { direction: "inout", use: "power", dx: 0.25, dy: 0.5 });
  generatedPin(master, "VSS", { direction: "inout", use: "ground", dx: 0, dy: -0.5 });
  return master;
}

function cutNet(chip: PlannedChip, shifter: Shifter, served: readonly Connection[]): void {
  const [{ net, pad }] = served;
  const { pins, isTraced } = chip.analysis.design.nets[net];
  const blocks = new Set(pad && !pad.drives ? [] : served.map(({ sink }) => sink.index));
  const whole = chip.wireOf.get(net);
  // A traced net is no wire of its own. Its shifter goes between the last cell and the sink's pin.
  const traced = pins.flatMap(({ on, index, name = "" }): WireEnd[] => {
    const pin = isTraced && on === "block" && blocks.has(index) ? chip.blocks[index].master.pins.get(name) : undefined;
    return pin ? [[chip.blocks[index], pin]] : [];
  });
  const source = whole ?? traced.at(0)?.[0].nets.get(traced[0][1]);
  if (!source) return;
  const ends = whole
    ? wireEnds(whole).filter(([{ block }]) => block !== undefined && blocks.has(block))
    : traced.filter(([instance, pin]) => instance.nets.get(pin) === source);
  const ports = pad && !pad.drives ? source.ports.filter((port) => port.pad === pad.index) : [];

  // A port keeps the name of its net.
  const keepsName =
    ports.length > 0 && (ports.length === source.ports.length || ports.some(({ name }) => name === source.name));
  const { base } = chip.members.add(`${shifter.name.base}_${keepsName ? "in" : "out"}`);
  const shifted = chip.addWire(scopedName(shifter.name.scope ?? [], base), source.net);
  if (keepsName) [source.name, shifted.name] = [shifted.name, source.name];
  connect(shifter, shifter.input, source);
  connect(shifter, shifter.output, shifted);
  for (const [instance, pin] of ends) connect(instance, pin, shifted);
  for (const port of ports) attach(port, shifted);
}
