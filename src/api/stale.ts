/** Removes what an earlier run wrote and this one has outdated. A file that is not surely ours stays. */
import { rm, rmdir } from "node:fs/promises";
import { BUDGET_HEADING } from "../export/sdc.js";
import { namesIn, readHead } from "./files.js";
import { join } from "node:path";

const OUR_FILES =
  /^(result\.json|spec\.json|cells\.csv|(layout|waveform)\.svg|timing\.(v|lib|sdc|tcl)|report\.(txt|html)|stubs\.v|openroad\.(upf|tcl)|openroad-(domains|pdn)\.tcl|placed\.(json|def|v|pg\.v|upf|sdc)|place_macros\.tcl|macro_placement\.cfg|floorplan\.(blocks|nets|pl|scl|wts|def|lef|v|pg\.v|upf|sdc))$/;

/** Removes the blocks' timing budgets from the `sdc` subfolder, except for the paths in `kept`. */
export async function removeBudgets(folder: string, kept: ReadonlySet<string> = new Set()): Promise<void> {
  const budgets = join(folder, "sdc");
  for (const path of (await namesIn(budgets)).map((name) => join(budgets, name))) {
    if (path.endsWith(".sdc") && !kept.has(path) && (await readHead(path)).startsWith(BUDGET_HEADING))
      await rm(path, { force: true });
  }
  await rmdir(budgets).catch(() => undefined);
}

/** Removes all outputs of one result, and then its folder if that is empty. */
export async function removeOutputs(folder: string): Promise<void> {
  await removeBudgets(folder);
  for (const name of (await namesIn(folder)).filter((each) => OUR_FILES.test(each)))
    await rm(join(folder, name)).catch(() => undefined);
  await rmdir(folder).catch(() => undefined);
}
