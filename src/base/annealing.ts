/**
 * The cooling and the acceptance rule of simulated annealing. Each annealer brings its own moves and costs.
 *
 * A move that raises the cost by `rise` is kept with probability exp(-rise / temperature), and any other move always.
 *
 * Source: Metropolis and others (1953); Kirkpatrick, Gelatt and Vecchi (1983).
 */
import { geometric } from "./numbers.js";
import type { Random } from "./random.js";

export interface Cooling {
  readonly firstTemperature: number;
  readonly lastTemperature: number;
}

/** Geometric cooling. `progress` runs from 0 to 1. */
export function temperatureAt({ firstTemperature, lastTemperature }: Cooling, progress: number): number {
  return geometric(firstTemperature, lastTemperature, progress);
}

/** Draws the most by which one move may raise the cost. A caller that knows it early can give up on a bad move half way. */
export function allowedRise(temperature: number, random: Random): number {
  return -temperature * Math.log(1 - random());
}

/** Whether to keep a move. A number is drawn only if the move raises the cost. */
export function accepts(rise: number, temperature: number, random: Random): boolean {
  return rise <= 0 || rise <= allowedRise(temperature, random);
}
