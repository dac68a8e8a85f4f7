/** The power grid as commands for OpenROAD's pdngen. */
import { groupedBy } from "../../base/grouping.js";
import { listSome } from "../../base/names.js";
import { roundTo } from "../../base/numbers.js";
import type { Rail } from "../../model/originals.js";
import { railOf } from "../build/rails.js";
import type { Chip, Wire } from "../chip.js";
import { SET_HERE, tclList, tclWord } from "../names.js";
import { paragraphs } from "../upf.js";
import { type HandOff, isMacro, type RowDomain } from "./hand-off.js";
import { planPowerGrid, type PowerGrid, type StripeSet } from "./power-grid.js";

const DIGITS = 10;

const STRIPES = `# Each offset is that of a stripe's centre from the left or lower edge of the core.
proc add_stripes {grid layer width spacing net offsets} {
  foreach offset $offsets {
    add_pdn_stripe -grid $grid -layer $layer -width $width -nets [list $net] -offset $offset \\
      -spacing $spacing -pitch [expr {$width + $spacing}] -number_of_straps 1
  }
}`;

const MACRO_GRID = String.raw`# Joins the highest supply pins of a macro to the first of these layers that lies above them.
proc add_macro_grid {grid name layers} {
  set tech [ord::get_db_tech]
  set level 0
  foreach pin [[[[ord::get_db_block] findInst $name] getMaster] getMTerms] {
    if {[$pin getSigType] ni {POWER GROUND}} continue
    foreach port [$pin getMPins] {
      foreach box [$port getGeometry] { set level [expr {max($level, [[$box getTechLayer] getRoutingLevel])}] }
    }
  }
  foreach layer $layers {
    if {$level == 0 || [[$tech findLayer $layer] getRoutingLevel] <= $level} continue
    define_pdn_grid -macro -name $grid -voltage_domains Core -instances [list ^[regsub -all {\W} $name {\\&}]$]
    add_pdn_connect -grid $grid -layers [list [[$tech findRoutingLayer $level] getName] $layer]
    return
  }
  puts "Warning: $name has no supply pins below the power grid, and must be connected by hand."
}`;

export function formatPdnScript(handOff: HandOff): string {
  const { chip, core, fenced } = handOff;
  const grid = planPowerGrid(handOff);
  const sets = [grid.vertical, grid.horizontal].filter((set) => set !== undefined);
  warnOfGaps(handOff, grid);
  const layers = tclList(sets.map(({ name }) => name));
  const macros = chip.instances.filter(isMacro);
  return paragraphs([
    [
      "# A power grid from voltplan for each supply. Source it in OpenROAD, and then run pdngen. Lengths are in micrometres.",
      SET_HERE,
      "source [file join $here openroad-domains.tcl]",
    ],
    [STRIPES],
    macros.length > 0 ? [MACRO_GRID] : [],
    [core, ...fenced].map((domain) => voltageDomain(chip, domain)),
    coreGrid(handOff, sets),
    ...fenced.map((domain) => regionGrids(handOff, domain, grid.vertical)),
    macros.map(({ name }, at) => `add_macro_grid macro${at} ${tclWord(name.def)} ${layers}`),
  ]);
}

function warnOfGaps({ originals, warn }: HandOff, { horizontal, unreached }: PowerGrid): void {
  const lacking = originals.rail ? "vertical and horizontal routing layer above the rails" : "cell with a ground rail";
  if (!originals.rail || !horizontal)
    warn({
      cause: `the LEF files have no ${lacking}, so the power grid in openroad-pdn.tcl is not whole`,
      remedy: "Add the technology's LEF to --lef",
    });
  if (unreached.length > 0)
    warn({
      cause: `some rows or macros are too narrow for the stripes of ${listSome(unreached.map(({ name }) => name.base))} in openroad-pdn.tcl`,
      remedy: "Look at them after pdngen, and add narrower stripes where it has not",
    });
}

const netOf = ({ name }: Wire): string => tclWord(name.def);

/** The core has all other supplies, since the mesh is its own. A region has those that its shifters need. */
function voltageDomain(chip: Chip, { name, region, rail, members }: RowDomain): string {
  const ground = railOf(chip, 0);
  const used = new Set(region ? members.flatMap(({ nets }) => [...nets.values()]) : chip.rails.values());
  const others = [...chip.rails.values()].filter((other) => used.has(other) && other !== ground && other !== rail);
  return [
    "set_voltage_domain",
    ...(region ? [`-region ${name}`] : []),
    `-power ${netOf(rail)} -ground ${netOf(ground)}`,
    ...(others.length > 0 ? [`-secondary_power ${tclList(others.map((other) => other.name.def))}`] : []),
  ].join(" ");
}

const followPins = (grid: string, { layer, width }: Rail): string =>
  `add_pdn_stripe -grid ${grid} -followpins -layer ${tclWord(layer)} -width ${width}`;

const connection = (grid: string, lower: string, upper: string): string =>
  `add_pdn_connect -grid ${grid} -layers ${tclList([lower, upper])}`;

/** The stripes of the top layer are the chip's supply pins. */
function coreGrid({ core: { name, rows }, originals }: HandOff, sets: readonly StripeSet[]): string[] {
  const rail = rows.length > 0 ? originals.rail : undefined;
  const layers = [...(rail ? [rail.layer] : []), ...sets.map((set) => set.name)];
  const pins = sets.length > 0 ? ` -pins ${tclList(layers.slice(-1))}` : "";
  return [
    `define_pdn_grid -name ${name} -voltage_domains Core${pins}`,
    ...(rail ? [followPins(name, rail)] : []),
    ...sets.flatMap((set) => stripeCommands(name, set)),
    ...layers.slice(1).map((upper, at) => connection(name, layers[at], upper)),
  ];
}

/**
 * A region has no stripes of its own, since pdngen would cut the mesh there. It takes a second grid to join its rails to the
 * mesh, because a grid with rails may connect only layers that it has metal on.
 */
function regionGrids({ originals: { rail } }: HandOff, { name, rows }: RowDomain, stripes?: StripeSet): string[] {
  if (!rail || rows.length === 0) return [];
  const definition = (grid: string): string => `define_pdn_grid -name ${grid} -voltage_domains ${name}`;
  const feed = `${name}_feed`;
  return [
    definition(name),
    followPins(name, rail),
    ...(stripes ? [definition(feed), connection(feed, rail.layer, stripes.name)] : []),
  ];
}

function stripeCommands(grid: string, { name, width, spacing, edge, stripes }: StripeSet): string[] {
  const figures = (lengths: readonly number[]): string => lengths.map((length) => roundTo(length, DIGITS)).join(" ");
  return groupedBy(stripes, ({ net }) => net).map((alike) => {
    const offsets = figures(alike.map(({ centre }) => centre - edge));
    return `add_stripes ${grid} ${tclWord(name)} ${figures([width, spacing])} ${netOf(alike[0].net)} {${offsets}}`;
  });
}
