/** Reads the rows of a Bookshelf `.scl` file. */
import type { SiteRow } from "../core-rows.js";
import { type Faults, linesOf, parseDecimal, type Source } from "../text/source.js";

export function readRows(source: Source, faults: Faults): SiteRow[] {
  const rows: SiteRow[] = [];
  const fields = new Map<string, number | undefined>();
  let subrows: { origin: number; sites: number }[] = [];
  const field = (key: string): number => fields.get(key) ?? NaN;
  for (const line of linesOf(source)) {
    for (const [, key, value] of line.text.matchAll(/\b([a-z]{1,20})\s*:\s*(\S+)/gi))
      fields.set(key.toLowerCase(), parseDecimal(value));
    if (fields.has("subroworigin") && fields.has("numsites")) {
      subrows.push({ origin: field("subroworigin"), sites: field("numsites") });
      for (const key of ["subroworigin", "numsites"]) fields.delete(key);
    }
    if (!/^End$/i.test(line.text)) continue;
    const step = fields.get("sitespacing") ?? field("sitewidth");
    const spans = subrows.map(({ origin, sites }) => ({
      x: origin,
      y: field("coordinate"),
      width: sites * step,
      height: field("height"),
      step: sites > 1 ? step : undefined,
    }));
    if (spans.length === 0 || spans.some(({ x, y, width, height }) => Number.isNaN(x + y + width + height)))
      faults.error(line, "this row is incomplete", "Give its Coordinate, Height, Sitewidth, SubrowOrigin and NumSites");
    else rows.push(...spans.filter(({ width, height }) => width > 0 && height > 0));
    fields.clear();
    subrows = [];
  }
  if (fields.has("coordinate")) faults.error(source, "the last row has no End", "Check that the file is complete");
  if (rows.length === 0) faults.warn(source, "the file holds no row", "The design gets no core from it");
  return rows;
}
