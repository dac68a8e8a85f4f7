/** Checks the timing of a floorplan of blocks, with clocks or without. */
import { quote } from "../base/names.js";
import type { SkewModel } from "../model/clocking.js";
import type { Design } from "../model/design.js";
import type { Floorplan } from "../model/floorplan.js";
import type { Spec } from "../model/spec.js";
import { clockedDesign, type Measured } from "./clocked-design.js";
import { holdViolations, setupViolations, shortestPeriod } from "./clocks.js";
import { finishTimes } from "./graph.js";
import { padTimes } from "./pad-times.js";
import { ROUNDING, type Violation } from "./violation.js";

export interface TimingVerdict {
  readonly criticalDelay: number;
  readonly violations: readonly Violation[];
}

export function judgeTiming(
  design: Design,
  spec: Spec,
  floorplan: Floorplan,
  measured: Measured,
  skew: SkewModel,
): TimingVerdict {
  const { cycleTime } = floorplan;
  const { clocking } = spec;
  if (clocking) {
    const clocked = clockedDesign(design, { ...spec, clocking }, floorplan, measured, skew);
    if (!clocked)
      return { criticalDelay: Infinity, violations: [{ kind: "timing", message: "a feedback loop has no register" }] };
    return {
      criticalDelay: shortestPeriod(clocked),
      violations: [...setupViolations(clocked, cycleTime), ...holdViolations(clocked, cycleTime)],
    };
  }

  const { placed, figure, wiring } = measured;
  const { releases, required } = padTimes(design, spec);
  const finishes = finishTimes(
    placed.map((block) => figure(block, "delay")),
    wiring.links,
    releases,
  );
  const criticalDelay = finishes.reduce((a, b) => Math.max(a, b));
  const messages = required.flatMap((times, block) =>
    times
      .filter(({ time }) => finishes[block] > time + ROUNDING * cycleTime)
      .map(
        ({ pad, time }) =>
          `${quote(placed[block].name)} finishes at ${finishes[block]}, but the pad ${quote(pad)} requires it by ${time}`,
      ),
  );
  if (!(criticalDelay <= cycleTime * (1 + ROUNDING))) {
    const last = placed[finishes.indexOf(criticalDelay)];
    const fault =
      criticalDelay === Infinity
        ? "waits on a feedback loop"
        : `finishes at ${criticalDelay}, after the cycle time of ${cycleTime}`;
    messages.unshift(`${last ? quote(last.name) : "a block"} ${fault}`);
  }
  return { criticalDelay, violations: messages.map((message) => ({ kind: "timing", message })) };
}
