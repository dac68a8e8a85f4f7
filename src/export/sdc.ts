/** SDC: a timing budget for each block, and the constraints of the whole chip. */
import { boxAround, centreOf } from "../base/geometry.js";
import { type Instance, type MasterPin, type Wire, wireEnds } from "./chip.js";
import { type Name, sdcName, tclList } from "./names.js";
import type { PlannedChip } from "./planned-chip.js";
import { portBudgets } from "./port-budgets.js";
import { clockCommands, clockNames, sdcNumber } from "./sdc-clocks.js";
import { micronsPerUnit } from "./units.js";

/** In picofarads: a micrometre of upper-layer wire, and what a block may show at one input. */
const DEFAULT_WIRE_CAPACITANCE = 0.0002;
const INPUT_CAPACITANCE = 0.01;
/** How the file of a block begins. */
export const BUDGET_HEADING = "# A timing budget from voltplan for the block";
/** File systems allow 255 bytes. */
const LONGEST_FILE_STEM = 100;

const number = (value: number): number => sdcNumber(Math.max(0, value));
const ports = (names: readonly Name[]): string => `[get_ports ${tclList(names.map(sdcName))}]`;

/** The texts by file name, which is the block's name as far as file systems allow. */
export function formatBlockSdcs(chip: PlannedChip): Map<string, string> {
  const { spec, blocks } = chip.analysis;
  const budgetOf = portBudgets(chip.analysis);
  const untimedInputs = registeredInputs(chip);
  const perLength = spec.wireCapacitance ?? DEFAULT_WIRE_CAPACITANCE * micronsPerUnit(chip.analysis);
  function loadOf(wire: Wire): number {
    const ends = wireEnds(wire);
    const pads = wire.ports;
    const { width, height } = boxAround([
      ...ends.flatMap(([{ place }]) => (place ? centreOf(place) : [])),
      ...pads.flatMap((pad) => pad.position ?? []),
    ]);
    return perLength * (width + height) + INPUT_CAPACITANCE * (ends.length + pads.length - 1);
  }

  const files = new Map<string, string>();
  const stems = new Set<string>();
  chip.blocks.forEach((instance, block) => {
    const { delay, inputs, outputs, borrowed } = budgetOf(block);
    const lines = [
      `${BUDGET_HEADING} ${instance.name.base} at ${blocks[block].supply} V.`,
      `# Its delay is ${number(blocks[block].delay)}, and may grow to ${number(delay)}.`,
      ...clockCommands(chip.analysis),
    ];
    if (borrowed > 0) lines.push(`# Its inputs arrive up to ${number(borrowed)} after their latches open.`);
    for (const [pin, wire] of instance.nets) {
      const port = ports([pin.name]);
      if (pin.direction === "output") {
        lines.push(...outputs.map((options) => `set_output_delay ${options} ${port}`));
        lines.push(`set_load ${number(loadOf(wire))} ${port}`);
      } else if (pin.direction === "input") {
        const isUntimed = untimedInputs.get(instance)?.includes(pin);
        if (isUntimed) lines.push(`set_false_path -from ${port}`);
        else lines.push(...inputs.map((options) => `set_input_delay ${options} ${port}`));
        lines.push(`set_max_capacitance ${INPUT_CAPACITANCE} ${port}`);
      }
    }
    let stem = instance.name.base.replace(/[^\w]/g, "_").slice(0, LONGEST_FILE_STEM);
    while (stems.has(stem.toLowerCase())) stem += `_${block}`;
    stems.add(stem.toLowerCase());
    files.set(`${stem}.sdc`, `${lines.join("\n")}\n`);
  });
  return files;
}

export function formatChipSdc(chip: PlannedChip): string {
  const { design, spec, floorplan } = chip.analysis;
  const timesOf = new Map(spec.constraints?.padTimes?.map((times) => [times.pad, times]));
  const [first] = clockNames(chip.analysis);
  const clockPorts = (chip.analysis.problem.clocking?.clocks ?? []).map((clock) =>
    chip.ports.find(({ pad }) => pad !== undefined && design.pads[pad].name === clock.name),
  );
  const clocks = clockCommands(chip.analysis, (clock) => clockPorts[clock] && ports([clockPorts[clock].name]));
  const delays = chip.ports
    .filter((port) => !clockPorts.includes(port))
    .flatMap(({ name, pad, direction }) => {
      const { arrival = 0, required = floorplan.cycleTime } =
        (pad !== undefined && timesOf.get(design.pads[pad].name)) || {};
      if (direction === "input") return `set_input_delay -clock ${first} -max ${number(arrival)} ${ports([name])}`;
      if (direction === "inout") return [];
      return `set_output_delay -clock ${first} -max ${number(floorplan.cycleTime - required)} ${ports([name])}`;
    });
  const falsePaths = [...registeredInputs(chip)].map(([instance, pins]) => {
    const paths = pins.map((pin) => `${sdcName(instance.name)}/${sdcName(pin.name)}`);
    return `set_false_path -through [get_pins ${tclList(paths)}]`;
  });
  return `${["# Constraints of the whole chip, from voltplan.", ...clocks, ...delays, ...falsePaths].join("\n")}\n`;
}

/** By block: the inputs that end at a register, and so are not timed. */
function registeredInputs({ analysis: { problem }, blocks }: PlannedChip): Map<Instance, MasterPin[]> {
  const inputs = new Map<Instance, MasterPin[]>();
  problem.connections.forEach(({ net, sink, pad }, at) => {
    if (problem.isTimed[at] || pad) return;
    const block = blocks[sink.index];
    const pins = [...block.nets].filter(([, wire]) => wire.net === net).map(([pin]) => pin);
    inputs.set(block, [...(inputs.get(block) ?? []), ...pins]);
  });
  return inputs;
}
