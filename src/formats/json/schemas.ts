/** The JSON Schemas in `schemas/`, made from what the readers check. */
import * as z from "zod";
import { placementSchema } from "./placement.js";
import { resultSchema } from "./result-reader.js";
import { rowsSchema } from "./rows.js";
import { librarySchema, scheduleSchema } from "./schedule.js";
import { specSchema } from "./spec-schema.js";

/** By file name. */
export function jsonSchemas(): Record<string, object> {
  return {
    "spec.schema.json": { title: "voltplan spec", ...z.toJSONSchema(specSchema, { io: "input" }) },
    "result.schema.json": { title: "voltplan result", ...z.toJSONSchema(resultSchema, { io: "input" }) },
    "library.schema.json": { title: "voltplan unit library", ...z.toJSONSchema(librarySchema, { io: "input" }) },
    "schedule.schema.json": { title: "voltplan schedule", ...z.toJSONSchema(scheduleSchema, { io: "input" }) },
    "rows.schema.json": { title: "voltplan rows", ...z.toJSONSchema(rowsSchema, { io: "input" }) },
    "placement.schema.json": { title: "voltplan placement", ...z.toJSONSchema(placementSchema, { io: "input" }) },
  };
}
