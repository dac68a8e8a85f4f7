/** The power grid as commands for OpenROAD's pdngen. */
import { groupedBy } from "../../base/grouping.js";
import { listSome } from "../../base/names.js";
import { roundTo } from "../../base/numbers.js";
import { railOf } from "../build/rails.js";
import type { Wire } from "../chip.js";
import { SET_HERE, tclList, tclWord } from "../names.js";
import { paragraphs } from "../upf.js";
import { type HandOff, isMacro } from "./hand-off.js";
import { type DomainGrid, type GridLayer, planPowerGrid, type PowerGrid } from "./power-grid.js";
import type { Stripe } from "./stripes.js";

/** pdngen's own name for the domain that has no region. */
const CORE = "Core";
const DIGITS = 10;

const STRIPES = `# Each offset is that of a stripe's centre from the left or lower edge of the domain.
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
  const grid = planPowerGrid(handOff);
  warnOfGaps(handOff, grid);
  const layers = [grid.stripeLayer, grid.strapLayer].flatMap((layer) => layer?.name ?? []);
  const macros = handOff.chip.instances.filter(isMacro);
  return paragraphs([
    [
      "# A power grid from voltplan for each supply. Source it in OpenROAD, and then run pdngen. Lengths are in micrometres.",
      SET_HERE,
      "source [file join $here openroad-domains.tcl]",
    ],
    [STRIPES],
    macros.length > 0 ? [MACRO_GRID] : [],
    grid.domains.map((domain) => voltageDomain(handOff, domain)),
    ...grid.domains.map((domain) => domainGrid(handOff, grid, domain)),
    macros.map(({ name }, at) => `add_macro_grid macro${at} ${tclWord(name.def)} ${tclList(layers)}`),
  ]);
}

function warnOfGaps({ originals, warn }: HandOff, { strapLayer, unreached }: PowerGrid): void {
  if (!originals.rail || !strapLayer)
    warn({
      cause: `the LEF files have no ${originals.rail ? "vertical and horizontal routing layer above the cells' rails" : "cell with a ground rail"}, so the power grid in openroad-pdn.tcl is not whole`,
      remedy: "Add the technology's LEF to --lef",
    });
  if (unreached.length > 0)
    warn({
      cause: `some rows or macros are too narrow for the stripes of ${listSome(unreached.map(({ name }) => name.base))} in openroad-pdn.tcl`,
      remedy: "Check what pdngen says of them, and add narrower stripes there",
    });
}

const netOf = ({ name }: Wire): string => tclWord(name.def);

/** The core has all other supplies, because its straps carry them across the chip. */
function voltageDomain({ chip }: HandOff, { domain, secondary }: DomainGrid): string {
  const ground = railOf(chip, 0);
  const others = domain.region
    ? secondary
    : [...chip.rails.values()].filter((rail) => rail !== ground && rail !== domain.rail);
  return [
    "set_voltage_domain",
    ...(domain.region ? [`-region ${domain.name}`] : []),
    `-power ${netOf(domain.rail)} -ground ${netOf(ground)}`,
    ...(others.length > 0 ? [`-secondary_power ${tclList(others.map(({ name }) => name.def))}`] : []),
  ].join(" ");
}

function domainGrid(
  { originals: { rail } }: HandOff,
  grid: PowerGrid,
  { domain, area, stripes }: DomainGrid,
): string[] {
  const { stripeLayer, strapLayer, straps } = grid;
  const { name, region, rows } = domain;
  const hasRails = rail !== undefined && rows.length > 0;
  const pinLayer = region ? undefined : (strapLayer ?? stripeLayer);
  const connect = (to: string, lower: string, upper: string): string =>
    `add_pdn_connect -grid ${to} -layers ${tclList([lower, upper])}`;
  const lines = [
    `define_pdn_grid -name ${name} -voltage_domains ${region ? name : CORE}${pinLayer ? ` -pins ${tclList([pinLayer.name])}` : ""}`,
  ];
  if (hasRails)
    lines.push(`add_pdn_stripe -grid ${name} -followpins -layer ${tclWord(rail.layer)} -width ${rail.width}`);
  if (!stripeLayer) return lines;
  lines.push(...stripeCommands(name, stripeLayer, stripes, area.x));
  if (hasRails) lines.push(connect(name, rail.layer, stripeLayer.name));
  if (!strapLayer) return lines;
  if (!region)
    return [
      ...lines,
      ...stripeCommands(name, strapLayer, straps, area.y),
      connect(name, stripeLayer.name, strapLayer.name),
    ];
  // A grid with rails may connect only the layers that it has metal on, and the straps are those of the core.
  return [
    ...lines,
    `define_pdn_grid -name ${name}_feed -voltage_domains ${name}`,
    connect(`${name}_feed`, stripeLayer.name, strapLayer.name),
  ];
}

function stripeCommands(grid: string, layer: GridLayer, stripes: readonly Stripe<Wire>[], edge: number): string[] {
  const sizes = [layer.width, layer.spacing].map((length) => roundTo(length, DIGITS)).join(" ");
  return groupedBy(stripes, ({ net }) => net).map((alike) => {
    const offsets = alike.map(({ centre }) => roundTo(centre - edge, DIGITS));
    return `add_stripes ${grid} ${tclWord(layer.name)} ${sizes} ${netOf(alike[0].net)} {${offsets.join(" ")}}`;
  });
}
