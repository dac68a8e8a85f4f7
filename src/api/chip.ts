/** A placed chip as the library offers it: read the netlist, search, have the verifier pass the result, and write it. */
import { type Diagnostic, inputError } from "../base/errors.js";
import { areaOf, type Size } from "../base/geometry.js";
import { verifyPlacement } from "../check/chip/verify.js";
import type { ChipOptions } from "../chip/floor/options.js";
import { placeCells } from "../chip/pipeline.js";
import { FLOOR } from "../chip/floor/tuning.js";
import type { FoundChip, NoChip } from "../chip/task.js";
import { GATE_MODEL } from "../model/gates.js";
import { LIMITS } from "../model/limits.js";
import type { ChipNetlist, ChipPlacement } from "../model/placed-chip.js";
import { uncheckedIn, uncheckedKey } from "../model/unchecked.js";
import { CHIP_OUTPUT_KINDS, type ChipOutputKind, writeChipFiles } from "./chip-outputs.js";
import { chipTask, type PreparedChip } from "./chip-task.js";
import { fullnessWarnings } from "./chip-warnings.js";
import { readSource } from "./files.js";
import { readDesign, readSpec } from "./read.js";
import type { ReadOptions } from "./read-options.js";

/** The files of a netlist that is to be placed, and how to read them. */
export type ChipReadOptions = Omit<ReadOptions, "blocks" | "cells" | "timeLimit" | "isForPlacement">;

/** A netlist, and what was learnt in reading it. */
export interface ChipOnDisk {
  readonly netlist: ChipNetlist;
  readonly warnings: readonly Diagnostic[];
  /** The files that were read. */
  readonly files: readonly string[];
}

/** A legal placement with what it was made from. */
export interface PlacedChip {
  readonly status: "ok";
  readonly netlist: ChipNetlist;
  readonly placement: ChipPlacement;
  /** If the chip has one supply although several were tried: the least power that they reached in time, if any. */
  readonly rejected?: { readonly power?: number };
  /** Whether the time limit or the signal cut the search short. */
  readonly hurried: boolean;
  /** About what the spec or the options ask for, and the placement cannot honour. */
  readonly warnings?: readonly Diagnostic[];
}

/** Tell the two apart by `status`. */
export type ChipOutcome = PlacedChip | (NoChip & Pick<PlacedChip, "warnings">);

/**
 * Reads a gate netlist for `placeChip`, with its libraries, its constraints and its spec.
 *
 * @param path - A Verilog netlist, or a DEF file.
 * @param options - The Liberty and LEF files, which are needed, and the SDC file and the spec.
 * @returns The netlist, the files that were read, and warnings.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readChip(path: string, options: ChipReadOptions = {}): Promise<ChipOnDisk> {
  if (!options.liberty?.length)
    throw inputError(
      "placing a chip needs its cells' libraries",
      "Name a Liberty file for each supply, as in --liberty high.lib,low.lib",
      path,
    );
  const { design, warnings, files } = await readDesign(path, {
    ...options,
    blocks: undefined,
    cells: undefined,
    isForPlacement: true,
  });
  const specFile = options.spec?.replaceAll("{design}", () => design.name);
  const spec = specFile === undefined ? {} : await readSpec(specFile, design, options);
  return { netlist: { design, spec }, warnings, files: specFile === undefined ? files : [...files, specFile] };
}

/**
 * Chooses a chip's supplies and domains, places its cells and pins, and closes timing with the loads of its wires.
 *
 * @param netlist - The cells, as `readChip` gives them.
 * @param options - The cycle time, the number of domains and the rest. See `ChipOptions`.
 * @returns A verified placement, or why there is none and what would work.
 * @throws An `InputError` for a bad spec or option.
 */
export async function placeChip(netlist: ChipNetlist, options: ChipOptions = {}): Promise<ChipOutcome> {
  let refused: { die: Size; outcome: ChipOutcome } | undefined;
  for (let failedDies = 0; ; failedDies++) {
    const prepared = await chipTask(netlist, options, failedDies);
    if (prepared.status !== "ok") return refused?.outcome ?? prepared;
    // Only a free die around macros or fences is any larger than the one before.
    const { die } = prepared.task.floorFor(0);
    if (refused && areaOf(die) <= areaOf(refused.die)) return refused.outcome;
    const found = await placeCells(prepared.task);
    if (found.status === "ok") return verified(netlist, options, prepared, found);
    refused = { die, outcome: { ...found, warnings: prepared.warnings } };
    if (!found.lacksRoom || failedDies === FLOOR.mostFailedDies) return refused.outcome;
  }
}

function verified(
  netlist: ChipNetlist,
  options: ChipOptions,
  prepared: Extract<PreparedChip, { status: "ok" }>,
  found: FoundChip,
): PlacedChip {
  const { task, warnings } = prepared;
  const placement = {
    ...found.placement,
    settings: { ...netlist.design.cells?.settings, utilisation: task.utilisation },
    gateModel: GATE_MODEL,
    ...uncheckedKey(uncheckedIn(netlist.design)),
  };
  // The option replaces the spec's supplies, so the result is verified and stored with it.
  const { supplies } = options;
  const inForce = supplies && netlist.spec.supplies ? { ...netlist, spec: { ...netlist.spec, supplies } } : netlist;
  const [violation] = verifyPlacement(inForce, placement).violations;
  if (violation) throw new Error(`The verifier rejected the placer's result: ${violation.message}.`);
  options.onProgress?.(1);
  const hurried = found.hurried || prepared.hurried;
  return {
    ...found,
    netlist: inForce,
    placement,
    hurried,
    warnings: [...warnings, ...fullnessWarnings(netlist, options, placement)],
  };
}

/**
 * Reads a placed chip. It does not verify it.
 *
 * @param path - A `placed.json`.
 * @returns The placement that it holds.
 * @throws An `InputError` with the file, line, cause and remedy of each fault.
 */
export async function readPlacement(path: string): Promise<ChipPlacement> {
  const { parsePlacement } = await import("../formats/json/placement.js");
  return parsePlacement(await readSource(path, undefined, LIMITS.defBytes));
}

/** What to write of a placed chip. */
export interface ChipWriteOptions {
  /** The files besides `placed.json` and `spec.json`. Default: all. */
  readonly write?: readonly ChipOutputKind[];
  /** Called with each warning about what the files for other tools lack of the user's own. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

/**
 * Writes `placed.json` and its spec, the report, the picture and the page, and the files for other tools.
 *
 * @param folder - Where to write. It is made if need be.
 * @param placed - The outcome of a successful `placeChip`, or any netlist with a legal placement of it.
 * @param options - Which files to write, and where their warnings go.
 * @returns The paths that were written.
 * @throws An `InputError` if one cannot be written.
 */
export function writePlacement(
  folder: string,
  placed: Pick<PlacedChip, "netlist" | "placement" | "rejected">,
  { write = CHIP_OUTPUT_KINDS, onWarning }: ChipWriteOptions = {},
): Promise<string[]> {
  return writeChipFiles(folder, placed, ["result", ...write], onWarning);
}
