/** The cells that are to be placed in rows: those of a file, or of one block of a planned chip. */
import { type Diagnostic, inputError } from "../base/errors.js";
import { listSome, quote, suggestion } from "../base/names.js";
import { verify } from "../check/verify.js";
import { parseBench } from "../formats/bench/index.js";
import { encodingWarnings } from "../formats/text/source.js";
import { anyCell, type Gates } from "../model/gates.js";
import type { Originals } from "../model/originals.js";
import type { LibraryNetlist, RowNetlist } from "../model/rows.js";
import { NOISE } from "../rows/cells.js";
import { readSource } from "./files.js";
import { locateDesign, verilogFilesAt } from "./locate.js";
import type { Subject } from "./outputs.js";
import { givenCellFlags, type ReadOptions } from "./read-options.js";
import { readDesign } from "./read.js";

/**
 * Reads a netlist for `placeRows`.
 *
 * @param path - An ISCAS `.bench` file, or structural Verilog.
 * @param options - For Verilog: its Liberty files, its LEF files, and perhaps an SDC file.
 * @returns The cells, and warnings.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readCells(
  path: string,
  options: ReadOptions = {},
): Promise<{ netlist: RowNetlist; warnings: readonly Diagnostic[] }> {
  if (await verilogFilesAt(path, options)) {
    const { design, warnings } = await readDesign(path, { ...options, blocks: 1 });
    return { netlist: placeable({ kind: "library", name: design.name, design }), warnings };
  }
  const { main, warnings } = await locateDesign(path, options.encoding);
  if (main.kind !== "bench")
    throw inputError(
      "this is no netlist of cells",
      "Give a .bench file or Verilog; for a DEF, plan it, and then name a block with --chip and --block",
      main.path,
    );
  const flags = [...givenCellFlags(options), ...(options.lef ? ["--lef"] : [])];
  if (flags.length > 0)
    throw inputError(`${flags.join(" and ")} cannot count for a .bench file`, "Give a Verilog netlist", main.path);
  const source = await readSource(main.path, options.encoding);
  const reading = parseBench(main.stem, source);
  return { netlist: reading.netlist, warnings: [...warnings, ...encodingWarnings(source), ...reading.warnings] };
}

/**
 * Takes one block of a planned gate netlist, for `placeRows`. It is timed within its chip.
 *
 * @param chip - A legal floorplan of a gate netlist, which was read with its LEF files.
 * @param block - The block's name.
 * @returns The block's cells.
 * @throws An `InputError` if there is no such block of cells, or the floorplan is not legal.
 */
export function cellsOfBlock({ design, spec, floorplan }: Subject, block: string): RowNetlist {
  if (!design.gates) throw inputError("this floorplan has no gates", "Plan a netlist with its Liberty and LEF files");
  const names = design.blocks.flatMap(({ name, kind }) => (kind === "soft" ? name : []));
  if (!names.includes(block))
    throw inputError(
      `the chip has no block of cells called ${quote(block)}`,
      `${suggestion(block, names)}Choose from ${listSome(names, 8)}`,
    );
  const [violation] = verify(design, spec, floorplan).violations;
  if (violation)
    throw inputError(
      `the chip's floorplan is not legal: ${violation.message}`,
      "Give the files and flags that it was planned with",
    );
  return placeable({ kind: "library", name: block, design, chip: { spec, floorplan, block } });
}

/** Indices into the netlist's instances. */
export function membersOf({ design: { gates, blocks }, chip }: LibraryNetlist): number[] {
  return (gates as Gates).blockOf.flatMap((block, instance) =>
    !chip || blocks[block].name === chip.block ? instance : [],
  );
}

function placeable(netlist: LibraryNetlist): LibraryNetlist {
  const gates = netlist.design.gates as Gates;
  const { site, masters } = netlist.design.originals as Originals;
  if (!site)
    throw inputError(
      "no LEF file gives the site of the rows",
      "Name the LEF files of the technology and the cells with --lef",
    );
  const converterOf = new Map(gates.converterTypes);
  const types = new Set(membersOf(netlist).map((instance) => gates.typeOf[instance]));
  const converters = [...types].flatMap((plain) => converterOf.get(plain) ?? []);
  const cells = [...types, ...converters].map((type) => anyCell(gates, type));
  for (const { name, kind } of [...cells, ...gates.shifters.flat().filter((cell) => cell !== null)]) {
    const master = masters.find((other) => other.name === name);
    if (kind === "macro" || (master?.isInLef && master.height > (2 + NOISE) * site.height))
      throw inputError(
        `${quote(name)} is a macro, and fits no row`,
        "Plan the chip, and then name a block of cells with --chip and --block",
      );
    if (!master?.isInLef) throw inputError(`no LEF file gives the size of ${quote(name)}`, "Add its LEF with --lef");
  }
  return netlist;
}
