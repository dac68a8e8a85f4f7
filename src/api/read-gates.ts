/** Reads a netlist of cells, as Verilog or as a DEF's components, with its libraries and constraints, and groups them. */
import { dirname, isAbsolute, join, resolve } from "node:path";
import { inputError } from "../base/errors.js";
import type { Size } from "../base/geometry.js";
import { quote } from "../base/names.js";
import { largest, roundUpTo } from "../base/numbers.js";
import { pick } from "../base/objects.js";
import { DesignBuilder, type DesignReading } from "../formats/design-builder.js";
import { USUAL_BUS_BITS } from "../formats/lefdef/bus-bits.js";
import { type DefCells, type Grouper, namesOf, netlistOf } from "../formats/lefdef/cells.js";
import { parseLefDef } from "../formats/lefdef/index.js";
import { type Library, readLibrary } from "../formats/lefdef/library.js";
import { Libraries } from "../formats/liberty/index.js";
import type { SdcFile } from "../formats/sdc/index.js";
import { orientationsBy } from "../formats/symmetry.js";
import { shapeOf } from "../formats/text/corners.js";
import { errorAt, Faults, type Place, type Source } from "../formats/text/source.js";
import { parseVerilog } from "../formats/verilog/index.js";
import { includedNames, preprocess } from "../formats/verilog/preprocess.js";
import { netsBetween, withGates } from "../gates/design.js";
import { cellNetsOf } from "../gates/group/index.js";
import { CELL_BLOCK_ASPECTS, type CellGroups, type CellNets, type CellSettings } from "../model/cell-groups.js";
import type { Cell } from "../model/cells.js";
import { blockIndexByName, type Design } from "../model/design.js";
import { anyCell, type GateCircuit, OPEN } from "../model/gates.js";
import { LIMITS } from "../model/limits.js";
import { kindOf } from "./files.js";
import { type CellBlocks, groupCells } from "./group-cells.js";
import { withOriginals } from "./originals.js";
import { cellTask, givenCellFlags, type ReadOptions } from "./read-options.js";
import { sdcHost } from "./sdc-host.js";
import { timedCircuit, type TimedCircuit } from "./timed-circuit.js";

/** Reads a file, and adds it to the list of the design's files. */
export interface Reader {
  (file: string, limit?: number): Promise<Source>;
  atOnce: (file: string) => Source;
}

export async function readVerilogDesign(
  files: readonly string[],
  options: ReadOptions,
  read: Reader,
): Promise<DesignReading> {
  if (!options.liberty?.length)
    throw inputError(
      "a Verilog netlist needs its cells' libraries",
      "Name a Liberty file for each supply, as in --liberty high.lib,low.lib",
      files[0],
    );
  const libraries = new Libraries(await readAll(options.liberty, read));
  const sources = await readVerilog(files, read);
  const faults = new Faults();
  const lefs = await readAll(options.lef ?? [], read);
  const lef = readLibrary(lefs, USUAL_BUS_BITS, faults);
  // The top module may be named in the spec, and the spec's path may hold the top module's name.
  const early = options.spec?.includes("{design}") ? undefined : await cellTask(options, "");
  const top = (early?.settings ?? options).top;
  const { name, netlist, names, warnings, placeOf } = parseVerilog(sources, { libraries, macros: lef.macros }, top);
  const task = early ?? (await cellTask(options, name));
  const isSpare = spareTest(options, lef);
  const sdc = await readSdc(options, read);
  const timed = timedCircuit({ netlist, names, libraries, placeOf, sdc, isSpare }, task, faults);
  const { circuit } = timed.graph;
  const cells = cellNetsOf(timed.graph);
  const blocks = groupCells(cells, task, name, timed);

  const builder = new DesignBuilder(faults);
  for (const [block, area] of blocks.softAreas) builder.addSoftBlock(sources[0], block, area, CELL_BLOCK_ASPECTS);
  for (const [at, block] of cells.macroNames.entries())
    if (block !== undefined) addMacro(builder, placeOf(at), block, anyCell(circuit, circuit.typeOf[at]), lef);
  for (const port of circuit.ports) builder.addUnlistedPad(sources[0], port.name);
  faults.throwIfAny();
  const groups = groupsIn(builder, cells, blocks, {
    ...task.settings,
    top: name,
    shifterCell: onlyShifter(circuit),
  });
  const { nets, netOfNet } = netsBetween(timed.graph, groups.blockOf);
  for (const net of nets) builder.addNet(sources[0], net);
  const reading = withOriginals(builder.build(name, "Verilog"), {
    verilog: sources,
    lefs,
    libraries,
    sdc: timed.statements,
    untouchable: timed.untouchable,
  });
  const frame = { ...timed.timing, corners: blocks.corners, shifterSize: shifterSize(circuit, lef) };
  return {
    ...reading,
    design: withGates({ design: reading.design, cells: groups, netOfNet, names }, timed, frame),
    warnings: [...warnings, ...reading.warnings],
  };
}

export async function readCellsOfDef(
  name: string,
  def: Source,
  lefs: readonly Source[],
  options: ReadOptions,
  read: Reader,
): Promise<DesignReading> {
  const task = await cellTask(options, name);
  const libraries = options.liberty?.length ? new Libraries(await readAll(options.liberty, read)) : undefined;
  const sdc = await readSdc(options, read);
  const faults = new Faults();
  const lef = readLibrary(lefs, USUAL_BUS_BITS, new Faults());
  const found: { cells: DefCells; blocks: CellBlocks; timed?: TimedCircuit }[] = [];
  const group: Grouper = (cells) => {
    const timed =
      libraries &&
      timedCircuit(
        {
          netlist: netlistOf(cells, libraries, faults),
          names: namesOf(cells),
          libraries,
          placeOf: (at) => cells.components[at],
          sdc,
          isSpare: spareTest(options, lef),
        },
        task,
        faults,
      );
    const areas = cells.areas.map(
      (area, at) => area || (timed ? anyCell(timed.graph.circuit, timed.graph.circuit.typeOf[at]).area : NaN),
    );
    const unknown = cells.components[areas.findIndex(Number.isNaN)];
    if (unknown)
      throw errorAt(unknown, `no LEF file gives the size of ${quote(unknown.master)}`, "Add its LEF with --lef");
    found.push({ cells, timed, blocks: groupCells({ ...cells, areas }, task, name, timed) });
    return found[0].blocks;
  };
  const { floor, ...parsed } = parseLefDef(name, def, lefs, group, options.isForPlacement);

  const [{ cells, blocks, timed }] = found;
  const reading = withOriginals(parsed, {
    def,
    lefs,
    libraries,
    floor,
    sdc: timed?.statements,
    untouchable: timed?.untouchable,
  });
  const { design } = reading;
  const { top, activity, activityFile, internalPower, utilisation } = task.settings;
  if (top !== undefined || options.verilog)
    faults.warn(def, "--top and --verilog do not count for a DEF", "Leave them out");
  if (!timed) {
    const unused = givenCellFlags(pick(options, ["sdc", "shifterCell", "activity", "activityFile", "internalPower"]));
    if (unused.length > 0) faults.warn(def, `without libraries, ${unused.join(" and ")} cannot count`, "Add --liberty");
    return {
      ...reading,
      design: { ...design, cells: groupsIn(design, cells, blocks, { utilisation }) },
      warnings: [...reading.warnings, ...faults.warnings],
    };
  }
  const { circuit } = timed.graph;
  const groups = groupsIn(design, cells, blocks, {
    utilisation,
    activity,
    ...(activityFile !== undefined && { activityFile }),
    internalPower,
    shifterCell: onlyShifter(circuit),
  });
  const signalOf = new Map(cells.signals.map((signal, net) => [signal.name, net]));
  const netOfNet = design.nets.map(({ name = "", untimed, isTraced }) =>
    untimed === "power" || isTraced ? OPEN : (signalOf.get(name) ?? OPEN),
  );
  const frame = {
    ...timed.timing,
    corners: blocks.corners,
    shifterSize: shifterSize(circuit, lef),
  };
  return {
    ...reading,
    design: withGates({ design, cells: groups, netOfNet, names: namesOf(cells) }, timed, frame),
    warnings: [...reading.warnings, ...faults.warnings],
  };
}

/** For placement: a cell may be brought in if a LEF file gives its size. */
function spareTest({ isForPlacement }: ReadOptions, { macros }: Library): ((master: string) => boolean) | undefined {
  return isForPlacement ? (master): boolean => macros.has(master) : undefined;
}

async function readAll(files: readonly string[], read: Reader): Promise<Source[]> {
  const sources: Source[] = [];
  for (const file of new Set(files)) sources.push(await read(file, LIMITS.defBytes));
  return sources;
}

/** Returns the files after the preprocessor. That does no I/O, so all that they may include is read first. */
async function readVerilog(files: readonly string[], read: Reader): Promise<Source[]> {
  const given = await readAll(files, read);
  const pathOf = (name: string, from: string): string => (isAbsolute(name) ? name : join(dirname(from), name));
  const sourceAt = new Map(given.map((source) => [resolve(source.file), source]));
  for (const source of sourceAt.values())
    for (const path of new Set(includedNames(source).map((name) => pathOf(name, source.file))))
      if (!sourceAt.has(resolve(path)) && (await kindOf(path)) === "file")
        sourceAt.set(resolve(path), await read(path, LIMITS.defBytes));
  return preprocess(given, (name, from) => sourceAt.get(resolve(pathOf(name, from))));
}

const readSdc = async ({ sdc }: ReadOptions, read: Reader): Promise<SdcFile | undefined> =>
  sdc === undefined ? undefined : { ...(await read(sdc)), host: sdcHost(read.atOnce) };

function groupsIn(
  design: Pick<Design, "blocks">,
  { instances }: CellNets,
  { names }: CellBlocks,
  settings: CellSettings,
): CellGroups {
  const indexOf = blockIndexByName(design);
  return { instances, blockOf: names.map((name) => indexOf.get(name) ?? 0), settings };
}

function addMacro(builder: DesignBuilder, place: Place, name: string, cell: Cell, lef: Library): void {
  const macro = lef.macros.get(cell.name);
  const outline = macro && lef.outlineOf(macro);
  if (!outline) {
    if (cell.area <= 0)
      throw errorAt(
        place,
        `neither its library nor a LEF file gives the size of ${quote(cell.name)}`,
        "Add its LEF with --lef",
      );
    builder.faults.warn(
      place,
      `no LEF file gives the shape of ${quote(cell.name)}, so ${quote(name)} is taken to be square`,
      "Add its LEF with --lef",
    );
    return builder.addHardBlock(place, name, Math.sqrt(cell.area), Math.sqrt(cell.area), { master: cell.name });
  }
  const traits = { master: cell.name, upright: !macro.symmetry?.includes("R90"), ...shapeOf(outline) };
  builder.addHardBlock(place, name, outline.box.width, outline.box.height, traits);
  builder.allowOrientations(name, orientationsBy(macro.symmetry ?? []));
}

/** With one supply there may be none. */
function shifterCells(circuit: GateCircuit): Cell[] {
  const largestOne = circuit.shifterType === null ? [] : [anyCell(circuit, circuit.shifterType)];
  return [...largestOne, ...circuit.shifters.flat().filter((cell) => cell !== null)];
}

/** The name of the shifter, if one cell serves all pairs of supplies. */
function onlyShifter(circuit: GateCircuit): string | undefined {
  const names = new Set(shifterCells(circuit).map(({ name }) => name));
  return names.size === 1 ? [...names][0] : undefined;
}

/** A place that any of the shifters fits. Each has its size from LEF, or else is a square of its Liberty area. */
function shifterSize(circuit: GateCircuit, { macros }: Library): Size {
  const sizes = shifterCells(circuit).map(({ name, area }): Size => {
    const side = roundUpTo(Math.sqrt(area), 3);
    return macros.get(name)?.box ?? { width: side, height: side };
  });
  if (sizes.length === 0) return { width: 1, height: 1 };
  return { width: largest(sizes.map(({ width }) => width)), height: largest(sizes.map(({ height }) => height)) };
}
