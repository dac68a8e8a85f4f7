/** Reads designs, specs and results from disk. */
import { inputError } from "../base/errors.js";
import { pick } from "../base/objects.js";
import { parseBench } from "../formats/bench/index.js";
import { parseBookshelf } from "../formats/bookshelf/index.js";
import type { DesignReading } from "../formats/design-builder.js";
import { parseIccad } from "../formats/iccad/index.js";
import { parseLefDef } from "../formats/lefdef/index.js";
import { type FileKind, sniff } from "../formats/sniff.js";
import { encodingWarnings, type Source } from "../formats/text/source.js";
import { parseYal } from "../formats/yal/index.js";
import type { Design } from "../model/design.js";
import type { Floorplan } from "../model/floorplan.js";
import { LIMITS } from "../model/limits.js";
import type { PartialSpec } from "../model/spec.js";
import { withUnchecked } from "../model/unchecked.js";
import { specFaults } from "../spec/faults.js";
import { HEAD_BYTES, readSource, readSourceAtOnce } from "./files.js";
import { locateDesign, verilogFilesAt } from "./locate.js";
import { withOriginals } from "./originals.js";
import type { Reader } from "./read-gates.js";
import { givenCellFlags, type ReadOptions } from "./read-options.js";

/** A design, and what was learnt in reading it. */
export interface DesignOnDisk extends DesignReading {
  /** The files that were read. */
  readonly files: readonly string[];
}

/**
 * Reads a design in any format that voltplan knows. Files may be gzipped.
 *
 * @param path - Any one of the design's files, their common stem or their folder.
 * @param options - The code page, further LEF files, and for cells their libraries and how to group them.
 * @returns The design, its format, the files that were read, and warnings.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readDesign(path: string, options: ReadOptions = {}): Promise<DesignOnDisk> {
  const sources: Source[] = [];
  const listed = (source: Source): Source => sources[sources.push(source) - 1];
  const read: Reader = async (file, limit) => listed(await readSource(file, options.encoding, limit));
  read.atOnce = (file): Source => listed(readSourceAtOnce(file, options.encoding));
  const verilog = await verilogFilesAt(path, options);
  const reading = verilog
    ? await (await import("./read-gates.js")).readVerilogDesign(verilog, options, read)
    : await readBlocks(path, options, read);
  return {
    ...reading,
    design: withUnchecked(reading.design, reading.warnings),
    files: sources.map(({ file }) => file),
    warnings: [...sources.flatMap(encodingWarnings), ...reading.warnings],
  };
}

async function readBlocks(path: string, options: ReadOptions, read: Reader): Promise<DesignReading> {
  const { main, others, warnings } = await locateDesign(path, options.encoding);
  const cellFlags = givenCellFlags(options);
  const groupsCells = main.kind === "def" && (options.blocks ?? options.liberty ?? options.cells) !== undefined;
  if (cellFlags.length > 0 && !groupsCells)
    throw inputError(
      `${cellFlags.join(" and ")} cannot count for this design`,
      main.kind === "def" ? "Add --blocks or --liberty, to plan its standard cells" : "Give a Verilog netlist or a DEF",
      main.path,
    );
  const pathsOf = (kind: FileKind): string[] => others.filter((file) => file.kind === kind).map((file) => file.path);
  const readFirst = async (kind: FileKind): Promise<Source | undefined> =>
    pathsOf(kind).length > 0 ? read(pathsOf(kind)[0]) : undefined;

  async function parse(source: Source): Promise<DesignReading> {
    if (main.kind === "yal") return parseYal(main.stem, source);
    if (main.kind === "bench") return pick(parseBench(main.stem, source), ["design", "format", "warnings"]);
    if (main.kind === "iccad") return parseIccad(main.stem, source);
    if (main.kind !== "def")
      return parseBookshelf(main.stem, {
        blocks: source,
        nets: await readFirst("nets"),
        pl: await readFirst("pl"),
        scl: await readFirst("scl"),
        wts: await readFirst("wts"),
      });
    const lefs: Source[] = [];
    for (const file of new Set([...(options.lef ?? []), ...pathsOf("lef")])) lefs.push(await read(file));
    return groupsCells
      ? (await import("./read-gates.js")).readCellsOfDef(main.stem, source, lefs, options, read)
      : withOriginals(parseLefDef(main.stem, source, lefs), { def: source, lefs });
  }

  const reading = await parse(await read(main.path, main.kind === "def" ? LIMITS.defBytes : LIMITS.bytes));
  return { ...reading, warnings: [...warnings, ...reading.warnings] };
}

/**
 * Reads a spec, and checks it against its design.
 *
 * @param path - A JSON spec, or a CSV of power data.
 * @param design - The blocks, pads and nets, as `readDesign` gives them.
 * @param options - Only `encoding` counts.
 * @returns The spec as far as the file gives it.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readSpec(path: string, design: Design, options: ReadOptions = {}): Promise<PartialSpec> {
  const source = await readSource(path, options.encoding);
  const isJson = /^\s*[{[]/.test(source.text) || /\.json(\.gz)?$/i.test(path);
  if (isJson) return (await import("../formats/json/spec-reader.js")).parseSpec(source, design, specFaults);
  const kind = sniff(source.text.slice(0, HEAD_BYTES), /\.(\w+)(\.gz)?$/i.exec(path)?.[1] ?? "");
  if (kind && !/\.[ct]sv(\.gz)?$/i.test(path) && !/delay.*power|power.*delay/i.test(source.text.slice(0, HEAD_BYTES))) {
    const cause = `this is a ${kind === "iccad" ? "contest" : `.${kind}`} file of a design, not a spec`;
    throw inputError(
      cause,
      "Give a JSON spec or a CSV of power data here; a design's files are found by their stem",
      path,
    );
  }
  return (await import("../formats/csv/power-reader.js")).parsePowerCsv(source, design);
}

/**
 * Reads a result. It does not verify it.
 *
 * @param path - A `result.json`.
 * @returns The floorplan that it holds.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readResult(path: string): Promise<Floorplan> {
  const { parseResult } = await import("../formats/json/result-reader.js");
  return parseResult(await readSource(path));
}
