/** A bound schedule as a design: each unit with its register and multiplexers is a block, and each unit's result a net. */
import { groupedBy } from "../base/grouping.js";
import { clamp, largest, roundTo } from "../base/numbers.js";
import { USUAL_BITS } from "../model/dataflow.js";
import type { Block, Design, Net, Pin } from "../model/design.js";
import type { BlockPair, Spec } from "../model/spec.js";
import { unitsOf } from "./metrics.js";
import { type Draft, finishOf, lastFinish, type Task } from "./task.js";
import { DATAPATH } from "./tuning.js";

interface PhysicalFigures {
  readonly clock: number;
  readonly wireDelay: number;
  readonly shifterDelay: number;
  readonly shifterSide: number;
  readonly registerArea: number;
  readonly multiplexerArea: number;
  /** By kind and level: the time into its last cycle at which a result is ready. */
  readonly ready: readonly (readonly number[])[];
}

/** Those of the library, and synthetic ones for what it leaves out. */
export function physicalFigures({ library, kinds, supplies }: Task): PhysicalFigures {
  const areas = kinds.map(({ area }) => area || 1);
  const clock = library.clock ?? 1;
  const smallest = Math.min(...areas);
  return {
    clock,
    wireDelay:
      library.wireDelay ?? roundTo((DATAPATH.spareShare * clock) / (DATAPATH.reach * Math.sqrt(largest(areas))), 4),
    shifterDelay: library.shifterDelay ?? DATAPATH.shifterDelay * clock,
    registerArea: library.registerArea ?? DATAPATH.register * smallest,
    multiplexerArea: library.multiplexerArea ?? DATAPATH.multiplexer * smallest,
    shifterSide: roundTo(Math.sqrt(DATAPATH.shifter * smallest), 3),
    ready: kinds.map(({ name, cycles }) =>
      supplies.map((supply, level) => {
        const delay = library.units[name].delay?.[library.supplies.indexOf(supply)];
        return delay === undefined
          ? (1 - DATAPATH.spareShare) * clock
          : clamp(delay - (cycles[level] - 1) * clock, 0, clock);
      }),
    ),
  };
}

export interface Datapath {
  readonly design: Design;
  readonly spec: Spec;
  /** By unit, in the order of the blocks. */
  readonly names: ReadonlyMap<number, string>;
}

/** The wire from one unit to another, with the fewest steps that the schedule leaves between a result and its use. */
interface UnitWire {
  readonly driver: number;
  readonly sink: number;
  readonly spareSteps: number;
}

export function wiresOf(task: Task, draft: Draft): UnitWire[] {
  const { unit, start } = draft;
  const edges = task.graph.dependencies.filter(({ from, to, isOrderOnly }) => !isOrderOnly && unit[from] !== unit[to]);
  return groupedBy(edges, ({ from, to }) => `${unit[from]} ${unit[to]}`).map((shared) => ({
    driver: unit[shared[0].from],
    sink: unit[shared[0].to],
    spareSteps: -largest(shared.map(({ from, to }) => finishOf(task, draft, from) - start[to])),
  }));
}

/** A transfer with no step to spare ends at a clocked register. The others have several cycles, which `clocking` cannot state, and are untimed. */
export function datapathOf(task: Task, draft: Draft, names: ReadonlyMap<number, string>, isTimed: boolean): Datapath {
  const { graph, kinds, supplies } = task;
  const figures = physicalFigures(task);
  const members = unitsOf(task, draft).sort((a, b) => a.unit - b.unit);
  const units = members.map(({ unit }) => unit);
  const nameOf = (unit: number): string => names.get(unit) ?? "";
  const pin = (on: Pin["on"], index: number, output: boolean): Pin => ({ on, index, dx: 0, dy: 0, output });
  const inputOf = (unit: number): Pin => pin("block", units.indexOf(unit), false);
  const wires = wiresOf(task, draft);
  const ports = graph.ports ?? [];

  const nets = members.flatMap(({ unit, operations }, block): Net[] => {
    const driven = wires.filter(({ driver }) => driver === unit);
    const outputs = ports.flatMap((port, pad) =>
      !port.isInput && port.operations.some((at) => draft.unit[at] === unit) ? pin("pad", pad, false) : [],
    );
    const words = largest(operations.map((operation) => graph.operations[operation].bits ?? USUAL_BITS)) / USUAL_BITS;
    const weight = words * (!isTimed && driven.some(({ spareSteps }) => spareSteps === 0) ? DATAPATH.tightWeight : 1);
    const pins = [pin("block", block, true), ...driven.map(({ sink }) => inputOf(sink)), ...outputs];
    return pins.length > 1 ? [{ name: `${nameOf(unit)}_out`, pins, weight }] : [];
  });
  ports.forEach(({ name, isInput, bits = USUAL_BITS, operations }, pad) => {
    const sinks = [...new Set(operations.map((operation) => draft.unit[operation]))].map(inputOf);
    if (isInput && sinks.length > 0)
      nets.push({ name, weight: bits / USUAL_BITS, pins: [pin("pad", pad, true), ...sinks] });
  });
  const inputs = nets.flatMap(({ pins }) => pins.filter(({ on, output }) => on === "block" && !output));
  const blocks = members.map(({ unit, kind, operations }, block): Block => {
    const multiplexed = operations.length > 1 ? inputs.filter(({ index }) => index === block).length : 0;
    const area = kinds[kind].area + figures.registerArea + multiplexed * figures.multiplexerArea;
    return { kind: "soft", name: nameOf(unit), area: roundTo(area || 1, 9), minAspect: 1 / 2, maxAspect: 2 };
  });

  const time = lastFinish(task, draft) * figures.clock;
  const curves = members.map(({ unit, kind, topLevel, operations }) => {
    const power = kinds[kind].energy.map((energy) => (operations.length * energy) / time);
    return [nameOf(unit), { supply: supplies[topLevel], delay: figures.ready[kind], power }] as const;
  });
  const pairs = (areClocked: boolean): BlockPair[] =>
    wires
      .filter(({ spareSteps }) => (isTimed && spareSteps === 0) === areClocked)
      .map(({ driver, sink }) => [nameOf(driver), nameOf(sink)]);
  const spec: Spec = {
    supplies,
    cycleTime: figures.clock,
    wireDelay: figures.wireDelay,
    untimedNets: [],
    registered: pairs(false),
    synthetic: task.library.wireDelay === undefined ? ["wireDelay"] : [],
    shifter: {
      width: figures.shifterSide,
      height: figures.shifterSide,
      shared: true,
      delay: supplies.map(() => figures.shifterDelay),
      power: supplies.map(() => (task.library.shifterEnergy ?? 0) / time),
    },
    blocks: new Map(curves),
    clocking: {
      clocks: new Map([["clk", { rise: 0, width: 0 }]]),
      registers: pairs(true).map(([driver, sink]) => ({ driver, sink, clock: "clk" })),
    },
  };
  // Inputs lie along the left edge, and outputs along the right. The pads are scaled to whatever die is found.
  const pads = ports.map(({ name, isInput }, at) => ({ name, position: { x: isInput ? 0 : ports.length, y: at } }));
  const design = { name: graph.name, blocks, pads, nets };
  return { design, spec, names: new Map(units.map((unit) => [unit, nameOf(unit)])) };
}
