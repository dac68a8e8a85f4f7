import { describe, expect, it } from "vitest";
import { warningLines } from "../../src/cli/warnings.js";
import { withUnchecked } from "../../src/model/unchecked.js";
import { times } from "../support/designs.js";

describe("warnings", () => {
  const warnings = [
    ...times(40, (at) => ({ cause: `nothing is called "p${at}"`, remedy: "Correct it" })),
    ...times(692, (at) => ({ cause: `hold ${at}`, remedy: "None", effect: "none" })),
    { cause: 'the files "/home/a b/x.sdc" and /srv/y.sdc name "u/v"', remedy: "Look", effect: "unchecked" },
  ];

  it("of one kind or of no effect bury no other", () => {
    const lines = warningLines(warnings, false);
    expect(lines).toHaveLength(8);
    expect(lines.slice(5).join("\n")).toMatch(/35 more like.*\n.*the files.*\nnote: 692 warnings with no effect/);
    expect(warningLines(warnings, true)).toHaveLength(733);
  });

  it("that leave something unchecked are kept once, and without folders", () =>
    expect(withUnchecked({ gates: {} }, [...warnings, ...warnings]).gates.unchecked).toEqual([
      'the files "x.sdc" and y.sdc name "u/v"',
    ]));
});
