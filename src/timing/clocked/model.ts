/** Timing through flip-flops and latches that stand between blocks. */
import { NO_CLOCK } from "../../model/clocking.js";
import { checksHold, type Problem } from "../../model/problem.js";
import { withBlockDelays } from "../block-delays.js";
import { essentialWires } from "../essential.js";
import { bound, CYCLE_END, CYCLE_START, type Inequalities, type Inequality, NO_WIRE } from "../inequalities.js";
import { type BlockModel, latestAllowed } from "../model.js";
import { type Wire, type WireGraph, wireGraph, wiresOf } from "../wire-graph.js";
import { clockGraph, type ClockGraph, type ClockSetting } from "./graph.js";
import { ClockedTimer } from "./timer.js";

export function clockedModel(problem: Problem): BlockModel<ClockedTimer> {
  const { clocking } = problem;
  if (!clocking) throw new RangeError("The problem has no clocks.");
  const endsPaths = problem.release.map(() => false);
  problem.connections.forEach(({ driver, pad }, at) => (endsPaths[driver.index] ||= !problem.isTimed[at] && !pad));
  const graph = wiresOf(problem, (connection) => clocking.clockOf[connection] !== NO_CLOCK);
  return modelOf(graph, { model: clocking, endsPaths, required: problem.required });
}

function modelOf(graph: WireGraph, setting: ClockSetting): BlockModel<ClockedTimer> {
  const clocked = clockGraph(graph, setting);
  const newTimer = (cycleTime: number, shares?: readonly number[]): ClockedTimer =>
    new ClockedTimer(graph, clocked, latestAllowed(cycleTime), shares);
  function onwardWires(): Wire[] {
    const onward = clocked.arcs.filter(({ to, isBack }) => to !== CYCLE_END && !isBack);
    return [...new Set(onward.map(({ wire }) => graph.wires[wire]))];
  }
  const inequalities = (cycleTime: number): Inequalities => inequalitiesOf(clocked, graph.wires.length, cycleTime);
  const model: BlockModel<ClockedTimer> = {
    ...graph,
    ...withBlockDelays({ ...graph, newTimer, inequalities, onwardWires }),
    hasClockEdges: true,
    inSkewZones:
      setting.model.skew.follows === "floorplan"
        ? (zones): BlockModel<ClockedTimer> => modelOf(graph, { ...setting, zones })
        : undefined,
    newTimer: (cycleTime) => newTimer(cycleTime),
    // It is the short paths that decide a hold check, so then no wire may go.
    essential: (problem) =>
      checksHold(problem) ? model : modelOf(wireGraph(essentialWires(problem, graph), graph), setting),
    forAnyCycleTime: () => model,
    forRestart: () => model,
  };
  return model;
}

function inequalitiesOf({ nodes, arcs, nodesOf }: ClockGraph, wireCount: number, cycleTime: number): Inequalities {
  const place = ({ wire }: Inequality): number => (wire === NO_WIRE ? wireCount : wire);
  const rows = [
    ...arcs.map(({ kind, from, to, wire, gap, periods }) => ({
      from,
      to,
      wire,
      gap: gap - periods * cycleTime,
      passesLatch: kind === "latch",
    })),
    ...nodes.flatMap(({ release }, node) => (release > -Infinity ? bound(CYCLE_START, node, release) : [])),
  ];
  rows.sort((a, b) => place(a) - place(b));
  return { blockOf: nodes.map(({ block }) => block), nodesOf, rows, mayStartEarly: true };
}
