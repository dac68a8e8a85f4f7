/** The tuning of placement in rows. For its origin, see `base/tuning.ts`; the trials were on the ISCAS89 circuits. */
import { tuning } from "../base/tuning.js";

/** By effort: the share of the moves below. */
export const ROW_EFFORTS = tuning({ quick: 0.1, normal: 1, thorough: 6 });

export const ROWS = tuning({
  /** Wires are shortest if the cells crowd together. The global placement fills its part of the core so far: on one supply, and on two. */
  singleFill: 0.97,
  mixedFill: 0.9,
  /** Steps of a global placement. They grow with this power of the effort's share. */
  sketchSteps: 850,
  stepExponent: 0.25,
  /** The share of a time limit that the first global placement may take. */
  sketchTime: 0.5,
  /** Global placements that are compared, for a netlist of so many cells. A smaller one gets more, up to the most. */
  sketchCells: 1000,
  mostSketches: 4,
  /** In rows' heights: the length of the bins between which the flow moves cells. */
  binLength: 5,
  /** The share of the work that goes into each placement that is only there to compare with. */
  comparisonShare: 0.1,
  /** The most rounds in which cells that turn out late on the gates are kept high. */
  mostRepairs: 60,
  /** Each try at a utilisation that works is so much lower. */
  utilisationStep: 0.02,
  /** The shares by which rows follow an even alternation in place of the cells, in turn until the cells fit. */
  evennesses: [0, 0.1, 0.3, 0.6, 1],
});

export const DETAIL = tuning({
  /** Moves for each cell of a netlist of so many cells. They fall with this power of its size. */
  movesPerCell: 1300,
  usualCells: 3000,
  sizeExponent: 0.25,
  /** In mean lengths of a net. It starts warm enough to mend legalising, and too cold to lose the global order. */
  firstTemperature: 0.3,
  lastTemperature: 0.03,
  /** A rise of so many temperatures would be kept six times in a million, so it is refused without a draw. */
  hopelessRise: 12,
  /** In rows' heights: the most that such a length counts as. With a share of the moves, the start is colder by this power of it. */
  longestUnit: 3,
  warmthExponent: 0.2,
  /** In rows' heights: how far a move reaches. */
  firstReach: 5,
  lastReach: 2.5,
  /** The share of the moves that exchange neighbours in a row. */
  neighbourShare: 0.2,
  /** In widths of the mean cell: the widest stretch that is exchanged. */
  widestStretch: 3,
  /** A net on more cells, such as a clock, spans the core wherever they lie. */
  mostPins: 100,
  stages: 200,
});
