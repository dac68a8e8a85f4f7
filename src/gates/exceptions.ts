/**
 * Follows the exceptions along a path, and says which one counts at its end. The rules are those of SDC, in this order:
 *
 * 1. A false path goes before a maximum delay, and that before a multicycle path.
 * 2. The more specific one goes first. From the most telling down: -from a pin, port or instance; -to one of those;
 *    -through; -from a clock; -to a clock; -setup. Of a list with several kinds of object, the one that matches counts.
 * 3. A later command replaces an earlier one for the objects that both name.
 * 4. Otherwise the tighter one counts.
 */
import { addTo } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import type { PathEnds, PathException, PathPoints } from "../model/gate-constraints.js";
import { NONE } from "./connectivity.js";

const FALSE_PATH = 128;
const MAX_DELAY = 64;
const FROM_OBJECTS = 32;
const TO_OBJECTS = 16;
const THROUGH = 8;
const FROM_CLOCKS = 4;
const TO_CLOCKS = 2;
const SETUP_ONLY = 1;

const KINDS = ["pins", "ports", "instances", "clocks"] as const;
const NO_ENDS: PathEnds = { pins: [], ports: [], instances: [], clocks: [] };

/** A pin or a port that a path passes, with the edge of its signal. At a start or an end it may have a clock, too. */
export interface PathPoint {
  readonly signalEdge: number;
  readonly pin?: number;
  readonly instance?: number;
  readonly port?: number;
  readonly clock?: number;
  readonly clockEdge?: number;
}

/** By exception that a path has begun to match: how many of its -through lists the path has passed. */
export type Progress = ReadonlyMap<number, number>;

/** Finds the entries that name a point. */
class PointIndex<Entry> {
  private readonly entries = new Map<string, { entry: Entry; edge: number | undefined }[]>();

  add(points: PathPoints & Partial<PathEnds>, entry: Entry): void {
    for (const kind of KINDS)
      for (const index of points[kind] ?? []) addTo(this.entries, `${kind} ${index}`, { entry, edge: points.edge });
  }

  at({ pin, port, instance, clock, signalEdge, clockEdge }: PathPoint): Entry[] {
    if (this.entries.size === 0) return [];
    const named = (key: string, edgeHere: number | undefined): Entry[] =>
      (this.entries.get(key) ?? []).flatMap(({ entry, edge }) =>
        edge === undefined || edge === edgeHere ? [entry] : [],
      );
    const objects = [`pins ${pin}`, `ports ${port}`, `instances ${instance}`].flatMap((key) => named(key, signalEdge));
    return [...objects, ...named(`clocks ${clock}`, clockEdge)];
  }
}

export class Exceptions {
  /** The pins that some -through names. A path passes any other without a change. */
  readonly throughPins: ReadonlySet<number>;
  private readonly starts = new PointIndex<number>();
  private readonly throughs = new PointIndex<readonly [exception: number, list: number]>();
  private readonly ends = new PointIndex<number>();
  /** Those that name no point at all. */
  private readonly everywhere: number[];

  private readonly all: readonly PathException[];

  constructor(given: readonly PathException[]) {
    const all = given.flatMap(byKindOfEnd);
    this.all = all;
    all.forEach(({ from, through = [], to }, exception) => {
      if (from) this.starts.add(from, exception);
      through.forEach((points, list) => this.throughs.add(points, [exception, list]));
      if (to) this.ends.add(to, exception);
    });
    this.throughPins = new Set(all.flatMap(({ through = [] }) => through.flatMap(({ pins }) => pins)));
    this.everywhere = indices(all.length).filter((at) => !all[at].from && !all[at].through?.length && !all[at].to);
  }

  /** Of a path that begins at these points, which are two for the data that a latch passes on. */
  from(...points: PathPoint[]): Progress {
    return new Map(points.flatMap((point) => this.starts.at(point)).map((exception) => [exception, 0]));
  }

  /** It returns the same object if nothing changes. */
  through(before: Progress, point: PathPoint): Progress {
    let after = before;
    for (const [exception, list] of this.throughs.at(point))
      if (this.passed(after, exception) === list) after = new Map([...after, [exception, list + 1]]);
    return after;
  }

  /** Whether the path is false wherever it ends. */
  isFalse(progress: Progress): boolean {
    return [...progress.keys()].some(
      (at) => isFalsePath(this.all[at]) && !this.all[at].to && this.isPassed(progress, at),
    );
  }

  /** The exception that counts for a path that ends here. */
  to(progress: Progress, end: PathPoint): PathException | undefined {
    if (this.all.length === 0) return undefined;
    const openEnded = [...progress.keys(), ...this.everywhere].filter((at) => !this.all[at].to);
    const matching = [...new Set([...openEnded, ...this.ends.at(end)])].filter((at) => this.isPassed(progress, at));
    return prevailing(matching.sort((a, b) => a - b).map((at) => this.all[at]));
  }

  /** One without -from has begun on every path. */
  private passed(progress: Progress, exception: number): number {
    return progress.get(exception) ?? (this.all[exception].from ? NONE : 0);
  }

  private isPassed(progress: Progress, exception: number): boolean {
    return this.passed(progress, exception) === (this.all[exception].through?.length ?? 0);
  }
}

/** The same paths, in exceptions whose ends each name one kind of object. */
function byKindOfEnd(exception: PathException): PathException[] {
  const parts = (ends: PathEnds | undefined): (PathEnds | undefined)[] =>
    ends
      ? KINDS.filter((kind) => ends[kind].length > 0).map((kind) => ({
          ...NO_ENDS,
          edge: ends.edge,
          [kind]: ends[kind],
        }))
      : [undefined];
  return parts(exception.from).flatMap((from) => parts(exception.to).map((to) => ({ ...exception, from, to })));
}

export function isFalsePath({ cycles, maxDelay }: PathException): boolean {
  return cycles === 0 && maxDelay === undefined;
}

/** `matching` is in the order of the file, and each of its ends names one kind of object. */
function prevailing(matching: readonly PathException[]): PathException | undefined {
  const inForce = matching.filter((early, at) => !matching.slice(at + 1).some((late) => replaces(late, early)));
  const allowance = ({ maxDelay, cycles }: PathException): number => maxDelay ?? cycles;
  return inForce.sort((a, b) => priorityOf(b) - priorityOf(a) || allowance(a) - allowance(b)).at(0);
}

function priorityOf(exception: PathException): number {
  const { maxDelay, from, through, to, isSetupOnly } = exception;
  let priority = isFalsePath(exception) ? FALSE_PATH : maxDelay === undefined ? 0 : MAX_DELAY;
  if (from && namesObjects(from)) priority += FROM_OBJECTS;
  if (to && namesObjects(to)) priority += TO_OBJECTS;
  if (through?.length) priority += THROUGH;
  if (from?.clocks.length) priority += FROM_CLOCKS;
  if (to?.clocks.length) priority += TO_CLOCKS;
  if (isSetupOnly) priority += SETUP_ONLY;
  return priority;
}

function namesObjects({ ports, instances, pins }: PathEnds): boolean {
  return ports.length + instances.length + pins.length > 0;
}

/** Both match one path, so ends of the same kind name the same object there. */
function replaces(late: PathException, early: PathException): boolean {
  const areAlike = (a: PathEnds | undefined, b: PathEnds | undefined): boolean =>
    a?.edge === b?.edge && KINDS.every((kind) => !a?.[kind].length === !b?.[kind].length);
  const overlap = (a: PathPoints, b: PathPoints): boolean =>
    a.edge === b.edge && (a.pins.some((pin) => b.pins.includes(pin)) || a.ports.some((port) => b.ports.includes(port)));
  const { through = [] } = early;
  return (
    priorityOf(late) === priorityOf(early) &&
    areAlike(late.from, early.from) &&
    areAlike(late.to, early.to) &&
    through.length === (late.through?.length ?? 0) &&
    (late.through ?? []).every((points, list) => overlap(points, through[list]))
  );
}
