/** From a netlist and a caller's wishes to what the placer of a chip is given. */
import { type Diagnostic, inputError } from "../base/errors.js";
import type { Size } from "../base/geometry.js";
import { groupByKey, groupOf } from "../base/grouping.js";
import { listSome, quote } from "../base/names.js";
import { roundDown } from "../base/rounding.js";
import { floorsFor, rowWarnings } from "../chip/floor/index.js";
import { CHIP_DEFAULTS, type ChipOptions, checkChipOptions } from "../chip/floor/options.js";
import { type Process, tidy, TOLERANCE, USUAL_GRID } from "../chip/floor/process.js";
import type { FloorRequest } from "../chip/floor/request.js";
import { FLOOR } from "../chip/floor/tuning.js";
import type { ChipTask, Floor, NoChip } from "../chip/task.js";
import { describeSize } from "../floorplan/diagnose/failures.js";
import { shareWithin } from "../floorplan/setup/pace.js";
import { blockIndexByName, type Design } from "../model/design.js";
import { anyCell, type Gates } from "../model/gates.js";
import type { Originals } from "../model/originals.js";
import type { ChipNetlist } from "../model/placed-chip.js";
import { mergedGroups } from "../model/problem.js";
import { isDesignDie } from "../model/rules.js";
import { curveOf, mayRunOn, type Spec } from "../model/spec.js";
import { completeSpec } from "../spec/complete.js";
import { unhonouredWarnings } from "./chip-warnings.js";
import { optionWarnings } from "./warnings.js";

/** There is no task if the cells, the macros or the pins find no room on the die. */
export type PreparedChip = { readonly warnings: readonly Diagnostic[] } & (
  { readonly status: "ok"; readonly task: ChipTask; readonly hurried: boolean } | NoChip
);

const FEMTOFARADS_PER_PICOFARAD = 1000;
/** A cell of more rows could not lie in every domain. */
const MOST_ROWS_OF_A_CELL = 2;

/** Throws an `InputError` for a bad spec or option. */
export async function chipTask(netlist: ChipNetlist, options: ChipOptions = {}, failedDies = 0): Promise<PreparedChip> {
  const began = Date.now();
  checkChipOptions(options);
  const { design } = netlist;
  const { gates, originals } = design;
  if (!gates?.bufferTypes || !originals)
    throw inputError("this design was not read for placing", "Read it with readChip");
  const { cycleTime, supplies, seed = 1, jobs, timeLimit, signal, onProgress } = options;
  const { spec, warnings: ofSpec } = completeSpec(design, netlist.spec, { cycleTime, supplies });
  const supplyRules = supplyRulesOf(design, gates, spec, options);
  const process = processOf(design, gates, originals);
  const { outline, warnings: ofOutline } = outlineOf(design, options, process);
  const sizes = new Map(originals.masters.map(({ name, width, height }) => [name, { width, height }]));
  const sizeOfType = gates.cells.map((_, type) => sizes.get(anyCell(gates, type).name) as Size);
  const cellSizes = gates.typeOf.map((type) => sizeOfType[type]);
  const utilisation = options.utilisation ?? (design.cells?.settings.utilisation as number);
  let floorShare = 0;
  const request: FloorRequest = {
    design,
    gates,
    constraints: spec.constraints ?? {},
    def: originals.floor,
    process,
    cellSizes,
    fixedCells: fixedCellsOf(gates, originals, cellSizes),
    outline,
    failedDies,
    aspect: options.aspect ?? 1,
    utilisation,
    seed,
    jobs,
    timeLimit: timeLimit && FLOOR.timeShare * timeLimit,
    signal,
    onProgress: (done) => onProgress?.((floorShare = Math.max(floorShare, FLOOR.timeShare * done))),
  };
  const warnings = [
    ...ofSpec,
    ...optionWarnings({ supplies }),
    ...unhonouredWarnings(netlist, options),
    ...ofOutline,
    ...rowWarnings(request),
  ];
  const floors = await floorsFor(request);
  if (floors.status !== "ok") return { ...floors, warnings };

  const ofWires = spec.wireCapacitance && tidy(FEMTOFARADS_PER_PICOFARAD * spec.wireCapacitance);
  const task: ChipTask = {
    gates,
    site: process.site,
    sizes,
    floorFor: floors.floorFor,
    utilisation,
    ...supplyRules,
    untouchable: new Set([...(originals.untouchable ?? []), ...request.fixedCells.keys()]),
    cycleTime: spec.cycleTime,
    supplyUncertainty: options.supplyUncertainty ?? tidy(CHIP_DEFAULTS.uncertaintyShare * spec.cycleTime),
    wireCapacitance: options.wireCapacitance ?? ofWires ?? CHIP_DEFAULTS.wireCapacitance,
    effort: options.effort ?? "normal",
    seed,
    timeLimit: timeLimit && Math.max(FLOOR.timeShare * timeLimit, timeLimit - (Date.now() - began) / 1000),
    signal,
    onProgress: onProgress && ((done): void => onProgress(shareWithin([floorShare, 1], done))),
  };
  return { status: "ok", task, warnings, hurried: floors.hurried };
}

type SupplyRules = Pick<ChipTask, "cornersOf" | "sameSupply" | "mostDomains" | "mostSupplies">;

function supplyRulesOf(design: Design, gates: Gates, spec: Spec, options: ChipOptions): SupplyRules {
  const indexOf = blockIndexByName(design);
  const lists = (spec.constraints?.sameSupply ?? []).map((names) => names.map((name) => indexOf.get(name) ?? 0));
  const groups = mergedGroups(lists).map((group) => [...group]);
  // A list of one module says that all its cells share a supply.
  for (const [block] of lists) if (block !== undefined && !groups.flat().includes(block)) groups.push([block]);
  const allowed = design.blocks.map((_, block) => {
    const sharing = groups.find((group) => group.includes(block)) ?? [block];
    const curves = sharing.map((other) => curveOf(spec, design.blocks[other].name));
    return spec.supplies.filter((supply) => curves.every((curve) => mayRunOn(curve, supply)));
  });
  const mostDomains = options.domains ?? CHIP_DEFAULTS.domains;
  const mostSupplies = mostDomains === 0 ? 1 : Math.min(options.maxSupplies ?? Infinity, spec.supplies.length);
  const pinned = [...new Set(allowed.filter(({ length }) => length === 1).flat())].sort((a, b) => b - a);
  if (pinned.length > mostSupplies)
    throw inputError(
      `modules and macros are pinned to ${pinned.join(" V and ")} V, and the chip may have only ${mostSupplies} of those`,
      "Allow more with --domains and --max-supplies, or pin fewer",
    );
  const corners = allowed.map((own) => own.map((supply) => gates.supplies.indexOf(supply)));
  const members = groupByKey(gates.blockOf, design.blocks.length);
  return {
    cornersOf: (instance) => corners[gates.blockOf[instance]],
    sameSupply: groups.map((group) => group.flatMap((block) => [...groupOf(members, block)])),
    mostDomains,
    mostSupplies,
  };
}

/** Throws an `InputError` if the LEF files lack the site or a cell, or if a cell does not fit the rows. */
function processOf(design: Design, gates: Gates, originals: Originals): Process {
  const { site, masters, layers, rail, manufacturingGrid } = originals;
  if (!site) throw inputError("no LEF file gives a site for the rows", "Name the technology's LEF file with --lef");
  const inRows = gates.typeOf.filter((_, instance) => design.blocks[gates.blockOf[instance]].kind === "soft");
  const names = new Set([
    ...[...new Set(inRows)].map((type) => anyCell(gates, type).name),
    ...gates.shifters.flat().flatMap((cell) => cell?.name ?? []),
  ]);
  const used = masters.filter(({ name }) => names.has(name));
  const listOf = (some: typeof used): string => listSome(some.map(({ name }) => quote(name)));
  const missing = used.filter(({ isInLef }) => !isInLef);
  if (missing.length > 0)
    throw inputError(`no LEF file gives the size of ${listOf(missing)}`, "Add the cells' LEF file to --lef");
  const unfit = used.filter(({ height }) => {
    const rows = Math.round(height / site.height);
    return rows > MOST_ROWS_OF_A_CELL || Math.abs(height - rows * site.height) > TOLERANCE;
  });
  if (unfit.length > 0)
    throw inputError(
      `the height of ${listOf(unfit)} is not one or two rows of the site ${quote(site.name)}, at ${site.height} µm each`,
      "Give the LEF files of one cell library, and describe each macro in a Liberty file of its own",
    );
  return { site: { width: site.width, height: site.height }, layers, rail, grid: manufacturingGrid ?? USUAL_GRID };
}

function fixedCellsOf({ instances }: Gates, { floor }: Originals, cellSizes: readonly Size[]): Floor["fixed"] {
  const placeOf = new Map(floor?.fixedCells.map(({ name, ...place }) => [name, place]));
  return new Map(
    instances.flatMap((name, instance) => {
      const place = placeOf.get(name);
      return place ? [[instance, { ...place, ...cellSizes[instance] }] as const] : [];
    }),
  );
}

function outlineOf(
  design: Design,
  { outline }: ChipOptions,
  { grid }: Process,
): { outline: Size | undefined; warnings: Diagnostic[] } {
  if (design.outline && outline && (outline === "free" || !isDesignDie(design, outline)))
    throw inputError(
      `the DEF file has a die of ${describeSize(design.outline)}, and its rows and pins belong to that`,
      "Leave the outline out, or change the DEF file",
    );
  if (design.outline || !outline || outline === "free") return { outline: design.outline, warnings: [] };
  const die = { width: tidy(roundDown(outline.width, grid)), height: tidy(roundDown(outline.height, grid)) };
  if (die.width === outline.width && die.height === outline.height) return { outline, warnings: [] };
  const cause = `the outline is not on the manufacturing grid of ${grid} µm`;
  return { outline: die, warnings: [{ cause, remedy: `The die is ${die.width} x ${die.height}` }] };
}
