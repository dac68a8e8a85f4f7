/** The files that a placed chip writes. */
import { type Diagnostic, inputError } from "../base/errors.js";
import { quote, suggestion } from "../base/names.js";
import type { Files } from "../export/index.js";
import { formatSpec } from "../formats/json/spec-writer.js";
import type { ChipSubject } from "../report/chip/cells.js";
import { writeInto } from "./files.js";

const HAND_OFF_KINDS = ["def", "verilog", "upf", "sdc", "sta", "openroad"] as const;
const KINDS = ["result", "svg", "report", "html", ...HAND_OFF_KINDS] as const;
/** A file, or a set of files, that can be written from a placed chip. */
export type ChipOutputKind = (typeof KINDS)[number];

export const CHIP_OUTPUT_KINDS: readonly ChipOutputKind[] = KINDS;
export const CHIP_HAND_OFF_KINDS: readonly ChipOutputKind[] = HAND_OFF_KINDS;

export function parseChipOutputKinds(names: readonly string[]): ChipOutputKind[] {
  return names.map((name) => {
    const kind = KINDS.find((known) => known === name);
    if (kind) return kind;
    throw inputError(
      `a placed chip has no output called ${quote(name)}`,
      `${suggestion(name, KINDS)}Choose from ${KINDS.join(", ")}`,
    );
  });
}

/** `warn` is told what the files for other tools lack of the user's own. */
export async function writeChipFiles(
  folder: string,
  subject: ChipSubject,
  given: readonly ChipOutputKind[],
  warn: (warning: Diagnostic) => void = (): void => undefined,
): Promise<string[]> {
  const kinds = parseChipOutputKinds(given);
  const { chipReportFiles } = await import("./chip-reports.js");
  return writeInto(folder, [
    ...(kinds.includes("result") ? await resultFiles(subject) : []),
    ...(await chipReportFiles(subject, kinds)),
    ...(await handOffFiles(subject, kinds, warn)),
  ]);
}

/** The spec has only what the verifier needs. It is written even if it is empty, so that no earlier one is left beside the result. */
async function resultFiles({ netlist: { design, spec }, placement }: ChipSubject): Promise<Files> {
  const { formatPlacement } = await import("../formats/json/placement.js");
  const { supplies, constraints, blocks } = spec;
  return [
    ["placed.json", formatPlacement(placement)],
    ["spec.json", formatSpec({ supplies, constraints, blocks }, design)],
  ];
}

async function handOffFiles(
  { netlist, placement }: ChipSubject,
  kinds: readonly ChipOutputKind[],
  warn: (warning: Diagnostic) => void,
): Promise<Files> {
  const wanted = HAND_OFF_KINDS.filter((kind) => kinds.includes(kind));
  if (wanted.length === 0) return [];
  const { placementFiles } = await import("../export/placed/index.js");
  return placementFiles(netlist, placement, { kinds: wanted, warn });
}
