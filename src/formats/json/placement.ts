/**
 * A placed chip as JSON. `schemas/placement.schema.json` is made from this. Keys that the reader does not know are skipped,
 * so other tools may add their own.
 */
import * as z from "zod";
import { pick } from "../../base/objects.js";
import { ORIENTATIONS } from "../../model/floorplan.js";
import type { ChipPlacement } from "../../model/placed-chip.js";
import type { Source } from "../text/source.js";
import { parseJson } from "./file.js";
import { cellsSchema } from "./spec-schema.js";
import { formatJson, sectionOf } from "./text.js";

const PLACEMENT_FORMAT = "voltplan-placement";
const PLACEMENT_VERSION = 1;

const positive = z.number().positive();
const figure = z.number().nonnegative();
const point = { x: z.number(), y: z.number() };
const size = { width: positive, height: positive };
const names = z.array(z.string());

export const placementSchema = z.object({
  format: z.literal(PLACEMENT_FORMAT),
  version: z.literal(PLACEMENT_VERSION),
  status: z.literal("ok"),
  unchecked: names.optional(),
  cycleTime: positive,
  coreSupply: positive,
  domains: z.array(z.object({ name: z.string(), supply: positive, ...point, ...size })),
  metrics: z.object({
    criticalDelay: z.number(),
    power: z.number(),
    clockPower: z.number(),
    hpwl: figure,
    area: figure,
    cellArea: figure,
    shifters: z.int().nonnegative(),
    buffers: z.int().nonnegative(),
  }),
  singleSupply: z
    .object({
      supply: positive,
      power: z.number(),
      trimmedSupply: positive,
      trimmedPower: z.number(),
      trimmedClockPower: z.number(),
      area: figure,
      hpwl: figure,
    })
    .optional(),
  wireCapacitance: figure,
  supplyUncertainty: figure,
  settings: cellsSchema,
  gateModel: z.int().positive(),
  die: z.object(size),
  rows: z.array(z.object({ ...point, sites: z.int().positive(), isFlipped: z.boolean() })),
  fences: z.array(z.object({ block: z.string(), ...point, ...size })).optional(),
  pins: z.array(z.object({ name: z.string(), ...point, layer: z.string().optional() })),
  cells: z.array(
    z.object({
      name: z.string(),
      master: z.string(),
      ...point,
      orientation: z.enum(ORIENTATIONS),
      supply: positive.optional(),
      drives: names.optional(),
      drivesPorts: names.optional(),
    }),
  ),
});

/** Reads `placed.json`. It does not verify it. */
export function parsePlacement(source: Source): ChipPlacement {
  const entries = Object.entries(parseJson(source, placementSchema));
  const own = entries.filter(([key]) => !["format", "version", "status"].includes(key));
  return Object.fromEntries(own) as unknown as ChipPlacement;
}

/** The text of `placed.json`. It holds no times, so equal runs give equal bytes. */
export function formatPlacement(placement: ChipPlacement): string {
  return formatJson({
    format: PLACEMENT_FORMAT,
    version: PLACEMENT_VERSION,
    status: "ok",
    ...pick(placement, ["unchecked", "cycleTime", "coreSupply", "domains"]),
    metrics: sectionOf(placement.metrics),
    singleSupply: placement.singleSupply && sectionOf(placement.singleSupply),
    ...pick(placement, ["wireCapacitance", "supplyUncertainty", "settings", "gateModel"]),
    ...pick(placement, ["die", "rows", "fences", "pins", "cells"]),
  });
}
