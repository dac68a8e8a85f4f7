import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { examplesIn, expectToWork, likeAClone, textOf } from "./examples.js";

const withOutput = (page) => examplesIn(page).filter(({ output }) => output !== undefined);

it("runs the tutorial's commands, which print what it shows and write the files that it names", async () => {
  const folder = likeAClone();
  await expectToWork(examplesIn("docs/tutorial.md"), folder);
  const files = [...textOf("docs/tutorial.md").matchAll(/`(\w+\.(?:def|lef|v|upf|sdc)|sdc\/)`/g)].map(
    ([, file]) => file,
  );
  expect(files.filter((file) => !existsSync(join(folder, "out/tutorial/chip", file)))).toEqual([]);
});

it.each(["docs/scheduling.md", "docs/rows.md", "docs/placement.md"])(
  "runs all the commands of %s, which print what it shows",
  (page) => expectToWork(examplesIn(page), likeAClone()),
);

// The other commands of these pages need the network, a cluster, Yosys or the reader's own files.
it.each([
  "README.md",
  "docs/cli.md",
  "docs/clocks.md",
  "docs/export.md",
  "docs/formats.md",
  "docs/gates.md",
  "docs/model.md",
  "docs/sweeps.md",
])("prints the outputs that %s shows", (page) => expectToWork(withOutput(page), likeAClone()));

it.runIf(process.env.VOLTPLAN_BENCHMARKS)("prints the output that docs/benchmarks.md shows", () =>
  expectToWork(withOutput("docs/benchmarks.md"), likeAClone()),
);

it("runs the program of docs/library.md, which prints what it shows", () => {
  const [, program] = /```js\n([^]*?)```/.exec(textOf("docs/library.md"));
  return expectToWork(withOutput("docs/library.md"), likeAClone({ "plan-soc.js": program }));
});

it("quotes the example's SDC file as it is", () => {
  expect(textOf("docs/gates.md")).toContain(textOf("data/mac/mac.sdc"));
});
