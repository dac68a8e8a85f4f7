import { describe, expect, it } from "vitest";
import { accepts, temperatureAt } from "../../src/base/annealing.js";
import { indices } from "../../src/base/numbers.js";
import { randomStream } from "../../src/base/random.js";

describe("annealing", () => {
  it("cools by equal factors", () => {
    const cooling = { firstTemperature: 8, lastTemperature: 1 };
    [8, 4, 2, 1].forEach((expected, third) => expect(temperatureAt(cooling, third / 3)).toBeCloseTo(expected, 12));
  });

  it.each([0.5, 2, 6])("keeps a rise of %d as often as Boltzmann's factor says", (rise) => {
    const random = randomStream(1, "test");
    const kept = indices(20_000).filter(() => accepts(rise, 2, random));
    expect(kept.length / 20_000).toBeCloseTo(Math.exp(-rise / 2), 1.7);
  });

  it("keeps a move that is no worse, even when frozen, and draws no number for it", () => {
    const random = () => expect.unreachable();
    expect(accepts(0, 0, random)).toBe(true);
    expect(accepts(-1, 5, random)).toBe(true);
  });
});
