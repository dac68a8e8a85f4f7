/** Unit libraries and schedules as JSON. `schemas/` has both, made from this. */
import * as z from "zod";
import type { UnitLibrary } from "../../model/dataflow.js";
import { LIMITS } from "../../model/limits.js";
import { type Schedule, SCHEDULE_GOALS } from "../../model/schedule.js";
import type { SpecFault } from "../../model/spec.js";
import type { Source } from "../text/source.js";
import { JsonFile, parseJson } from "./file.js";
import { formatJson } from "./text.js";

const LIBRARY_FORMAT = "voltplan-library";
const LIBRARY_VERSION = 1;
const SCHEDULE_FORMAT = "voltplan-schedule";
const SCHEDULE_VERSION = 1;

const amount = z.number().nonnegative().max(1e30);
const positive = z.number().positive().max(1e30);
const steps = z.int().min(1).max(LIMITS.steps);

const unitSchema = z.strictObject({
  operations: z.array(z.string()).min(1),
  area: amount,
  energy: z.array(amount),
  cycles: z.array(steps).optional(),
  delay: z.array(positive).optional(),
});

export const librarySchema = z.strictObject({
  $schema: z.string().optional(),
  format: z.literal(LIBRARY_FORMAT).optional(),
  version: z.literal(LIBRARY_VERSION).optional(),
  supplies: z.array(positive).min(1).max(LIMITS.supplies),
  units: z.record(z.string(), unitSchema),
  clock: positive.optional(),
  dividers: z.array(steps).min(1).optional(),
  shifterEnergy: amount.optional(),
  switchEnergy: amount.optional(),
  wireDelay: amount.optional(),
  shifterDelay: amount.optional(),
  registerArea: amount.optional(),
  multiplexerArea: amount.optional(),
});

export const scheduleSchema = z.object({
  format: z.literal(SCHEDULE_FORMAT),
  version: z.literal(SCHEDULE_VERSION),
  status: z.literal("ok"),
  minimises: z.enum(SCHEDULE_GOALS).optional(),
  limits: z
    .object({ latency: amount, units: z.record(z.string(), amount), peakPower: amount, area: amount })
    .partial()
    .optional(),
  metrics: z.object({
    latency: amount,
    energy: amount,
    area: amount,
    peakPower: amount,
    gradient: amount.optional(),
    cpf: amount.optional(),
  }),
  lowerBound: amount.optional(),
  switching: z.boolean().optional(),
  stepLengths: z.array(steps).optional(),
  dutyCycle: positive.lt(1).optional(),
  transfers: z.array(z.object({ driver: z.string(), sink: z.string(), steps })).optional(),
  units: z.array(z.object({ name: z.string(), type: z.string(), supply: z.number() })),
  operations: z.array(
    z.object({ name: z.string(), start: z.int().max(2 * LIMITS.steps), supply: z.number(), unit: z.string() }),
  ),
});

/** `faultsOf` finds how a well-formed library fails to fit itself. */
export function parseLibrary(source: Source, faultsOf: (library: UnitLibrary) => Iterable<SpecFault>): UnitLibrary {
  const file = new JsonFile(source);
  file.checkFormat(LIBRARY_FORMAT, LIBRARY_VERSION);
  const knownKeys = Object.keys({ ...librarySchema.shape, ...unitSchema.shape });
  const library = file.parse(librarySchema, file.value, [], knownKeys);
  for (const { path, cause, remedy } of library ? faultsOf(library) : []) file.error(path, cause, remedy);
  file.faults.throwIfAny();
  return library as UnitLibrary;
}

export function formatLibrary(library: UnitLibrary): string {
  return formatJson({
    format: LIBRARY_FORMAT,
    version: LIBRARY_VERSION,
    ...library,
    units: new Map(Object.entries(library.units)),
  });
}

export function parseSchedule(source: Source): Schedule {
  return parseJson(source, scheduleSchema);
}

export function formatSchedule({ units, operations, ...rest }: Schedule): string {
  return formatJson({ format: SCHEDULE_FORMAT, version: SCHEDULE_VERSION, status: "ok", ...rest, units, operations });
}
