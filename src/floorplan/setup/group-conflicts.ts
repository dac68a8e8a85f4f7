/** The `together` and `sameShape` groups that no floorplan could keep, or that the planner cannot. */
import type { Diagnostic } from "../../base/errors.js";
import { areaOf, AXES, endOf, lengthTolerance } from "../../base/geometry.js";
import { listSome, quote } from "../../base/names.js";
import { formatNumber, leastBy } from "../../base/numbers.js";
import { roundDown, roundUp } from "../../base/rounding.js";
import { blockArea } from "../../model/design.js";
import { atMost, commonSize, distanceToContact, shortestLinks } from "../../model/groups.js";
import { sidesAlong } from "../../model/rules.js";
import type { Context } from "./context.js";

type Fault = [but: string, remedy: string];

export function* groupConflicts(context: Context): Generator<Diagnostic> {
  const { problem, design, spec } = context;
  for (const [key, faultsOf] of [
    ["sameShape", shapeFaults],
    ["together", abutmentFaults],
  ] as const) {
    for (const group of problem[key]) {
      const names = group.map((member) => design.blocks[member].name);
      const isPart = (list: readonly string[]): boolean =>
        list.length > 1 && list.every((name) => names.includes(name));
      const lists = spec.constraints?.[key] ?? [];
      // A group may be merged from several lists, or hold all of a smaller one. The longest of those stands for it.
      const at = leastBy(lists.keys(), (each) => (isPart(lists[each]) ? -lists[each].length : 0));
      for (const [but, remedy] of faultsOf(context, group))
        yield { cause: `"constraints.${key}[${at}]" groups ${listSome(names.map(quote))}, but ${but}`, remedy };
    }
  }
}

function* shapeFaults({ problem, unscaled, design }: Context, group: readonly number[]): Generator<Fault> {
  const areaOfMember = (member: number): number => {
    const rect = unscaled.fixed[member];
    return rect ? areaOf(rect) : blockArea(design.blocks[member]);
  };
  const describe = (member: number): string => {
    const block = design.blocks[member];
    const size = unscaled.fixed[member] ?? (block.kind === "hard" ? block : undefined);
    if (!size) return `${quote(block.name)} has an area of ${formatNumber(areaOfMember(member))}`;
    return `${quote(block.name)} is ${formatNumber(size.width)} x ${formatNumber(size.height)}`;
  };
  const canShare = (members: readonly number[]): boolean => {
    const areas = members.map(areaOfMember);
    const width = Math.sqrt(blockArea(problem.design.blocks[members[0]]));
    return atMost(Math.max(...areas), Math.min(...areas)) && commonSize(problem, members, width) !== undefined;
  };
  if (canShare(group)) return;
  const odd = group.slice(1).find((member) => !canShare([group[0], member]));
  const sizes = odd === undefined ? "" : `: ${describe(group[0])} and ${describe(odd)}`;
  yield [
    `no one size suits them all as placed${sizes}`,
    "Group only blocks of one area, whose sizes, aspect bounds and orientations allow one shape",
  ];
}

function* abutmentFaults(context: Context, group: readonly number[]): Generator<Fault> {
  const { channel, fixed, side } = context.unscaled;
  const rects = group.flatMap((member) => fixed[member] ?? []);
  if (channel.x > 0 && channel.y > 0) {
    yield ["the channel keeps all blocks apart", "Remove the channel, and give halos to the blocks that need room"];
  } else if (rects.length === group.length) {
    const tolerance = lengthTolerance(side);
    const apart = (a: number, b: number): number => distanceToContact(rects[a], rects[b], 3 * tolerance);
    if (shortestLinks([...rects.keys()], apart).some(([a, b]) => apart(a, b) > tolerance))
      yield ["they are placed so that they do not abut in one piece", "Move them, or free one of them"];
  } else {
    for (const member of group) yield* memberFaults(context, member);
  }
  for (const member of group) {
    const block = context.design.blocks[member];
    if (block.kind === "hard" && block.shape)
      yield [`${quote(block.name)} is no rectangle`, "Take it off the list, and keep it near with a region"];
  }
}

function* memberFaults({ problem, scale }: Context, member: number): Generator<Fault> {
  const { design, rules, fixed, pitch, core, outline } = problem;
  const block = design.blocks[member];
  const name = quote(block.name);
  if (Object.values(rules[member].halo).every((width) => width > 0))
    yield [`${name} has a halo on every side`, "Remove the halo from the sides on which it may abut"];

  // Only edges on the grid can meet exactly. A soft block takes the size of a hard or fixed one whose shape it shares.
  const twins = problem.sameShape.find((group) => group.includes(member));
  const size = fixed[member] ?? (block.kind === "hard" ? block : twins && commonSize(problem, twins, 0));
  const isOnGrid = (length: number, step: number): boolean => roundUp(length, step) === roundDown(length, step);
  for (const axis of AXES) {
    const step = pitch[axis.start];
    if (isOnGrid(size?.[axis.extent] ?? 0, step) && isOnGrid(fixed[member]?.[axis.start] ?? 0, step)) continue;
    yield [
      `the edges of ${name} do not lie on the grid of ${formatNumber(step / scale)} in ${axis.start}, so no block can meet them`,
      "Make its size, and its place if it is fixed, multiples of that",
    ];
    break;
  }
  const endsOffGrid = AXES.every(
    (axis) =>
      core &&
      outline &&
      !isOnGrid(endOf(core, axis), 1) &&
      rules[member].edges.every((sides) => sides.includes(sidesAlong(axis)[1])),
  );
  if (endsOffGrid && size)
    yield [
      `${name} lies in the top right corner, which is not on the grid of ${formatNumber(1 / scale)}`,
      "Give an --outline whose sides are multiples of that",
    ];
}
