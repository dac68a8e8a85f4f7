/** The chart of a sweep: power against cycle time, for one design. */
import type { Size } from "../base/geometry.js";
import { type Chart, type ChartPoint, type Series, SERIES_COLOURS } from "./chart.js";
import type { PlotPoint } from "./page-data.js";
import { counted, figure, heading, quantity, type Symbols } from "./wording.js";

/** What sets a point apart, besides its cycle time and seed. */
export function variantOf({ maxSupplies, maxIslands, whitespace, maxDomains, utilisation }: PlotPoint): string {
  // A placed chip often uses less than it may.
  const limit = maxDomains === undefined ? "" : "up to ";
  return [
    `${limit}${maxSupplies} ${maxSupplies === 1 ? "supply" : "supplies"}${maxIslands ? ` in ${counted(maxIslands, "island")}` : ""}`,
    ...(whitespace === undefined ? [] : [`${figure(100 * whitespace)}% whitespace`]),
    ...(maxDomains === undefined ? [] : [counted(maxDomains, "domain")]),
    ...(utilisation === undefined ? [] : [`${figure(100 * utilisation)}% full`]),
  ].join(", ");
}

export function describePoint(point: PlotPoint): string {
  return `Cycle time ${figure(point.cycleTime)}, ${variantOf(point)}, seed ${point.seed}`;
}

/** Each dot's key is its point's index in `all`. */
export function tradeOffChart(all: readonly PlotPoint[], design: number, size: Size, units: Symbols): Chart {
  const points = [...all.entries()]
    .filter(([, point]) => point.design === design)
    .sort(([, a], [, b]) => a.cycleTime - b.cycleTime);
  const variants = [...new Set(all.filter((point) => point.design === design).map(variantOf))];
  const curves = new Map<string, Series & { points: ChartPoint[] }>();
  const front: ChartPoint[] = [];
  const single: ChartPoint[] = [];
  /** By cycle time: the least power of a trimmed supply on any of its placements. */
  const trimmed = new Map<number, number>();

  for (const [key, point] of points) {
    const { cycleTime: x, metrics, singleSupplyPower = Infinity, trimmedSupplyPower } = point;
    if (!metrics) continue;
    const label = variantOf(point);
    const colour = SERIES_COLOURS[variants.indexOf(label) % SERIES_COLOURS.length];
    const curve = curves.get(`${label} ${point.seed}`) ?? { label, colour, line: "solid", points: [] as ChartPoint[] };
    curve.points.push({
      x,
      y: metrics.power,
      key,
      isHollow: !point.pareto,
      tooltip: `${describePoint(point)}\nPower ${quantity(metrics.power, units.power)}`,
    });
    curves.set(`${label} ${point.seed}`, curve);
    if (point.pareto) front.push({ x, y: metrics.power });
    if (trimmedSupplyPower !== undefined) trimmed.set(x, Math.min(trimmedSupplyPower, trimmed.get(x) ?? Infinity));

    // A single supply that meets one cycle time meets all longer ones, so its curve falls in steps.
    const before = single.at(-1)?.y ?? Infinity;
    if (before < Infinity) single.push({ x, y: before });
    if (singleSupplyPower < before)
      single.splice(single.findLastIndex((step) => step.x < x) + 2, Infinity, { x, y: singleSupplyPower });
  }

  const gaps = points.flatMap(([key, point]) =>
    point.metrics
      ? []
      : [{ key, x: point.cycleTime, tooltip: `${describePoint(point)}\n${point.message ?? point.status}` }],
  );
  return {
    ...size,
    xLabel: heading("Cycle time", units.time),
    yLabel: heading("Power", units.power),
    series: [
      { label: "Pareto front", colour: "currentColor", line: "band", points: front },
      { label: "Best single supply", colour: "currentColor", line: "dashed", points: single },
      {
        label: "Trimmed single supply",
        colour: "currentColor",
        line: "dotted",
        points: [...trimmed].map(([x, y]) => ({ x, y })),
      },
      ...curves.values(),
    ],
    gaps: { label: "No result", points: gaps },
  };
}
