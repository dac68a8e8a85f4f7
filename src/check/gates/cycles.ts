/**
 * Counts the cycles that a path has, from its two clocks and the timing exceptions that name it.
 *
 * Where several exceptions name one path, these rules choose between them, in this order:
 *
 * 1. A false path goes before any multicycle path.
 * 2. A multicycle path replaces an earlier one between the very same objects.
 * 3. The more specific one wins. `-from` a pin, instance or port goes first, then `-to` one of those, then `-from` a
 *    clock, and then `-to` a clock. Of a list that mixes clocks with other objects, the entry that names the path counts.
 * 4. Of equally specific ones, the one with the fewest cycles wins.
 *
 * Source: the precedence of exceptions in SDC, as OpenSTA applies it (sdc/ExceptionPath.cc and sdc/Sdc.cc).
 */
import type { GateConstraints, PathEnds, PathException } from "../../model/gate-constraints.js";

/** Where a path begins or ends: an edge of a clock, at some pins of an instance or at a port. */
export interface PathPoint {
  readonly clock: number;
  readonly edge: number;
  readonly instance?: number;
  readonly pins: readonly number[];
  readonly port?: number;
}

/** What a `-from` or `-to` names a point by. With "any", the option is left out. A number is an index into the point's pins. */
type NamedBy = "any" | "clock" | "port" | "instance" | number;

/** An exception, by its index, that names the start of a path. */
export interface StartMatch {
  readonly index: number;
  readonly from: NamedBy;
}

interface Match {
  readonly exception: PathException;
  readonly from: NamedBy;
  readonly to: NamedBy;
}

const isObject = (by: NamedBy): boolean => by !== "any" && by !== "clock";

/** Rule 3, from the test that counts most to the one that counts least. */
const SPECIFICITY: readonly ((match: Match) => boolean)[] = [
  ({ from }): boolean => isObject(from),
  ({ to }): boolean => isObject(to),
  ({ from }): boolean => from === "clock",
  ({ to }): boolean => to === "clock",
];

/** Two clocks are compared over this many launching edges. */
const MOST_LAUNCHES = 1000;
const SAME_TIME = 1e-9;

export class CycleCounter {
  private readonly gaps = new Map<string, number>();
  private readonly sets = new Map<readonly number[], Set<number | undefined>>();

  constructor(private readonly constraints: GateConstraints) {}

  exceptionsFrom(start: PathPoint): StartMatch[] {
    return this.constraints.exceptions.flatMap((exception, index) =>
      this.namesOf(exception.from, start).map((from) => ({ index, from })),
    );
  }

  /** Returns Infinity for a false path. `fromStart` is what `exceptionsFrom` gives for the start. */
  cycles(start: PathPoint, fromStart: readonly StartMatch[], end: PathPoint): number {
    const matches = fromStart.flatMap(({ index, from }) => {
      const exception = this.constraints.exceptions[index];
      return this.namesOf(exception.to, end).map((to) => ({ exception, from, to }));
    });
    if (matches.length === 0) return this.gap(start, end);
    if (matches.some(({ exception }) => exception.cycles === 0)) return Infinity;
    const { cycles, countsLaunches } = multicycleInForce(matches);
    return this.gap(start, end) + (cycles - 1) * this.constraints.clocks[(countsLaunches ? start : end).clock].period;
  }

  /** The least time, in cycles, from an edge of one clock to the next later edge of another. */
  gap(from: Pick<PathPoint, "clock" | "edge">, to: Pick<PathPoint, "clock" | "edge">): number {
    const key = `${from.clock} ${from.edge} ${to.clock} ${to.edge}`;
    const known = this.gaps.get(key);
    if (known !== undefined) return known;
    const launch = this.constraints.clocks[from.clock];
    const capture = this.constraints.clocks[to.clock];
    let least = capture.period;
    for (let count = 0; count < MOST_LAUNCHES; count++) {
      const time = launch.edges[from.edge] + count * launch.period;
      const passed = Math.floor((time - capture.edges[to.edge]) / capture.period + SAME_TIME);
      least = Math.min(least, capture.edges[to.edge] + (passed + 1) * capture.period - time);
    }
    this.gaps.set(key, least);
    return least;
  }

  /** Every way in which a `-from` or `-to` list names a point. */
  private namesOf(list: PathEnds | undefined, { clock, port, instance, pins }: PathPoint): NamedBy[] {
    if (!list) return ["any"];
    const names: NamedBy[] = [...pins.keys()].filter((at) => this.includes(list.pins, pins[at]));
    if (this.includes(list.instances, instance)) names.push("instance");
    if (this.includes(list.ports, port)) names.push("port");
    if (this.includes(list.clocks, clock)) names.push("clock");
    return names;
  }

  private includes(list: readonly number[], item: number | undefined): boolean {
    const set = this.sets.get(list) ?? new Set(list);
    this.sets.set(list, set);
    return set.has(item);
  }
}

/** Applies rules 2 to 4. The matches are in the order of the SDC file. */
function multicycleInForce(matches: readonly Match[]): PathException {
  const lastByObjects = new Map(matches.map((match) => [`${match.from} ${match.to}`, match]));
  let candidates = [...lastByObjects.values()];
  for (const isSpecific of SPECIFICITY) if (candidates.some(isSpecific)) candidates = candidates.filter(isSpecific);
  return candidates.map(({ exception }) => exception).reduce((a, b) => (b.cycles < a.cycles ? b : a));
}
