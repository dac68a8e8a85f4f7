/** A placement in rows as JSON. `schemas/rows.schema.json` is made from this. */
import * as z from "zod";
import { ROW_SUPPLIES, type RowPlacement } from "../../model/rows.js";
import type { Source } from "../text/source.js";
import { parseJson } from "./file.js";
import { cellsSchema } from "./spec-schema.js";
import { formatJson } from "./text.js";

const ROWS_FORMAT = "voltplan-rows";
const ROWS_VERSION = 1;

export const rowsSchema = z.object({
  format: z.literal(ROWS_FORMAT),
  version: z.literal(ROWS_VERSION),
  status: z.literal("ok"),
  unchecked: z.array(z.string()).optional(),
  block: z.string().optional(),
  settings: cellsSchema.optional(),
  supplies: z.array(z.number().positive()).min(1).max(2).optional(),
  cycleTime: z.number().nonnegative().optional(),
  highOutputs: z.boolean().optional(),
  gateModel: z.int().positive().optional(),
  sites: z.int().positive(),
  rows: z.array(z.enum(ROW_SUPPLIES)),
  metrics: z.object({ hpwl: z.number(), power: z.number(), criticalDelay: z.number(), utilisation: z.number() }),
  cells: z.array(
    z.object({
      name: z.string(),
      row: z.int(),
      site: z.int(),
      supply: z.enum([...ROW_SUPPLIES, "converting"]),
      shifts: z.string().optional(),
    }),
  ),
});

export function parseRows(source: Source): RowPlacement {
  return parseJson(source, rowsSchema);
}

export function formatRows({ cells, ...rest }: RowPlacement): string {
  return formatJson({ format: ROWS_FORMAT, version: ROWS_VERSION, status: "ok", ...rest, cells });
}
