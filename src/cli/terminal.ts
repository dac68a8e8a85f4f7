/** Warnings, the progress bar and Ctrl-C: all that goes to standard error while a command works. */
import { relative, sep } from "node:path";
import type { Diagnostic } from "../base/errors.js";
import type { Supervision } from "../base/threads.js";
import { EXIT } from "./exit-status.js";
import { warningLines } from "./warnings.js";

/** Every command takes `--all-warnings`, so it is read here and not passed on by each. */
export function warn(warnings: readonly Diagnostic[]): void {
  const showsAll = process.argv.some((word) => /^--all-?warnings(=true)?$/i.test(word));
  for (const line of warningLines(warnings, showsAll)) console.error(line);
}

/** Says why there is no result, and sets the exit status for that. */
export function reportInfeasible({ message }: { readonly message: string }): void {
  console.error(message);
  process.exitCode = EXIT.infeasible;
}

export function reportHurried({ hurried }: { readonly hurried: boolean }): void {
  if (hurried) console.error("The search was cut short, so another run may give another result.");
}

/** Lists the files by name. Those in a subfolder appear as that subfolder, once. */
export function reportWritten(folder: string, files: readonly string[], { withTime = false } = {}): void {
  const paths = files.map((file) => relative(folder, file).split(sep));
  const names = new Set(paths.map(([first, ...rest]) => (rest.length > 0 ? first + sep : first)));
  console.log(`Wrote ${[...names].join(", ")} to ${folder}${withTime ? ` in ${process.uptime().toFixed(1)} s` : ""}`);
}

const BAR_STEPS = 1000;
/** Under `npm start`, one Ctrl-C arrives twice: from the terminal and from npm. */
const ECHO_MILLISECONDS = 300;

/** Runs work under a progress bar, if there is a terminal. One Ctrl-C asks the work to wind up; a second one exits. */
export async function supervise<T>(label: string, work: (supervision: Supervision) => Promise<T>): Promise<T> {
  const format = `${label} {bar} {percentage}%  {duration_formatted}, {eta_formatted} left{note}`;
  const options = { format, clearOnComplete: true, barsize: 30, etaBuffer: 40, linewrap: true };
  const progress = process.stderr.isTTY ? (await import("cli-progress")).default : undefined;
  const bar = progress && new progress.SingleBar(options, progress.Presets.shades_classic);
  const controller = new AbortController();
  let firstSignal = Infinity;

  function onSignal(): void {
    if (Date.now() - firstSignal > ECHO_MILLISECONDS) {
      bar?.stop();
      process.exit(EXIT.interrupted);
    }
    if (controller.signal.aborted) return;
    firstSignal = Date.now();
    controller.abort();
    if (bar) bar.update({ note: "  winding up" });
    else console.error("Winding up. Interrupt again to quit at once.");
  }

  process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  bar?.start(BAR_STEPS, 0, { note: "" });
  try {
    return await work({ signal: controller.signal, onProgress: (share) => bar?.update(Math.floor(share * BAR_STEPS)) });
  } finally {
    bar?.stop();
    process.off("SIGINT", onSignal).off("SIGTERM", onSignal);
  }
}
