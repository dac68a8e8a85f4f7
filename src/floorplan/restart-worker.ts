/** Runs one restart on a worker thread. */
import { isStopped, type Link, reportingFaults } from "../base/threads.js";

import type { RestartReply, RestartTask } from "./restarts/runner.js";
import { makeContext } from "./setup/context.js";
import { Pacer } from "./setup/pace.js";
import { beginRun } from "./setup/run.js";
import { runStages } from "./stages.js";

export default reportingFaults(runTask);

async function runTask(task: RestartTask & Link): Promise<RestartReply> {
  const pacer = new Pacer(
    task.deadline,
    task.turns,
    () => isStopped(task),
    (progress) => (task.progress[0] = progress),
  );
  const outcome = await runStages(beginRun(makeContext(task.design, task.spec, task.settings), task.restart, pacer));
  return { outcome, hurried: pacer.hurried };
}
