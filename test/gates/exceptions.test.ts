import { describe, expect, it } from "vitest";
import { prevailing } from "../../src/gates/exceptions.js";

const NOTHING = { clocks: [], ports: [], instances: [], pins: [] };
const cells = (...instances) => ({ ...NOTHING, instances });
const clock = { ...NOTHING, clocks: [0] };

describe("the exception that counts", () => {
  it.each([
    ["a false path before any multicycle", { cycles: 0, to: clock }, { cycles: 2, from: cells(1), to: cells(2) }],
    ["-from a cell before -to a cell", { cycles: 3, from: cells(1) }, { cycles: 2, from: clock, to: cells(2) }],
    ["-to a cell before clocks", { cycles: 3, to: cells(2) }, { cycles: 2, from: clock, to: clock }],
    ["-from a clock before -to a clock", { cycles: 3, from: clock }, { cycles: 2, to: clock }],
    ["a cell beside a clock counts as both", { cycles: 3, to: { ...clock, pins: [4] } }, { cycles: 2, to: cells(2) }],
    ["the tighter of two alike", { cycles: 2, to: cells(1, 2) }, { cycles: 3, to: cells(2) }],
  ])("is %s, in either order", (_, winner, loser) => {
    expect(prevailing([winner, loser])).toBe(winner);
    expect(prevailing([loser, winner])).toBe(winner);
  });

  it("is the later of two with the same ends", () => {
    const later = { cycles: 3, to: cells(2, 1) };
    expect(prevailing([{ cycles: 2, to: cells(1, 2) }, later])).toBe(later);
  });
});
