import { expect, it } from "vitest";
import { indices, sum } from "../../src/base/numbers.js";
import { DensityField } from "../../src/place/global/density.js";

// Every remainder by four, since the transform takes its lines in fours and its rows in pairs.
it.each([8, 9, 10, 11])("the field on %i bins a side is that of the cosine series, summed term by term", (bins) => {
  const centreBins = [
    [1, 2],
    [3, 3],
    [bins - 2, 1],
    [2, bins - 2],
    [bins - 1, bins - 1],
  ];
  const wave = (frequency, bin) => Math.cos((Math.PI * frequency * (bin + 0.5)) / bins);
  const term = (u, v, x, y) => {
    const amplitude = sum(centreBins.map(([column, row]) => wave(u, column) * wave(v, row)));
    return ((u ? 2 : 1) * (v ? 2 : 1) * amplitude * wave(u, x) * wave(v, y)) / (Math.PI ** 2 * (u * u + v * v));
  };
  const potential = (x, y) =>
    sum(indices(bins).flatMap((u) => indices(bins).map((v) => (u + v ? term(u, v, x, y) : 0))));

  const sizes = centreBins.map(() => ({ width: 1, height: 1 }));
  const centres = Float64Array.from(centreBins.flat(), (bin) => bin + 0.5);
  const gradient = new Float64Array(centres.length);
  new DensityField({ width: bins, height: bins }, bins, sizes).evaluate(centres, gradient);

  centreBins.forEach(([x, y], block) => {
    expect(gradient[2 * block]).toBeCloseTo((potential(x + 1, y) - potential(x - 1, y)) / 2, 10);
    expect(gradient[2 * block + 1]).toBeCloseTo((potential(x, y + 1) - potential(x, y - 1)) / 2, 10);
  });
});
