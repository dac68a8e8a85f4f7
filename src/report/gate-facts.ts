/** What reports tell of a design of gates: where its power goes, and its critical path gate by gate. */
import { sum } from "../base/numbers.js";
import { LAUNCH, outputPinOf } from "../gates/arcs.js";
import { type Energy, noEnergy } from "../gates/cell-energy.js";
import { NONE, pinName, UNKNOWN } from "../gates/connectivity.js";
import type { DelayCalculator } from "../gates/delays.js";
import { addCellEnergy, addShifters } from "../gates/power.js";
import { instanceSlacks, slacksOf } from "../gates/slack.js";
import type { GateTimer } from "../gates/timer.js";
import type { GatePath, PathTracer } from "../gates/trace.js";
import { CELL_KINDS } from "../model/cells.js";
import type { TimedChip } from "../timing/gates/chip.js";
import type { PathTimer } from "../timing/gates/timer.js";

export interface GateStep {
  readonly name: string;
  /** Empty at a port. */
  readonly cell: string;
  /** It has one of the two. */
  readonly instance?: number;
  readonly port?: number;
  readonly edge?: number;
  /** Of the wire and of the shifter before it, and its own. */
  readonly wire: number;
  readonly shifter: number;
  readonly delay: number;
}

export interface CriticalPath {
  readonly path: readonly GateStep[];
  /** The cycles that it has, and what it loses outside the chip, to derates and to the latency and uncertainty of the clocks. */
  readonly cycles: number;
  readonly outside: number;
}

export interface EnergyTotals {
  readonly kinds: ReadonlyMap<string, Energy & { count: number }>;
  /** By module, with all that it holds: its cells by corner, and their energy. */
  readonly modules: ReadonlyMap<string, { readonly counts: number[]; readonly energy: Energy }>;
}

export interface GateFacts extends CriticalPath, EnergyTotals {
  readonly chip: TimedChip;
  /** The chip's timer, set to the floorplan's supplies and wires. */
  readonly timerAsPlaced: () => GateTimer;
  /** By block: that of its cells, and that of the shifters which they drive. */
  readonly blocks: readonly { readonly cells: Energy; readonly shifters: Energy; readonly slack: number }[];
}

function addTo(total: Energy, { internal, switching, leakage }: Energy): void {
  total.internal += internal;
  total.switching += switching;
  total.leakage += leakage;
}

export function gateFacts(chip: TimedChip, blockTimer: PathTimer, cycleTime: number): GateFacts {
  const { gates } = chip;
  const timer = blockTimer.onGates();
  const critical = criticalPathOf(timer, chip.tracer);
  timer.update(cycleTime);
  const slacks = instanceSlacks(timer, slacksOf(timer, cycleTime));
  const { delays } = timer;

  const energies = gates.blockOf.map((_, instance) => energyOf(delays, instance));
  const blocks = gates.blocks.map(() => ({ cells: noEnergy(), shifters: noEnergy(), slack: cycleTime }));
  gates.blockOf.forEach((block, instance) => {
    addTo(blocks[block].cells, energies[instance]);
    blocks[block].slack = Math.min(blocks[block].slack, slacks[instance]);
  });
  const totals = energyTotals(delays, energies.entries());
  const ofShifters = totals.kinds.get("shifter") as Energy & { count: number };
  addShifters(delays, (driver) => {
    ofShifters.count++;
    return blocks[gates.blockOf[driver]].shifters;
  });
  for (const { shifters } of blocks) addTo(ofShifters, shifters);
  return { chip, timerAsPlaced: () => blockTimer.onGates(), blocks, ...totals, ...critical };
}

export function energyOf(delays: DelayCalculator, instance: number): Energy {
  const energy = noEnergy();
  addCellEnergy(delays, instance, energy);
  return energy;
}

/** Of these instances. `specialKind` may give one a kind other than that of its cell. */
export function energyTotals(
  delays: DelayCalculator,
  energies: Iterable<readonly [instance: number, energy: Energy]>,
  specialKind?: (instance: number) => "shifter" | "buffer" | undefined,
): EnergyTotals {
  const { circuit, clockOf } = delays.graph;
  const kinds = new Map([...CELL_KINDS, "clock", "buffer"].map((kind) => [kind, { ...noEnergy(), count: 0 }]));
  const modules = new Map<string, { counts: number[]; energy: Energy }>();
  const holders = circuit.modules.map((modulePath) => [
    "",
    ...(modulePath === "" ? [] : modulePath.split("/").map((_, depth, steps) => steps.slice(0, depth + 1).join("/"))),
  ]);
  for (const [instance, energy] of energies) {
    const { kind, pins } = delays.cellAt(instance);
    const drivesClock = pins.some(
      ({ isOutput }, pin) =>
        isOutput && (clockOf[circuit.netOf[circuit.firstPin[instance] + pin]] ?? UNKNOWN) !== UNKNOWN,
    );
    const ofKind = kinds.get(specialKind?.(instance) ?? (drivesClock ? "clock" : kind)) as Energy & { count: number };
    addTo(ofKind, energy);
    ofKind.count++;
    for (const holder of holders[circuit.moduleOf[instance]]) {
      const module = modules.get(holder) ?? { counts: circuit.supplies.map(() => 0), energy: noEnergy() };
      module.counts[delays.cornerOf[instance]]++;
      addTo(module.energy, energy);
      modules.set(holder, module);
    }
  }
  return { kinds, modules };
}

/** The path that needs the longest period. It leaves the timer at that period. */
export function criticalPathOf(timer: GateTimer, tracer: PathTracer): CriticalPath {
  const [last] = timer.arrivalsBeyond(timer.shortestPeriod() / 2);
  if (!last) return { path: [], cycles: 1, outside: 0 };
  const found = tracer.pathTo(last);
  const path = stepsOf(timer, found);
  const outside = found.length - sum(path.map(({ wire, shifter, delay }) => wire + shifter + delay));
  return { path, cycles: found.cycles, outside: Number(outside.toFixed(3)) };
}

function stepsOf({ graph, delays, wireDelay }: GateTimer, { arcs, port, end }: GatePath): GateStep[] {
  const atPort = (at: number): GateStep => ({
    name: graph.circuit.ports[at].name,
    cell: "",
    port: at,
    wire: 0,
    shifter: 0,
    delay: 0,
  });
  function atPin(input: number, pin: number, edge: number, delay: number, isWired: boolean): GateStep {
    const instance = graph.instanceOf[input >> 1];
    const cell = delays.cellAt(instance);
    const wire = isWired ? wireDelay[input >> 1] : 0;
    const shifter = isWired ? delays.shiftDelay[input] : 0;
    return {
      name: pinName(graph, pin),
      cell: cell.name,
      instance,
      edge,
      wire,
      shifter,
      delay,
    };
  }
  const last = graph.paths.ends[end];
  return [
    ...(port === NONE ? [] : [atPort(port)]),
    ...arcs.map((arc) =>
      atPin(
        graph.input[arc],
        outputPinOf(graph, arc),
        graph.to[arc] & 1,
        delays.arcDelay[arc],
        graph.kind[arc] !== LAUNCH,
      ),
    ),
    last.port === undefined
      ? atPin(last.input, last.input >> 1, last.input & 1, delays.setup[end], graph.checks[end].kind !== "period")
      : atPort(last.port),
  ];
}
