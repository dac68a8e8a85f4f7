/** Writes a result whose report and page are plain tables and pictures. */
import type { Files } from "../export/index.js";
import { drawPictures } from "../report/chart-svg.js";
import type { SheetData } from "../report/page-data.js";
import { formatSection } from "../report/text.js";
import { writeInto } from "./files.js";
import { htmlOf } from "./page.js";

/** Each picture also goes into a file of its own. */
export interface Sheet extends Omit<SheetData, "kind"> {
  readonly pictures: readonly (SheetData["pictures"][number] & { readonly file: string })[];
}

/** Writes `files`, and after them the report, the page and the pictures of the sheet. */
export async function writeSheet(folder: string, sheet: Sheet, files: Files): Promise<string[]> {
  const { title, subtitle, sections, pictures } = sheet;
  const texts: Files = [
    ...files,
    ["report.txt", `${[`${title}: ${subtitle.toLowerCase()}`, ...sections.map(formatSection)].join("\n\n")}\n`],
    ["report.html", await htmlOf({ ...sheet, kind: "sheet" })],
  ];
  for (const panel of pictures) texts.push([panel.file, await drawPictures(title, [panel])]);
  return writeInto(folder, texts);
}
