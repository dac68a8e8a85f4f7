/** Names the constraints that contradict each other, before any search. */
import { type Diagnostic, InputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { formatNumber } from "../../base/numbers.js";
import { withLeastSkew } from "../../timing/delays.js";
import { fewestLevels } from "./choose-supplies.js";
import { atFastest, type Context } from "./context.js";
import { fixedConflicts } from "./fixed-conflicts.js";
import { groupConflicts } from "./group-conflicts.js";

const MOST_NAMED = 10;
export function assertNoConflicts(context: Context): void {
  const named: Diagnostic[] = [];
  for (const conflicts of [supplyConflicts, fixedConflicts, orientationConflicts, groupConflicts, padConflicts]) {
    for (const conflict of conflicts(context)) if (named.push(conflict) >= MOST_NAMED) break;
  }
  if (named.length > 0) throw new InputError(named);
}

function* supplyConflicts({ unscaled, spec, settings }: Context): Generator<Diagnostic> {
  const { domains = Infinity, maxIslands = Infinity, maxSupplies } = settings;
  const most = Math.min(domains, maxIslands, maxSupplies);
  const what = most === maxSupplies ? "supplies" : most === maxIslands ? "islands" : "domains";
  const needed = most < unscaled.levelCount ? fewestLevels(unscaled) : [];
  if (needed.length <= most) return;
  const volts = needed.map((level) => spec.supplies[level]).join(", ");
  yield {
    cause: `the blocks' pinned and barred supplies call for ${volts} V, but the number of ${what} is at most ${most}`,
    remedy: "Allow more, or free some blocks",
  };
}

function* orientationConflicts({ unscaled: { rules, design } }: Context): Generator<Diagnostic> {
  for (const [block, { orientations }] of rules.entries()) {
    if (orientations.length > 0) continue;
    const cause = `${quote(design.blocks[block].name)} must stay upright, but is allowed only orientations on its side`;
    yield { cause, remedy: 'Take it off "upright", or allow it another' };
  }
}

function* padConflicts(context: Context): Generator<Diagnostic> {
  const { required, design } = context.unscaled;
  const { delayGraph } = withLeastSkew(context.timing);
  if (!delayGraph || !required.some(Number.isFinite)) return;
  const timer = atFastest(context, delayGraph.newTimer(context.problem.cycleTime));
  for (const [block, latest] of required.entries()) {
    if (timer.finish(block) <= latest * (1 + 1e-9)) continue;
    const cause = `${quote(design.blocks[block].name)} cannot finish before ${formatNumber(timer.finish(block))}, but its pad requires it by ${latest}`;
    yield { cause, remedy: "Require it later, or let its inputs arrive earlier" };
  }
}
