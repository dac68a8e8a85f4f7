/** Slides blocks and shifters to their best places under a run's weights, and shrinks a free die to what it holds. */
import { boxAroundRects, intersection, type Rect } from "../../base/geometry.js";
import type { Layout } from "../../model/layout.js";
import type { Problem } from "../../model/problem.js";
import { roomForSlots } from "../../model/slots.js";
import { redistribute } from "../../place/whitespace/redistribute.js";
import { type Estimates, shifterDemand } from "../search/estimates.js";
import type { Run } from "../setup/run.js";
import { PACE } from "../setup/tuning.js";

export function slide({ context, workload, pace }: Run, estimates: Estimates, layout: Layout): Layout {
  const { problem, netlist } = context;
  if (problem.fixed.every(Boolean) && layout.shifters.size === 0) return layout;
  const weights = { nets: estimates.netWeights, detours: shifterDemand(context, estimates).weights };
  const bounded = {
    ...layout,
    domains: layout.domains?.map((domain) => ({
      ...domain,
      ...intersection(domain, roomForSlots(problem, layout.die)),
    })),
  };
  const slid = redistribute(problem, netlist, weights, bounded, workload.slides, () =>
    pace.hasSpent(PACE.slidingShare),
  );
  return problem.outline ? slid : cropped(problem, slid);
}

/** Fixed pads tie the layout to the origin. */
function cropped(problem: Problem, layout: Layout): Layout {
  const { channel } = problem;
  const bare = layout.blocks.map((block) => ({
    ...block,
    width: block.width - channel.x,
    height: block.height - channel.y,
  }));
  const box = boxAroundRects([...bare, ...layout.shifters.values()]);
  const [dx, dy] = problem.pads === "fixed" ? [0, 0] : [box.x, box.y];
  const moved = <T extends Rect>(rect: T): T => ({ ...rect, x: rect.x - dx, y: rect.y - dy });
  const die = { width: box.x + box.width - dx, height: box.y + box.height - dy };
  return {
    die,
    blocks: layout.blocks.map(moved),
    shifters: new Map([...layout.shifters].map(([connection, rect]) => [connection, moved(rect)])),
    domains: layout.domains?.map((domain) => ({
      ...domain,
      ...intersection(moved(domain), roomForSlots(problem, die)),
    })),
  };
}
