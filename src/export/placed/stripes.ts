/**
 * Where the stripes of one layer of a power grid lie. The layer is divided into lanes that are a stripe and a space wide.
 * The nets take turns in a regular pattern, but each piece of metal that must be reached gets a stripe of its net first,
 * however narrow it is.
 *
 * Invariant: no lane has two nets, so no two stripes touch.
 *
 * Cost: the lanes of each span. This is greedy stabbing of intervals, from the shortest up.
 */
import { indices } from "../../base/numbers.js";
import { roundDown, roundUp } from "../../base/rounding.js";

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A stripe of this net must lie wholly within the span. */
export interface Need<Net> extends Span {
  readonly net: Net;
}

export interface StripeSizes {
  readonly width: number;
  readonly spacing: number;
}

export interface Stripe<Net> {
  readonly net: Net;
  readonly centre: number;
}

/** A net's stripes are at least so many lanes apart. In sky130 that is 27 µm for the vertical ones. */
const LEAST_PERIOD = 12;
/** With many nets they are further apart, so that three lanes in four are left to the signals. */
const LANES_PER_STRIPE = 4;

/** The first lane starts half a space inside `extent`. The stripes are in order. A need that finds no free lane gets none. */
export function planStripes<Net>(
  nets: readonly Net[],
  needs: readonly Need<Net>[],
  extent: Span,
  { width, spacing }: StripeSizes,
): Stripe<Net>[] {
  const step = width + spacing;
  const centreOf = (lane: number): number => extent.from + (lane + 0.5) * step;
  // pdngen wants a whole width between a stripe's centre and the far end of its grid.
  const laneCount = Math.max(0, roundDown((extent.to - width - centreOf(0)) / step) + 1);
  const period = Math.max(LEAST_PERIOD, LANES_PER_STRIPE * nets.length);
  const regularNetOf = (lane: number): Net | undefined => nets.at(lane % period);
  const lanes = new Array<Net | undefined>(laneCount).fill(undefined);

  for (const need of needs.toSorted((a, b) => a.to - a.from - (b.to - b.from))) {
    const first = Math.max(0, roundUp((need.from + width / 2 - centreOf(0)) / step));
    const last = Math.min(laneCount - 1, roundDown((need.to - width / 2 - centreOf(0)) / step));
    const within = indices(Math.max(0, last - first + 1)).map((lane) => first + lane);
    if (within.some((lane) => lanes[lane] === need.net)) continue;
    const free = within.filter((lane) => lanes[lane] === undefined);
    const lane =
      free.find((each) => regularNetOf(each) === need.net) ??
      free.find((each) => regularNetOf(each) === undefined) ??
      free.at(0);
    if (lane !== undefined) lanes[lane] = need.net;
  }
  return lanes.flatMap((taken, lane) => {
    const net = taken ?? regularNetOf(lane);
    return net === undefined ? [] : { net, centre: centreOf(lane) };
  });
}
