import { join } from "node:path";
import { expect, it } from "vitest";
import { placeChip, readPlacement, verifyPlacement, writePlacement } from "../../src/index.js";
import { chains, readSmallChip } from "../support/floors.js";
import { scratch } from "../support/process.js";

const OPTIONS = { cycleTime: 4000, effort: "quick" };

it("places a chip, and reads back the placement that it wrote", async () => {
  const { netlist } = await readSmallChip(chains(), { sdc: "set_dont_touch [get_cells v/b]" });
  const shares = [];
  const outcome = await placeChip(netlist, { ...OPTIONS, utilisation: 0.6, onProgress: (share) => shares.push(share) });
  expect(outcome).toMatchObject({ status: "ok", hurried: false, warnings: [] });
  expect(outcome.placement.settings.utilisation).toBe(0.6);
  expect(outcome.placement.cells.map(({ name }) => name)).toContain("v/b");
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);

  const folder = scratch();
  const files = await writePlacement(folder, outcome, { write: ["upf"] });
  expect(files).toEqual(["placed.json", "spec.json", "placed.upf"].map((name) => join(folder, name)));
  const placement = await readPlacement(files[0]);
  expect(placement).toEqual(outcome.placement);
  expect(verifyPlacement(netlist, placement).violations).toEqual([]);
});

it("gives a legal result at once if it is aborted", async () => {
  const { netlist } = await readSmallChip(chains(1));
  const outcome = await placeChip(netlist, { ...OPTIONS, signal: AbortSignal.abort() });
  expect(outcome).toMatchObject({ status: "ok", hurried: true });
});
