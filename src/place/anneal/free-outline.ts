/**
 * The area term: with no outline given, the die itself is a variable of the search.
 *
 * Invariant: the die takes a random step only if area, wires and overflow together then cost less. While overflow is
 * cheap the die presses on the blocks; as it gets dear the die settles on their bounding box. Unlike the area of that
 * box, this cost rewards every block that steps back from the edge, and not only the last one.
 *
 * Cost: a full packing and measurement for each step.
 */
import type { Size } from "../../base/geometry.js";
import { geometric, leastBy } from "../../base/numbers.js";
import type { Random } from "../../base/random.js";
import type { Annealer } from "./annealer.js";
import { DIE_STEPS } from "./tuning.js";

/** A factor a little above or below 1. */
export function randomStep(random: Random): number {
  const factor = 1 + geometric(DIE_STEPS.smallest, DIE_STEPS.largest, random());
  return random() < 0.5 ? factor : 1 / factor;
}

/** Takes the steps that lower the cost. */
export function adjustDie(annealer: Annealer, cost: () => number, random: Random): void {
  let best = annealer.die;
  let lowest = cost();
  for (let step = 0; step < DIE_STEPS.perBatch; step++) {
    const factor = randomStep(random);
    const side = random() < 0.5 ? "width" : "height";
    annealer.resize({ ...best, [side]: Math.ceil(best[side] * factor) });
    const trial = cost();
    if (trial < lowest) {
      best = annealer.die;
      lowest = trial;
    }
  }
  if (annealer.die !== best) annealer.resize(best);
}

/** Widens or heightens the die, whichever helps more, until nothing sticks out. Returns whether that was reached. */
export function growToFit(annealer: Annealer, overflow: () => number): boolean {
  for (let step = 0; step < DIE_STEPS.mostGrowths && overflow() > 0; step++) {
    const { width, height } = annealer.die;
    const dies = [
      { width: Math.ceil(width * (1 + DIE_STEPS.growth)), height },
      { width, height: Math.ceil(height * (1 + DIE_STEPS.growth)) },
    ];
    const overflowOn = (die: Size): number => {
      annealer.resize(die);
      return overflow();
    };
    annealer.resize(leastBy(dies, overflowOn) ?? dies[0]);
  }
  return overflow() === 0;
}
