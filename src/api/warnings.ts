/** Warnings about options that are probably not what was meant, and about what a legal result leaves unchecked. */
import type { Diagnostic } from "../base/errors.js";
import { contains, lengthTolerance, type Size } from "../base/geometry.js";
import { listSome, quote } from "../base/names.js";
import { formatNumber, largest, roundTo } from "../base/numbers.js";
import { describeSize } from "../floorplan/diagnose/failures.js";
import type { PlanOptions } from "../floorplan/setup/options.js";
import { type Design, totalBlockArea } from "../model/design.js";
import { type Floorplan, ORIENTATIONS } from "../model/floorplan.js";
import { directLengths } from "../model/layout.js";
import { makeProblem } from "../model/problem.js";
import { isDesignDie } from "../model/rules.js";
import type { Spec } from "../model/spec.js";

/** Real dies are at most 85% free, which is this much whitespace. */
const MOST_WHITESPACE = 6;

export function optionWarnings({
  whitespace,
  supplies = [],
}: Pick<PlanOptions, "whitespace" | "supplies">): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  if (whitespace && (whitespace > MOST_WHITESPACE || Number.isInteger(whitespace))) {
    const cause = `a whitespace of ${whitespace} makes the die ${1 + whitespace} times the blocks' area`;
    warnings.push({ cause, remedy: `For ${whitespace}%, give ${roundTo(whitespace / 100, 12)}` });
  }
  const at = supplies.findIndex((volts, index) => Number.isInteger(volts) && Number.isInteger(supplies[index + 1]));
  if (at >= 0) {
    const [whole, fraction] = supplies.slice(at);
    warnings.push({
      cause: `${whole},${fraction} is read as two supplies, of ${whole} V and ${fraction} V`,
      remedy: `For one, write ${whole}.${fraction}`,
    });
  }
  return warnings;
}

/** `die` is undefined if the outline is free. */
export function dieWarnings(design: Design, { shifter }: Spec, die: Size | undefined): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const side = Math.sqrt(totalBlockArea(design));
  const { width, height } = die ?? { width: side, height: side };
  if (shifter.width > width || shifter.height > height) {
    const room = `${die ? "the die" : "all blocks together"} (${describeSize({ width, height })})`;
    warnings.push({
      cause: `the shifter (${describeSize(shifter)}) is larger than ${room}`,
      remedy: "Give its size in the design's unit of length",
    });
  }
  const { core, ...others } = design.dieRules ?? {};
  const isInset = core && design.outline && !contains(core, { x: 0, y: 0, ...design.outline }, lengthTolerance(side));
  if (design.outline && !isDesignDie(design, die) && (isInset || Object.keys(others).length > 0)) {
    const cause = `the die is not the design's own ${describeSize(design.outline)}, so the rows, sites and notches of that die do not count`;
    warnings.push({ cause, remedy: 'Keep its die, or give "core", "gridX" and "gridY" in the spec' });
  }
  return warnings;
}

/** A wire into a register is not timed, but one that alone takes over a cycle can hardly be meant. */
export function registerWarnings(design: Design, spec: Spec, floorplan: Floorplan): Diagnostic[] {
  if (spec.registered.length === 0) return [];
  const { connections, isTimed } = makeProblem(design, spec, floorplan);
  const placed = new Map(
    floorplan.blocks.map((block) => [block.name, { ...block, orientation: ORIENTATIONS.indexOf(block.orientation) }]),
  );
  const blocks = design.blocks.flatMap(({ name }) => placed.get(name) ?? []);
  if (blocks.length < design.blocks.length) return [];
  const delays = directLengths(connections, blocks).map((length, at) => (isTimed[at] ? 0 : length * spec.wireDelay));
  const slow = connections.filter((_, at) => delays[at] > floorplan.cycleTime);
  if (slow.length === 0) return [];
  const pairs = new Set(
    slow.map(({ driver, sink }) => [driver, sink].map(({ index }) => quote(blocks[index].name)).join(" -> ")),
  );
  return [
    {
      cause: `the wire of ${listSome([...pairs])} takes up to ${formatNumber(largest(delays))}, more than the cycle time of ${formatNumber(floorplan.cycleTime)}`,
      remedy: 'A "registered" pair is not timed; take it off that list, or give its net a weight',
    },
  ];
}

export function clockWarnings(
  { clocking, blocks }: Spec,
  { skew, pulsedLatches }: Pick<PlanOptions, "skew" | "pulsedLatches">,
): Diagnostic[] {
  if (!clocking)
    return skew
      ? [{ cause: "a model of skew is given, and the spec has no clocks", remedy: 'Add "clocking" to the spec' }]
      : [];
  const unknown = [...blocks].filter(([, block]) => !block.minDelay).map(([name]) => quote(name));
  if (unknown.length === 0) return [];
  const remedy = 'Give each a "minDelay"';
  if (pulsedLatches)
    return [{ cause: `the pulse is kept so narrow that ${listSome(unknown)} may take no time at all`, remedy }];
  return clocking.hold ? [{ cause: `hold is not checked on the paths through ${listSome(unknown)}`, remedy }] : [];
}
