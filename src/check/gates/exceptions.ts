/**
 * Follows the timing exceptions along a path, and chooses the one that holds at its end.
 *
 * Where several exceptions name one path, these rules choose between them, in this order:
 *
 * 1. A false path goes before a maximum delay, and that before a multicycle path.
 * 2. The more specific one wins. `-from` a pin, instance or port counts most, then `-to` one of those, then `-through`,
 *    then `-from` a clock, and then `-to` a clock. Of a list that mixes clocks with other objects, the entry that names
 *    the path counts. Last, a multicycle path for setup alone goes before one for setup and hold.
 * 3. An exception replaces an earlier one that names the path by the very same objects.
 * 4. Of those that are left, the tightest wins.
 *
 * Source: the precedence of exceptions in SDC, as OpenSTA applies it (sdc/ExceptionPath.cc and sdc/Sdc.cc).
 */
import type { PathEnds, PathException, PathPoints } from "../../model/gate-constraints.js";
import { addTo } from "../lookup.js";
import type { ClockEdge } from "./cycles.js";

/** An edge of a signal at a pin of an instance, or at a port. */
export interface PathPoint {
  readonly edge: number;
  readonly pin?: number;
  readonly instance?: number;
  readonly port?: number;
}

const OBJECTS = ["pin", "instance", "port"] as const;

/** What a `-from` or `-to` names a point by. With "any", the option is left out. */
type NamedBy = "any" | "clock" | (typeof OBJECTS)[number];

/** How far a path has come in an exception, which is given by its index. */
export interface Progress {
  readonly index: number;
  readonly from: NamedBy;
  /** An entry for each `-through` that it has passed. Two exceptions that name that point have the same entry. */
  readonly passed: readonly string[];
}

interface Match extends Progress {
  readonly exception: PathException;
  readonly to: NamedBy;
}

const isObject = (by: NamedBy): boolean => by !== "any" && by !== "clock";
export const isFalse = ({ cycles, maxDelay }: PathException): boolean => cycles === 0 && maxDelay === undefined;

/** Rules 1 and 2, from the test that counts most to the one that counts least. */
const PRECEDENCE: readonly ((match: Match) => boolean)[] = [
  ({ exception }): boolean => isFalse(exception),
  ({ exception }): boolean => exception.maxDelay !== undefined,
  ({ from }): boolean => isObject(from),
  ({ to }): boolean => isObject(to),
  ({ passed }): boolean => passed.length > 0,
  ({ from }): boolean => from === "clock",
  ({ to }): boolean => to === "clock",
  ({ exception }): boolean => exception.maxDelay === undefined && exception.isSetupOnly === true,
];

/** Finds the entries of the lists that name a point. */
class Lists<Entry> {
  private readonly byObject = {
    pin: new Map<number, [Entry, number | undefined][]>(),
    instance: new Map<number, [Entry, number | undefined][]>(),
    port: new Map<number, [Entry, number | undefined][]>(),
    clock: new Map<number, [Entry, number | undefined][]>(),
  };

  add({ pins, ports, instances = [], clocks = [], edge }: PathPoints & Partial<PathEnds>, entry: Entry): void {
    for (const pin of pins) addTo(this.byObject.pin, pin, [entry, edge]);
    for (const instance of instances) addTo(this.byObject.instance, instance, [entry, edge]);
    for (const port of ports) addTo(this.byObject.port, port, [entry, edge]);
    for (const clock of clocks) addTo(this.byObject.clock, clock, [entry, edge]);
  }

  naming(point: PathPoint, clock?: ClockEdge): [Entry, NamedBy][] {
    const found: [Entry, NamedBy][] = [];
    const search = (by: Exclude<NamedBy, "any">, object: number | undefined, edge: number): void => {
      if (object === undefined) return;
      for (const [entry, only = edge] of this.byObject[by].get(object) ?? [])
        if (only === edge) found.push([entry, by]);
    };
    for (const by of OBJECTS) search(by, point[by], point.edge);
    if (clock) search("clock", clock.clock, clock.clockEdge);
    return found;
  }
}

export class Exceptions {
  private readonly starts = new Lists<number>();
  private readonly throughs = new Lists<{ index: number; stage: number }>();
  private readonly ends = new Lists<number>();
  private readonly throughPins = new Set<number>();
  /** Those with neither `-from`, `-through` nor `-to`. */
  private readonly everywhere: number[] = [];

  constructor(private readonly exceptions: readonly PathException[]) {
    exceptions.forEach(({ from, through = [], to }, index) => {
      if (from) this.starts.add(from, index);
      through.forEach((points, stage) => this.throughs.add(points, { index, stage }));
      for (const { pins } of through) for (const pin of pins) this.throughPins.add(pin);
      if (to) this.ends.add(to, index);
      if (!from && !to && through.length === 0) this.everywhere.push(index);
    });
  }

  /** An exception without `-from` is not listed until the path has passed its first `-through`. */
  startAt(point: PathPoint, clock?: ClockEdge): readonly Progress[] {
    const begun = this.starts.naming(point, clock).map(([index, from]) => ({ index, from, passed: [] }));
    return this.pass(begun, point);
  }

  /** Returns the same list if no `-through` names the point. */
  pass(progress: readonly Progress[], point: PathPoint): readonly Progress[] {
    if (point.pin !== undefined && !this.throughPins.has(point.pin)) return progress;
    const named = this.throughs.naming(point).map(([entry]) => entry);
    if (named.length === 0) return progress;
    const fresh = named
      .filter(({ index, stage }) => stage === 0 && !this.exceptions[index].from)
      .map(({ index }): Progress => ({ index, from: "any", passed: [] }));
    return [...progress, ...fresh].map((before) => {
      const due = named.filter(({ stage }) => stage === before.passed.length).map(({ index }) => index);
      return due.includes(before.index) ? { ...before, passed: [...before.passed, due.join()] } : before;
    });
  }

  /** Whether the path is false wherever it ends. */
  isCut(progress: readonly Progress[]): boolean {
    return progress.some(({ index, passed }) => {
      const exception = this.exceptions[index];
      return isFalse(exception) && !exception.to && passed.length === (exception.through?.length ?? 0);
    });
  }

  inForce(progress: readonly Progress[], end: PathPoint, clock?: ClockEdge): PathException | undefined {
    const named = this.ends.naming(end, clock);
    const byEndAlone = [...named.map(([index]) => index), ...this.everywhere]
      .filter((index) => !this.exceptions[index].from)
      .map((index): Progress => ({ index, from: "any", passed: [] }));
    let matches = [...progress, ...byEndAlone].flatMap((reached): Match[] => {
      const exception = this.exceptions[reached.index];
      if (reached.passed.length < (exception.through?.length ?? 0)) return [];
      if (!exception.to) return [{ ...reached, exception, to: "any" }];
      return named.filter(([index]) => index === reached.index).map(([, to]) => ({ ...reached, exception, to }));
    });
    if (matches.length === 0) return undefined;
    for (const goesFirst of PRECEDENCE) if (matches.some(goesFirst)) matches = matches.filter(goesFirst);
    matches.sort((a, b) => a.index - b.index);
    const lastByObjects = new Map(matches.map((match) => [objectsOf(match), match.exception]));
    return [...lastByObjects.values()].reduce((a, b) => ((b.maxDelay ?? b.cycles) < (a.maxDelay ?? a.cycles) ? b : a));
  }
}

function objectsOf({ from, passed, to, exception }: Match): string {
  const edges = [exception.from, ...(exception.through ?? []), exception.to].map((points) => points?.edge);
  return JSON.stringify([from, passed, to, edges]);
}
