import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { findCycle, topologicalOrder } from "../src/base/topological-order.js";
import { inRepo } from "./support/process.js";

/** Matches static and dynamic imports, imports of types, and re-exports. */
const RELATIVE_IMPORT = /(?:from |import\(?\s*)"(\.[^"]*?)(?:\.js)?"/g;

it("no files of src import each other in a circle, not even for types", () => {
  const files = readdirSync(inRepo("src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const imports = files.flatMap((file, from) =>
    [...readFileSync(inRepo(`src/${file}`), "utf8").matchAll(RELATIVE_IMPORT)].map(([, path]) => ({
      from,
      to: files.indexOf(join(dirname(file), `${path}.ts`)),
    })),
  );
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(({ to }) => to < 0).map(({ from }) => files[from])).toEqual([]);

  const graph = { nodeCount: files.length, from: imports.map(({ from }) => from), to: imports.map(({ to }) => to) };
  const order = topologicalOrder(graph);
  const circle = order.length < files.length ? findCycle(graph, order) : [];
  expect(circle.map((arc) => files[imports[arc].from])).toEqual([]);
});
