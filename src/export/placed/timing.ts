/** What a placed chip adds to the user's constraints: cells that must stay as they are, and the loads of its wires. */
import { boxAround, centreOf, halfPerimeter } from "../../base/geometry.js";
import { roundTo } from "../../base/numbers.js";
import { UNKNOWN } from "../../gates/connectivity.js";
import { gateGraph } from "../../gates/graph.js";
import { anyCell } from "../../model/gates.js";
import { type Chip, driverOf, type Repeater, type Wire, wireEnds } from "../chip.js";
import { pinsAt } from "../gate-sdc.js";
import { sdcName } from "../names.js";
import type { HandOff } from "./hand-off.js";

const PICOFARADS_PER_FEMTOFARAD = 1e-3;
const LOAD_DIGITS = 7;

/** The lines to put after the user's SDC. Timers that optimise nothing lack the command. */
export function shifterConstraints(chip: Chip): string {
  const { shifters } = chip;
  if (shifters.length === 0) return "";
  const names = shifters.map(({ name }) => sdcName(name));
  return [
    "\n# A tool that knows no supplies must not change a level shifter, or put a buffer in front of one.",
    `catch {set_dont_touch ${chip.query("get_cells", names)}}`,
    `catch {set_dont_touch [get_nets -of_objects ${pinsAt(
      chip,
      shifters.map((shifter) => [shifter, shifter.input]),
    )}]}\n`,
  ].join("\n");
}

/** In the units of the first library. A net is named by one of its pins, since it has a name in each module that it passes. */
export function wireLoadCommands(handOff: HandOff): string[] {
  const { chip, placement, originals } = handOff;
  const perMicron = (placement.wireCapacitance * PICOFARADS_PER_FEMTOFARAD) / (originals.units?.load ?? 1);
  const clocks = clockWires(handOff);
  return [...chip.wires].flatMap((wire) => {
    if (wire.use || clocks.has(wire)) return [];
    const ends = wireEnds(wire).filter(([{ place }]) => place);
    const centres = ends.flatMap(([{ place }]) => (place ? centreOf(place) : []));
    const points = [...centres, ...wire.ports.flatMap(({ position }) => position ?? [])];
    const isDriven = driverOf(wire) ?? wire.ports.some(({ direction }) => direction !== "output");
    if (ends.length === 0 || points.length < 2 || !isDriven) return [];
    const load = roundTo(perMicron * halfPerimeter(boxAround(points)), LOAD_DIGITS);
    return `set_load ${load} [get_nets -of_objects ${pinsAt(chip, [driverOf(wire) ?? ends[0]])}]`;
  });
}

/** Those that a clock passes, before and behind any shifter. */
function clockWires({ chip, gates }: HandOff): Set<Wire | undefined> {
  const { clockOf } = gateGraph(gates);
  const isClock = (net: number): boolean => net >= 0 && clockOf[net] !== UNKNOWN;
  const wires = new Set(gates.ports.flatMap(({ net }, at) => (isClock(net) ? [chip.ports[at].net] : [])));
  chip.cells.forEach(({ master, nets }, cell) => {
    anyCell(gates, gates.typeOf[cell]).pins.forEach(({ name }, at) => {
      const pin = master.pins.get(name);
      if (pin && isClock(gates.netOf[gates.firstPin[cell] + at])) wires.add(nets.get(pin));
    });
  });
  const shifterInto = new Map(chip.shifters.map((cell): [unknown, Repeater] => [cell.nets.get(cell.output), cell]));
  for (const wire of wires) {
    const shifter = shifterInto.get(wire);
    if (shifter) wires.add(shifter.nets.get(shifter.input));
  }
  return wires;
}
