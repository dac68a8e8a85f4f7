/** From a global placement to the first B*-trees. */
import type { Rect, Size } from "../../base/geometry.js";
import { clamp, sum } from "../../base/numbers.js";
import { blockArea } from "../../model/design.js";
import type { InitialPlacement } from "./analytical.js";
import { firstTree, type TreeNode } from "./first-tree.js";
import { treeOf } from "./from-placement.js";
import { cutAroundGiants } from "./giants.js";
import { cutIntoRegions, type Cutting, rectsOf, type Region, regionsOf, type TreeInput } from "./regions.js";
import { BALANCE } from "./tuning.js";

/** B*-trees, each in a region of the die. */
export interface Forest {
  /** The die that it was built for. */
  readonly die: Size;
  readonly trees: readonly { readonly level: number; readonly nodes: readonly TreeNode[] }[];
  /** By tree, in whole grid units. */
  readonly regionsOn: (die: Size) => Rect[];
  /** Moves the cuts a step towards equal shares of whitespace. `loads` is the area of each tree's blocks. */
  readonly balance: (loads: readonly number[]) => void;
}

/** The parts of the die that get separate trees: its domains, or just the whole. Their outlines may change later. */
export interface Partition {
  readonly parts: readonly (Pick<Region, "members"> & { readonly level: number })[];
  readonly rectsOn: (die: Size) => Rect[];
}

export function wholeDie(members: readonly number[]): Partition {
  return { parts: [{ members, level: 0 }], rectsOn: ({ width, height }) => [{ x: 0, y: 0, width, height }] };
}

export function buildForest(
  input: TreeInput & Pick<InitialPlacement, "slots">,
  { parts, rectsOn }: Partition,
  die: Size,
  blocksPerRegion: number,
): Forest {
  const firstRects = rectsOn(die);
  const cut = input.outline && parts.length === 1 && !input.slots ? cutAroundGiants : cutIntoRegions;
  const cuttings = parts.map(({ members }, part) => cut(input, { rect: firstRects[part], members }, blocksPerRegion));
  const regions = cuttings.flatMap((cutting, part) => regionsOf(cutting).map((region) => ({ ...region, part })));
  const regionsOn = (newDie: Size): Rect[] => rectsOn(newDie).flatMap((rect, part) => rectsOf(cuttings[part], rect));
  const areas = input.blocks.map(blockArea);

  function balance(loads: readonly number[]): void {
    let next = 0;
    /** Returns the load now and at first. */
    function weigh(cutting: Cutting): [number, number] {
      if (!("parts" in cutting)) return [loads[next++], sum(cutting.members.map((block) => areas[block]))];
      const [[low, firstLow], [high, firstHigh]] = cutting.parts.map(weigh);
      const gained = low / (low + high) - firstLow / (firstLow + firstHigh);
      const drift = clamp(gained, -BALANCE.mostDrift, BALANCE.mostDrift);
      if (!cutting.isRigid) cutting.share += BALANCE.rate * (cutting.firstShare + drift - cutting.share);
      return [low + high, firstLow + firstHigh];
    }
    cuttings.forEach(weigh);
  }

  const trees = regions.map((region) => ({
    level: parts[region.part].level,
    nodes: input.slots ? treeOf(input.slots, region.members) : firstTree(input, region),
  }));
  return { die, trees, regionsOn, balance };
}
