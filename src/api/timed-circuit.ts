/** Puts a netlist, its libraries and its constraints together, and says what keeps any of it from being timed. */
import { inputError } from "../base/errors.js";
import { listSome, quote } from "../base/names.js";
import { roundUpTo } from "../base/numbers.js";
import { readActivities } from "../formats/activity/index.js";
import type { Libraries } from "../formats/liberty/index.js";
import { NO_HOST, parseSdc, type SdcFile } from "../formats/sdc/index.js";
import type { Faults } from "../formats/text/source.js";
import type { NetlistReading } from "../formats/verilog/index.js";
import { CombinationalLoop } from "../gates/arcs.js";
import { NONE } from "../gates/connectivity.js";
import { type CharacterisedGates, cornerFigures } from "../gates/corners.js";
import { isFalsePath } from "../gates/exceptions.js";
import { type GateGraph, gateGraph } from "../gates/graph.js";
import { GROUPING } from "../gates/group/tuning.js";
import { describeFault, Limits } from "../gates/limits.js";
import { GateTimer } from "../gates/timer.js";
import { unclockedRegisters, withGuessedClock } from "../gates/unconstrained.js";
import type { GateCircuit } from "../model/gates.js";
import type { SdcStatement } from "../model/sdc-statements.js";
import { counted } from "../report/wording.js";
import { warnOfDrivers } from "./driver-warnings.js";
import type { GateTiming } from "./group-cells.js";
import { warningsOf } from "./library-warnings.js";
import type { CellTask } from "./read-options.js";

export interface CircuitFiles extends Pick<NetlistReading, "netlist" | "names" | "placeOf"> {
  readonly libraries: Libraries;
  readonly sdc: SdcFile | undefined;
  /** For placement: whether a cell of this name may be brought in. */
  readonly isSpare?: (name: string) => boolean;
}

export interface TimedCircuit extends CharacterisedGates {
  readonly timing: GateTiming;
  readonly statements?: readonly SdcStatement[];
  /** For placement: the instances that the constraints say are not to be touched. */
  readonly untouchable?: readonly number[];
}

export function timedCircuit(
  { netlist, names, libraries, placeOf, sdc, isSpare }: CircuitFiles,
  { settings, options, spec, recording }: CellTask,
  faults: Faults,
): TimedCircuit {
  const { isForPlacement = false } = options;
  const shifters = libraries.shifters(settings.shifterCell);
  const converterTypes = libraries.converterTypes();
  const bare = {
    ...netlist,
    supplies: libraries.supplies,
    cells: libraries.cells,
    ...shifters,
    ...(converterTypes.length > 0 && { converterTypes }),
    activity: settings.activity,
    internalPower: settings.internalPower,
  };
  const { constraints, statements, frozen, warnings } = parseSdc(sdc ?? { file: "", text: "", host: NO_HOST }, {
    circuit: bare,
    names,
    library: libraries,
    units: libraries.units,
    isForPlacement,
  });
  // A buffer that stands in for the shifter is used for nothing else, so an added cell's master tells which it is.
  const reserved = new Set([...frozen.unusable, ...shifters.shifters.flat().map((cell) => cell?.name)]);
  const spares = isSpare && libraries.spares((name) => isSpare(name) && !reserved.has(name));
  for (const warning of warnings) faults.warnings.push(warning);
  const hasClock = constraints.clocks.length > 0;
  const constrained = { ...bare, ...spares, constraints };
  const circuit = hasClock ? constrained : withGuessedClock(constrained);
  const { file } = sdc ?? placeOf(0);
  if (spares?.bufferTypes.length === 0)
    faults.warn(
      { file: libraries.files[0].file },
      "no buffer may be added, so the netlist keeps its own, however long its wires are",
      "A buffer must be in every library and in a LEF file, and be neither the shifter nor marked dont_use",
    );
  if (!hasClock) {
    const ports = circuit.ports.filter(
      ({ net, isInput }) => isInput && circuit.constraints.clocks[0].nets.includes(net),
    );
    const guess =
      ports.length > 0
        ? `${listSome(ports.map(({ name }) => quote(name)))} is taken for it`
        : "the inputs have one cycle to reach the outputs";
    faults.warn({ file }, `no clock is declared, so ${guess}`, "Give an SDC file with create_clock", "unchecked");
  }

  const recorded = recording && readActivities(recording, circuit, names);
  faults.warnings.push(...(recorded?.warnings ?? []));
  const graph = graphOf(recorded ? { ...circuit, activities: recorded.activities } : circuit, placeOf);
  faults.warnings.push(...warningsOf(libraries, graph, isForPlacement));
  warnOfDrivers(graph, { names, placeOf }, faults);
  const nameOf = (instance: number): string => quote(circuit.instances[instance]);
  const unclocked = unclockedRegisters(graph);
  if (unclocked.length > 0)
    faults.warn(
      placeOf(unclocked[0]),
      `no clock reaches ${listSome(unclocked.map(nameOf), 3)}`,
      "Their paths are not timed; declare their clock in the SDC file",
      "unchecked",
    );
  const timer = new GateTimer(graph);
  const period = timer.shortestPeriod();
  if (period === Infinity) {
    const { instance = 0 } = graph.paths.ends[graph.paths.requirements[timer.arrivalsBeyond(0)[0].requirement].end];
    const { file, line } = placeOf(instance);
    throw inputError(
      `data that passes open latches comes late to ${nameOf(instance)} at any cycle time, as it does round a loop of latches that are open together`,
      "Put a register of the other phase into its path, or give that two cycles with set_multicycle_path",
      file,
      line,
    );
  }
  if (!graph.paths.requirements.some(({ vertex }) => vertex !== NONE))
    faults.warn({ file }, "no path is timed", "Declare the clocks, and the delays at the ports", "unchecked");
  const limits = new Limits(graph);
  if (limits.given.length > 0) {
    const [first] = limits.given;
    const nets = counted(new Set(limits.given.map(({ net }) => net)).size, "net");
    faults.warn(
      placeOf(graph.instanceOf[first.pin] ?? 0),
      `even on the highest supply, the limits on slew or load are broken on ${nets}: ${describeFault(graph, first)}`,
      isForPlacement
        ? "The placer mends those signals where buffers can, and keeps all other limits"
        : "Buffer those nets, or give them stronger drivers; the plan keeps all other limits",
    );
  }
  const given = options.cycleTime ?? spec.cycleTime ?? constraints.period;
  const cycleTime = given ?? roundUpTo(GROUPING.usualSlack * (period || 1), 3);
  return {
    graph,
    limits,
    statements,
    ...(isForPlacement && { untouchable: frozen.untouchable }),
    figures: cornerFigures(graph),
    timing: {
      cycleTime,
      wireDelay: spec.wireDelay ?? GROUPING.usualWireDelay,
      isCycleTimeGuessed: given === undefined,
    },
  };
}

/** A loop of logic is cut at the pins through which all paths are false. */
function graphOf(circuit: GateCircuit, placeOf: CircuitFiles["placeOf"]): GateGraph {
  try {
    return gateGraph(circuit);
  } catch (error) {
    if (!(error instanceof CombinationalLoop)) throw error;
    const { exceptions, disabledPins = [] } = circuit.constraints;
    const cuts = exceptions
      .filter(
        (exception) => isFalsePath(exception) && !exception.from && !exception.to && exception.through?.length === 1,
      )
      .flatMap(({ through = [] }) => (through[0].edge === undefined ? through[0].pins : []))
      .filter((pin) => !disabledPins.includes(pin));
    const constraints = { ...circuit.constraints, disabledPins: [...disabledPins, ...cuts] };
    if (cuts.length > 0) return graphOf({ ...circuit, constraints }, placeOf);
    const { file, line } = placeOf(error.instances[0]);
    const cells = listSome(error.instances.map((instance) => quote(circuit.instances[instance])));
    throw inputError(
      `a combinational loop runs through ${cells}`,
      "Put a register into it, or cut it with set_disable_timing or set_false_path -through at one of its pins",
      file,
      line,
    );
  }
}
