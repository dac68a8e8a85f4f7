/** The tuning of placement in rows. For its origin, see `base/tuning.ts`; the trials were on the ISCAS89 circuits. */
import { tuning } from "../base/tuning.js";

/** By effort: a factor on the amounts of work below. */
export const ROW_EFFORTS = tuning({ quick: 0.1, normal: 1, thorough: 6 });

export const GLOBAL = tuning({
  /** The density to which cells crowd together, since that shortens the wires. Two supplies need more room to sort themselves into rows. */
  singleFill: 0.97,
  mixedFill: 0.9,
  /** The gradient steps of one global placement. They grow only with this power of the effort's factor. */
  steps: 850,
  stepExponent: 0.25,
  /** The share of a time limit that global placement may take, which leaves the rest for annealing. */
  timeShare: 0.5,
  /** The cells that are placed over all tries, and the most tries. A small netlist is quick to place, so it gets the best of several. */
  work: 1000,
  mostTries: 4,
});

export const ROWS = tuning({
  /** In row heights: the length of the bins between which legalising moves cells. Shorter ones make the flow larger. */
  binLength: 5,
  /** The share of the work for each alternative placement. It is small, since those are only reported. */
  comparisonShare: 0.1,
  /** The most rounds in which low cells that turn out late are made high. After that, all cells stay high. */
  mostRepairs: 60,
  /** If the cells do not fit, lower utilisations are tried in steps of this size, to name one that works. */
  utilisationStep: 0.02,
  /** Tried in turn until the cells fit: how far the rows' supplies alternate evenly (1), and not follow where the cells lie (0). */
  evennesses: [0, 0.1, 0.3, 0.6, 1],
});

export const DETAIL = tuning({
  /** Moves for each cell in a netlist of the usual size. They fall with this power of the size, so that a large one ends in time. */
  movesPerCell: 1300,
  usualCells: 3000,
  sizeExponent: 0.25,
  /** In mean lengths of a net. It starts warm enough to mend legalising, and too cold to lose the global order. */
  firstTemperature: 0.3,
  lastTemperature: 0.03,
  /** In row heights: the most that this mean length counts as, since moves are short however long the nets are. */
  longestUnit: 3,
  /** With few moves there is no time to cool, so the first temperature is scaled by this power of the effort's factor. */
  warmthExponent: 0.2,
  /** A rise of so many temperatures would be kept six times in a million, so it is refused without a draw. */
  hopelessRise: 12,
  /** In row heights: how far a move reaches. It shrinks, since far moves are seldom kept when it is cold. */
  firstReach: 5,
  lastReach: 2.5,
  /** The share of the moves that swap neighbours in a row, which works for cells of any two widths. */
  neighbourShare: 0.2,
  /** In mean widths of a cell: the widest stretch that is exchanged. A wider one moves too many cells to be kept. */
  widestStretch: 3,
  /** A net on more cells, such as a clock, is ignored: it spans the core wherever they lie. */
  mostPins: 100,
  /** The steps of the cooling. The time limit is looked at once in each. */
  stages: 200,
});
