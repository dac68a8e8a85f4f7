/**
 * SDC commands for constraints that no file's commands stand behind: a guessed clock, and all those in a sweep that
 * release 0.2.0 stored. So it covers only what that release knew. The times of clocks are in cycles if no period is given.
 */
import { roundTo } from "../base/numbers.js";
import type { Connectivity } from "../gates/connectivity.js";
import { FALL, RISE } from "../model/cells.js";
import type { PathEnds, PortDelay } from "../model/gate-constraints.js";
import { OPEN } from "../model/gates.js";
import type { Originals } from "../model/originals.js";
import type { SdcObjects, SdcStatement, SdcWord } from "../model/sdc-statements.js";

type Units = NonNullable<Originals["units"]>;

const statement = (command: string, ...words: SdcWord[]): SdcStatement => ({ command, words });
const figure = (value: number, unit: number): string => String(roundTo(value / unit, 9));
const at = (objects: SdcObjects): SdcWord => ({ objects });

/** The clocks, and the delays at the ports. */
export function clockStatements({ circuit, driverOf }: Connectivity, units: Units): SdcStatement[] {
  const { period: cycle = 1, clocks, inputDelays, outputDelays } = circuit.constraints;
  const inTime = (cycles: readonly number[]): SdcWord => ({ clockTimes: cycles.map((each) => each * cycle) });
  const definitions = clocks.map(({ name, period, edges, nets }) => {
    const ports = nets
      .filter((net) => driverOf[net] === OPEN)
      .map((net) => circuit.ports.findIndex((port) => port.net === net));
    const pins = nets.map((net) => driverOf[net]).filter((pin) => pin !== OPEN);
    const sources = nets.length > 0 ? [at({ ports, pins })] : [];
    return statement(
      "create_clock",
      "-name",
      name,
      "-period",
      inTime([period]),
      "-waveform",
      inTime(edges),
      ...sources,
    );
  });
  const delays = (command: string, all: readonly PortDelay[]): SdcStatement[] =>
    all.map(({ port, clock, edge, delay }) => {
      const against = ["-clock", at({ clocks: [clocks[clock].name] }), ...(edge === FALL ? ["-clock_fall"] : [])];
      return statement(command, "-add_delay", "-max", ...against, figure(delay, units.time), at({ ports: [port] }));
    });
  return [...definitions, ...delays("set_input_delay", inputDelays), ...delays("set_output_delay", outputDelays)];
}

export function otherStatements({ circuit }: Connectivity, units: Units): SdcStatement[] {
  const { clocks, uncertainty, drives = [], loads, exceptions, disabledPins = [] } = circuit.constraints;
  const time = (value: number): string => figure(value, units.time);
  const clockAt = (clock: number): SdcWord => at({ clocks: [clocks[clock].name] });
  const end = (flag: string, ends: PathEnds | undefined): SdcWord[] =>
    ends ? [flag, at({ ...ends, clocks: ends.clocks.map((clock) => clocks[clock].name) })] : [];
  return [
    ...clocks.flatMap(({ slew }, clock) =>
      slew?.late[RISE] ? statement("set_clock_transition", time(slew.late[RISE]), clockAt(clock)) : [],
    ),
    ...uncertainty.flatMap((row, from) =>
      row.flatMap((lost, to) =>
        lost === 0
          ? []
          : statement("set_clock_uncertainty", "-setup", time(lost), "-from", clockAt(from), "-to", clockAt(to)),
      ),
    ),
    ...drives.map(({ late, ports }) =>
      statement("set_input_transition", time(late[RISE].slew.values[0]), at({ ports })),
    ),
    ...loads.flatMap((load, port) =>
      load > 0 ? statement("set_load", figure(load, units.load), at({ ports: [port] })) : [],
    ),
    ...exceptions.map(({ cycles, countsLaunches, from, to }) => {
      const words = ["-setup", ...(countsLaunches ? ["-start"] : []), ...end("-from", from), ...end("-to", to)];
      return cycles === 0
        ? statement("set_false_path", ...words)
        : statement("set_multicycle_path", String(cycles), ...words);
    }),
    ...(disabledPins.length > 0 ? [statement("set_false_path", "-through", at({ pins: disabledPins }))] : []),
  ];
}
