/** From a netlist and a caller's wishes to what the placer of a chip is given. */
import { type Diagnostic, inputError } from "../base/errors.js";
import { listSome, quote } from "../base/names.js";
import { largest, roundTo } from "../base/numbers.js";
import { freeFloor } from "../chip/floor/free-floor.js";
import { CHIP_DEFAULTS, type ChipOptions, checkChipOptions } from "../chip/floor/options.js";
import { type Process, USUAL_GRID } from "../chip/floor/process.js";
import type { ChipTask, NoChip } from "../chip/task.js";
import { anyCell, type Gates } from "../model/gates.js";
import type { Originals } from "../model/originals.js";
import type { ChipNetlist } from "../model/placed-chip.js";
import { mayRunOn } from "../model/spec.js";
import { completeSpec } from "../spec/complete.js";

export interface PreparedChip {
  readonly status: "ok";
  readonly task: ChipTask;
  readonly warnings: readonly Diagnostic[];
}

const FEMTOFARADS_PER_PICOFARAD = 1000;

/** There is no task if the macros and the fenced modules find no room. */
export async function chipTask(netlist: ChipNetlist, options: ChipOptions = {}): Promise<PreparedChip | NoChip> {
  checkChipOptions(options);
  const { design } = netlist;
  const gates = design.gates as Gates;
  const originals = design.originals as Originals;
  const { spec, warnings } = completeSpec(design, netlist.spec, options);
  const process = processOf(gates, originals);
  const sizes = new Map(originals.masters.map(({ name, width, height }) => [name, { width, height }]));
  const inRows = [...new Set(gates.typeOf)].flatMap((type) => {
    const { kind, name } = anyCell(gates, type);
    return kind === "macro" ? [] : (sizes.get(name) ?? []);
  });
  const needs = {
    ports: gates.ports.length,
    aspect: options.aspect ?? 1,
    largestCell: {
      width: largest(inRows.map(({ width }) => width)),
      height: largest(inRows.map(({ height }) => height)),
    },
  };
  const cornersOfBlock = design.blocks.map(({ name }) =>
    spec.supplies
      .filter((supply) => mayRunOn(spec.blocks.get(name) ?? {}, supply))
      .map((supply) => gates.supplies.indexOf(supply)),
  );
  const mostDomains = options.domains ?? CHIP_DEFAULTS.domains;
  const ofSpec = spec.wireCapacitance && roundTo(FEMTOFARADS_PER_PICOFARAD * spec.wireCapacitance, 12);
  const task: ChipTask = {
    gates,
    site: process.site,
    sizes,
    floorFor: (rowArea) => freeFloor(rowArea, process, needs),
    utilisation: options.utilisation ?? design.cells?.settings.utilisation ?? 1,
    cornersOf: (instance) => cornersOfBlock[gates.blockOf[instance]],
    sameSupply: [],
    untouchable: new Set(),
    cycleTime: spec.cycleTime,
    supplyUncertainty: options.supplyUncertainty ?? roundTo(CHIP_DEFAULTS.uncertaintyShare * spec.cycleTime, 12),
    wireCapacitance: options.wireCapacitance ?? ofSpec ?? CHIP_DEFAULTS.wireCapacitance,
    mostDomains,
    mostSupplies: mostDomains === 0 ? 1 : Math.min(options.maxSupplies ?? Infinity, spec.supplies.length),
    effort: options.effort ?? "normal",
    seed: options.seed ?? 1,
    timeLimit: options.timeLimit,
    signal: options.signal,
    onProgress: options.onProgress,
  };
  return { status: "ok", task, warnings };
}

function processOf(gates: Gates, { site, masters, layers, rail, manufacturingGrid }: Originals): Process {
  if (!site) throw inputError("no LEF file gives a site for the rows", "Name the technology's LEF file with --lef");
  const inLef = new Set(masters.filter(({ isInLef }) => isInLef).map(({ name }) => name));
  const cells = [...new Set(gates.typeOf)].map((type) => anyCell(gates, type)).filter(({ kind }) => kind !== "macro");
  const missing = [...cells, ...gates.shifters.flat()].flatMap((cell) =>
    cell && !inLef.has(cell.name) ? cell.name : [],
  );
  if (missing.length > 0)
    throw inputError(
      `no LEF file gives the size of ${listSome([...new Set(missing)].map(quote))}`,
      "Add the cells' LEF file to --lef",
    );
  return { site: { width: site.width, height: site.height }, layers, rail, grid: manufacturingGrid ?? USUAL_GRID };
}
