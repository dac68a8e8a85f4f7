// A netlist that is small enough to be placed many times in a test.
import { join } from "node:path";
import { readChip, sweep } from "../../src/index.js";
import { CELL_LEF, CLOCK, LIBERTY, randomNetlist } from "./gates.js";
import { scratch } from "./process.js";

/** Its path, the options of `readChip`, and the same as flags. */
export function smallChipFiles(files = {}) {
  const folder = scratch({ "top.v": randomNetlist(2, 40), "top.sdc": CLOCK, ...files });
  const [path, sdc] = ["top.v", "top.sdc"].map((name) => join(folder, name));
  const flags = ["--liberty", LIBERTY.join(), "--lef", CELL_LEF, "--sdc", sdc];
  return { folder, path, options: { liberty: LIBERTY, lef: [CELL_LEF], sdc }, flags };
}

export async function smallChip() {
  const { path, options } = smallChipFiles();
  return (await readChip(path, options)).netlist;
}

export const sweepChip = (netlist, out, options) => sweep([netlist], { place: true, effort: "quick", out, ...options });
