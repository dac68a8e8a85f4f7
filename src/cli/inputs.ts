/** What every command starts with. */
import { dirname, join } from "node:path";
import { kindOf } from "../api/files.js";
import type { Subject } from "../api/outputs.js";
import { peekAtSpec, type ReadOptions } from "../api/read-options.js";
import { type DesignOnDisk, readDesign, readResult, readSpec } from "../api/read.js";
import { cellsOfBlock, readCells } from "../api/row-netlist.js";
import { dieWarnings, registerWarnings } from "../api/warnings.js";
import { type Diagnostic, inputError } from "../base/errors.js";
import { quote } from "../base/names.js";
import { definedOnly } from "../base/objects.js";
import type { RowNetlist } from "../model/rows.js";
import { type PartialSpec, withPowerData } from "../model/spec.js";
import type { ChipSubject } from "../report/chip/cells.js";
import { completeSpec } from "../spec/complete.js";
import { warn } from "./terminal.js";

export interface InputPaths extends ReadOptions {
  readonly design: string;
  readonly spec?: string;
  readonly power?: string;
}

export async function readInputs(paths: InputPaths): Promise<DesignOnDisk & { readonly given: PartialSpec }> {
  const reading = await readDesign(paths.design, paths);
  const { design } = reading;
  warn(reading.warnings);
  const read = (path: string): Promise<PartialSpec> =>
    readSpec(
      path.replaceAll("{design}", () => design.name),
      design,
      paths,
    );
  const given = paths.spec === undefined ? {} : await read(paths.spec);
  return {
    ...reading,
    given: paths.power === undefined ? given : withPowerData(given, await read(paths.power), paths.power),
  };
}

/** A result with its design and spec, and the folder that it lies in. */
export async function readResultInputs(
  paths: InputPaths & { readonly result: string },
): Promise<Subject & { readonly folder: string }> {
  const file = (await kindOf(paths.result)) === "folder" ? join(paths.result, "result.json") : paths.result;
  const floorplan = await readResult(file);
  const beside = (name: string): string => join(dirname(file), name);
  // A spec that is missing or broken is reported below, when it is read in full.
  const settings = (await peekAtSpec(beside("spec.json"), undefined).catch(() => undefined))?.cells;
  const cells = paths.cells ?? (settings ? beside("cells.csv") : undefined);
  const { design, given } = await readInputs({
    ...settings,
    ...definedOnly(paths),
    design: paths.design,
    spec: paths.spec ?? beside("spec.json"),
    cells,
    cycleTime: floorplan.cycleTime,
    // The list of cells holds the grouping, so the flags of the plan can be given again as they were.
    ...(cells !== undefined && { blocks: undefined }),
  });
  const { spec, warnings } = completeSpec(design, given);
  warn([...warnings, ...dieWarnings(design, spec, floorplan.die), ...registerWarnings(design, spec, floorplan)]);
  warn(cycleTimeWarnings(file, floorplan.cycleTime, given));
  return { design, spec, floorplan, folder: dirname(file) };
}

/** A `placed.json` with its netlist, which is read with the settings in it unless flags replace them. Its spec may be missing. */
export async function readPlacedInputs(
  paths: InputPaths & { readonly result: string; readonly skew?: string },
): Promise<ChipSubject> {
  const { readChip, readPlacement } = await import("../api/chip.js");

  const idle = (["power", "blocks", "cells", "skew"] as const).find((flag) => paths[flag] !== undefined);
  if (idle) throw inputError(`--${idle} does not count for a placed chip`, "Leave it out");
  const placement = await readPlacement(paths.result);
  const beside = join(dirname(paths.result), "spec.json");
  const spec = paths.spec ?? ((await kindOf(beside)) ? beside : undefined);
  const { cycleTime, settings } = placement;
  const { netlist, warnings } = await readChip(paths.design, { ...settings, ...definedOnly(paths), spec, cycleTime });
  warn([...warnings, ...cycleTimeWarnings(paths.result, cycleTime, netlist.spec)]);
  return { netlist, placement };
}

function cycleTimeWarnings(file: string, cycleTime: number, given: PartialSpec): Diagnostic[] {
  if (given.cycleTime === undefined || given.cycleTime === cycleTime) return [];
  const cause = `the result is for a cycle time of ${cycleTime}, and the spec has ${given.cycleTime}`;
  return [{ file, cause, remedy: "Its own counts" }];
}

/** A whole netlist, or one block of the result in `chip`. */
export async function readRowInputs(
  paths: InputPaths & { readonly chip?: string; readonly block?: string },
): Promise<RowNetlist> {
  const { chip, block } = paths;
  if (chip !== undefined && block !== undefined)
    return cellsOfBlock(await readResultInputs({ ...paths, result: chip }), block);
  if (block !== undefined)
    throw inputError(`${quote(block)} is a block of a chip`, "Name the chip's result with --chip");
  if (chip !== undefined)
    throw inputError("a chip is given, and no block of it", "Name one with --block, or leave --chip out");
  const { netlist, warnings } = await readCells(paths.design, paths);
  warn(warnings);
  return netlist;
}
