// The first promise, for the library: a program written against a release still compiles and runs.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { inRepo, run } from "../support/process.js";
import { releasedFiles, RELEASES } from "../support/release.js";

const node = (cwd, ...args) => run(process.execPath, args, { cwd });

it.each(RELEASES)("a program for %s type-checks and runs, and every type of it still fits", async (release) => {
  const folder = releasedFiles(release);
  for (const file of ["consumer.ts", "compatible.ts", "voltplan.d.ts"])
    cpSync(inRepo(`test/release/${release}/${file}`), join(folder, file));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(inRepo(""), join(folder, "node_modules/voltplan"), "junction");
  symlinkSync(inRepo("node_modules/@types"), join(folder, "node_modules/@types"), "junction");

  const flags = "--strict --module nodenext --target es2023 --types node --skipLibCheck".split(" ");
  const compiled = await node(
    folder,
    inRepo("node_modules/typescript/bin/tsc"),
    ...flags,
    "consumer.ts",
    "compatible.ts",
  );
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
  expect(await node(folder, "consumer.js")).toEqual({ status: 0, stdout: "The program ran to its end.\n", stderr: "" });
});

it("every export has a doc comment", () => {
  const report = readFileSync(inRepo("test/release/voltplan.api.md"), "utf8");
  expect(report.match(/(?<=\(undocumented\)\nexport \w+ )\w+/g)).toBeNull();
});

it("the API report lists just what is exported today; `npm run api` renews it", async () => {
  const tool = inRepo("node_modules/@microsoft/api-extractor/bin/api-extractor");
  const outcome = await node(inRepo(""), tool, "run", "--config", "test/release/api-extractor.json");
  expect(outcome).toMatchObject({ status: 0, stderr: "" });
});
