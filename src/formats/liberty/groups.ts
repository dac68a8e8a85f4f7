/** The syntax of Liberty: groups that hold attributes and further groups. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { Scanner } from "../text/scanner.js";
import { parseDecimal, type Place, type Source } from "../text/source.js";

export interface Group extends Place {
  readonly type: string;
  readonly names: readonly string[];
  /** A simple attribute is a list of one value. Of a repeated one, the last counts. */
  readonly attributes: Map<string, string[]>;
  readonly groups: Group[];
}

const TOKEN = /"(?:[^"\\]|\\[^])*"|[(){}:;,]|(?:[^\s(){}:;,"\\/[]|\[[^\]\n]*\]|\/(?![*/]))+/y;
const BLANK = /(?:\s+|\\|\/\*[^]*?\*\/|\/\/[^\n\r]*)+/y;
const MOST_DEPTH = 32;
/** Current-source and noise models are most of a modern library, and none of them is used. */
const UNUSED = /^(ccsn_|output_current_|receiver_cap|dynamic_current|ecsm_|ocv_|intrinsic_parasitic|leakage_current)/;
/** Attributes of which every one counts. Each is kept as a group without a body. */
const REPEATED = new Set(["voltage_map", "include_file"]);

export function readGroups(source: Source): Group {
  const scanner = new Scanner(source, TOKEN, BLANK);
  const root: Group = { file: source.file, type: "", names: [], attributes: new Map(), groups: [] };
  const open = [root];
  while (scanner.token !== undefined) {
    const { place } = scanner;
    const word = scanner.take();
    const within = open[open.length - 1];
    if (word === ";") continue;
    if (word === "}") {
      if (open.pop() === root) throw inputError("this brace closes no group", "Remove it", place.file, place.line);
    } else if (scanner.skip(":")) {
      within.attributes.set(word, [simpleValue(scanner)]);
    } else if (scanner.skip("(")) {
      const names: string[] = [];
      while (!scanner.skip(")")) if (!scanner.skip(",")) names.push(unquoted(scanner.take('")"')));
      if (!scanner.skip("{")) {
        if (REPEATED.has(word)) within.groups.push({ ...place, type: word, names, attributes: new Map(), groups: [] });
        else within.attributes.set(word, names);
      } else if (open.length > MOST_DEPTH)
        scanner.fail("the groups are nested too deeply", "Check for a missing brace");
      else {
        open.push({ ...place, type: word, names, attributes: new Map(), groups: [] });
        if (!UNUSED.test(word)) within.groups.push(open[open.length - 1]);
      }
    } else
      throw inputError(
        `${quote(word)} is neither an attribute nor a group`,
        'Write "name : value ;" or "name (...)"',
        place.file,
        place.line,
      );
  }
  const { type, file, line } = open[open.length - 1];
  if (open.length > 1)
    throw inputError(`this ${type} group is never closed`, "Check that the file is complete", file, line);
  return root;
}

/** It ends at a semicolon or, where that is left out, with its line. */
function simpleValue(scanner: Scanner): string {
  const { line } = scanner.place;
  const words = [unquoted(scanner.take("a value"))];
  while (scanner.token !== undefined && scanner.token !== ";" && scanner.token !== "}" && scanner.place.line === line)
    words.push(scanner.take());
  return words.join(" ");
}

const unquoted = (word: string): string =>
  word.startsWith('"') ? word.slice(1, -1).replace(/\\\s*[\r\n]/g, "") : word;

export const attributeOf = (group: Group, key: string): string | undefined => group.attributes.get(key)?.[0];
export const groupsOf = (group: Group, type: string): Group[] => group.groups.filter((child) => child.type === type);
export const isSet = (group: Group, key: string): boolean => attributeOf(group, key)?.toLowerCase() === "true";

export function numberOf(group: Group, key: string): number | undefined {
  const text = attributeOf(group, key);
  const value = parseDecimal(text);
  if (text !== undefined && value === undefined)
    throw inputError(`the ${key} ${quote(text)} is no number`, "Correct it", group.file, group.line);
  return value;
}

/** The numbers in some of a group's texts, as in ("1, 2", "3, 4"). */
export function numbersOf({ file, line }: Group, texts: readonly string[] = []): number[] {
  return texts
    .flatMap((text) => text.split(/[,\s]+/).filter(Boolean))
    .map((word) => {
      const value = parseDecimal(word);
      if (value === undefined) throw inputError(`${quote(word)} is no number`, "Correct it", file, line);
      return value;
    });
}
