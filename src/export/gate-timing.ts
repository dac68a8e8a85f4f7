/** For gates: the constraints that the plan meets, and a script with which OpenSTA times the exported netlist. */
import { groupedBy } from "../base/grouping.js";
import { roundTo } from "../base/numbers.js";
import { connectivityOf } from "../gates/connectivity.js";
import { FALL } from "../model/cells.js";
import type { PathEnds, PortDelay } from "../model/gate-constraints.js";
import { anyCell, type Gates, OPEN } from "../model/gates.js";
import { detoursOf, directLengths } from "../model/layout.js";
import { topSupplyOf } from "./build/rails.js";
import { type Chip, type Instance, type MasterPin, type WireEnd, wireEnds } from "./chip.js";
import { sdcName, tclList, tclWord, voltsInName } from "./names.js";
import { paragraphs } from "./upf.js";

const pinsAt = (ends: readonly WireEnd[]): string =>
  `[get_pins ${tclList(ends.map(([instance, pin]) => `${sdcName(instance.name)}/${sdcName(pin.name)}`))}]`;

/** In the units of the first library, at the floorplan's cycle time. */
export function formatGateSdc(chip: Chip, gates: Gates): string {
  const { design, floorplan } = chip.analysis;
  const {
    clocks,
    uncertainty,
    inputDelays,
    outputDelays,
    drives = [],
    loads,
    exceptions,
    disabledPins: falsePins = [],
  } = gates.constraints;
  const { time: picoseconds = 1, load: picofarads = 1 } = design.originals?.units ?? {};
  const time = (value: number): number => roundTo(value / picoseconds, 9);
  const { instanceOf, driverOf: driverPin } = connectivityOf(gates);
  const ports = (some: readonly number[]): string =>
    `[get_ports ${tclList(some.map((port) => sdcName(chip.ports[port].name)))}]`;
  const clocksAt = (some: readonly number[]): string =>
    `[get_clocks ${tclList(some.map((clock) => clocks[clock].name))}]`;
  function endAt(pin: number): WireEnd {
    const cell = instanceOf[pin];
    const { name } = anyCell(gates, gates.typeOf[cell]).pins[pin - gates.firstPin[cell]];
    return [chip.cells[cell], chip.cells[cell].master.pins.get(name) as MasterPin];
  }
  function objects(ends: PathEnds): string {
    const lists = [
      ...(ends.clocks.length > 0 ? [clocksAt(ends.clocks)] : []),
      ...(ends.ports.length > 0 ? [ports(ends.ports)] : []),
      ...(ends.instances.length > 0
        ? [`[get_cells ${tclList(ends.instances.map((cell) => sdcName(chip.cells[cell].name)))}]`]
        : []),
      ...(ends.pins.length > 0 ? [pinsAt(ends.pins.map(endAt))] : []),
    ];
    return lists.length === 1 ? lists[0] : `[concat ${lists.join(" ")}]`;
  }
  const portDelay =
    (way: string) =>
    ({ port, clock, edge, delay }: PortDelay): string =>
      `set_${way}_delay -add_delay -max -clock ${clocksAt([clock])}${edge === FALL ? " -clock_fall" : ""} ${time(delay)} ${ports([port])}`;

  return paragraphs([
    ["# The constraints that voltplan planned for."],
    clocks.flatMap(({ name, period, edges, nets, slew }, clock) => {
      const sources = nets.map((net) =>
        driverPin[net] === OPEN
          ? ports([gates.ports.findIndex((port) => port.net === net)])
          : pinsAt([endAt(driverPin[net])]),
      );
      const [length, ...waveform] = [period, ...edges].map((cycles) => time(cycles * floorplan.cycleTime));
      return [
        `create_clock -name ${tclWord(name)} -period ${length} -waveform {${waveform.join(" ")}}${sources.length > 1 ? ` [concat ${sources.join(" ")}]` : sources.map((source) => ` ${source}`).join("")}`,
        ...(slew ? [`set_clock_transition ${time(slew.late[0])} ${clocksAt([clock])}`] : []),
      ];
    }),
    uncertainty.flatMap((row, from) =>
      row.flatMap((lost, to) =>
        lost === 0 ? [] : `set_clock_uncertainty -setup ${time(lost)} -from ${clocksAt([from])} -to ${clocksAt([to])}`,
      ),
    ),
    [...inputDelays.map(portDelay("input")), ...outputDelays.map(portDelay("output"))],
    drives.map((drive) => `set_input_transition ${time(drive.late[0].slew.values[0])} ${ports(drive.ports)}`),
    loads.flatMap((load, port) => (load > 0 ? `set_load ${roundTo(load / picofarads, 9)} ${ports([port])}` : [])),
    exceptions.map(({ cycles, countsLaunches, from, to }) =>
      [
        cycles === 0
          ? "set_false_path -setup"
          : `set_multicycle_path ${cycles} -setup${countsLaunches ? " -start" : ""}`,
        ...(from ? ["-from", objects(from)] : []),
        ...(to ? ["-to", objects(to)] : []),
      ].join(" "),
    ),
    falsePins.length > 0 ? [`set_false_path -through ${pinsAt(falsePins.map(endAt))}`] : [],
  ]);
}

/** OpenSTA takes the last library that has a cell's name, so each supply's cells get a prefix. */
const READ_RENAMED = String.raw`proc read_renamed {path prefix} {
  set input [open $path rb]
  set text [read $input]
  close $input
  if {[string range $text 0 1] eq "\x1f\x8b"} { set text [zlib gunzip $text] }
  set output [file tempfile copy]
  fconfigure $output -translation binary
  puts $output [regsub -all {\m(?:cell|library)\s*\(\s*"?} $text &$prefix]
  close $output
  read_liberty $copy
  file delete $copy
}`;

const prefixFor = (supply: number): string => `V${voltsInName(supply)}_`;

/** A shifter is timed by the library of its driver's supply. */
export function supplyPrefix(chip: Chip): (instance: Instance) => string {
  const supplies = new Map<Instance, number>(chip.shifters.map((shifter) => [shifter, shifter.from]));
  return (instance) => {
    const { supply, block } = instance;
    const ofBlock = block === undefined ? undefined : chip.analysis.blocks[block].supply;
    return prefixFor(supply ?? ofBlock ?? supplies.get(instance) ?? topSupplyOf(chip));
  };
}

export function formatGateScript(chip: Chip, gates: Gates): string {
  const { libraries = [] } = chip.analysis.design.originals ?? {};
  return paragraphs([
    [
      "# Times a floorplan from voltplan, each cell on the library of its supply. In this folder: sta -exit timing.tcl",
      "set here [file dirname [file normalize [info script]]]",
    ],
    [READ_RENAMED],
    [
      ...libraries.map(({ file, supply }) => `read_renamed ${tclWord(file)} ${prefixFor(supply)}`),
      "read_verilog [file join $here timing.v]",
      `link_design ${tclWord(chip.name.base)}`,
      "source [file join $here timing.sdc]",
    ],
    wireDelayCommands(chip),
    [
      `set_power_activity -global -activity ${gates.activity} -duty 0.5`,
      "report_checks -digits 4",
      "report_worst_slack -digits 4",
      "report_power -digits 5",
    ],
  ]);
}

/**
 * The whole of a wire's delay is put on its last part, behind any shifter. A further driver of a bus also takes the wire
 * to the block of the first one.
 */
function wireDelayCommands(chip: Chip): string[] {
  const { problem, layout, servedBy, design } = chip.analysis;
  const lengths = directLengths(problem.connections, layout.blocks);
  const detours = detoursOf(problem.connections, { ...layout, shifters: servedBy });
  const delays = new Map(
    problem.connections.map(({ net, sink }, at) => [
      `${net} ${sink.index}`,
      (problem.wireDelay * (lengths[at] + detours[at])) / (design.originals?.units?.time ?? 1),
    ]),
  );
  return [...chip.wires].flatMap((wire) => {
    const ends = wire.net === undefined || wire.use ? [] : wireEnds(wire);
    const drivers = ends.filter(([, { direction }]) => direction !== "input");
    const readers = ends.filter(([, { direction }]) => direction !== "output");
    const delayAt = ([[{ block }]]: readonly WireEnd[]): number => delays.get(`${wire.net} ${block}`) ?? 0;
    const byBlock = (some: WireEnd[]): WireEnd[][] => groupedBy(some, ([{ block }]) => block);
    return byBlock(drivers).flatMap((sources) =>
      byBlock(readers).flatMap((sinks) => {
        const delay = delayAt(sources) + delayAt(sinks);
        return delay > 0
          ? `set_assigned_delay -net -from ${pinsAt(sources)} -to ${pinsAt(sinks)} ${roundTo(delay, 7)}`
          : [];
      }),
    );
  });
}
