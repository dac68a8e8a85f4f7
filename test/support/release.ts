// The files that a release wrote.
import { cpSync } from "node:fs";
import { inRepo, scratch } from "./process.js";

export const RELEASES = ["0.1.0", "0.2.0"];

/** A scratch folder with a copy of them. */
export function releasedFiles(version = "0.1.0") {
  const folder = scratch();
  cpSync(inRepo(`test/release/${version}/files`), folder, { recursive: true });
  return folder;
}
