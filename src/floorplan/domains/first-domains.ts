/** The domains that annealing starts from: the best few supplies, each with one rectangle or several. */
import { boxAround, type Point, type Rect, type Size } from "../../base/geometry.js";
import { indices, sum } from "../../base/numbers.js";
import { roundedOutwards } from "../../base/rounding.js";
import { blockArea } from "../../model/design.js";
import { levelsOf, type Picks, picksNear } from "../../model/operating-points.js";
import { slotBlocks } from "../../model/slots.js";
import { clampedInto } from "../../model/zones.js";
import { wireDelays } from "../../timing/delays.js";
import type { GlobalPlacement } from "../search/place-globally.js";
import { fewestLevels, rankLevelSets } from "../setup/choose-supplies.js";
import type { Context } from "../setup/context.js";
import type { Run } from "../setup/run.js";
import { type Cluster, Tiling, withinBounds } from "./tiling.js";
import { DOMAINS } from "./tuning.js";

/** One domain fewer is often better, so odd restarts try that where each supply has one. So do tries after overflow. */
export function firstDomains(run: Run, { centres, packingArea }: GlobalPlacement): { tiling: Tiling; picks: Picks } {
  const { context, index, failedTries } = run;
  const { problem, settings, scale } = context;
  const die = { width: packingArea.width, height: packingArea.height };
  const least = fewestLevels(problem).length;
  const spare =
    failedTries.outline > 0 ? 0 : Math.min(settings.domains ?? 1, Math.floor(centres.length / DOMAINS.fewestBlocks));
  const hasSeveral = spare > problem.levelCount;
  // With several domains per supply wires stay shorter, so the largest stretch is skipped. Odd restarts skip two.
  const stretches = DOMAINS.wireStretches.slice(hasSeveral && failedTries.timing === 0 ? 1 + (index % 2) : 0);
  const most = Math.min(settings.domains ?? 1, problem.levelCount) - (hasSeveral ? 0 : index % 2) - failedTries.outline;
  for (let count = Math.max(least, most); ; count--) {
    const picks = firstPicks(run, centres, count, stretches);
    const gap = Math.ceil(settings.domainGap * scale);
    const clusters = clustersOf(context, picks, centres, count < most ? 0 : spare);
    const tiling = new Tiling(clusters, die, problem.obstacles, gap);
    const withFixed = clearOfFixed(run, tiling, picks, die);
    if (withFixed || count === least) return { tiling, picks: withFixed ?? picks };
  }
}

function firstPicks(run: Run, centres: readonly Point[], count: number, stretches: readonly number[]): Picks {
  const { problem, essential } = run.context;
  const unused = (picks: Picks): number => count - new Set(levelsOf(problem, picks)).size;
  let best: Picks | undefined;
  for (const stretch of stretches) {
    const points = centres.map(({ x, y }) => ({ x: stretch * x, y: stretch * y, width: 0, height: 0, orientation: 0 }));
    const wires = wireDelays(problem, essential, points, new Float64Array(problem.connections.length));
    const [{ picks }] = rankLevelSets(run.context, wires, count, run.random);
    if (!best || unused(picks) < unused(best)) best = picks;
    if (unused(best) === 0) break;
  }
  return best ?? picksNear(problem, 0);
}

/** One for each supply. While more are wanted, the largest is halved, so that no block is far from its supply. */
function clustersOf({ problem }: Context, picks: Picks, centres: readonly Point[], wanted: number): Cluster[] {
  const levels = levelsOf(problem, picks);
  const areas = slotBlocks(problem).map(blockArea);
  const groups = [...new Set(levels)].map((level) => indices(levels.length).filter((block) => levels[block] === level));
  const spread = (blocks: readonly number[]): Rect => boxAround(blocks.map((block) => centres[block]));
  while (groups.length > 1 && groups.length < wanted) {
    const [blocks] = groups.sort((a, b) => b.length - a.length).splice(0, 1);
    const axis = spread(blocks).width >= spread(blocks).height ? "x" : "y";
    blocks.sort((a, b) => centres[a][axis] - centres[b][axis]);
    groups.push(blocks.slice(0, blocks.length >> 1), blocks.slice(blocks.length >> 1));
  }
  return groups.map((all) => {
    const level = levels[all[0]];
    const area = sum(all.map((block) => areas[block]));
    const mean = (axis: "x" | "y"): number => sum(all.map((block) => areas[block] * centres[block][axis])) / area;
    const members = all.filter((block) => !problem.fixed[block]);
    return { level, area, members, centre: { x: mean("x"), y: mean("y") } };
  });
}

/** The fixed blocks' rectangles, in whole units and within the die. No cut between domains may cross them. */
export function fixedSlots({ problem }: Context, die: Size): Rect[] {
  return problem.fixed.flatMap((rect) => (rect ? clampedInto(roundedOutwards(rect), die) : []));
}

/** Moves the cuts until each fixed block lies in a domain that it may be in. Returns the picks that this gives. */
function clearOfFixed({ context, random }: Run, tiling: Tiling, picks: Picks, die: Size): Picks | undefined {
  const { problem } = context;
  const fixed = indices(picks.length).filter((block) => problem.fixed[block]);
  const slots = fixedSlots(context, die);
  const grouped = new Set(problem.groups.flat());
  const firstShares = tiling.cuts.map(({ share }) => share);
  for (let tries = 0; tries < DOMAINS.cutTries; tries++) {
    tiling.cuts.forEach(
      (cut, at) => (cut.share = withinBounds(firstShares[at] + ((random() - 0.5) * tries) / DOMAINS.cutTries)),
    );
    const levels = tiling.levelsAt(slots, die);
    const moved = picks.slice();
    const isClear = fixed.every((block, at) => {
      const allowed = problem.curves[block].level;
      moved[block] = allowed.indexOf(levels[at] ?? -1);
      return moved[block] >= 0 && !(grouped.has(block) && allowed[picks[block]] !== levels[at]);
    });
    if (isClear) return moved;
  }
  return undefined;
}
