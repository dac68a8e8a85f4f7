/**
 * The files for OpenROAD: power domains in its own dialect of UPF, and a script that loads all of the chip.
 *
 * Its `-elements` knows only module instances, and it adds a shifter for every strategy without seeing those that are there.
 * So this UPF has neither, and the script binds each domain to its group in the DEF.
 */
import type { Rect } from "../base/geometry.js";
import { defGroups } from "./def-groups.js";
import { DefText } from "./def-text.js";
import { siteOf } from "./lef.js";
import { SET_HERE, tclList, tclWord } from "./names.js";
import type { PlannedChip } from "./planned-chip.js";
import { type PowerDomain, powerDomainsOf, TOP_DOMAIN } from "./power-domains.js";
import { unitsOf } from "./units.js";
import { paragraphs } from "./upf.js";

/** OpenROAD takes no negative coordinate in a domain's area. */
export function areaOfDomain(chip: PlannedChip, { region }: PowerDomain): number[] | undefined {
  const corners = region && unitsOf(chip.analysis).box(region);
  return corners?.every((value) => value >= 0) ? corners : undefined;
}

export function formatOpenRoadUpf(chip: PlannedChip): string {
  return paragraphs([
    ["# Power domains from voltplan, for OpenROAD. openroad.tcl loads them, and gives them their instances."],
    [
      `create_power_domain ${TOP_DOMAIN} -elements {.}`,
      `set_domain_voltage -domain ${TOP_DOMAIN} -voltage ${chip.topSupply}`,
    ],
    ...powerDomainsOf(chip).map((domain) => {
      const { name, supply } = domain;
      const area = areaOfDomain(chip, domain);
      return [
        `create_power_domain ${name}`,
        `set_domain_voltage -domain ${name} -voltage ${supply}`,
        ...(area ? [`set_domain_area ${name} -area {${area.join(" ")}}`] : []),
      ];
    }),
  ]);
}

const BINDING = `proc bind_domain {domain group subgroups instances} {
  set block [ord::get_db_block]
  set own [$block findGroup $group]
  $own setType POWER_DOMAIN
  [$block findPowerDomain $domain] setGroup $own
  foreach name $subgroups { $own addGroup [$block findGroup $name] }
  foreach name $instances { $own addInst [$block findInst $name] }
}`;

export function formatOpenRoadScript(chip: PlannedChip): string {
  const { design, floorplan, problem } = chip.analysis;
  const units = unitsOf(chip.analysis);
  const area = (rect: Rect): string => `{${units.box(rect).join(" ")}}`;
  const die = { x: 0, y: 0, ...floorplan.die };
  const given = design.originals?.def ?? "";
  const hasRows = /(^|;)\s*ROW\s/im.test(given);
  const rows = `initialize_floorplan -die_area ${area(die)} -core_area ${area(problem.core ?? die)} -site ${tclWord(siteOf(chip).name)}`;
  const groups = defGroups(chip, new DefText(given));
  const bindings = groups
    .filter(({ isDomain }) => isDomain)
    .map(({ name, domain }) => {
      const ofDomain = groups.filter((group) => group.domain === domain);
      const grouped = new Set(ofDomain.flatMap(({ members }) => members));
      const others = domain.members.filter((member) => !grouped.has(member)).map((member) => member.name.def);
      return `bind_domain ${domain.name} ${name} ${tclList(ofDomain.filter(({ isDomain }) => !isDomain).map((group) => group.name))} ${tclList(others)}`;
    });
  return paragraphs([
    ["# Loads a floorplan from voltplan into OpenROAD: openroad openroad.tcl", SET_HERE],
    [
      ...(design.originals?.lefFiles ?? []).map((file) => `read_lef ${tclWord(file)}`),
      "read_lef [file join $here floorplan.lef]",
      "read_def [file join $here floorplan.def]",
      ...(hasRows ? [] : [rows]),
      "read_upf -file [file join $here openroad.upf]",
    ],
    [BINDING],
    bindings,
  ]);
}
