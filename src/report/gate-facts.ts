/** What reports tell of a design of gates: where its power goes, and its critical path gate by gate. */
import { sum } from "../base/numbers.js";
import { LAUNCH, outputPinOf } from "../gates/arcs.js";
import { type Energy, noEnergy } from "../gates/cell-energy.js";
import { NONE, pinName, UNKNOWN } from "../gates/connectivity.js";
import { addCellEnergy, addShifters } from "../gates/power.js";
import { instanceSlacks, slacksOf } from "../gates/slack.js";
import type { GateTimer } from "../gates/timer.js";
import type { GatePath } from "../gates/trace.js";
import { CELL_KINDS } from "../model/cells.js";
import type { Gates } from "../model/gates.js";
import type { TimedChip } from "../timing/gates/chip.js";
import type { PathTimer } from "../timing/gates/timer.js";

export interface GateStep {
  readonly name: string;
  /** Empty at a port. */
  readonly cell: string;
  readonly block?: number;
  readonly edge?: number;
  /** Of the wire and of the shifter before it, and its own. */
  readonly wire: number;
  readonly shifter: number;
  readonly delay: number;
}

export interface GateFacts {
  readonly chip: TimedChip;
  /** The chip's timer, set to the floorplan's supplies and wires. */
  readonly timerAsPlaced: () => GateTimer;
  /** By block: that of its cells, and that of the shifters which they drive. */
  readonly blocks: readonly { readonly cells: Energy; readonly shifters: Energy; readonly slack: number }[];
  readonly kinds: ReadonlyMap<string, Energy & { count: number }>;
  /** By module, with all that it holds: its cells by corner, and their energy. */
  readonly modules: ReadonlyMap<string, { readonly counts: number[]; readonly energy: Energy }>;
  readonly path: readonly GateStep[];
  /** The cycles that it has, and what it loses outside the chip, to derates and to the latency and uncertainty of the clocks. */
  readonly cycles: number;
  readonly outside: number;
}

function addTo(total: Energy, { internal, switching, leakage }: Energy): void {
  total.internal += internal;
  total.switching += switching;
  total.leakage += leakage;
}

export function gateFacts(chip: TimedChip, blockTimer: PathTimer, cycleTime: number): GateFacts {
  const { gates } = chip;
  const timer = blockTimer.onGates();
  const [last] = timer.arrivalsBeyond(timer.shortestPeriod() / 2);
  const path = last ? chip.tracer.pathTo(last) : undefined;
  timer.update(cycleTime);
  const slacks = instanceSlacks(timer, slacksOf(timer, cycleTime));
  const { delays, graph } = timer;

  const blocks = gates.blocks.map(() => ({ cells: noEnergy(), shifters: noEnergy(), slack: cycleTime }));
  const kinds = new Map([...CELL_KINDS, "clock" as const].map((kind) => [kind, { ...noEnergy(), count: 0 }]));
  const modules = new Map<string, { counts: number[]; energy: Energy }>();
  const holders = gates.modules.map((modulePath) => [
    "",
    ...(modulePath === "" ? [] : modulePath.split("/").map((_, depth, steps) => steps.slice(0, depth + 1).join("/"))),
  ]);
  gates.blockOf.forEach((block, instance) => {
    const energy = noEnergy();
    addCellEnergy(delays, instance, energy);
    addTo(blocks[block].cells, energy);
    blocks[block].slack = Math.min(blocks[block].slack, slacks[instance]);
    const { kind, pins } = delays.cellAt(instance);
    const drivesClock = pins.some(
      ({ isOutput }, pin) =>
        isOutput && (graph.clockOf[gates.netOf[gates.firstPin[instance] + pin]] ?? UNKNOWN) !== UNKNOWN,
    );
    const ofKind = kinds.get(drivesClock ? "clock" : kind) as Energy & { count: number };
    addTo(ofKind, energy);
    ofKind.count++;
    for (const holder of holders[gates.moduleOf[instance]]) {
      const module = modules.get(holder) ?? { counts: gates.supplies.map(() => 0), energy: noEnergy() };
      module.counts[delays.cornerOf[instance]]++;
      addTo(module.energy, energy);
      modules.set(holder, module);
    }
  });
  const ofShifters = kinds.get("shifter") as Energy & { count: number };
  addShifters(delays, (driver) => {
    ofShifters.count++;
    return blocks[gates.blockOf[driver]].shifters;
  });
  for (const { shifters } of blocks) addTo(ofShifters, shifters);
  const steps = path ? stepsOf(gates, timer, path) : [];
  return {
    chip,
    timerAsPlaced: () => blockTimer.onGates(),
    blocks,
    kinds,
    modules,
    path: steps,
    cycles: path?.cycles ?? 1,
    outside: path
      ? Number((path.length - sum(steps.map(({ wire, shifter, delay }) => wire + shifter + delay))).toFixed(3))
      : 0,
  };
}

function stepsOf(gates: Gates, { graph, delays, wireDelay }: GateTimer, { arcs, port, end }: GatePath): GateStep[] {
  const atPort = (at: number): GateStep => ({ name: gates.ports[at].name, cell: "", wire: 0, shifter: 0, delay: 0 });
  function atPin(input: number, pin: number, edge: number, delay: number, isWired: boolean): GateStep {
    const instance = graph.instanceOf[input >> 1];
    const cell = delays.cellAt(instance);
    const wire = isWired ? wireDelay[input >> 1] : 0;
    const shifter = isWired ? delays.shiftDelay[input] : 0;
    return {
      name: pinName(graph, pin),
      cell: cell.name,
      block: gates.blockOf[instance],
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
