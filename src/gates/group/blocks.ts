/** From clusters to named blocks: the hierarchy first, with large modules left in pieces and small ones joined to their neighbours. */
import { clamp, leastBy, sum } from "../../base/numbers.js";
import { type CellGraph, Clustering, type MergeRules } from "./clusters.js";
import { GROUPING } from "./tuning.js";

export interface BlockGoal {
  /** About how many blocks. */
  readonly count: number;
  /** By cell: the name of the block that it must be in, if it is a macro or in a module that is kept whole. */
  readonly givenBlock: readonly (string | undefined)[];
}

export function usualBlockCount(cellCount: number): number {
  return clamp(Math.round(Math.sqrt(cellCount) / GROUPING.rootPerBlock), GROUPING.fewestBlocks, GROUPING.mostBlocks);
}

/** Cells of different corners share a block only if there would be too many otherwise. */
export function intoBlocks(
  start: Clustering,
  { areas, moduleOf }: CellGraph,
  { count: free, givenBlock }: BlockGoal,
  cornerOf: (cell: number) => number = (): number => 0,
  weightOf?: (net: number) => number,
): Clustering {
  const mean = sum(areas.filter((_, cell) => givenBlock[cell] === undefined)) / free;
  const count = free + start.clusters.filter(({ leader }) => givenBlock[leader] !== undefined).length;
  const within =
    (family: (cell: number) => string): MergeRules["familyOf"] =>
    (cell) =>
      givenBlock[cell] === undefined ? family(cell) : cell;
  const ofCorner = within((cell) => `${cornerOf(cell)}`);
  const stages: Omit<MergeRules, "count">[] = [
    {
      familyOf: within((cell) => `${cornerOf(cell)} ${moduleOf[cell]}`),
      liking: (a, b) => Number(a.area + b.area <= GROUPING.largest * mean),
    },
    {
      familyOf: ofCorner,
      liking: (a, b) =>
        Number(
          Math.min(a.area, b.area) < GROUPING.small * mean &&
            a.area + b.area <= (GROUPING.largest + GROUPING.small) * mean,
        ),
    },
    { familyOf: ofCorner, liking: () => 1 },
    { familyOf: within(() => ""), liking: () => 1 },
  ];
  return stages.reduce((clustering, stage) => clustering.merged({ ...stage, count }, weightOf), start);
}

/** Each given block is one cluster. Of the other cells, those with the same `familyOf` are. */
export function firstClusters(
  graph: CellGraph,
  { givenBlock }: BlockGoal,
  familyOf = (cell: number): number => cell,
): Clustering {
  return Clustering.of(graph).merged({
    familyOf: (cell) => givenBlock[cell] ?? familyOf(cell),
    count: 1,
    liking: () => 1,
  });
}

/** By cell. A block is called after the module with the most area in it, and numbered if others are too. */
export function blockNames(
  { clusters, clusterOf }: Clustering,
  { areas, moduleOf, modules }: CellGraph,
  { givenBlock }: BlockGoal,
  topName: string,
): string[] {
  const shares = clusters.map(() => new Map<number, number>());
  clusterOf.forEach((cluster, cell) =>
    shares[cluster].set(moduleOf[cell], (shares[cluster].get(moduleOf[cell]) ?? 0) + areas[cell]),
  );
  const stems = shares.map((areas) => modules[leastBy(areas, ([, area]) => -area)?.[0] ?? 0] || topName);
  const taken = new Set(givenBlock);
  const names = clusters.map(({ leader }, cluster) => {
    const stem = stems[cluster];
    let name = givenBlock[leader];
    for (let number = stems.indexOf(stem) === stems.lastIndexOf(stem) ? 0 : 1; name === undefined; number++) {
      const offered = number > 0 ? `${stem}.${number}` : stem;
      if (taken.size < taken.add(offered).size) name = offered;
    }
    return name;
  });
  return Array.from(clusterOf, (cluster) => names[cluster]);
}

/** By cell: the outermost of these modules that holds it. */
export function wholeModuleOf(
  { modules, moduleOf }: Pick<CellGraph, "modules" | "moduleOf">,
  wanted: ReadonlySet<string>,
): (string | undefined)[] {
  const holders = modules.map((path) =>
    path
      .split("/")
      .map((_, depth, steps) => steps.slice(0, depth + 1).join("/"))
      .find((above) => above !== "" && wanted.has(above)),
  );
  return moduleOf.map((module) => holders[module]);
}

/** By cell: its block's name, from the hierarchy and the nets alone. */
export function groupByNets(graph: CellGraph, goal: BlockGoal, topName: string): string[] {
  return blockNames(intoBlocks(firstClusters(graph, goal), graph, goal), graph, goal, topName);
}
