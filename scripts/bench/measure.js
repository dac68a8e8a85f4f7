// Runs the built command line, one run at a time, and takes the median and the worst over seeds.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../project.js";

export const SCRATCH = mkdtempSync(join(tmpdir(), "voltplan-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

/** Has the child report what it used, on file descriptor 3, as it exits. */
const USAGE_HOOK = `data:text/javascript,import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** Returns the CPU seconds, with start-up and all threads, the peak memory and the standard output. */
export function timeCommand(args) {
  const child = spawnSync(process.execPath, ["--import", USAGE_HOOK, join(ROOT, "dist/cli/main.js"), ...args], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
  });
  if (child.status !== 0) throw new Error(`voltplan ${args.join(" ")} failed:\n${child.stderr}`);
  const usage = JSON.parse(child.output[3]);
  return {
    seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: usage.maxRSS / 1024,
    stdout: child.stdout,
  };
}

const measured = new Map();

/** The `median` and the `worst` of the metrics of `plan`, `seconds` and `megabytes`. Tables that share a case share its runs. */
export function measure({ stem, spec = {}, flags, seeds }) {
  const key = JSON.stringify([stem, spec, flags, seeds]);
  if (measured.has(key)) return measured.get(key);
  const specFile = join(SCRATCH, "given.json");
  writeFileSync(specFile, JSON.stringify(spec));
  const runs = seeds.map((seed) => {
    const common = ["--spec", specFile, "--seed", seed, "--jobs", "1", "--write", "result", "--out", SCRATCH];
    const { seconds, megabytes } = timeCommand(["plan", stem, ...flags.split(" "), ...common]);
    return { ...JSON.parse(readFileSync(join(SCRATCH, "result.json"), "utf8")).metrics, seconds, megabytes };
  });
  measured.set(key, summaryOf(runs));
  return measured.get(key);
}

/** Each figure is taken by itself. Less is better in all of them, so the worst is the largest. */
export function summaryOf(runs) {
  const each = (choose) =>
    Object.fromEntries(
      Object.keys(runs[0]).map((name) => [name, choose(runs.map((run) => run[name]).sort((a, b) => a - b))]),
    );
  return {
    median: each((sorted) => (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2),
    worst: each((sorted) => sorted.at(-1)),
  };
}

/** The medians for any other command that prints its metrics. */
export function measureCommand(args, seeds) {
  return summaryOf(
    seeds.map((seed) => {
      const { stdout, ...cost } = timeCommand([...args, "--seed", seed, "--json", "--out", SCRATCH]);
      return { ...JSON.parse(stdout), ...cost };
    }),
  ).median;
}
