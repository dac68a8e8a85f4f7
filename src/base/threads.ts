/** Runs numbered tasks on worker threads, with their progress gathered and a way to ask them to stop early. */
import { type Diagnostic, InputError } from "./errors.js";
import { sum } from "./numbers.js";
import { packageFile } from "./package-files.js";

/** Memory that a task shares with the main thread. */
export interface Link {
  /** The main thread sets element 0 to 1 when the task should stop early. */
  readonly stop: Uint8Array;
  /** The task keeps the share of its work that is done in element 0. */
  readonly progress: Float32Array;
}

export function isStopped({ stop }: Link): boolean {
  return Atomics.load(stop, 0) === 1;
}

export interface Supervision {
  readonly signal: AbortSignal;
  readonly onProgress: (share: number) => void;
}

/** For a task on a worker thread. It learns that it should stop early whenever it tells its progress. */
export function supervisionOver(link: Link): Supervision {
  const controller = new AbortController();
  function onProgress(share: number): void {
    link.progress[0] = share;
    if (isStopped(link)) controller.abort();
  }
  return { signal: controller.signal, onProgress };
}

/** An error loses its class on the way between threads, so bad input comes back as data. */
type Answer<Reply> = { readonly reply: Reply } | { readonly faults: readonly Diagnostic[] };

/** Wraps the default export of a worker. */
export function reportingFaults<Task, Reply>(
  run: (task: Task) => Promise<Reply>,
): (task: Task) => Promise<Answer<Reply>> {
  return (task) =>
    run(task).then(
      (reply) => ({ reply }),
      (error: unknown) => (error instanceof InputError ? { faults: error.diagnostics } : Promise.reject(error)),
    );
}

interface Work<Task, Reply> {
  /** The path below `dist` of a module whose default export takes a task and its link, through `reportingFaults`. */
  readonly worker: string;
  readonly count: number;
  readonly threads: number;
  /** Called when a thread is free. Undefined ends the work early. */
  readonly taskAt: (index: number) => Task | undefined;
  readonly onReply: (index: number, reply: Reply) => void | Promise<void>;
  readonly signal: AbortSignal | undefined;
  readonly onProgress: (share: number) => void;
}

const POLL_MILLISECONDS = 100;

export async function runOnThreads<Task, Reply>(work: Work<Task, Reply>): Promise<void> {
  const { count, threads } = work;
  const { Piscina } = await import("piscina");
  const filename = packageFile(`dist/${work.worker}`).href;
  const pool = new Piscina<Task & Link, Answer<Reply>>({ filename, minThreads: threads, maxThreads: threads });
  const stop = new Uint8Array(new SharedArrayBuffer(1));
  const shares = new Float32Array(new SharedArrayBuffer(count * Float32Array.BYTES_PER_ELEMENT));

  function poll(): void {
    if (work.signal?.aborted) Atomics.store(stop, 0, 1);
    work.onProgress(sum(shares) / count);
  }
  let next = 0;
  async function feedOneThread(): Promise<void> {
    for (let index = next++; index < count; index = next++) {
      const task = work.taskAt(index);
      if (!task) return;
      const answer = await pool.run({ ...task, stop, progress: shares.subarray(index) });
      if ("faults" in answer) throw new InputError(answer.faults);
      await work.onReply(index, answer.reply);
      shares[index] = 1;
    }
  }

  poll();
  const polling = setInterval(poll, POLL_MILLISECONDS);
  try {
    await Promise.all(Array.from({ length: threads }, feedOneThread));
  } finally {
    next = count;
    clearInterval(polling);
    await pool.destroy();
  }
}
