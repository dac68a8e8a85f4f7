/** Finds the files of a design from any one of them, from their stem or from their folder. */
import { type Diagnostic, inputError } from "../base/errors.js";
import { listSome, quote, suggestion } from "../base/names.js";
import { type FileKind, sniff } from "../formats/sniff.js";
import { linesOf } from "../formats/text/source.js";
import { kindOf, namesIn, readHead, readSource } from "./files.js";
import type { ReadOptions } from "./read-options.js";
import { basename, dirname, extname, isAbsolute, join } from "node:path";

export interface DesignFile {
  readonly path: string;
  readonly stem: string;
  readonly kind: FileKind | undefined;
}

export interface DesignFiles {
  /** The file that declares the blocks. */
  readonly main: DesignFile;
  /** The other files that belong to it, those of its own stem first. */
  readonly others: readonly DesignFile[];
  readonly warnings: readonly Diagnostic[];
}

/** In order of preference, where one stem has several. */
const MAIN_KINDS: readonly (FileKind | undefined)[] = ["blocks", "yal", "def", "bench", "iccad", "nodes"];
const BOOKSHELF_KINDS: readonly (FileKind | undefined)[] = ["blocks", "nodes", "nets", "pl", "scl", "wts", "aux"];
/** More files than this in a folder are not opened one by one to see what they are. */
const MOST_FILES_SNIFFED = 500;
const FORMATS =
  "Give a design in Bookshelf, YAL, LEF/DEF, Verilog, ICCAD 2023 or ISCAS bench: one of its files, their stem or their folder";

const unzipped = (path: string): string => basename(path).replace(/\.gz$/i, "");
const stemOf = (path: string): string => basename(unzipped(path), extname(unzipped(path)));
const isMain = ({ kind }: DesignFile): boolean => MAIN_KINDS.includes(kind);
const namesOf = (files: readonly DesignFile[]): string => listSome(files.map(({ path }) => quote(basename(path))));

async function identify(path: string, encoding?: string): Promise<DesignFile> {
  return { path, stem: stemOf(path), kind: sniff(await readHead(path, encoding), extname(unzipped(path)).slice(1)) };
}

export async function locateDesign(path: string, encoding?: string): Promise<DesignFiles> {
  const found = await kindOf(path);
  const folder = found === "folder" ? path : dirname(path);
  const names = (await namesIn(folder)).filter((name) => !name.startsWith(".")).sort();
  const identifyAll = async (among: readonly string[]): Promise<DesignFile[]> => {
    const files = [];
    for (const name of among.slice(0, MOST_FILES_SNIFFED)) files.push(await identify(join(folder, name), encoding));
    return files.filter(({ kind }) => kind);
  };

  const given = found === "file" ? await identify(path, encoding) : undefined;
  if (given && !given.kind) throw inputError("this is no design file that voltplan knows", FORMATS, path);
  const stem = given?.stem ?? basename(path);
  const listed = given?.kind === "aux" ? await listedIn(path, encoding) : [];
  const siblings = found === "folder" ? [] : await identifyAll(names.filter((name) => stemOf(name) === stem));
  const family = [...(given ? [given] : []), ...listed, ...siblings];
  if (!found && family.length === 0) {
    throw inputError(
      "there is no such file, stem or folder",
      `${suggestion(stemOf(path), new Set(names.map(stemOf)))}Check the path`,
      path,
    );
  }

  // The rest of the folder is looked at only for what the stem lacks.
  const isWhole =
    family.some(({ kind }) => kind === "yal" || kind === "bench" || kind === "iccad") ||
    (family.some(isMain) && family.some(({ kind }) => kind === "nets"));
  const all = isWhole ? [] : await identifyAll(names);
  const warnings: Diagnostic[] = [];
  const candidates = (family.some(isMain) ? family : all).filter(
    ({ kind }) => !given || BOOKSHELF_KINDS.includes(kind) === BOOKSHELF_KINDS.includes(given.kind),
  );
  const main = given && isMain(given) ? given : chooseMain(candidates, path, warnings);
  const isAlone = all.every((file) => !isMain(file) || file.stem === main.stem);
  const related = all.filter((file) => file.stem === main.stem);
  return { main, others: [...family, ...related, ...all.filter(({ kind }) => isAlone || kind === "lef")], warnings };
}

async function listedIn(aux: string, encoding?: string): Promise<DesignFile[]> {
  const files = [];
  for (const line of linesOf(await readSource(aux, encoding))) {
    const listing = line.text.slice(line.text.indexOf(":") + 1).trim();
    for (const name of listing.split(/\s+/, MOST_FILES_SNIFFED)) {
      const path = isAbsolute(name) ? name : join(dirname(aux), name);
      const present = (await kindOf(path)) ? path : (await kindOf(`${path}.gz`)) && `${path}.gz`;
      if (present) files.push(await identify(present, encoding));
      else if (/\.(blocks|nets|pl)$/i.test(name))
        throw inputError(
          `there is no file ${quote(name)}`,
          "Put it beside this one, or correct the name",
          aux,
          line.line,
        );
    }
    if (files.length > 0) break;
  }
  return files;
}

function chooseMain(files: readonly DesignFile[], path: string, warnings: Diagnostic[]): DesignFile {
  const mains = [...new Map(files.filter(isMain).map((file) => [file.path, file])).values()];
  const [main, ...rivals] = mains.sort((a, b) => MAIN_KINDS.indexOf(a.kind) - MAIN_KINDS.indexOf(b.kind));
  if (mains.length === 0) throw inputError("no file that declares blocks goes with this", FORMATS, path);
  if (rivals.some(({ stem }) => stem !== main.stem))
    throw inputError(`this could be any of several designs: ${namesOf(mains)}`, "Name one of them", path);
  const equals = rivals.filter(({ kind }) => kind !== "nodes");
  if (equals.length > 0)
    warnings.push({
      file: main.path,
      cause: `this file was read, and not ${namesOf(equals)}`,
      remedy: "Name the one that you mean",
    });
  return main;
}

const VERILOG_ENDING = /\.(v|sv|vg|gv)(\.gz)?$/i;

/**
 * The design's Verilog files, if it is in Verilog. A stem or a folder is taken for Verilog only if libraries are given
 * and it has no DEF.
 */
export async function verilogFilesAt(
  path: string,
  { liberty, verilog = [], encoding }: ReadOptions,
): Promise<string[] | undefined> {
  const found = await kindOf(path);
  if (found === "file") {
    const isVerilog =
      !(await identify(path, encoding)).kind &&
      (VERILOG_ENDING.test(path) || /^\s*module\s/m.test(await readHead(path, encoding)));
    return isVerilog || (VERILOG_ENDING.test(path) && liberty) ? [path, ...verilog] : undefined;
  }
  const folder = found ? path : dirname(path);
  const names = (await namesIn(folder)).filter((name) => found ?? stemOf(name) === basename(path)).sort();
  const files = names.filter((name) => VERILOG_ENDING.test(name)).map((name) => join(folder, name));
  return liberty && files.length > 0 && !names.some((name) => /\.def$/i.test(unzipped(name)))
    ? [...files, ...verilog]
    : undefined;
}
