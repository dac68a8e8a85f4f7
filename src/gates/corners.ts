/**
 * The circuit with every cell on one supply and no wires, for each supply. Searches add these figures up as estimates.
 * The delay and the power of a result always come from a timer that has its true supplies and wires.
 */
import { sum } from "../base/numbers.js";
import { OPEN } from "../model/gates.js";
import { noEnergy, type PinSignal } from "./cell-energy.js";
import type { GateGraph } from "./graph.js";
import type { Limits } from "./limits.js";
import { worstIn } from "./lookup.js";
import { addCellEnergy, addShifterEnergy } from "./power.js";
import { instanceSlacks, slacksOf } from "./slack.js";
import { GateTimer } from "./timer.js";

export interface CornerFigures {
  /** By arc, by check and by node. */
  readonly arcDelay: Float32Array;
  readonly setup: Float32Array;
  /** That of a shifter which drives all of the net's load. */
  readonly shiftDelay: Float32Array;
  /** By instance. */
  readonly energy: Float64Array;
  readonly leakage: Float64Array;
  /** Without wires: the shortest period, and by instance the longest path through it. */
  readonly period: number;
  readonly longest: Float64Array;
  /** Of a shifter on a typical net. */
  readonly shifter: { readonly energy: number; readonly leakage: number; readonly delay: number };
}

/** A circuit's timing graph, its limits, and its figures by corner. */
export interface CharacterisedGates {
  readonly graph: GateGraph;
  readonly limits: Limits;
  readonly figures: readonly CornerFigures[];
}

/** By corner. It takes a timing of each. */
export function cornerFigures(graph: GateGraph): CornerFigures[] {
  const timer = new GateTimer(graph);
  return graph.circuit.supplies.map((_, corner) => figuresAt(timer, corner));
}

function figuresAt(timer: GateTimer, corner: number): CornerFigures {
  const { delays } = timer;
  const { graph, slew, load } = delays;
  const { cells, shifters, typeOf, supplies, activity } = graph.circuit;
  // A macro without tables for the corner is taken at its highest supply.
  typeOf.forEach((type, instance) =>
    delays.setCorner(instance, cells[type][corner] ? corner : cells[type].findIndex(Boolean)),
  );
  const period = timer.shortestPeriod();
  const longest = instanceSlacks(timer, slacksOf(timer, period)).map((slack) => Math.max(0, period - slack));
  const energy = new Float64Array(typeOf.length);
  const leakage = new Float64Array(typeOf.length);
  typeOf.forEach((_, instance) => {
    const ofCell = noEnergy();
    addCellEnergy(delays, instance, ofCell);
    energy[instance] = ofCell.internal + ofCell.switching;
    leakage[instance] = ofCell.leakage;
  });

  // The shifter up to the highest supply stands for all. Nothing is shifted up from that supply.
  const [shifter] = shifters[corner];
  const shiftDelay = new Float32Array(slew.length);
  const typical = noEnergy();
  if (shifter) {
    for (const { toEdge, delay } of shifter.arcs)
      for (let node = toEdge; node < slew.length; node += 2) shiftDelay[node] = worstIn(delay, slew[node], load[node]);
    const meanOf = (values: Float64Array): number =>
      sum(values.filter((_, node) => graph.driverOf[node >> 1] !== OPEN)) / values.length;
    // Its input is a load on the driver that was not there before.
    const inputLoad = shifter.pins[shifter.arcs[0].from].capacitance[0];
    const [usualSlew, usualLoad] = [slew, load].map(meanOf);
    const signal: PinSignal = {
      toggles: activity,
      high: 0.5,
      slew: [usualSlew, usualSlew],
      load: [usualLoad, usualLoad],
    };
    addShifterEnergy(graph, shifter, supplies[0], signal, typical);
    // The driver's figure has the net's load already, but at the lower supply.
    typical.switching += (activity * (inputLoad - usualLoad) * supplies[corner] ** 2) / 2;
  }
  return {
    arcDelay: Float32Array.from(delays.arcDelay),
    setup: Float32Array.from(delays.setup),
    shiftDelay,
    energy,
    leakage,
    period,
    longest,
    shifter: {
      energy: typical.internal + typical.switching,
      leakage: typical.leakage,
      delay: sum(shiftDelay) / (shiftDelay.length || 1),
    },
  };
}
