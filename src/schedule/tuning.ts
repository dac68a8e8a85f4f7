/** The tuning of scheduling. For its origin, see `base/tuning.ts`; the trials were on the ExPRESS graphs and on random ones. */
import { tuning } from "../base/tuning.js";

/** By effort: a factor on all the amounts of work below. */
export const SCHEDULE_EFFORTS = tuning({ quick: 0.1, normal: 1, thorough: 8 });

export const LIST_SCHEDULING = tuning({
  /** Operations times rounds in one search, so that its time is about the same for any graph. A small graph needs no more than the most rounds. */
  work: 150_000,
  mostRounds: 1500,
  /** In mean durations of an operation: the most random noise on a priority, which lets near rivals change places. */
  noise: 4,
  /** After so many rounds without a gain the search is taken to be stuck, and starts again from critical-path priorities. */
  patience: 300,
  /** The most sets of units that are tried for a smaller area. Each takes a whole search. */
  mostAllocations: 40,
  /** Factors on the work: more where latency is the goal, and little where area only decides ties. */
  latencyShare: 2,
  tieShare: 0.05,
});

export const BUDGETING = tuning({
  /** Annealing sweeps over all operations: for the first assignment of supplies, and for each of the many rounds that follow. */
  sweeps: 500,
  roundSweeps: 60,
  /** Operations times rounds, which bounds the time on a large graph, and the most rounds on a small one. */
  work: 30_000,
  mostRounds: 200,
  /** The most operations that a round forces onto another supply. They are few, so that the deadline can still be met. */
  mostForced: 3,
});

export const SCHEDULE_ANNEALING = tuning({
  /** Operations times moves over all runs, since each move times the whole schedule. */
  work: 80_000_000,
  /** The moves of one run for each pair of operations, and the most runs. Many short runs beat a long one. */
  movesPerPair: 7,
  mostRuns: 300,
  /** However small the graph, a run has so many temperatures to cool through. */
  fewestStages: 3,
  /** The share of the runs that explore from the first schedule. The others refine the best one so far. */
  exploringShare: 0.3,
  /** A refining run skips a random share of the cooling between these two, so that it keeps most of that schedule. */
  leastSkip: 0.2,
  mostSkip: 0.7,
  /** In mean costs of an operation, so that they suit any library. */
  firstTemperature: 0.6,
  lastTemperature: 0.003,
  /** In the same unit: what a step of lateness costs at first, at least and at most. It starts low, so that a run can cross late schedules. */
  firstPenalty: 0.08,
  leastPenalty: 0.01,
  mostPenalty: 100,
  /** The factor by which that cost would grow over a run that was always late. It falls as fast while the schedule is feasible. */
  penaltyRange: 1e6,
  /** The weight of the second goal, which is area or else energy. It is so small that it only decides ties. */
  tieWeight: 1e-6,
  /** In mean costs of an operation: the cost of moving one to another unit once the datapath is placed, since that changes the wires. */
  rebindCost: 0.01,
});

/** The chances of the annealing moves, added up. The rest reorder an operation. A change of supply affects a whole unit, and so is the rarest. */
export const MOVE_SHARES = tuning({ rebind: 0.35, swap: 0.6, supply: 0.68, wait: 0.85 });

export const SCHEDULING = tuning({
  /** The default latency, as a factor on the least one. It leaves slack for lower supplies. */
  usualLatency: 1.5,
  /** The most latencies on the Pareto front, and the most areas for each. Every point takes a search. */
  frontLatencies: 5,
  frontAreas: 7,
  /** The share of the work for a rough search, of which there are many: a point of the front, a duty cycle, or a start for annealing. */
  roughShare: 0.03,
  /** The share of the work for ranking a set of rails, of which there are more still, and for the start of a lower bound. */
  trialShare: 0.01,
  /** The most voltages that are taken from a range. The number of sets to rank grows with it. */
  mostVoltages: 24,
  /** The default number of rails that are chosen from a range. */
  usualRails: 3,
  /** A fitted threshold voltage is at most this share of the lowest supply, near which the alpha-power law no longer holds. */
  mostThresholdShare: 0.9,
  /** The most rounds of floorplanning and scheduling again. They share the work of one search. */
  floorplanRounds: 8,
  /** Each round after the first takes the wires to be longer by this further share, since the next placement will differ. */
  wireMargin: 0.2,
});

/** Synthetic figures, so that a library without physical ones can still be floorplanned. */
export const DATAPATH = tuning({
  /** For a unit that gives only its cycles: the share of its last cycle that is left for wires. */
  spareShare: 0.25,
  /** In sides of the largest unit: the wire that takes that share. A near unit is thus reached in time, and a far one is not. */
  reach: 2.5,
  /** As shares of the smallest unit's area: a register, an input of a multiplexer, and the shifters of one word. */
  register: 0.75,
  multiplexer: 0.15,
  shifter: 0.15,
  /** The delay of a shifter, as a share of the clock period. */
  shifterDelay: 0.05,
  /** In a placement without timing: the factor on the weight of a net that has no step to spare, which keeps it short. */
  tightWeight: 4,
});
