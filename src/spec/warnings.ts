/** What a user should know of how a spec and its design were taken. */
import type { Diagnostic } from "../base/errors.js";
import { listSome, quote } from "../base/names.js";
import { pairKey } from "../model/clocking.js";
import type { Design } from "../model/design.js";
import type { BlockPair, PartialSpec } from "../model/spec.js";

/** A spec that gives figures for only some blocks may well be one for a smaller design. */
export function gapWarnings({ blocks }: Design, given: PartialSpec): Diagnostic[] {
  const lacking = blocks
    .filter(({ name }) => !given.blocks?.get(name)?.delay && !given.blocks?.get(name)?.power)
    .map(({ name }) => quote(name));
  if (lacking.length === 0 || lacking.length === blocks.length) return [];
  return [
    {
      cause: `the spec has no figures for ${listSome(lacking)}`,
      remedy: "They come from the default model; check that the spec is for this design",
    },
  ];
}

export function loopWarnings(cuts: readonly BlockPair[]): Diagnostic[] {
  if (cuts.length === 0) return [];
  const pairs = listSome(cuts.map(([driver, sink]) => `${quote(driver)} -> ${quote(sink)}`));
  const remedy = 'All are listed under "registered" in the spec that is written; list your own there to cut elsewhere';
  return [{ cause: `feedback loops were cut at ${pairs}`, remedy }];
}

export function unfixedWarnings({ blocks }: Design, { constraints }: PartialSpec): Diagnostic[] {
  const names = blocks.filter(({ placement }) => placement?.isFixed).map(({ name }) => quote(name));
  if (constraints?.fixed?.length !== 0 || names.length === 0) return [];
  return [
    {
      cause: `the spec's empty "fixed" frees ${listSome(names)}, which the design fixes`,
      remedy: "Remove it to keep them in place",
    },
  ];
}

/** Explains why a design has no connections. */
export function unconnectedWarnings(
  { blocks, nets, cellsLeftOut }: Design,
  untimedNets: readonly number[],
): Diagnostic[] {
  if (blocks.length < 2) return [];
  const joining = [...nets.keys()].filter(
    (net) => new Set(nets[net].pins.flatMap((pin) => (pin.on === "block" ? pin.index : []))).size > 1,
  );
  const untimed = new Set(untimedNets);
  const throughCells = cellsLeftOut ? ", directly or through the cells that could be followed" : "";
  const reason =
    nets.length === 0
      ? "it has no nets"
      : joining.length === 0
        ? `no net joins two blocks${throughCells}`
        : joining.every((net) => untimed.has(net))
          ? "every net that joins two blocks is a rail, has no driver or is listed as untimed"
          : "every timed net that joins two blocks is driven by a pad";
  return [
    {
      cause: `the design has no connections, because ${reason}`,
      remedy: "No wire is timed and no shifter is placed; check that the netlist is whole",
    },
  ];
}

export function paddingWarnings({ clocking }: PartialSpec, cuts: readonly BlockPair[]): Diagnostic[] {
  const cut = new Set(cuts.map((pair) => pairKey(...pair)));
  return (clocking?.padding ?? [])
    .filter(({ driver, sink }) => cut.has(pairKey(driver, sink)))
    .map(({ driver, sink }) => ({
      cause: `the padding from ${quote(driver)} to ${quote(sink)} is where a loop was cut, and does not count`,
      remedy: "Give that loop a register",
    }));
}
