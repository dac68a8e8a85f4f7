/** JSON files: read against a schema with a line for each fault, and written with a line for each record. */
import { createRequire } from "node:module";
import type * as jsonc from "jsonc-parser";
import type * as z from "zod";
import { inputError } from "../../base/errors.js";
import { quote, suggestion } from "../../base/names.js";
import { Faults, LINE_END, type Place, type Source } from "../text/source.js";

export type JsonPath = readonly PropertyKey[];

/** Few files need the parser that knows positions, so it is loaded on demand. */
function positionalParser(): typeof jsonc {
  return createRequire(import.meta.url)("jsonc-parser") as typeof jsonc;
}

const STRICT = { disallowComments: true, allowTrailingComma: false };
/** A string, with the colon after it if it is a key. */
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g;
/** Deeper than any of our formats, and far from where a recursive parser would overflow the stack. */
const MAX_DEPTH = 64;

export class JsonFile {
  readonly value: unknown;
  readonly faults = new Faults();
  private tree: jsonc.Node | undefined;

  constructor(private readonly source: Source) {
    const bare = source.text.replace(STRING, (_, colon?: string) => (colon ? ":" : ""));
    if (depthOf(bare) > MAX_DEPTH)
      throw inputError("the JSON is nested too deeply", "Check that this is the right file", source.file);
    try {
      this.value = JSON.parse(source.text);
    } catch {
      this.throwSyntaxError();
    }
    if (keyCount(this.value) !== bare.split(":").length - 1) this.reportRepeatedKeys();
    this.faults.throwIfAny();
  }

  /** Stops unless the file is of this format, in a version from 1 to `latest`. Absent keys are left to the schema. */
  checkFormat(format: string, latest: number): void {
    const found = isObject(this.value) ? this.value : {};
    if (typeof found.format === "string" && found.format !== format) {
      this.error(["format"], `this is a ${quote(found.format)} file`, `Give a ${quote(format)} file here`);
    } else if (typeof found.version === "number" && found.version > latest) {
      this.error(
        ["version"],
        `version ${found.version} is newer than this voltplan reads (${latest})`,
        "Upgrade voltplan",
      );
    }
    this.faults.throwIfAny();
  }

  /** The value, if it fits the schema; otherwise the faults are noted. `knownKeys` serve to suggest spellings. */
  parse<T>(schema: z.ZodType<T>, value: unknown, path: JsonPath, knownKeys: readonly string[]): T | undefined {
    const result = schema.safeParse(value);
    for (const issue of result.error?.issues ?? []) {
      const at = [...path, ...issue.path];
      if (issue.code !== "unrecognized_keys") {
        const what = at.length > 0 ? quote(at.map(String).join(".")) : "the file";
        this.error(
          at,
          `${what} is not valid (${issue.message.replace(/^Invalid input: /, "")})`,
          "Correct it as docs/formats.md describes",
        );
        continue;
      }
      for (const key of issue.keys) {
        this.error(
          [...at, key],
          `the key ${quote(key)} is unknown here`,
          `${suggestion(key, knownKeys)}Correct it or remove it`,
        );
      }
    }
    return result.data;
  }

  /** Notes a fault at the line of this path, or of as much of it as the file has. */
  error(path: JsonPath, cause: string, remedy: string): void {
    const keys = path.filter((key) => typeof key !== "symbol");
    while (keys.length > 0 && !this.nodeAt(keys)) keys.pop();
    this.faults.error(this.placeAt(this.nodeAt(keys)?.offset ?? 0), cause, remedy);
  }

  /** The members of the object at this path, in the file's order. */
  membersAt(path: readonly string[]): [string, unknown][] {
    const valueOf = positionalParser().getNodeValue;
    const members = this.nodeAt([...path])?.children ?? [];
    return members.map(({ children = [] }) => [valueOf(children[0]) as string, valueOf(children[1])]);
  }

  private nodeAt(path: jsonc.JSONPath): jsonc.Node | undefined {
    const { parseTree, findNodeAtLocation } = positionalParser();
    this.tree ??= parseTree(this.source.text);
    return this.tree && findNodeAtLocation(this.tree, path);
  }

  private placeAt(offset: number): Place {
    return { file: this.source.file, line: this.source.text.slice(0, offset).split(LINE_END).length };
  }

  private throwSyntaxError(): never {
    const { parse, printParseErrorCode } = positionalParser();
    const errors: jsonc.ParseError[] = [];
    parse(this.source.text, errors, STRICT);
    const [first] = errors.map(({ error }) => printParseErrorCode(error).replace(/\B[A-Z]/g, " $&"));
    const { file, line } = this.placeAt(errors.at(0)?.offset ?? 0);
    const remedy = "Check for a missing or extra comma, quote or bracket, a comment, or a file that was cut short";
    throw inputError(`this is not valid JSON (${first?.toLowerCase() ?? "unexpected character"})`, remedy, file, line);
  }

  /** `JSON.parse` keeps the last of two equal keys, and says nothing. */
  private reportRepeatedKeys(): void {
    const seen: Set<string>[] = [];
    positionalParser().visit(this.source.text, {
      onObjectBegin: () => void seen.push(new Set()),
      onObjectEnd: () => void seen.pop(),
      onObjectProperty: (key, offset) => {
        const keys = seen[seen.length - 1];
        if (keys.has(key))
          this.faults.error(this.placeAt(offset), `the key ${quote(key)} is given twice`, "Remove one of the two");
        keys.add(key);
      },
    });
  }
}

/** The schema of a whole file, which states the file's format and its latest version. */
type FileSchema<T> = z.ZodType<T> & { readonly shape: { format: z.ZodLiteral<string>; version: z.ZodLiteral<number> } };

/** The value of a file that fits the schema. Throws an `InputError` for any other. */
export function parseJson<T>(source: Source, schema: FileSchema<T>): T {
  const file = new JsonFile(source);
  file.checkFormat(schema.shape.format.value, schema.shape.version.value);
  const value = file.parse(schema, file.value, [], []);
  file.faults.throwIfAny();
  return value as T;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function depthOf(bare: string): number {
  let depth = 0;
  let deepest = 0;
  for (const [bracket] of bare.matchAll(/[[\]{}]/g))
    deepest = Math.max(deepest, "[{".includes(bracket) ? ++depth : --depth);
  return deepest;
}

function keyCount(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const members: unknown[] = Object.values(value);
  return members.reduce((count: number, member) => count + keyCount(member), Array.isArray(value) ? 0 : members.length);
}
