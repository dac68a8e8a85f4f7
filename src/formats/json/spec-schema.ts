/** What a spec file may hold. `schemas/spec.schema.json` is made from this. */
import * as z from "zod";
import { INTERNAL_POWER_RULES } from "../../model/cell-groups.js";
import { SKEW_SOURCES } from "../../model/clocking.js";
import { SIDES } from "../../model/constraints.js";
import { ORIENTATIONS } from "../../model/floorplan.js";
import { LIMITS } from "../../model/limits.js";
import { LENGTH_UNITS, POWER_UNITS, TIME_UNITS } from "../../model/spec.js";
import { SPEC_FORMAT, SPEC_VERSION } from "./spec-writer.js";

/** Sums and products of larger figures could overflow. */
const LARGEST = 1e30;
const positive = z.number().positive().max(LARGEST);
const notNegative = z.number().nonnegative().max(LARGEST);
const coordinate = z.number().min(-LARGEST).max(LARGEST);
const figures = z.array(notNegative).max(LIMITS.supplies);
const curve = { delay: figures, power: figures };
const size = { width: positive, height: positive };

const cellFigures = z.strictObject({ delay: notNegative, power: notNegative }).partial();
const rect = z.strictObject({ x: coordinate, y: coordinate, ...size });
const netReference = z.union([z.int().nonnegative(), z.string()]);

export const blockSchema = z
  .strictObject({
    ...curve,
    leakage: figures,
    minDelay: figures,
    supply: positive,
    barred: z.array(positive),
    variants: z
      .array(
        z.strictObject({
          name: z.string().min(1),
          rails: z.tuple([positive, positive]).optional(),
          ...curve,
          leakage: figures.optional(),
          minDelay: figures.optional(),
        }),
      )
      .max(LIMITS.supplies),
  })
  .partial();

const constraintsSchema = z
  .strictObject({
    fixed: z.array(
      z.strictObject({
        block: z.string(),
        x: coordinate,
        y: coordinate,
        orientation: z.enum(ORIENTATIONS).optional(),
        width: positive.optional(),
        height: positive.optional(),
      }),
    ),
    keepOuts: z.array(rect),
    core: rect,
    cellArea: notNegative,
    halos: z.array(
      z.strictObject({ block: z.string(), ...Object.fromEntries(SIDES.map((side) => [side, notNegative.optional()])) }),
    ),
    regions: z.array(
      z.strictObject({ blocks: z.array(z.string()), rects: z.array(rect).min(1), exclusive: z.boolean().optional() }),
    ),
    orientations: z.array(z.strictObject({ block: z.string(), allowed: z.array(z.enum(ORIENTATIONS)).min(1) })),
    upright: z.array(z.string()),
    onEdge: z.array(z.strictObject({ block: z.string(), side: z.enum(SIDES).optional() })),
    channel: notNegative,
    channelX: notNegative,
    channelY: notNegative,
    grid: positive,
    gridX: positive,
    gridY: positive,
    gridOrigin: z.strictObject({ x: coordinate, y: coordinate }),
    sameSupply: z.array(z.array(z.string())),
    together: z.array(z.array(z.string())),
    sameShape: z.array(z.array(z.string())),
    switchable: z.array(
      z.strictObject({
        name: z.string().regex(/^[A-Za-z]\w*$/),
        blocks: z.array(z.string()).min(1),
        clamp: z.literal([0, 1]).optional(),
      }),
    ),
    padSupplies: z.array(z.strictObject({ pad: z.string().optional(), supply: positive })),
    padTimes: z.array(
      z.strictObject({ pad: z.string(), arrival: notNegative.optional(), required: notNegative.optional() }),
    ),
  })
  .partial();

/** Shares that lie outside the cycle are faults of the spec, which are told with their remedy. */
export const clockSchema = z.strictObject({ rise: coordinate, width: coordinate, domain: z.string() }).partial();
const pair = { driver: z.string(), sink: z.string() };

const clockingSchema = z
  .strictObject({
    clocks: z.record(z.string(), clockSchema),
    skew: z.strictObject({ local: notNegative, global: notNegative, follows: z.enum(SKEW_SOURCES) }).partial(),
    setup: notNegative,
    delay: notNegative,
    hold: notNegative,
    registers: z.array(z.strictObject({ ...pair, clock: z.string() })),
    padding: z.array(z.strictObject({ ...pair, delay: notNegative })),
  })
  .partial();

export const cellsSchema = z
  .strictObject({
    top: z.string(),
    shifterCell: z.string(),
    activity: notNegative,
    activityFile: z.string(),
    utilisation: positive.max(1),
    internalPower: z.enum(INTERNAL_POWER_RULES),
  })
  .partial();

export const specSchema = z
  .strictObject({
    $schema: z.string(),
    format: z.literal(SPEC_FORMAT),
    version: z.literal(SPEC_VERSION),
    design: z.strictObject({ name: z.string(), blocks: z.int() }),
    synthetic: z.array(z.string()),
    units: z
      .strictObject({ length: z.enum(LENGTH_UNITS), time: z.enum(TIME_UNITS), power: z.enum(POWER_UNITS) })
      .partial(),
    supplies: z.array(positive).min(1).max(LIMITS.supplies),
    cycleTime: positive,
    wireDelay: notNegative,
    wireCapacitance: notNegative,
    shifter: z
      .strictObject({
        ...size,
        ...curve,
        shared: z.boolean(),
        down: cellFigures,
        pad: cellFigures,
        isolation: cellFigures,
      })
      .partial(),
    untimedNets: z.array(netReference),
    netWeights: z.array(z.strictObject({ net: netReference, weight: notNegative })),
    registered: z.array(z.tuple([z.string(), z.string()])),
    constraints: constraintsSchema,
    clocking: clockingSchema,
    cells: cellsSchema,
    blocks: z.record(z.string(), blockSchema),
  })
  .partial();

/** The keys of an object's schema and of all that it holds, the outer ones first. */
function keysWithin(schema: z.core.$ZodType): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodArray) return keysWithin(schema.unwrap());
  if (schema instanceof z.ZodRecord) return keysWithin(schema.valueType);
  if (!(schema instanceof z.ZodObject)) return [];
  return [...Object.keys(schema.shape), ...Object.values<z.core.$ZodType>(schema.shape).flatMap(keysWithin)];
}

/** The keys to suggest in place of a misspelt one. */
export const SPEC_KEYS = keysWithin(specSchema);
