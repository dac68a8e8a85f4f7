/** A bound schedule as a design: each unit with its register and multiplexers is a block, and each unit's result a net. */
import { clamp, largest, roundTo } from "../base/numbers.js";
import { type UnitLibrary, USUAL_BITS } from "../model/dataflow.js";
import type { Block, Design, Net, Pin } from "../model/design.js";
import type { BlockPair, Spec } from "../model/spec.js";
import { unitsOf } from "./figures.js";
import { type Draft, finishOf, lastFinish, type Task } from "./task.js";
import { DATAPATH } from "./tuning.js";

/** The library's physical figures, with what it leaves out made up. */
export function physicsOf({ library, kinds, supplies }: Task): Required<
  Pick<UnitLibrary, "clock" | "wireDelay" | "shifterDelay" | "registerArea" | "multiplexerArea">
> & {
  readonly shifterSide: number;
  /** By kind and level: the time into its last cycle at which a result is ready. */
  readonly ready: readonly (readonly number[])[];
} {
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
  /** By block: its unit. */
  readonly units: readonly number[];
}

/** By driving and reading unit, as "3 5": the fewest steps that the schedule leaves between a result and its use. */
export function spareSteps(task: Task, draft: Draft): Map<string, number> {
  const spare = new Map<string, number>();
  for (const { from, to, isOrderOnly } of task.graph.dependencies) {
    const key = `${draft.unit[from]} ${draft.unit[to]}`;
    if (!isOrderOnly && draft.unit[from] !== draft.unit[to])
      spare.set(key, Math.min(spare.get(key) ?? Infinity, draft.start[to] - finishOf(task, draft, from)));
  }
  return spare;
}

/** A transfer with no step to spare ends at a clocked register. The others have several cycles, which `clocking` cannot state, and are untimed. */
export function datapathOf(task: Task, draft: Draft, names: ReadonlyMap<number, string>, isTimed: boolean): Datapath {
  const { graph, kinds, kindOf, supplies } = task;
  const physics = physicsOf(task);
  const members = unitsOf(draft).sort(([a], [b]) => draft.unit[a] - draft.unit[b]);
  const units = members.map(([first]) => draft.unit[first]);
  const nameOf = (unit: number): string => names.get(unit) ?? "";
  const pin = (on: Pin["on"], index: number, output: boolean): Pin => ({ on, index, dx: 0, dy: 0, output });
  const blockPins = (operations: readonly number[], output: boolean): Pin[] =>
    [...new Set(operations.map((own) => units.indexOf(draft.unit[own])))].map((block) => pin("block", block, output));
  const spare = spareSteps(task, draft);
  const pairs = [...spare].map(([key, steps]) => ({ ends: key.split(" ").map(Number), isTight: steps === 0 }));
  const ports = graph.ports ?? [];

  const nets = members.flatMap((own, block): Net[] => {
    const sinks = pairs.filter(({ ends }) => ends[0] === units[block]);
    const outputs = ports.flatMap(({ isInput, operations }, pad) =>
      !isInput && operations.some((operation) => own.includes(operation)) ? pin("pad", pad, false) : [],
    );
    const words = largest(own.map((operation) => graph.operations[operation].bits ?? USUAL_BITS)) / USUAL_BITS;
    const weight = words * (!isTimed && sinks.some(({ isTight }) => isTight) ? DATAPATH.tightWeight : 1);
    const pins = [
      pin("block", block, true),
      ...sinks.map(({ ends }) => pin("block", units.indexOf(ends[1]), false)),
      ...outputs,
    ];
    return pins.length > 1 ? [{ name: `${nameOf(units[block])}_out`, pins, weight }] : [];
  });
  ports.forEach(({ name, isInput, bits = USUAL_BITS, operations }, pad) => {
    if (isInput && operations.length > 0)
      nets.push({ name, weight: bits / USUAL_BITS, pins: [pin("pad", pad, true), ...blockPins(operations, false)] });
  });
  const blocks = members.map((own, block): Block => {
    const sources = nets.filter(({ pins }) =>
      pins.some(({ on, index, output }) => on === "block" && index === block && !output),
    ).length;
    const area =
      kinds[kindOf[own[0]]].area + physics.registerArea + (own.length > 1 ? sources * physics.multiplexerArea : 0);
    return { kind: "soft", name: nameOf(units[block]), area: roundTo(area || 1, 9), minAspect: 1 / 2, maxAspect: 2 };
  });

  const time = lastFinish(task, draft) * physics.clock;
  const named = (tight: boolean): BlockPair[] =>
    pairs.filter(({ isTight }) => (isTight && isTimed) === tight).map(({ ends }) => [nameOf(ends[0]), nameOf(ends[1])]);
  const spec: Spec = {
    supplies,
    cycleTime: physics.clock,
    wireDelay: physics.wireDelay,
    untimedNets: [],
    registered: named(false),
    synthetic: task.library.wireDelay === undefined ? ["wireDelay"] : [],
    shifter: {
      width: physics.shifterSide,
      height: physics.shifterSide,
      shared: true,
      delay: supplies.map(() => physics.shifterDelay),
      power: supplies.map(() => (task.library.shifterEnergy ?? 0) / time),
    },
    blocks: new Map(
      members.map((own, block) => {
        const kind = kindOf[own[0]];
        const level = draft.level[own[0]];
        return [
          blocks[block].name,
          {
            supply: supplies[level],
            delay: physics.ready[kind],
            power: kinds[kind].energy.map((energy) => (own.length * energy) / time),
          },
        ];
      }),
    ),
    clocking: {
      clocks: new Map([["clk", { rise: 0, width: 0 }]]),
      registers: named(true).map(([driver, sink]) => ({ driver, sink, clock: "clk" })),
    },
  };
  // Inputs lie along the left edge, and outputs along the right. The pads are scaled to whatever die is found.
  const pads = ports.map(({ name, isInput }, at) => ({ name, position: { x: isInput ? 0 : ports.length, y: at } }));
  return { design: { name: graph.name, blocks, pads, nets }, spec, units };
}
