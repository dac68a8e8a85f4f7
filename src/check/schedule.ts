/** The verifier of schedules. It works from the graph and the library alone. */
import { quote } from "../base/names.js";
import type { Dataflow, UnitLibrary } from "../model/dataflow.js";
import type { Design } from "../model/design.js";
import type { Floorplan } from "../model/floorplan.js";
import type { Schedule, ScheduledOperation, ScheduleMetrics } from "../model/schedule.js";
import type { Spec } from "../model/spec.js";
import { byName, byPair, inDesignOrder, pairKey } from "./lookup.js";
import { agree, checkMetrics, ROUNDING, total, type Violation } from "./violation.js";
import { traceWiring } from "./wiring.js";

/** What the verifier of schedules found. */
export interface ScheduleVerdict {
  /** Empty if the schedule is legal and its metrics are true. */
  readonly violations: readonly Violation[];
  /** Recomputed. Undefined if wrong operations, units or supplies leave nothing to compute them from. */
  readonly metrics: ScheduleMetrics | undefined;
}

interface Span extends ScheduledOperation {
  readonly finish: number;
  readonly energy: number;
}

/**
 * Judges a schedule from scratch.
 *
 * @param graph - The operations and their dependencies, as `readDataflow` gives them.
 * @param library - The library in force, which a schedule's outcome and its `library.json` hold.
 * @param schedule - From any source. It is held to its own limits.
 * @returns What is wrong with it, if anything, and its true metrics.
 */
export function verifySchedule(graph: Dataflow, library: UnitLibrary, schedule: Schedule): ScheduleVerdict {
  const misfits = [...checkRoster(graph, library, schedule)];
  if (misfits.length > 0) return { violations: misfits, metrics: undefined };
  const { dutyCycle, stepLengths, limits = {} } = schedule;
  const violations: Violation[] = [];
  const fault = (kind: Violation["kind"], message: string): unknown => violations.push({ kind, message });
  const perCycle = dutyCycle ? 2 : 1;
  const lengthOf = (step: number): number =>
    stepLengths?.[step] ?? (dutyCycle ? [dutyCycle, 1 - dutyCycle][step % 2] : 1);
  const placed = byName(schedule.operations);
  const units = byName(schedule.units);

  const runs = graph.operations.map(({ name }): Span => {
    const operation = placed.get(name) as ScheduledOperation;
    const type = library.units[units.get(operation.unit)?.type ?? ""];
    const at = library.supplies.indexOf(operation.supply);
    const needed = type.cycles?.[at] ?? (type.delay?.[at] ?? 0) / (library.clock ?? 1);
    let finish = operation.start + 1;
    let cycles = lengthOf(operation.start);
    while (!stepLengths && cycles < needed - ROUNDING) cycles += lengthOf(finish++);
    if (cycles < needed - ROUNDING)
      fault("timing", `${quote(name)} needs ${needed} cycles, and its step has ${cycles}`);
    return { ...operation, finish, energy: type.energy[at] };
  });
  for (const length of new Set(stepLengths))
    if (library.dividers?.includes(length) === false) fault("timing", `the clock cannot be divided by ${length}`);

  const transfers = byPair(schedule.transfers);
  let energy = total(runs.map((run) => run.energy));
  for (const { from, to, least = 0, most = Infinity, isOrderOnly } of graph.dependencies) {
    const first = runs[from];
    const next = runs[to];
    const transfer = isOrderOnly ? undefined : transfers.get(pairKey(first.unit, next.unit));
    const needed = Math.max(perCycle * least, transfer?.steps ?? 0);
    const gap = next.start - first.finish;
    const start = `${quote(next.name)} starts ${gap} steps after ${quote(first.name)} finishes`;
    if (gap < needed) fault("timing", `${start}, and not at least ${needed}`);
    else if (gap > perCycle * most) fault("timing", `${start}, and not at most ${perCycle * most}`);
    if (!isOrderOnly && first.supply < next.supply) energy += library.shifterEnergy ?? 0;
  }
  const lastOn = new Map<string, Span>();
  for (const run of runs.toSorted((a, b) => a.start - b.start)) {
    const last = lastOn.get(run.unit);
    if (last && last.finish > run.start)
      fault("overlap", `${quote(run.unit)} runs both ${quote(last.name)} and ${quote(run.name)} in step ${run.start}`);
    if (last && last.supply !== run.supply) energy += library.switchEnergy ?? 0;
    lastOn.set(run.unit, run);
  }

  const stepCount = runs.reduce((last, { finish }) => Math.max(last, finish), 0);
  const profile = new Array<number>(Math.max(stepCount, stepLengths ? 0 : perCycle * (limits.latency ?? 0))).fill(0);
  for (const run of runs) {
    const steps = Array.from({ length: run.finish - run.start }, (_, at) => run.start + at);
    for (const step of steps) profile[step] += run.energy / total(steps.map(lengthOf));
  }
  const metrics = {
    latency: stepLengths ? total(profile.map((_, step) => lengthOf(step))) : Math.ceil(stepCount / perCycle),
    energy,
    area: total(schedule.units.map(({ type }) => library.units[type].area)),
    ...fluctuation(profile),
  };
  for (const key of ["latency", "area", "peakPower"] as const) {
    const limit = limits[key];
    const value = metrics[key];
    if (limit !== undefined && value > limit && !agree(value, limit))
      fault("constraint", `${key} is ${value}, and at most ${limit} is allowed`);
  }
  for (const [type, limit] of Object.entries(limits.units ?? {}))
    if (schedule.units.filter((unit) => unit.type === type).length > limit)
      fault("constraint", `there are more than ${limit} units of type ${quote(type)}`);
  // A metric that a schedule leaves out is no false claim.
  const stated = {
    ...metrics,
    ...Object.fromEntries(Object.entries(schedule.metrics).filter(([, value]) => value !== undefined)),
  };
  const floors = Object.fromEntries(Object.keys(metrics).map((key) => [key, ROUNDING]));
  violations.push(...checkMetrics(stated, metrics, floors));
  return { violations, metrics };
}

function fluctuation(profile: readonly number[]): { peakPower: number; gradient: number; cpf: number } {
  const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);
  const peakPower = most(profile);
  const mean = total(profile) / profile.length;
  const deviations = profile.map((power) => Math.abs(power - mean));
  const isLevel = most(deviations) <= ROUNDING * peakPower;
  return {
    peakPower,
    gradient:
      total(profile.slice(1).map((power, at) => Math.abs(power - profile[at]))) / Math.max(1, profile.length - 1),
    cpf: (peakPower > 0 ? mean / peakPower : 0) + (isLevel ? 0 : total(deviations) / profile.length / most(deviations)),
  };
}

function* checkRoster(graph: Dataflow, library: UnitLibrary, schedule: Schedule): Generator<Violation> {
  const types = Object.entries(library.units);
  const serving = (kind: string): string | undefined =>
    types.find(([, { operations }]) => operations.some((served) => served.toLowerCase() === kind))?.[0];
  const missing = new Map(graph.operations.map(({ name, kind }) => [name, serving(kind) ?? serving("*")]));
  const units = byName(schedule.units);
  if (units.size < schedule.units.length) yield { kind: "blocks", message: "two units have one name" };
  for (const { name, type } of schedule.units)
    if (!Object.hasOwn(library.units, type))
      yield { kind: "blocks", message: `the library has no unit like ${quote(name)}` };
  for (const { name, start, supply, unit: unitName } of schedule.operations) {
    const unit = units.get(unitName);
    const type = missing.get(name);
    if (!missing.delete(name))
      yield { kind: "blocks", message: `${quote(name)} is scheduled twice, or is not in the graph` };
    else if (!unit || unit.type !== type)
      yield { kind: "blocks", message: `${quote(name)} is on no unit that can do it` };
    else if (!library.supplies.includes(supply) || (schedule.switching ? supply > unit.supply : supply !== unit.supply))
      yield { kind: "supply", message: `${quote(name)} cannot run on ${supply} V on ${quote(unitName)}` };
    if (start < 0 || start >= (schedule.stepLengths?.length ?? Infinity))
      yield { kind: "timing", message: `${quote(name)} starts in step ${start}, which there is not` };
  }
  for (const name of missing.keys()) yield { kind: "blocks", message: `${quote(name)} is not scheduled` };
}

/** Checks that the wire of each transfer, as placed, fits the steps that the schedule gives it. `verify` checks the rest of the floorplan. */
export function* checkTransfers(
  graph: Dataflow,
  schedule: Schedule,
  { design, spec, floorplan }: { design: Design; spec: Spec; floorplan: Floorplan },
): Generator<Violation> {
  const placed = inDesignOrder(design, floorplan);
  const { links } = traceWiring(design, { ...spec, registered: [] }, floorplan, placed);
  const delays = new Map(
    links.map(({ driver, sink, delay }) => [pairKey(placed[driver].name, placed[sink].name), delay]),
  );
  const transfers = byPair(schedule.transfers);
  const operations = byName(schedule.operations);
  for (const { from, to, isOrderOnly } of graph.dependencies) {
    const [first, next] = [from, to].map((at) => operations.get(graph.operations[at].name) as ScheduledOperation);
    if (isOrderOnly || first.unit === next.unit) continue;
    const steps = transfers.get(pairKey(first.unit, next.unit))?.steps ?? 0;
    const ready = spec.blocks.get(first.unit)?.delay[spec.supplies.indexOf(first.supply)] ?? NaN;
    const arrival = ready + (delays.get(pairKey(first.unit, next.unit)) ?? NaN);
    if (!(arrival <= (1 + steps) * floorplan.cycleTime * (1 + 2 * ROUNDING)))
      yield {
        kind: "timing",
        message: `the wire from ${quote(first.unit)} to ${quote(next.unit)} is missing, or does not fit its ${1 + steps} steps`,
      };
  }
}
