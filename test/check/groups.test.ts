import { describe, expect, it } from "vitest";
import { block, faultsIn, rect, rule } from "../support/by-hand.js";

const under = (constraints, ...blocks) => faultsIn({ blocks, constraints });
const apart = (names, stray) =>
  `constraint: ${names} do not abut in one piece: no shared edges lead from "a" to "${stray}"`;

describe("blocks that must be together", () => {
  const pair = (x, y) => under({ together: [["a", "b"]] }, block("a", 20, 20), block("b", x, y));
  for (const [name, judge, legal, illegal] of [
    ["leave no gap to the right", (x) => pair(x, 20), 30, 30.001],
    ["leave no gap below", (y) => pair(25, y), 10, 9.999],
    ["share more than a corner", (y) => pair(30, y), 29.9, 30],
    ["share more than the other corner", (x) => pair(x, 30), 10.1, 10],
    ["do not merely lie in line", (y) => pair(30, y), 15, 40],
  ])
    rule(name, { judge, legal, illegal, says: apart('"a", "b"', "b") });

  rule("form one piece, and not two", {
    judge: (x) =>
      under(
        { together: [["a", "b", "c", "d"]] },
        block("a", 0, 0),
        block("b", 10, 0),
        block("c", x + 10, 0),
        block("d", x, 0),
      ),
    legal: 20,
    illegal: 21,
    says: apart('"a", "b", "c", "d"', "c"),
  });

  rule("are not joined by a block of another list", {
    judge: (together) => under({ together }, block("a", 0, 0), block("b", 10, 0), block("c", 20, 0)),
    legal: [["a", "b", "c"]],
    illegal: [
      ["a", "b"],
      ["a", "c"],
    ],
    says: apart('"a", "c"', "c"),
  });

  rule("touch with their true shapes, and not their boxes", {
    judge: (y) =>
      under(
        { together: [["a", "b"]] },
        block("a", 0, 0, { traits: { shape: [rect(0, 0, 10, 4), rect(0, 4, 4, 6)] } }),
        block("b", 10, y),
      ),
    legal: 3,
    illegal: 5,
    says: apart('"a", "b"', "b"),
  });
});

describe("blocks of the same shape", () => {
  const beside = (more) => under({ sameShape: [["a", "b"]] }, block("a", 0, 0, { width: 20 }), block("b", 50, 0, more));
  rule("have one width", {
    judge: (width) => beside({ width }),
    legal: 20,
    illegal: 20.01,
    says: 'constraint: "a" is 20 x 10 and "b" is 20.01 x 10, but they must have one shape',
  });
  rule("have one height", {
    judge: (height) => beside({ width: 20, height }),
    legal: 10,
    illegal: 11,
    says: 'constraint: "a" is 20 x 10 and "b" is 20 x 11, but they must have one shape',
  });
  it("are compared as placed", () => {
    expect(beside({ width: 20, orientation: "E" })).toEqual([]);
    expect(beside({ width: 10, height: 20, orientation: "E" })).toHaveLength(1);
  });
});
