/** From a netlist's cells and a caller's wishes to the block of each cell. */
import { inputError } from "../base/errors.js";
import { quote } from "../base/names.js";
import { parseCellsCsv } from "../formats/csv/cells.js";
import type { CharacterisedGates } from "../gates/corners.js";
import type { GateFrame } from "../gates/design.js";
import { type BlockGoal, groupByNets, usualBlockCount, wholeModuleOf } from "../gates/group/blocks.js";
import { type GateGoal, type GateGroups, groupGates } from "../gates/group/index.js";
import type { CellNets } from "../model/cell-groups.js";
import type { GateCircuit } from "../model/gates.js";
import { mayRunOn } from "../model/spec.js";
import { constrainedBlocks } from "../spec/faults.js";
import type { CellTask } from "./read-options.js";

export interface CellBlocks {
  /** By instance: the name of its block, and the corner that it was grouped for. */
  readonly names: readonly string[];
  readonly corners?: ArrayLike<number>;
  /** Of the blocks that are no macros. */
  readonly softAreas: ReadonlyMap<string, number>;
}

/** What gates are grouped for. */
export type GateTiming = Pick<GateFrame, "cycleTime" | "wireDelay" | "isCycleTimeGuessed">;

/** Groups the cells into blocks. Without `timed`, only the hierarchy and the nets decide. For placement, all free cells are one block. */
export function groupCells(
  cells: CellNets,
  task: CellTask,
  topName: string,
  timed?: CharacterisedGates & { readonly timing: GateTiming },
): CellBlocks {
  const { spec, listing, settings, options, isOver } = task;
  const named = new Set([
    ...(spec.blocks?.keys() ?? []),
    ...[...constrainedBlocks(spec.constraints ?? {})].map(([, name]) => name),
  ]);
  const whole = wholeModuleOf(cells, named);
  if (options.isForPlacement) refuseSplitModules(cells, whole);
  const givenBlock = cells.macroNames.map((name, cell) => name ?? cells.regionNames?.[cell] ?? whole[cell]);
  const goal = { givenBlock, count: options.blocks ?? usualBlockCount(cells.instances.length) };
  const restName = unusedName(topName, new Set(givenBlock));
  const { names, corners }: GateGroups = listing
    ? { names: parseCellsCsv(listing, cells.instances) }
    : options.isForPlacement
      ? { names: givenBlock.map((name) => name ?? restName) }
      : timed
        ? groupGates(
            timed,
            {
              ...goal,
              ...timed.timing,
              ...settings,
              isOver,
              cornersOf: allowedCorners(timed.graph.circuit, task, givenBlock),
            },
            topName,
          )
        : { names: groupByNets(cells, goal, topName) };

  const macros = new Set(cells.macroNames);
  const areas = new Map<string, number>();
  names.forEach((name, cell) => {
    const macro = cells.macroNames[cell];
    if (macro === undefined ? macros.has(name) : macro !== name)
      throw inputError(
        `${quote(cells.instances[cell])} cannot be in the block ${quote(name)}`,
        "Let each macro be a block by itself, under its own name",
        listing?.file,
      );
    if (macro === undefined) areas.set(name, (areas.get(name) ?? 0) + cells.areas[cell]);
  });
  const softAreas = [...areas].map(([name, area]) => [name, area / settings.utilisation] as const);
  return { names, corners, softAreas: new Map(softAreas.sort(([a], [b]) => (a < b ? -1 : 1))) };
}

/** A cell is in one block, so what the spec says of its module would not hold for one that a DEF's region takes. */
function refuseSplitModules(
  { instances, regionNames, macroNames }: CellNets,
  whole: readonly (string | undefined)[],
): void {
  const cell = whole.findIndex((module, at) => module && regionNames?.[at] && macroNames[at] === undefined);
  if (cell < 0) return;
  throw inputError(
    `the spec names the module ${quote(whole[cell] ?? "")}, and the DEF puts its cell ${quote(instances[cell])} into a region`,
    `Name that region's cells as ${quote(regionNames?.[cell] ?? "")} in the spec, or take the cell out of the region`,
  );
}

function unusedName(stem: string, taken: ReadonlySet<string | undefined>): string {
  let name = stem;
  for (let number = 1; taken.has(name); number++) name = `${stem}.${number}`;
  return name;
}

/**
 * The corners that each cell may be grouped for. A pinned or barred supply that leaves none is ignored here, and
 * reported with the spec.
 */
function allowedCorners(
  { supplies, cells, typeOf }: GateCircuit,
  { spec, options }: CellTask,
  givenBlock: BlockGoal["givenBlock"],
): GateGoal["cornersOf"] {
  const inUse = options.supplies ?? spec.supplies ?? supplies;
  return (cell) => {
    const characterised = [...supplies.keys()].filter((corner) => cells[typeOf[cell]][corner]);
    const block = spec.blocks?.get(givenBlock[cell] ?? "") ?? {};
    const allowed = characterised.filter(
      (corner) => inUse.includes(supplies[corner]) && mayRunOn(block, supplies[corner]),
    );
    return allowed.length > 0 ? allowed : characterised;
  };
}
