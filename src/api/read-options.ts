/** The options for reading a design. A setting for cells comes from the caller, or else the spec, or else its default. */
import { dirname, resolve } from "node:path";
import { inputError } from "../base/errors.js";
import { quote } from "../base/names.js";
import { checkOptions } from "../floorplan/setup/options.js";
import type { Source } from "../formats/text/source.js";
import { GROUPING } from "../gates/group/tuning.js";
import { type CellSettings, INTERNAL_POWER_RULES } from "../model/cell-groups.js";
import { LIMITS } from "../model/limits.js";
import type { PartialSpec } from "../model/spec.js";
import { readSource } from "./files.js";

/** For a gate netlist, or a DEF whose standard cells are to be planned. */
export interface CellOptions extends CellSettings {
  /** Liberty files. Each is for one supply. */
  readonly liberty?: readonly string[];
  /** Without it, the inputs that reach registers' clock pins are one clock. */
  readonly sdc?: string;
  /** Further Verilog files. */
  readonly verilog?: readonly string[];
  /** About how many soft blocks. By default, a quarter of the root of the number of cells. */
  readonly blocks?: number;
  /** A `cells.csv` that gives the blocks, so that no grouping is done. */
  readonly cells?: string;
  /** The path of the spec that will be planned with. Modules that it names stay whole, and its timing guides the grouping. */
  readonly spec?: string;
  /** What the cells are grouped for, in place of the spec's and the SDC file's. */
  readonly cycleTime?: number;
  readonly supplies?: readonly number[];
  /** Seconds for reading and planning together. Grouping hurries so as to leave half. */
  readonly timeLimit?: number;
}

/** What a reader cannot tell from the files themselves. */
export interface ReadOptions extends CellOptions {
  /** For files that are not in Unicode: a label such as "windows-1251" or "shift_jis". Default windows-1252. */
  readonly encoding?: string;
  /** LEF files: for a DEF, to read before those in its folder, and for Verilog, to give its macros' shapes. */
  readonly lef?: readonly string[];
  /** @internal Whether the cells are to be placed. The libraries' buffers and other drive strengths are then read too. */
  readonly isForPlacement?: boolean;
}

const DEFAULTS = { activity: 0.1, utilisation: 0.7, internalPower: "liberty" } as const;

/** The options that mean nothing for other designs. */
const FLAGS = [
  "blocks",
  "utilisation",
  "cells",
  "liberty",
  "sdc",
  "verilog",
  "top",
  "shifterCell",
  "activity",
  "internalPower",
] as const;

export interface CellTask {
  readonly options: ReadOptions;
  readonly settings: CellSettings & Required<Pick<CellSettings, keyof typeof DEFAULTS>>;
  readonly spec: PartialSpec;
  /** The list of cells, if the blocks are given. */
  readonly listing: Source | undefined;
  /** The SAIF or VCD file, if there is one. */
  readonly recording: Source | undefined;
  readonly isOver: () => boolean;
}

export function givenCellFlags(options: CellOptions): string[] {
  const given = { ...options, activity: options.activity ?? options.activityFile };
  return FLAGS.filter((key) => given[key] !== undefined).map(
    (key) => `--${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`,
  );
}

export async function cellTask(options: ReadOptions, designName: string): Promise<CellTask> {
  const began = Date.now();
  const { blocks, activity, utilisation, internalPower, cycleTime, supplies, timeLimit, encoding } = options;
  checkOptions({ cycleTime, supplies, timeLimit });
  if (blocks !== undefined && !(Number.isInteger(blocks) && blocks >= 1 && blocks <= LIMITS.blocks))
    throw inputError(`the number of blocks is ${blocks}`, `Give a whole number from 1 to ${LIMITS.blocks}`);
  if (blocks !== undefined && options.cells !== undefined)
    throw inputError("both a number of blocks and a list of cells are given", "Leave --blocks out: the list decides");
  if (activity !== undefined && !(activity >= 0 && activity <= 2))
    throw inputError(`the activity is ${activity}`, "Give the toggles in a cycle, from 0 to 2");
  if (utilisation !== undefined && !(utilisation > 0 && utilisation <= 1))
    throw inputError(`the utilisation is ${utilisation}`, "Give a share above 0 and at most 1, as in 0.7");
  if (internalPower !== undefined && !INTERNAL_POWER_RULES.includes(internalPower))
    throw inputError(
      `there is no rule of internal power called ${quote(internalPower)}`,
      `Choose from ${INTERNAL_POWER_RULES.join(", ")}`,
    );

  const specFile = options.spec?.replaceAll("{design}", () => designName);
  const spec = specFile === undefined ? {} : await peekAtSpec(specFile, encoding);
  const chosen = <Key extends keyof CellSettings>(key: Key): CellOptions[Key] =>
    options[key] ?? (spec.cells as CellOptions | undefined)?.[key];
  const activityFile = activityFileOf(options, spec, specFile);
  return {
    options,
    spec,
    settings: {
      top: chosen("top"),
      shifterCell: chosen("shifterCell"),
      activity: chosen("activity") ?? DEFAULTS.activity,
      ...(activityFile !== undefined && { activityFile }),
      utilisation: chosen("utilisation") ?? DEFAULTS.utilisation,
      internalPower: chosen("internalPower") ?? DEFAULTS.internalPower,
    },
    listing: options.cells === undefined ? undefined : await readSource(options.cells, encoding, LIMITS.defBytes),
    recording: activityFile === undefined ? undefined : await readSource(activityFile, encoding, LIMITS.defBytes),
    isOver: () => Date.now() - began > 1000 * GROUPING.timeShare * (timeLimit ?? Infinity),
  };
}

/** The path is absolute, so that a result's spec finds the file from anywhere. A number from the caller overrides the spec's file. */
function activityFileOf(
  { activity, activityFile }: ReadOptions,
  { cells }: PartialSpec,
  specFile = "",
): string | undefined {
  if (activityFile !== undefined) return resolve(activityFile);
  return activity === undefined && cells?.activityFile ? resolve(dirname(specFile), cells.activityFile) : undefined;
}

/** Reads a spec before the cells are grouped. The blocks do not exist yet, so its names are not checked. */
export async function peekAtSpec(path: string, encoding: string | undefined): Promise<PartialSpec> {
  const source = await readSource(path, encoding);
  const { parseSpec } = await import("../formats/json/spec-reader.js");
  return /^\s*\{/.test(source.text) ? parseSpec(source, undefined, () => []) : {};
}
