/** The routing layers of a LEF file, from the statements of each `LAYER`. Lengths are micrometres. */
import type { RoutingLayer } from "../../model/originals.js";
import { parseDecimal } from "../text/source.js";
import type { Statement } from "../text/statements.js";

const figuresOf = ({ words }: Statement): number[] => words.flatMap((word) => parseDecimal(word) ?? []);

/** Undefined for a layer that has no tracks to put a pin on: a diagonal one, or one without a pitch or a width. */
export function routingLayerOf(name: string, statements: readonly Statement[]): RoutingLayer | undefined {
  const own = withoutCurrentTables(statements);
  const find = (wanted: string): Statement | undefined => own.find(({ keyword }) => keyword === wanted);
  const direction = find("DIRECTION")?.words.at(0)?.toUpperCase();
  if (direction !== "HORIZONTAL" && direction !== "VERTICAL") return undefined;
  const isHorizontal = direction === "HORIZONTAL";
  /** Of two figures, the first is along x, and so is for vertical tracks. */
  function acrossTracks(keyword: string): number | undefined {
    const statement = find(keyword);
    return statement && figuresOf(statement).at(isHorizontal ? -1 : 0);
  }
  const pitch = acrossTracks("PITCH") ?? 0;
  const width = acrossTracks("WIDTH") ?? 0;
  if (pitch <= 0 || width <= 0) return undefined;
  const offset = acrossTracks("OFFSET");
  const spacing = leastSpacing(own);
  return {
    name,
    isHorizontal,
    pitch,
    width,
    ...(offset !== undefined && { offset }),
    ...(spacing !== undefined && { spacing }),
  };
}

/** A table of current densities goes on past its first semicolon, and may have a `WIDTH` of its own. */
function withoutCurrentTables(statements: readonly Statement[]): Statement[] {
  return statements.filter(
    ({ keyword }, at) => keyword !== "WIDTH" || statements.at(at + 1)?.keyword !== "TABLEENTRIES",
  );
}

/** Between two wires of the least width: a `SPACING` without conditions, or the first entry of a table. */
function leastSpacing(statements: readonly Statement[]): number | undefined {
  for (const { keyword, words } of statements) {
    if (keyword === "SPACING" && words.length === 1) return parseDecimal(words[0]);
    if (keyword !== "SPACINGTABLE" || !/^(PARALLELRUNLENGTH|TWOWIDTHS)$/i.test(words[0])) continue;
    const firstRow = words.slice(words.findIndex((word) => /^WIDTH$/i.test(word)) + 2);
    return parseDecimal(firstRow[/^PRL$/i.test(firstRow[0]) ? 2 : 0]);
  }
  return undefined;
}
