import { expect, it } from "vitest";
import { parseDot } from "../../src/formats/dot/index.js";
import { schedule } from "../../src/index.js";

const read = (text) => parseDot("g", { file: "g.dot", text }).graph;

it("reads defaults, groups, chains, ports, widths and separations", () => {
  const graph =
    read(`digraph { x [port=input, bits=8]; node [label=MUL]; "a b"; subgraph { node [label=add]; c [bits=9]; d }
    /* note */ x -> "a b" -> {c d}; c -> d [least=1, most=2, data=false] }`);
  expect(graph.operations).toMatchObject([
    { name: "a b", kind: "mul" },
    { name: "c", kind: "add", bits: 9 },
    { name: "d", kind: "add" },
  ]);
  expect(graph.dependencies).toEqual([
    { from: 0, to: 1 },
    { from: 0, to: 2 },
    { from: 1, to: 2, least: 1, most: 2, isOrderOnly: true },
  ]);
  expect(graph.ports).toEqual([{ name: "x", isInput: true, bits: 8, operations: [0] }]);
});

it.each([
  ["digraph {\na [label=add]\na -> b }", /g.dot:3.*"b" has no operation/],
  ["digraph {\na [label=add, bits=0] }", /g.dot:2.*bits is "0"/],
  ["graph { a [label=add] }", /no directed graph/],
  ["digraph {\n\na -> }", /g.dot:3.*not DOT/],
])("refuses %j with its place", (text, message) => expect(() => read(text)).toThrow(message));

it("refuses a cycle and an operation that no unit does", async () => {
  await expect(schedule(read("digraph { node [label=add]; a -> b -> a }"))).rejects.toThrow(/cycle/);
  const library = { supplies: [1], units: { alu: { operations: ["add"], area: 1, cycles: [1], energy: [1] } } };
  await expect(schedule(read("digraph { a [label=sqrt] }"), library)).rejects.toThrow(/sqrt/);
});

const group = (prefix) => `{${Array.from({ length: 500 }, (_, at) => prefix + at).join(" ")}}`;

it.each([
  ["too many edges", `${group("a")} -> ${group("b")}`, /limit of 200000 edges/],
  ["deep subgraphs", "{".repeat(70) + "}".repeat(70), /limit of 64/],
  ["subgraphs that are too deep to parse", "{".repeat(50_000), /limit of 64/],
  ["a long chain", `a${" -> a".repeat(1100)}`, /limit of 1000 edges/],
])("refuses %s", (_, body, fault) => expect(() => read(`digraph { node [label=add]; ${body} }`)).toThrow(fault));
