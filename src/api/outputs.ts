/** The files that a plan writes. */
import { type Diagnostic, inputError } from "../base/errors.js";
import { quote, suggestion } from "../base/names.js";
import { buildChip } from "../export/build/index.js";
import { EXPORTS, exportWarnings, type Files } from "../export/index.js";
import type { PlannedChip } from "../export/planned-chip.js";
import { formatCellsCsv } from "../formats/csv/cells.js";
import { formatResult } from "../formats/json/result-writer.js";
import { formatSpec } from "../formats/json/spec-writer.js";
import type { Design } from "../model/design.js";
import type { Floorplan } from "../model/floorplan.js";
import type { Spec } from "../model/spec.js";
import type { Trace } from "../model/trace.js";
import { analyse, type Analysis } from "../report/analysis.js";
import { type IslandShape, islandShapes } from "../report/island-shapes.js";
import { drawLayout } from "../report/layout-svg.js";
import { reportPage } from "../report/page-model.js";
import { savingsOf } from "../report/savings.js";
import { formatReport } from "../report/text.js";
import { drawWaveform } from "../report/waveform.js";
import { writeInto } from "./files.js";
import { htmlOf } from "./page.js";
import { removeBudgets } from "./stale.js";

/** A legal floorplan with what it was made from. The outcome of a successful `plan` is one. */
export interface Subject {
  readonly design: Design;
  readonly spec: Spec;
  readonly floorplan: Floorplan;
  /** How the search converged, for the page. */
  readonly trace?: Trace;
}

export const DEFAULT_OUTPUTS = ["result", "svg", "report", "html"] as const;
export const OUTPUT_KINDS = [
  ...DEFAULT_OUTPUTS,
  "pl",
  "def",
  "verilog",
  "upf",
  "upf-openroad",
  "macros",
  "sdc",
  "sta",
] as const;
/** A file, or a set of files, that can be written from a result. */
export type OutputKind = (typeof OUTPUT_KINDS)[number];

const WRITERS: Record<OutputKind, (outputs: Outputs) => Files | Promise<Files>> = {
  result: ({ subject: { design, spec, floorplan }, analysis }) => [
    ["result.json", formatResult(floorplan, savingsOf(analysis))],
    ["spec.json", formatSpec(spec, design)],
    ...(design.cells ? [["cells.csv", formatCellsCsv(design, design.cells)] as const] : []),
  ],
  svg: async ({ analysis, islands }) => [
    ["layout.svg", await drawLayout(analysis, islands)],
    ...(analysis.clocks ? [["waveform.svg", await drawWaveform(analysis, analysis.clocks)] as const] : []),
  ],
  report: ({ analysis }) => [["report.txt", formatReport(analysis)]],
  html: async (outputs) => [["report.html", await pageOf(outputs)]],
  ...EXPORTS,
};

const pageOf = ({ analysis, islands, subject }: Outputs): Promise<string> =>
  htmlOf(reportPage(analysis, islands, subject.trace));

/** The outputs of one floorplan. What several of them share is computed once, when the first one asks for it. */
export class Outputs {
  #analysis?: Analysis;
  #islands?: IslandShape[];
  #chip?: PlannedChip;

  constructor(readonly subject: Subject) {}

  get analysis(): Analysis {
    return (this.#analysis ??= analyse(this.subject.design, this.subject.spec, this.subject.floorplan));
  }

  get islands(): IslandShape[] {
    return (this.#islands ??= islandShapes(this.analysis));
  }

  get chip(): PlannedChip {
    return (this.#chip ??= buildChip(this.analysis));
  }

  async write(folder: string, kinds: readonly OutputKind[], onProgress?: (done: number) => void): Promise<string[]> {
    const { design } = this.subject;
    if (kinds.includes("sdc") && design.cells && !design.gates)
      throw inputError(
        "blocks of cells have no pins to give budgets for",
        "Leave sdc out of --write, or plan with --liberty",
      );
    const files: Files = [];
    const distinct = [...new Set(parseOutputKinds(kinds))];
    for (const [at, kind] of distinct.entries()) {
      onProgress?.(at / distinct.length);
      if (kind === "result") files.unshift(...(await WRITERS.result(this)));
      else files.push(...(await WRITERS[kind](this)));
    }
    const paths = await writeInto(folder, files);
    if (kinds.includes("sdc")) await removeBudgets(folder, new Set(paths));
    return paths;
  }
}

export function parseOutputKinds(names: readonly string[]): OutputKind[] {
  return names.map((name) => {
    const kind = OUTPUT_KINDS.find((known) => known === name);
    if (kind) return kind;
    throw inputError(
      `there is no output called ${quote(name)}`,
      `${suggestion(name, OUTPUT_KINDS)}Choose from ${OUTPUT_KINDS.join(", ")}`,
    );
  });
}

/**
 * Draws the layout.
 *
 * @param subject - A legal floorplan with its design and spec.
 * @returns The text of `layout.svg`.
 */
export function renderSvg(subject: Subject): Promise<string> {
  const { analysis, islands } = new Outputs(subject);
  return drawLayout(analysis, islands);
}

/**
 * Describes a floorplan in words and tables.
 *
 * @param subject - A legal floorplan with its design and spec.
 * @returns The text of `report.txt`.
 */
export function renderReport(subject: Subject): string {
  return formatReport(new Outputs(subject).analysis);
}

/**
 * Makes the page on which to explore a floorplan.
 *
 * @param subject - A legal floorplan with its design and spec.
 * @returns The text of `report.html`.
 */
export function renderHtml(subject: Subject): Promise<string> {
  return pageOf(new Outputs(subject));
}

/**
 * Writes `result.json`, `spec.json` and other outputs.
 *
 * @param folder - Where to write. It is made if need be.
 * @param subject - A legal floorplan with its design and spec.
 * @param kinds - The other outputs. Default: the picture, the report and the page.
 * @returns The paths that were written.
 * @throws An `InputError` if one cannot be written. No file has then been replaced.
 */
export function writeOutputs(
  folder: string,
  subject: Subject,
  kinds: readonly OutputKind[] = DEFAULT_OUTPUTS,
): Promise<string[]> {
  return exportFiles(folder, subject, ["result", ...kinds]);
}

/**
 * Writes just the outputs asked for.
 *
 * @param folder - Where to write. It is made if need be.
 * @param subject - A legal floorplan with its design and spec.
 * @param kinds - The outputs. "result" stands for both `result.json` and `spec.json`.
 * @returns The paths that were written.
 * @throws An `InputError` if one cannot be written. No file has then been replaced.
 */
export function exportFiles(folder: string, subject: Subject, kinds: readonly OutputKind[]): Promise<string[]> {
  return new Outputs(subject).write(folder, kinds);
}

/**
 * Says what the files for other tools leave open.
 *
 * @param subject - A legal floorplan with its design and spec.
 * @param kinds - The outputs that are written.
 * @returns Warnings, which the command line prints with those files.
 */
export function outputWarnings(subject: Subject, kinds: readonly OutputKind[]): Diagnostic[] {
  return exportWarnings(new Outputs(subject), kinds);
}
