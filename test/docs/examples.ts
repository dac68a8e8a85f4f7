// Runs the commands in a page of the docs, and compares what they print with what the page shows.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "vitest";
import { inRepo, run, scratch } from "../support/process.js";

/** A block of shell commands. A block of text right after it is their output. */
const EXAMPLE = /```sh\n([^`]*)```(?:\n\n```text\n([^`]*)```)?/g;
/** The pages leave out this last line of a summary, because it states a time. */
const TIMED_LINE = /^Wrote .* in [\d.]+ s\n/gm;
/** In an output, a line of three dots stands for any number of lines. */
const OMISSION = /^\.\.\.\n/m;
const INFEASIBLE = 3;

export const textOf = (page) => readFileSync(inRepo(page), "utf8");

export const examplesIn = (page) =>
  [...textOf(page).matchAll(EXAMPLE)].map(([, commands, output]) => ({ commands, output }));

/** A folder that has what the examples use of a clone, and these further files. */
export function likeAClone(files = {}) {
  const folder = scratch({ "package.json": '{ "type": "module" }', ...files });
  cpSync(inRepo("data"), join(folder, "data"), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(inRepo(""), join(folder, "node_modules/voltplan"));
  const benchmarks = process.env.VOLTPLAN_BENCHMARKS;
  if (benchmarks) symlinkSync(resolve(benchmarks), join(folder, "benchmarks"));
  return folder;
}

/** Runs the examples in order. As in one shell, each sees the variables that earlier ones have set. */
export async function expectToWork(examples, folder) {
  expect(examples.length).toBeGreaterThan(0);
  const env = { ...process.env, NODE: process.execPath, MAIN: inRepo("dist/cli/main.js") };
  const prelude = ['node() { "$NODE" "$@"; }', 'voltplan() { node "$MAIN" "$@"; }'];
  for (const { commands, output } of examples) {
    const script = [...prelude, commands].join("\n");
    prelude.push(...(commands.match(/^[A-Z]+=.*/gm) ?? []));
    const { status, stdout, stderr } = await run("bash", ["-ec", script], { cwd: folder, env });
    expect(status, commands + stderr).toBe(output?.startsWith("No floorplan") ? INFEASIBLE : 0);
    if (output === undefined) {
      expect(stderr, commands).toBe("");
      continue;
    }
    const printed = stderr + stdout.replace(TIMED_LINE, "");
    if (OMISSION.test(output)) for (const part of output.split(OMISSION)) expect(printed, commands).toContain(part);
    else expect(printed, commands).toBe(output);
  }
}
