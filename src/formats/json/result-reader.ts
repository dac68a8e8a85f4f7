/** Reads `result.json`. Keys that it does not know are skipped, so other tools may add their own. */
import * as z from "zod";
import { SKEW_MODELS } from "../../model/clocking.js";
import { type Floorplan, METRIC_NAMES, ORIENTATIONS, PAD_MODES, PIN_MODES } from "../../model/floorplan.js";
import type { Source } from "../text/source.js";
import { parseJson } from "./file.js";
import { RESULT_FORMAT, RESULT_VERSION } from "./result-writer.js";

const size = { width: z.number().positive(), height: z.number().positive() };
const rect = { x: z.number(), y: z.number(), ...size };
const performance = { cycleTime: z.number(), power: z.number() };

export const resultSchema = z.object({
  format: z.literal(RESULT_FORMAT),
  version: z.literal(RESULT_VERSION),
  status: z.literal("ok"),
  unchecked: z.array(z.string()).optional(),
  cycleTime: z.number().positive(),
  supplies: z.array(z.number().positive()),
  pads: z.enum(PAD_MODES),
  pins: z.enum(PIN_MODES),
  die: z.object(size),
  blocks: z.array(
    z.object({
      name: z.string(),
      ...rect,
      orientation: z.enum(ORIENTATIONS),
      supply: z.number(),
      variant: z.string().optional(),
    }),
  ),
  domains: z.array(z.object({ supply: z.number(), ...rect })).optional(),
  domainGap: z.number().nonnegative().optional(),
  maxIslands: z.int().positive().optional(),
  skew: z.enum(SKEW_MODELS).optional(),
  pulsedLatches: z
    .object({
      width: z.number().min(0).max(1),
      latches: z.array(z.tuple([z.string(), z.string()])),
      flipFlops: z.object(performance).optional(),
      padded: z
        .object({
          ...performance,
          padding: z.array(z.object({ driver: z.string(), sink: z.string(), delay: z.number() })),
        })
        .optional(),
    })
    .optional(),
  gateModel: z.int().positive().optional(),
  proof: z.object({ lowerBound: z.number(), optimal: z.boolean() }).optional(),
  shifters: z.array(
    z.object({
      net: z.int(),
      driver: z.string(),
      sink: z.string(),
      pad: z.int().optional(),
      isolates: z.boolean().optional(),
      ...rect,
    }),
  ),
  metrics: z.object({
    ...Object.fromEntries(METRIC_NAMES.map((name) => [name, z.number()])),
    weightedHpwl: z.number().optional(),
  }),
});

export function parseResult(source: Source): Floorplan {
  return floorplanIn(parseJson(source, resultSchema));
}

/** The floorplan in a value that fits `resultSchema`: all of it but the keys that describe the file. */
export function floorplanIn(result: z.infer<typeof resultSchema>): Floorplan {
  const entries = Object.entries(result).filter(([key]) => !["format", "version", "status"].includes(key));
  return Object.fromEntries(entries) as unknown as Floorplan;
}
