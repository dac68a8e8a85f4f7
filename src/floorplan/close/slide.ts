/** Slides blocks and shifters to their best places under a run's weights, and shrinks a free die to what it holds. */
import { boxAroundRects, intersection, movedBy, type Rect } from "../../base/geometry.js";
import type { Layout } from "../../model/layout.js";
import type { Problem } from "../../model/problem.js";
import { roomForSlots } from "../../model/slots.js";
import { redistribute } from "../../place/whitespace/redistribute.js";
import { type Estimates, shifterDemand } from "../search/estimates.js";
import { overAfter } from "../setup/pace.js";
import type { Run } from "../setup/run.js";
import { PACE } from "../setup/tuning.js";

export function slide({ context, workload, pace }: Run, estimates: Estimates, layout: Layout): Layout {
  const { problem, netlist } = context;
  if (problem.fixed.every(Boolean) && layout.shifters.size === 0) return layout;
  const weights = { nets: estimates.netWeights, detours: shifterDemand(context, estimates).weights };
  const isOver = overAfter(pace, PACE.slidingShare);
  const slid = redistribute(problem, netlist, weights, withDomainsInside(problem, layout), workload.slides, isOver);
  return problem.outline ? slid : cropped(problem, slid);
}

function withDomainsInside(problem: Problem, layout: Layout): Layout {
  const room = roomForSlots(problem, layout.die);
  return { ...layout, domains: layout.domains?.map((domain) => ({ ...domain, ...intersection(domain, room) })) };
}

/** Shrinks the die to the box around its contents. With fixed pads, its lower left corner must stay where it is. */
function cropped(problem: Problem, layout: Layout): Layout {
  const { channel } = problem;
  const bare = layout.blocks.map((slot) => ({
    ...slot,
    width: slot.width - channel.x,
    height: slot.height - channel.y,
  }));
  const box = boxAroundRects([...bare, ...layout.shifters.values()]);
  const { x, y } = problem.pads === "fixed" ? { x: 0, y: 0 } : box;
  const moved = <T extends Rect>(rect: T): T => movedBy(rect, -x, -y);
  return withDomainsInside(problem, {
    die: { width: box.x + box.width - x, height: box.y + box.height - y },
    blocks: layout.blocks.map(moved),
    shifters: new Map([...layout.shifters].map(([connection, rect]) => [connection, moved(rect)])),
    domains: layout.domains?.map(moved),
  });
}
