/**
 * Whitespace redistribution: slides blocks and shifters to where their wires are shortest.
 *
 * Problem: with the other axis held, the positions along one axis that minimise weighted half perimeters, keep
 * neighbours in order and stay inside their cages are a linear program on differences, and so the dual of a flow.
 *
 * Invariant: each pass starts from a legal layout and ends with one whose wires are no longer.
 *
 * Cost: a cold flow solve a pass, with a node for each rectangle and two for each net of more than two pins. A large
 * layout slides in bands along the axis, one after the other, so that the time is linear.
 *
 * Source: Tang, Tian and Wong, Optimal redistribution of white space for wire length minimization (ASP-DAC 2005).
 */
import { across, AXES, type Axis, centreOf, endOf, type Rect } from "../../base/geometry.js";
import { indices } from "../../base/numbers.js";
import type { Pin } from "../../model/design.js";
import type { GridProblem } from "../../model/grid.js";
import { type Layout, pinPosition } from "../../model/layout.js";
import { type Netlist, padBoxOn } from "../../model/netlist.js";
import { atLeast, DifferenceProgram, type Hinge } from "../../solvers/difference-program.js";
import { constraintGraph } from "../constraint-graph.js";
import { edgesAlong } from "../rects.js";
import { bodiesOf, type Body, withStarts } from "./bodies.js";
import { requestFor } from "./request.js";
import { WHITESPACE } from "./tuning.js";

/** What a unit of length costs on each net of the netlist, and on each connection's detour through its shifter. */
export interface WireWeights {
  readonly nets: ArrayLike<number>;
  readonly detours: ArrayLike<number>;
}

/** A solve takes time in nearly the square of its size. With bands of this size, the wires lose under 1% by them. */
const BODIES_PER_BAND = 300;
/** Up to this many bodies slide all at once, since that takes little time anyway. */
const MOST_UNBANDED = 900;

/** A point at a fixed offset from a variable of the program. */
interface Anchor {
  readonly variable: number;
  readonly offset: number;
}

/** `isOver` is told the share of the work that is done. Once it says yes, the bands that are left stay as they are. */
export function redistribute(
  problem: GridProblem,
  netlist: Netlist,
  weights: WireWeights,
  layout: Layout,
  rounds: number,
  isOver: (done: number) => boolean = (): boolean => false,
): Layout {
  const passes = rounds * AXES.length;
  for (let at = 0; at < passes && !isOver(at / passes); at++) {
    const axis = AXES[at % AXES.length];
    layout = slideAlong({ axis, problem, netlist, weights, layout }, (done) => isOver((at + done) / passes));
  }
  return layout;
}

/** What the bands of one pass share. */
interface Pass {
  readonly axis: Axis;
  readonly problem: GridProblem;
  readonly netlist: Netlist;
  readonly weights: WireWeights;
  readonly layout: Layout;
  /** By body, and after them the origin: where it starts along the axis. Each band moves its own. */
  readonly starts: number[];
}

function slideAlong(task: Omit<Pass, "starts">, isOver: (done: number) => boolean): Layout {
  const { axis, problem, netlist, layout } = task;
  const bodies = bodiesOf(problem, layout, axis);
  const pass = { ...task, starts: [...bodies.map((body) => body[axis.start]), 0] };
  const bandCount = bodies.length > MOST_UNBANDED ? Math.round(bodies.length / BODIES_PER_BAND) : 1;
  const bandOf = [...bodies.map(() => 0), -1];
  const levels = bodies.map((body) => centreOf(body)[across(axis).start]);
  indices(bodies.length)
    .sort((a, b) => levels[a] - levels[b])
    .forEach((body, rank) => (bandOf[body] = Math.floor((rank * bandCount) / bodies.length)));
  const bands = indices(bandCount).map((): Band => ({ bodies: [], hinges: [], nets: [], shifters: [] }));
  const touchedBy = (members: readonly number[]): Band[] => [
    ...new Set(members.flatMap((body) => bands[bandOf[body]] ?? [])),
  ];

  bodies.forEach((_, body) => bands[bandOf[body]].bodies.push(body));
  for (const hinge of legalityConstraints(bodies, axis, bodies.length))
    for (const band of touchedBy([hinge.earlier, hinge.later])) band.hinges.push(hinge);
  netlist.nets.forEach(({ pins }, net) => {
    for (const band of touchedBy(pins.map(({ index }) => index))) band.nets.push(net);
  });
  [...layout.shifters].forEach(([connection, rect], at) => {
    const { driver, sink } = problem.connections[connection];
    const body = layout.blocks.length + at;
    for (const band of touchedBy([driver.index, sink.index, body])) band.shifters.push({ connection, rect, body });
  });
  for (let at = 0; at < bandCount && !isOver(at / bandCount); at++) slideBand(pass, bands[at]);
  return withStarts(problem, layout, axis, pass.starts);
}

/** Bodies that slide together while all others stand still, and what bears on them. */
interface Band {
  readonly bodies: number[];
  readonly hinges: Hinge[];
  readonly nets: number[];
  readonly shifters: { readonly connection: number; readonly rect: Rect; readonly body: number }[];
}

function slideBand({ axis, problem, netlist, weights, layout, starts }: Pass, band: Band): void {
  const variableOf = new Map(band.bodies.map((body, variable) => [body, variable]));
  const origin = band.bodies.length;
  const values = [...band.bodies.map((body) => starts[body]), 0];
  const hinges: Hinge[] = [];
  function anchorOn(body: number, offset: number): Anchor {
    const variable = variableOf.get(body);
    return variable === undefined ? { variable: origin, offset: starts[body] + offset } : { variable, offset };
  }
  const anchorOf = (pin: Pin): Anchor =>
    anchorOn(pin.index, Math.round(pinPosition(layout.blocks, pin)[axis.start] - layout.blocks[pin.index][axis.start]));
  const fixedAt = (position: number): Anchor => ({ variable: origin, offset: Math.round(position) });
  const positionOf = ({ variable, offset }: Anchor): number => values[variable] + offset;

  /** Charges for how far `point` lies beyond `limit`. */
  function chargeExcess(point: Anchor, limit: Anchor, penalty: number): void {
    if (point.variable === limit.variable) return;
    hinges.push({ earlier: point.variable, later: limit.variable, gap: point.offset - limit.offset, penalty });
  }

  /** Charges for the span of the anchors. */
  function chargeSpan(anchors: readonly Anchor[], weight: number): void {
    if (weight <= 0) return;
    if (anchors.length === 2) {
      chargeExcess(anchors[0], anchors[1], weight);
      chargeExcess(anchors[1], anchors[0], weight);
      return;
    }
    const positions = anchors.map(positionOf);
    const low = { variable: values.push(positions.reduce((a, b) => Math.min(a, b))) - 1, offset: 0 };
    const high = { variable: values.push(positions.reduce((a, b) => Math.max(a, b))) - 1, offset: 0 };
    for (const anchor of anchors) {
      chargeExcess(low, anchor, Infinity);
      chargeExcess(anchor, high, Infinity);
    }
    chargeExcess(high, low, weight);
  }

  for (const { earlier, later, gap, penalty } of band.hinges)
    chargeExcess(anchorOn(earlier, gap), anchorOn(later, 0), penalty);
  for (const index of band.nets) {
    const net = netlist.nets[index];
    const pads = padBoxOn(netlist, net, layout.die);
    const padEdges = pads ? [...new Set([pads[axis.start], endOf(pads, axis)])] : [];

    chargeSpan([...net.pins.map(anchorOf), ...padEdges.map(fixedAt)], weights.nets[index]);
  }
  for (const { connection, rect, body } of band.shifters) {
    // A shifter lengthens its wire by twice its distance from the span of the wire's ends, in their present order.
    const { driver, sink } = problem.connections[connection];
    const ends = [anchorOf(driver), anchorOf(sink)].sort((a, b) => positionOf(a) - positionOf(b));
    const centre = anchorOn(body, Math.round(rect[axis.extent] / 2));
    chargeExcess(ends[0], centre, 2 * weights.detours[connection]);
    chargeExcess(centre, ends[1], 2 * weights.detours[connection]);
    const border = layout.domains && requestFor(problem, layout, connection).border;
    if (!border) continue;
    const [low, high] = edgesAlong(border, axis).map(fixedAt);
    chargeExcess(low, centre, WHITESPACE.borderPull * weights.detours[connection]);
    chargeExcess(centre, high, WHITESPACE.borderPull * weights.detours[connection]);
  }

  const program = new DifferenceProgram(values.length, hinges, values);
  program.solve();
  band.bodies.forEach((body, variable) => (starts[body] = program.difference(origin, variable)));
}

/** A cage's wall is left out where a neighbour in the same cage keeps a body off it anyway. */
function legalityConstraints(bodies: readonly Body[], axis: Axis, origin: number): Hinge[] {
  const { before } = constraintGraph(bodies, axis);
  const followed = new Set(
    bodies.flatMap(({ cage }, index) => before[index].filter((other) => bodies[other].cage === cage)),
  );
  return bodies.flatMap(({ cage, [axis.extent]: extent }, index) => [
    ...before[index].map((other) => atLeast(other, index, bodies[other][axis.extent])),
    ...(before[index].some((other) => bodies[other].cage === cage) ? [] : [atLeast(origin, index, cage[axis.start])]),
    ...(followed.has(index) ? [] : [atLeast(index, origin, extent - endOf(cage, axis))]),
  ]);
}
