/** The groups of a DEF file: one for each power domain, and one for each block of cells. A component can be in only one. */
import type { Rect } from "../base/geometry.js";
import { groupedBy } from "../base/grouping.js";
import { matcherOf } from "../formats/lefdef/rules.js";
import type { Instance } from "./chip.js";
import type { DefText } from "./def-text.js";
import { Namespace } from "./names.js";
import type { PlannedChip } from "./planned-chip.js";
import { type PowerDomain, powerDomainsOf } from "./power-domains.js";

export interface ChipGroup {
  /** This must differ from the domain's name, which OpenROAD uses for a group and a region that it creates itself. */
  readonly name: string;
  readonly domain: PowerDomain;
  readonly isDomain: boolean;
  readonly members: readonly Instance[];
  readonly region?: Rect;
  readonly isFence: boolean;
}

/**
 * The groups to add to `text`, the design's DEF. Components that are in a group or region there already are left out.
 */
export function defGroups(chip: PlannedChip, text: DefText): ChipGroup[] {
  const { design, layout } = chip.analysis;
  const names = new Namespace();
  for (const [name] of [...text.recordsOf("GROUPS"), ...text.recordsOf("REGIONS")]) names.add(name.text);
  const patterns = text.recordsOf("GROUPS").flatMap((words) => {
    const end = words.findIndex((word) => /^[+;]$/.test(word.text));
    return words.slice(1, end).map((word) => word.text);
  });
  const inRegions = text
    .recordsOf("COMPONENTS")
    .filter((words) => words.some((word, at) => word.text.toUpperCase() === "REGION" && words[at - 1]?.text === "+"));
  const isInRegion = new Set(inRegions.map(([name]) => name.text));
  const isInGroup = matcherOf(patterns);
  const isFree = ({ name }: Instance): boolean => !isInRegion.has(name.def) && !isInGroup(name.def);
  const hasCells = design.cells !== undefined;
  return powerDomainsOf(chip).flatMap((domain): ChipGroup[] => {
    const members = domain.members.filter(isFree);
    const unplaced = members.filter(({ place }) => !place);
    const blocks = groupedBy(unplaced, ({ block }) => block).map((cells) => {
      const block = cells[0].block ?? 0;
      const name = names.add(`${design.blocks[block].name.replace(/\W/g, "_")}_block`).def;
      return { name, domain, isDomain: false, members: cells, region: layout.blocks[block], isFence: true };
    });
    // Fences must not overlap, so around those of the blocks a domain's region is only a guide.
    const group = { name: names.add(`${domain.name}_members`).def, members: members.filter(({ place }) => place) };
    return [{ ...group, domain, isDomain: true, region: domain.region, isFence: !hasCells }, ...blocks];
  });
}
