/** The ways in which a well-formed spec can fail to fit itself or its design. */
import { quote, suggestion } from "../base/names.js";
import type { Constraints, Side } from "../model/constraints.js";
import type { Design } from "../model/design.js";
import type { BlockSpec, Curve, PartialSpec, SpecFault } from "../model/spec.js";
import { clockingFaults } from "./clocking-faults.js";
import { DEFAULT_SUPPLIES, untimedNetsOf } from "./default-model.js";

/** Faults are found as they are asked for, since a spec for another design has one for every block. */
export function* specFaults(design: Design, spec: PartialSpec): Generator<SpecFault> {
  // What a script gets from JSON.parse looks like a spec, but nothing has checked it.
  if (spec.blocks && !(Symbol.iterator in spec.blocks)) {
    yield {
      path: ["blocks"],
      cause: "the spec's blocks are not a Map",
      remedy: "Read a spec file with readSpec, or give a Map from block names to their figures",
    };
    return;
  }
  const supplies = spec.supplies ?? design.gates?.supplies ?? DEFAULT_SUPPLIES;
  const repeated = supplies.findIndex((supply, at) => supplies.indexOf(supply) < at);
  if (repeated >= 0) {
    yield {
      path: ["supplies", repeated],
      cause: `the supply ${supplies[repeated]} is listed twice`,
      remedy: "Remove one",
    };
  }
  yield* lengthFaults(["shifter"], spec.shifter ?? {}, supplies);

  const names = new Set(design.blocks.map((block) => block.name));
  const unknownBlock = (path: SpecFault["path"], name: string): SpecFault => ({
    path,
    cause: `the design has no block ${quote(name)}`,
    remedy: `${suggestion(name, names)}Correct the name, or check that this spec is for ${quote(design.name)}`,
  });
  for (const [name, curve] of spec.blocks ?? []) {
    if (names.has(name)) yield* blockFaults(["blocks", name], curve, supplies);
    else yield unknownBlock(["blocks", name], name);
  }
  for (const [at, pair] of (spec.registered ?? []).entries()) {
    for (const name of pair) if (!names.has(name)) yield unknownBlock(["registered", at], name);
  }
  for (const [path, name] of constrainedBlocks(spec.constraints ?? {}))
    if (!names.has(name)) yield unknownBlock(path, name);
  yield* clockingFaults(design, spec, untimedNetsOf(design, spec));
  yield* repeatFaults(spec);
  yield* edgeFaults(spec.constraints ?? {});
  const padNames = new Set(design.pads.map((pad) => pad.name));
  for (const key of ["padTimes", "padSupplies"] as const) {
    for (const [at, { pad }] of (spec.constraints?.[key] ?? []).entries()) {
      if (pad === undefined || padNames.has(pad)) continue;
      const remedy = `${suggestion(pad, padNames)}Correct the name`;
      yield { path: ["constraints", key, at], cause: `the design has no pad ${quote(pad)}`, remedy };
    }
  }

  const netNames = new Set(design.nets.flatMap((net) => net.name ?? []));
  const nets = [
    ...(spec.untimedNets ?? []).map((net, at) => ({ net, path: ["untimedNets", at] })),
    ...(spec.netWeights ?? []).map(({ net }, at) => ({ net, path: ["netWeights", at] })),
  ];
  for (const { net, path } of nets) {
    if (typeof net === "string" ? netNames.has(net) : net < design.nets.length) continue;
    const [label, hint] = typeof net === "string" ? [quote(net), suggestion(net, netNames)] : [net, ""];
    const remedy = `${hint}Give a net's name, or its index from 0; the design has ${design.nets.length} nets`;
    yield { path, cause: `the design has no net ${label}`, remedy };
  }
}

function* lengthFaults(
  path: SpecFault["path"],
  curve: Partial<Curve>,
  supplies: readonly number[],
): Generator<SpecFault> {
  for (const key of ["delay", "power", "leakage", "minDelay"] as const) {
    const count = curve[key]?.length ?? supplies.length;
    if (count === supplies.length) continue;
    const cause = `${quote([...path, key].join("."))} has ${count} figures for ${supplies.length} supplies`;
    yield { path: [...path, key], cause, remedy: `Give one for each of ${supplies.join(", ")}` };
  }
}

function* blockFaults(path: SpecFault["path"], block: BlockSpec, supplies: readonly number[]): Generator<SpecFault> {
  const { variants = [] } = block;
  for (const [at, curve] of [block, ...variants].entries()) {
    const curvePath = at === 0 ? path : [...path, "variants", at - 1];
    yield* lengthFaults(curvePath, curve, supplies);
    if (curve.minDelay?.some((least, at) => least > (curve.delay?.[at] ?? Infinity))) {
      yield {
        path: [...curvePath, "minDelay"],
        cause: `the least delay of ${quote(String(path[1]))} exceeds its delay`,
        remedy: "Give the delay of its shortest path at each supply",
      };
    }
    if (curve.leakage?.some((leakage, at) => !(leakage <= (curve.power?.[at] ?? -1)))) {
      yield {
        path: [...curvePath, "leakage"],
        cause: `the leakage of ${quote(String(path[1]))} exceeds its power`,
        remedy: "Give the power too, with the leakage included",
      };
    }
  }
  for (const [at, { name, rails }] of variants.entries()) {
    if (rails && !(rails[0] > rails[1] && rails.every((rail) => supplies.includes(rail))))
      yield {
        path: [...path, "variants", at, "rails"],
        cause: `${quote(name)} cannot have the rails ${rails.join(" and ")}`,
        remedy: `Give a higher and then a lower one of ${supplies.join(", ")}`,
      };
  }
  if (new Set(variants.map(({ name }) => name)).size < variants.length) {
    yield {
      path: [...path, "variants"],
      cause: `two variants of ${quote(String(path[1]))} have one name`,
      remedy: "Rename one",
    };
  }
  for (const key of ["supply", "barred"] as const) {
    const named = [block[key] ?? []].flat();
    const unknown = named.find((volts) => !supplies.includes(volts));
    if (unknown)
      yield {
        path: [...path, key],
        cause: `the spec has no supply of ${unknown} V`,
        remedy: `Choose from ${supplies.join(", ")}`,
      };
  }
}

export function* constrainedBlocks(constraints: Constraints): Generator<[SpecFault["path"], string]> {
  const { upright = [], sameSupply = [], together = [], sameShape = [], regions = [], switchable = [] } = constraints;
  for (const key of ["fixed", "onEdge", "halos", "orientations"] as const) {
    for (const [at, { block }] of (constraints[key] ?? []).entries()) yield [["constraints", key, at], block];
  }
  for (const [at, block] of upright.entries()) yield [["constraints", "upright", at], block];
  for (const [key, lists] of Object.entries({
    sameSupply,
    together,
    sameShape,
    regions: regions.map(({ blocks }) => blocks),
    switchable: switchable.map(({ blocks }) => blocks),
  })) {
    for (const [at, list] of lists.entries()) for (const block of list) yield [["constraints", key, at], block];
  }
}

/** A block may be on two edges if they meet in a corner. */
function* edgeFaults({ onEdge = [] }: Constraints): Generator<SpecFault> {
  const earlier = new Map<string, (Side | undefined)[]>();
  const isUpright = (side: Side): boolean => side === "left" || side === "right";
  for (const [at, { block, side }] of onEdge.entries()) {
    const others = earlier.get(block) ?? [];
    earlier.set(block, [...others, side]);
    if (others.every((other) => other && side && isUpright(other) !== isUpright(side))) continue;
    yield {
      path: ["constraints", "onEdge", at],
      cause: `${quote(block)} is listed twice under "onEdge", and not with the two sides of a corner`,
      remedy: "Remove one of the two",
    };
  }
}

function* repeatFaults({ constraints = {}, netWeights = [], blocks: figures }: PartialSpec): Generator<SpecFault> {
  const { fixed = [], halos = [], orientations = [], padTimes = [], padSupplies = [], switchable = [] } = constraints;
  const lists = {
    fixed: fixed.map(({ block }) => block),
    halos: halos.map(({ block }) => block),
    orientations: orientations.map(({ block }) => block),
    padTimes: padTimes.map(({ pad }) => pad),
    padSupplies: padSupplies.map(({ pad = "any other pad" }) => pad),
    switchable: switchable.map(({ name }) => name),
    netWeights: netWeights.map(({ net }) => String(net)),
  };
  const switched = new Set<string>();
  for (const [at, { blocks }] of switchable.entries()) {
    for (const block of blocks.filter((name) => figures?.get(name)?.variants?.some(({ rails }) => rails)))
      yield {
        path: ["constraints", "switchable", at],
        cause: `${quote(block)} has a variant with two rails, and a switch cuts only one`,
        remedy: "Remove the variant, or take the block out of the domain",
      };
    for (const block of blocks.filter((name) => switched.size === switched.add(name).size))
      yield {
        path: ["constraints", "switchable", at],
        cause: `${quote(block)} is in two switchable domains`,
        remedy: "Remove it from one",
      };
  }
  for (const [key, names] of Object.entries(lists)) {
    const seen = new Set<string>();
    for (const [at, name] of names.entries()) {
      if (seen.has(name))
        yield {
          path: key === "netWeights" ? [key, at] : ["constraints", key, at],
          cause: `${quote(name)} is listed twice under "${key}"`,
          remedy: "Remove one of the two",
        };
      seen.add(name);
    }
  }
}
