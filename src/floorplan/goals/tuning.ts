/** The tuning of the searches that plan several times over, and of the proof. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const LEAST_AREA = tuning({
  /** Smaller dies are tried only if the weight of area is at least this many times that of wirelength. */
  dominance: 8,
  /** Each smaller die has this share of the dead space of the best floorplan so far. */
  deadSpaceShare: 0.82,
  /** The most dies that are tried, and how often the search is repeated on one that the blocks did not fit. */
  mostSteps: 8,
  retries: 1,
  /** The annealing moves for all dies together, roughly. A large design gets few steps, but packs well from the start. */
  totalMoves: 12e6,
});

export const POWER_CAP = tuning({
  /** Steps of the bisection on the cycle time. They find it to one part in 16,000. */
  bisections: 14,
  /** The effort of the supply assignment in each step. It is low, since the result is only an estimate. */
  trialEffort: { rounds: 1, sweeps: 300 },
  /** Real shifters need a longer cycle than was estimated. These shares are added to it in turn, until the cap holds. */
  allowances: [0, 0.001, 0.003, 0.007, 0.015, 0.03, 0.06, 0.12],
  /** The first plan's cycle time, at which timing must not bind, is this many times an estimate of the longest path. */
  unbound: 1000,
  /** If hold checks fail at that cycle time, up to `holdTries` shorter ones are tried, each `holdStep` times the last. */
  holdTries: 6,
  holdStep: 0.85,
});

export const PULSED_PLANS = tuning({
  /** If flip-flops miss the cycle time, the first plan is repeated at most this often, with the one that it advised. */
  baseTries: 3,
  /** The shares of the wires' delays that hold checks count on, tried in turn, since timing closure may shorten wires. */
  wireTrusts: [1, 0.8, 0],
  /** When planning for speed, these shares are added to the estimated cycle time in turn, until a floorplan meets it. */
  allowances: [0, 0.003, 0.015],
});

export const ADVICE = tuning({
  /** No trial is planned with more annealing moves than this. It would keep the user waiting for over ten seconds. */
  mostMoves: 1e7,
  /** The most cycle times that are tried. The first nearly always works. */
  cycleTimeTries: 5,
  /** The second is longer than the first by this share, and the share doubles with each further try. */
  cycleTimeStep: 0.02,
  /** Factors on the die's area, tried in turn. Most designs need the first; the last helps only huge blocks. */
  dieGrowths: [1.15, 1.5, 2.2, 4.2],
});

export const PROOF = tuning({
  /** The seconds that a proof may take where no time limit is given. */
  seconds: 60,
  /** Under a time limit, the search gets this share of it, and the proof gets the rest. */
  searchShare: 0.5,
});
