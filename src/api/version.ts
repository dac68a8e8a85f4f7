/** Which voltplan this is. */
import { readFileSync } from "node:fs";
import { packageFile } from "../base/package-files.js";

const readPackageFile = (path: string): string => readFileSync(packageFile(path), "utf8");

/** Enough of the digest to tell builds apart. */
const DIGEST_CHARACTERS = 10;

export const VERSION = (JSON.parse(readPackageFile("package.json")) as { version: string }).version;

/** The version and a digest of the source, as in "0.2.0+3f9a1c20be". It changes even if nobody raises the version. */
export function buildName(): string {
  return `${VERSION}+${readPackageFile("dist/.built-from").slice(0, DIGEST_CHARACTERS)}`;
}
