/** Tells the kinds of result apart, for the commands that take any. */
import { join } from "node:path";
import { kindOf, readSource } from "../api/files.js";
import { LIMITS } from "../model/limits.js";

/** Each is the stem of its file. They are in the order in which a folder is searched. */
const KINDS = ["result", "schedule", "rows", "placed"] as const;
export type ResultKind = (typeof KINDS)[number];

/** Finds a result's kind and file. Anything unknown is taken for a floorplan, so that its reader reports the fault. */
export async function resultAt(path: string): Promise<[ResultKind, file: string]> {
  if ((await kindOf(path)) === "folder") {
    for (const kind of KINDS) if (await kindOf(join(path, `${kind}.json`))) return [kind, join(path, `${kind}.json`)];
    return ["result", path];
  }
  const { text } = await readSource(path, undefined, LIMITS.defBytes);
  const [, format] = /"format"\s*:\s*"voltplan-(\w+)"/.exec(text) ?? [];
  return [format === "placement" ? "placed" : (KINDS.find((kind) => kind === format) ?? "result"), path];
}
