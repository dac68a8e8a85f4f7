/** The failures in words, and the proofs that a die is too small. `advice.ts` adds what would work. */
import { coveredRects } from "../../base/free-space.js";
import { areaOf, lengthTolerance, type Size } from "../../base/geometry.js";
import { listSome, quote } from "../../base/names.js";
import { formatNumber, sum } from "../../base/numbers.js";
import { coveredArea } from "../../model/design.js";
import { freeArea } from "../../model/grid.js";
import type { Problem, Solution } from "../../model/problem.js";
import { blockInstance } from "../../place/free/instances.js";
import { islandGap } from "../../place/islands.js";
import { minDelaysOf } from "../../timing/delays.js";
import type { CriticalPath, Timer } from "../../timing/model.js";
import { type Context, racesOf, timingOf } from "../setup/context.js";
import type { OutlineFailure, TimingFailure } from "../setup/outcome.js";

const PATH_ENDS_SHOWN = 6;

/** The timing that shows a failure. */
interface Evidence {
  readonly kind: "proof" | "best found";
  readonly timer: Timer;
}

export function timingFailure(
  { unscaled, timing }: Context,
  { kind, timer }: Evidence,
  workableCycleTime: number,
): TimingFailure {
  const namesOn = ({ blocks }: CriticalPath): string[] => blocks.map((block) => unscaled.design.blocks[block].name);
  const path = timer.criticalPath();
  const slowLoop = path.isLoop ? path : timer.slowLoop?.();
  const criticalPath = namesOn(path);
  const loop = slowLoop && namesOn(slowLoop);
  const obstacle = timer.obstacle?.();
  if (obstacle) {
    const message = `No floorplan was found that keeps the constraints at any cycle time: in the fastest, ${obstacle}.\nAllow higher supplies, or loosen that constraint.`;
    return { cause: "timing", message, criticalPath, workableCycleTime: NaN };
  }
  const cycleTime = formatNumber(unscaled.cycleTime);
  const shortest = timing.hasClockEdges ? timer.shortestPeriod() : 0;
  const fault =
    shortest > unscaled.cycleTime
      ? `the critical ${path.isLoop ? "loop" : "path"} needs a cycle of ${formatNumber(shortest)}`
      : `the critical path takes ${formatNumber(timer.criticalDelay)}`;
  const message = [
    kind === "proof"
      ? `No floorplan ${timing.groupedFor ? "of these blocks " : ""}can meet the cycle time of ${cycleTime}: even at its fastest, ${fault}.`
      : `No floorplan was found that meets the cycle time of ${cycleTime}: in the fastest, ${fault}.`,
    ...(path.isLoop ? [] : [`Critical path: ${describePath(criticalPath)}`]),
    ...(loop ? [`Loop that is too slow: ${describePath([...loop, loop[0]])}`] : []),
    ...(timing.groupedFor && criticalPath.length > 1 ? ["With fewer --blocks, fewer wires count."] : []),
  ].join("\n");
  return { cause: "timing", message, criticalPath, workableCycleTime, ...(loop && { loop }) };
}

/** For a solution that meets the cycle time, and fails some hold check. */
export function holdFailure(context: Context, racing: Solution): TimingFailure {
  const { problem } = context;
  const timer = timingOf(context, racing);
  const races = racesOf(context, racing);
  const nameOf = (block: number): string => problem.design.blocks[block].name;
  const criticalPath = races[0].blocks().map(nameOf);
  const { capturedAt } = races[0];
  const register = capturedAt === undefined ? "the end of its cycle" : `the register at ${quote(nameOf(capturedAt))}`;
  const padding = timer.holdPadding?.(problem.design, minDelaysOf(problem, racing.picks)) ?? [];
  const entries = padding.map(
    ({ driver, sink, delay }) => `${quote(driver)} -> ${quote(sink)} by ${formatNumber(delay)}`,
  );
  const message = [
    `No floorplan was found that passes the hold checks: in the nearest, ${races.length} ${races.length > 1 ? "fail" : "fails"}, by up to ${formatNumber(-races[0].slack)}.`,
    `Shortest path: ${describePath(criticalPath)}, to ${register}`,
    entries.length > 0
      ? `Make the clock's pulse narrower, or add "padding" to the clocking. As an estimate: ${listSome(entries)}.`
      : 'The path has no connection to pad: lower "hold" or the skew, or raise the "minDelay" of its block.',
  ].join("\n");
  return { cause: "timing", message, criticalPath, workableCycleTime: NaN, padding };
}

function describePath(blocks: readonly string[]): string {
  const names = blocks.map(quote);
  const hidden = names.length - 2 * PATH_ENDS_SHOWN;
  if (hidden > 1) names.splice(PATH_ENDS_SHOWN, hidden, `(${hidden} more)`);
  return names.join(" -> ");
}

/** The block or the area that rules the outline out, if one does. */
export function outlineMisfit({ unscaled, problem }: Context): OutlineFailure | undefined {
  const { outline } = problem;
  if (!outline) return undefined;
  const at = problem.design.blocks.findIndex(
    (_, block) => blockInstance(problem, outline, block).footprints.length === 0,
  );
  if (at >= 0) return blockMisfit(unscaled, at);
  const free = freeArea(unscaled);
  if (free >= unscaled.cellArea - lengthTolerance(unscaled.side ** 2)) return undefined;
  const cells = unscaled.cellArea > 0 ? `, with ${formatNumber(unscaled.cellArea)} for standard cells,` : "";
  const message = `The blocks' area of ${formatNumber(coveredArea(unscaled.design))}${cells} does not fit into ${describeRoom(unscaled)}.`;
  return { cause: "outline", message };
}

function blockMisfit(problem: Problem, at: number): OutlineFailure {
  const block = problem.design.blocks[at];
  const { cage, edges } = problem.rules[at];
  const size = block.kind === "hard" ? describeSize(block) : `area ${formatNumber(block.area)}`;
  const room = cage ? `its region (${describeSize(cage)}) within ${describeRoom(problem)}` : describeRoom(problem);
  const hasGrid = problem.lattice.x ?? problem.lattice.y;
  const edge = edges[0].length === 0 ? "" : `, and touch its edge${hasGrid ? " with its corner on the grid" : ""},`;
  const message = `Block ${quote(block.name)} (${size}) does not fit into ${room}${edge} in any shape or orientation that it may have.`;
  return { cause: "outline", message, block: block.name };
}

export function packingFailure({ unscaled }: Context): OutlineFailure {
  const groups = unscaled.rules.some(({ isGrouped }) => isGrouped)
    ? ' and their "together" and "sameShape" groups'
    : "";
  const area = coveredArea(unscaled.design);
  const whitespace = (100 * (freeArea(unscaled) - unscaled.cellArea)) / area;
  const share = unscaled.core ? `, which leaves ${whitespace.toFixed(1)}% whitespace` : "";
  return {
    cause: "outline",
    message: `No way was found to fit the blocks' area of ${formatNumber(area)}, with their shifters${groups}, into ${describeRoom(unscaled)}${share}.`,
  };
}

export function islandFailure({ settings, unscaled }: Context, fewestIslands: number): OutlineFailure {
  const message = [
    `No floorplan was found whose islands number at most ${settings.maxIslands}: the fewest were ${fewestIslands}.`,
    `Pinned supplies and gaps of over ${formatNumber(islandGap(unscaled))} keep blocks apart. Allow more islands, or loosen those.`,
  ].join("\n");
  return { cause: "outline", message, fewestIslands };
}

function describeRoom({ core, outline, keepOuts }: Problem): string {
  if (!core || !outline) return "any die";
  const kept = sum(coveredRects(keepOuts, core).map(areaOf));
  const less = kept > 0 ? `, less ${formatNumber(kept)} of keep-outs` : "";
  return `the ${areaOf(core) < areaOf(outline) ? "core" : "die"} (${describeSize(core)} = ${formatNumber(areaOf(core))}${less})`;
}

export function describeSize({ width, height }: Size): string {
  return `${formatNumber(width)} x ${formatNumber(height)}`;
}
