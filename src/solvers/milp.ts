/** Mixed-integer linear programs. GLPK solves them on a separate thread, since it cannot be interrupted. */
import { packageFile } from "../base/package-files.js";

/** Pairs of a variable, at most once, and its factor. */
export type Terms = readonly (readonly [variable: number, factor: number])[];

/** All variables are at least 0. The first `binaryCount` are 0 or 1. */
export interface LinearProgram {
  readonly costs: readonly number[];
  readonly binaryCount: number;
  readonly rows: readonly { readonly terms: Terms; readonly relation: "=" | ">=" | "<="; readonly bound: number }[];
}

export interface MilpTask {
  readonly program: LinearProgram;
  readonly seconds: number;
}

export type MilpAnswer =
  | { readonly status: "optimal" | "feasible"; readonly binaries: number[]; readonly cost: number }
  /** There is no solution, or the work was stopped before one was found. */
  | { readonly status: "unsolved" };

/** GLPK looks at its clock only now and then. Its thread is ended if it is this many seconds late. */
const GRACE_SECONDS = 2;

export async function solveMilp(task: MilpTask, signal: AbortSignal | undefined): Promise<MilpAnswer> {
  if (task.seconds <= 0) return { status: "unsolved" };
  const { Piscina } = await import("piscina");
  const pool = new Piscina<MilpTask, MilpAnswer>({
    filename: packageFile("dist/solvers/milp-worker.js").href,
    minThreads: 1,
    maxThreads: 1,
  });
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const timer = setTimeout(stop, Math.min(2 ** 31 - 1, 1000 * (task.seconds + GRACE_SECONDS)));
  signal?.addEventListener("abort", stop);
  try {
    return signal?.aborted ? { status: "unsolved" } : await pool.run(task, { signal: controller.signal });
  } catch (error) {
    if (controller.signal.aborted) return { status: "unsolved" };
    throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
    await pool.destroy();
  }
}
