/**
 * The best rails for given voltages, if each block is rounded up to the next rail.
 *
 * Invariant: `cost[k][end]` is the least power of the `end` lowest voltages on k rails, the last of which is the
 * highest of those voltages.
 *
 * Cost: k m^2 for m distinct voltages.
 *
 * Source: Tarzia, Zhou and Dick, Fast voltage assignment by convex-cost flow (2009), section IV.
 */

/** `weights` gives each distinct voltage's total power at a share of 1. Returns 1 to `most` rails, each highest first. */
export function partitionIntoRails(
  weights: ReadonlyMap<number, number>,
  powerShare: (volts: number) => number,
  most: number,
): number[][] {
  const volts = [...weights.keys()].sort((a, b) => a - b);
  const below = [0];
  for (const voltage of volts) below.push(below[below.length - 1] + (weights.get(voltage) ?? 0));

  let previous = below.map((_, end) => ({ cost: end === 0 ? 0 : Infinity, rails: [] as number[] }));
  const answers: number[][] = [];
  while (answers.length < most) {
    previous = previous.map((fewer, end, all) => {
      let best = fewer;
      const share = end > 0 ? powerShare(volts[end - 1]) : 0;
      for (let start = 0; start < end; start++) {
        const cost = all[start].cost + (below[end] - below[start]) * share;
        if (cost < best.cost) best = { cost, rails: [volts[end - 1], ...all[start].rails] };
      }
      return best;
    });
    answers.push(previous[volts.length].rails);
  }
  return answers;
}
