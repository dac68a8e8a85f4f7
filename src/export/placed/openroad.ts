/** The scripts that load a placed chip into OpenROAD, and that give it its domains there. */
import { railOf } from "../build/rails.js";
import type { Instance, MasterPin, Wire } from "../chip.js";
import { libraryCommands, prefixFor, READ_RENAMED, supplyPrefix } from "../gate-timing.js";
import { SET_HERE, tclList, tclWord } from "../names.js";
import { longList, paragraphs } from "../upf.js";
import { groupCeiling } from "./groups.js";
import { type HandOff, isMacro } from "./hand-off.js";
import { domainAt } from "./supplies.js";

/** A global connection goes by an instance's own region, and the placers by that of its group. */
const MAKE_DOMAIN = `# Makes a domain's region and group if they are missing, and gives them the cells that lie there.
proc make_domain {name area rowHeight ceiling} {
  set block [ord::get_db_block]
  lassign [lmap length $area {ord::microns_to_dbu $length}] left bottom right top
  set region [$block findRegion $name]
  if {$region eq "NULL"} {
    set region [odb::dbRegion_create $block $name]
    $region setRegionType EXCLUSIVE
    odb::dbBox_create $region $left $bottom $right $top
  }
  set group [$block findGroup $name]
  if {$group eq "NULL"} { set group [odb::dbGroup_create $region $name] }
  foreach inst [$block getInsts] {
    lassign [$inst getLocation] x y
    if {$x < $left || $x >= $right || $y < $bottom || $y >= $top || ![$inst isPlaced] || [$inst isBlock]} continue
    $region addInst $inst
    if {[[$inst getMaster] getHeight] > [ord::microns_to_dbu $rowHeight] || $y >= [ord::microns_to_dbu $ceiling]} {
      # If it were in the group, check_placement would look for it in a row outside the region.
      $inst setPlacementStatus FIRM
    } elseif {[$inst getGroup] eq "NULL"} {
      $group addInst $inst
    }
  }
}`;

const MAKE_RAIL = `proc make_rail {name use} {
  set net [[ord::get_db_block] findNet $name]
  if {$net eq "NULL"} { set net [odb::dbNet_create [ord::get_db_block] $name] }
  $net setSpecial
  $net setSigType $use
}`;

const CONNECT_PINS = `# Puts single pins on a net, also those of cells that are not to be touched.
proc connect_pins {net pins} {
  set block [ord::get_db_block]
  foreach {name pin} $pins {
    set inst [$block findInst $name]
    if {$inst eq "NULL"} continue
    set isKept [$inst isDoNotTouch]
    $inst setDoNotTouch 0
    [$inst findITerm $pin] connect [$block findNet $net]
    [$inst findITerm $pin] setSpecial
    $inst setDoNotTouch $isKept
  }
}`;

/** It is the hook for the flow scripts too, whose `read_def -floorplan_initialize` drops regions and groups. */
export function formatDomainScript(handOff: HandOff): string {
  const { chip, fenced, units, site } = handOff;
  return paragraphs([
    [
      "# The power domains of a placed chip from voltplan, for OpenROAD. It puts each cell on the supply of its row.",
      "# Source it again after adding cells, such as taps, clock buffers or fillers.",
    ],
    [MAKE_DOMAIN],
    [MAKE_RAIL],
    [CONNECT_PINS],
    fenced.map(({ name, region }) => {
      const [, ceiling] = units.box({ ...region, y: groupCeiling(handOff, region) });
      return `make_domain ${name} {${units.box(region).join(" ")}} ${site.height} ${ceiling}`;
    }),
    globalConnections(handOff),
    [...chip.wires].flatMap((rail) => singleConnections(handOff, rail)),
  ]);
}

const patternOf = (pins: readonly MasterPin[]): string =>
  `^(${[...new Set(pins.map(({ name }) => name.def.replace(/\W/g, "\\$&")))].join("|")})$`;

/** A later rule overrules an earlier one, so a cell that a tool has put on the core's supply moves to that of its row. */
function globalConnections({ chip, core, fenced }: HandOff): string[] {
  const pins = [...chip.masters.values()].flatMap(({ kind, pins: own }) => (kind === "cell" ? [...own.values()] : []));
  const rule = (rail: Wire, region = ""): string[] => {
    const ofUse = pins.filter(({ use }) => use === rail.use);
    const command = `add_global_connection -net ${tclWord(rail.name.def)}${region}`;
    return ofUse.length > 0 ? [`${command} -pin_pattern {${patternOf(ofUse)}}`] : [];
  };
  return [
    ...[...chip.rails.values()].map(
      ({ name, use }) => `make_rail ${tclWord(name.def)} ${use === "ground" ? "GROUND" : "POWER"}`,
    ),
    ...rule(railOf(chip, 0)),
    ...rule(core.rail),
    ...fenced.flatMap(({ name, rail }) => rule(rail, ` -region ${name}`)),
    "global_connect -force",
  ];
}

/** Those that no rule by rows gets right: of macros and pads, and of cells that have two supplies or are not to be touched. */
function singleConnections({ chip, originals }: HandOff, rail: Wire): string[] {
  if (!rail.use) return [];
  const untouchable = new Set([...chip.shifters, ...(originals.untouchable ?? []).map((cell) => chip.cells[cell])]);
  const isMain = [...chip.rails.values()].includes(rail);
  const pins = [...rail.ends].flatMap(([instance, own]) => {
    const isSpecial = !isMain || !instance.place || isMacro(instance) || untouchable.has(instance);
    return own.flatMap(({ name, use }) => (isSpecial || use === "low" ? [instance.name.def, name.def] : []));
  });
  return pins.length > 0 ? [`connect_pins ${tclWord(rail.name.def)} ${longList(pins)}`] : [];
}

const TIMING_MASTERS = String.raw`# Reads the macros of a LEF file once more for each prefix.
proc read_lef_renamed {path prefixes} {
  set input [open $path rb]
  set text [read $input]
  close $input
  if {[string range $text 0 1] eq "\x1f\x8b"} { set text [zlib gunzip $text] }
  set words [regexp -all -inline {#[^\n]*|"[^"]*"|\S+} $text]
  set output [file tempfile copy]
  fconfigure $output -translation binary
  puts $output "VERSION 5.8 ;"
  foreach prefix $prefixes {
    lassign {} previous macro
    set isDefinition 0
    foreach word [lsearch -all -inline -not $words #*] {
      if {$word eq "PROPERTYDEFINITIONS"} { set isDefinition [expr {!$isDefinition}] }
      if {$macro eq "" && $previous eq "MACRO" && !$isDefinition} {
        puts $output "MACRO $prefix[set macro $word]"
      } elseif {$previous eq "END" && $word eq $macro} {
        puts $output $prefix$macro
        set macro ""
      } elseif {$macro ne ""} {
        puts $output $word
      }
      set previous $word
    }
  }
  puts $output "END LIBRARY"
  close $output
  read_lef $copy
  file delete $copy
}

proc swap_master {inst name} {
  set master [odb::dbDatabase_findMaster [ord::get_db] $name]
  if {$master eq "NULL"} return
  set isKept [$inst isDoNotTouch]
  $inst setDoNotTouch 0
  $inst swapMaster $master
  $inst setDoNotTouch $isKept
}

# Gives each instance the master with its own prefix, or else with that of its region or of the core.
proc use_timing_masters {core ofRegion ofInstance} {
  foreach inst [[ord::get_db_block] getInsts] {
    set prefix $core
    if {[$inst getRegion] ne "NULL"} { set prefix [dict get $ofRegion [[$inst getRegion] getName]] }
    if {[dict exists $ofInstance [$inst getName]]} { set prefix [dict get $ofInstance [$inst getName]] }
    swap_master $inst $prefix[[$inst getMaster] getName]
  }
}

# Call this before writing the chip, so that its cells have the library's own names again.
proc use_library_masters {} {
  foreach inst [[ord::get_db_block] getInsts] {
    if {[regexp {^V\d+V\d+_(.*)} [[$inst getMaster] getName] -> name]} { swap_master $inst $name }
  }
}`;

export function formatLoadScript(handOff: HandOff): string {
  const { chip, originals, core, fenced } = handOff;
  const prefixOf = supplyPrefix(chip);
  const prefixes = [...new Set(originals.libraries?.map(({ supply }) => prefixFor(supply)))];
  const corePrefix = prefixFor(core.supply);
  const prefixByPlace = (instance: Instance): string =>
    instance.place && !isMacro(instance) ? prefixFor(domainAt(handOff, instance.place).supply) : corePrefix;
  const exceptions = [...chip.instances, ...chip.shifters].filter((cell) => prefixOf(cell) !== prefixByPlace(cell));
  const ofRegion = tclList(fenced.flatMap(({ name, supply }) => [name, prefixFor(supply)]));
  const ofInstance = longList(exceptions.flatMap((cell) => [cell.name.def, prefixOf(cell)]));
  const lefFiles = originals.lefFiles.map(tclWord);
  return paragraphs([
    ["# Loads a placed chip from voltplan into OpenROAD, and builds its power grid: openroad openroad.tcl", SET_HERE],
    [
      ...lefFiles.map((file) => `read_lef ${file}`),
      "read_def [file join $here placed.def]",
      "source [file join $here openroad-pdn.tcl]",
      "pdngen",
      "check_placement -verbose",
    ],
    ["# The rest is for timing. OpenROAD has one library for a master, so the masters get the prefix of their supply."],
    [READ_RENAMED],
    [TIMING_MASTERS],
    [
      ...lefFiles.map((file) => `read_lef_renamed ${file} ${tclList(prefixes)}`),
      `use_timing_masters ${corePrefix} ${ofRegion} ${ofInstance}`,
      ...libraryCommands(chip),
      "read_sdc [file join $here timing.sdc]",
    ],
    prefixes.length > 1
      ? [
          "# New cells come to lie in the core.",
          ...prefixes.flatMap((prefix) => (prefix === corePrefix ? [] : `set_dont_use [get_lib_cells */${prefix}*]`)),
        ]
      : [],
  ]);
}
