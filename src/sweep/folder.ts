/**
 * A sweep's folder as a store of work: its grid, copies of its inputs, and a file for each finished point.
 *
 * Invariant: every file appears whole or not at all, and is named after what it holds. So any number of processes may
 * work in one folder, any of them may be killed, and a point is done exactly if its file is there and sound.
 */
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { kindOf, readSource, writeAtomically } from "../api/files.js";
import { inputError } from "../base/errors.js";
import { verify } from "../check/verify.js";
import type { TimingRange } from "../floorplan/diagnose/probe.js";
import type { Found } from "../floorplan/setup/outcome.js";
import { JsonFile } from "../formats/json/file.js";
import { floorplanIn, resultSchema } from "../formats/json/result-reader.js";
import { formatResult } from "../formats/json/result-writer.js";
import { parseSpec } from "../formats/json/spec-reader.js";
import { formatSpec } from "../formats/json/spec-writer.js";
import { formatJson } from "../formats/json/text.js";
import { completeSpec } from "../spec/complete.js";
import { specFaults } from "../spec/faults.js";
import type { ChipGrid, ChipInput } from "./chips/grid.js";
import { digestOf, type Grid, type GridInput, type GridPoint } from "./grid.js";
import { specAsText, specFromText, storedDesign } from "./stored-design.js";

/** What planning one point gave, and which build of voltplan planned it. */
export type PointOutcome = { readonly plannedBy: string } & (
  | ({ readonly status: "ok" } & Pick<Found, "floorplan" | "trace">)
  | { readonly status: "infeasible"; readonly cause: string; readonly message: string }
);

/**
 * One version covers the grid and all that `cache` holds. Only a sweep of placed chips needs the second, which keeps
 * earlier releases from planning its points as floorplans.
 */
const GRID_FORMAT = "voltplan-sweep-grid";
const GRID_VERSIONS = { plan: 1, place: 2 } as const;

const keySchema = z.string().regex(/^[0-9a-f]+$/);
const gridSchema = z.object({
  format: z.literal(GRID_FORMAT),
  version: z.literal(Object.values(GRID_VERSIONS)),
  place: z.literal(true).optional(),
  options: z.record(z.string(), z.unknown()),
  inputs: z.array(z.object({ label: z.string(), key: keySchema })).min(1),
  points: z.array(
    z.object({
      input: z.int().nonnegative(),
      cycleTime: z.number(),
      maxSupplies: z.int(),
      maxIslands: z.int().optional(),
      whitespace: z.number().optional(),
      maxDomains: z.int().optional(),
      utilisation: z.number().optional(),
      seed: z.int(),
      key: keySchema,
    }),
  ),
});
const sampleSchema = z.object({
  progress: z.number(),
  wirelength: z.number(),
  power: z.number().optional(),
  overflow: z.number(),
});
/** Only the first release did not sign its points. */
const plannedBy = z.string().default("0.1.0");
const pointSchema = z.union([
  z.object({ status: z.literal("ok"), plannedBy, result: resultSchema, trace: z.array(sampleSchema) }),
  z.object({ status: z.literal("infeasible"), plannedBy, cause: z.string(), message: z.string() }),
]);
const rangeSchema = z.object({ fastest: z.number(), slowest: z.number() });
const inputSchema = z.object({ design: z.unknown(), spec: z.string() });

/** A grid as its file has it, with a digest in place of each design and spec. */
export interface Listing extends Pick<Grid, "points"> {
  readonly place?: true;
  readonly inputs: readonly { readonly label: string; readonly key: string }[];
  readonly options: object;
}

function copiesOf(grid: Grid | ChipGrid): object[] {
  if (grid.place) return grid.inputs.map(({ design, spec }) => ({ design, spec: specAsText(spec) }));
  return grid.inputs.map(({ design, spec }) => ({ design, spec: formatSpec(spec, design.gates && design) }));
}

export function listingOf(grid: Grid | ChipGrid): Listing {
  return { ...grid, inputs: copiesOf(grid).map((copy, at) => ({ label: grid.inputs[at].label, key: digestOf(copy) })) };
}

export class SweepFolder {
  constructor(readonly path: string) {}

  async saveGrid(grid: Grid | ChipGrid): Promise<void> {
    const { place, inputs, options, points } = listingOf(grid);
    const version = place ? GRID_VERSIONS.place : GRID_VERSIONS.plan;
    const files = new Map(
      copiesOf(grid).map((copy, at) => [this.cached("input", inputs[at].key), JSON.stringify(copy)]),
    );
    files.set(
      join(this.path, "grid.json"),
      formatJson({ format: GRID_FORMAT, version, place, options, inputs, points }),
    );
    await writeAtomically(files);
  }

  /** Undefined if the folder holds no sweep. */
  async loadListing(): Promise<Listing | undefined> {
    const path = join(this.path, "grid.json");
    if (!(await kindOf(path))) return undefined;
    const file = new JsonFile(await readSource(path));
    file.checkFormat(GRID_FORMAT, GRID_VERSIONS.place);
    const grid = file.parse(gridSchema, file.value, [], []);
    const stray = grid?.points.findIndex((point) => point.input >= grid.inputs.length) ?? -1;
    if (stray >= 0)
      file.error(["points", stray], "this point's input is not listed", "Run the sweep again with --replace");
    file.faults.throwIfAny();
    return grid;
  }

  async loadGrid(): Promise<Grid | ChipGrid> {
    const listing = await this.loadListing();
    if (!listing)
      throw inputError(
        "this is not the folder of a sweep: it has no grid.json",
        "Give the --out of a sweep",
        this.path,
      );
    const { place, inputs, options, points } = listing;
    if (place) {
      const netlists = await Promise.all(inputs.map(({ label, key }) => this.loadNetlist(label, key)));
      return { place, inputs: netlists, options, points };
    }
    return { inputs: await Promise.all(inputs.map(({ label, key }) => this.loadInput(label, key))), options, points };
  }

  savePoint({ key }: GridPoint, outcome: PointOutcome): Promise<void> {
    if (outcome.status !== "ok") return this.store("point", key, outcome);
    const { floorplan, trace, ...rest } = outcome;
    return this.store("point", key, { ...rest, result: JSON.parse(formatResult(floorplan)) as unknown, trace });
  }

  /** Undefined if the point was never finished, or if its file is damaged. */
  async loadPoint({ inputs }: Grid, point: GridPoint): Promise<PointOutcome | undefined> {
    const stored = await this.load("point", point.key, pointSchema);
    if (stored?.status !== "ok") return stored;
    const floorplan = floorplanIn(stored.result);
    const { design, spec } = inputs[point.input];
    const isSound = floorplan.cycleTime === point.cycleTime && verify(design, spec, floorplan).violations.length === 0;
    return isSound ? { status: "ok", plannedBy: stored.plannedBy, floorplan, trace: stored.trace } : undefined;
  }

  /** How many of these points have a file. It is cheap, and does not look inside. */
  async countStored(points: readonly GridPoint[]): Promise<number> {
    const files = new Set((await readdir(join(this.path, "cache"))).map((name) => join(this.path, "cache", name)));
    return points.filter(({ key }) => files.has(this.cached("point", key))).length;
  }

  async range(key: string, find: () => Promise<TimingRange>): Promise<TimingRange> {
    const stored = await this.load("range", key, rangeSchema);
    if (stored) return stored;
    const found = await find();
    await this.store("range", key, found);
    return found;
  }

  private async loadInput(label: string, key: string): Promise<GridInput> {
    const copy = await this.loadCopy(key);
    const design = storedDesign(copy.design);
    const spec = parseSpec({ file: this.cached("input", key), text: copy.spec }, design, specFaults);
    return { label, design, spec: completeSpec(design, spec).spec };
  }

  private async loadNetlist(label: string, key: string): Promise<ChipInput> {
    const copy = await this.loadCopy(key);
    return { label, design: storedDesign(copy.design), spec: specFromText(copy.spec) };
  }

  private async loadCopy(key: string): Promise<z.infer<typeof inputSchema>> {
    const copy = await this.load("input", key, inputSchema);
    if (copy && digestOf(copy) === key) return copy;
    const file = this.cached("input", key);
    throw inputError("this copy of a design is missing or damaged", "Run the sweep again from its designs", file);
  }

  private cached(kind: string, key: string): string {
    return join(this.path, "cache", `${kind}-${key}.json`);
  }

  store(kind: string, key: string, value: unknown): Promise<void> {
    return writeAtomically(new Map([[this.cached(kind, key), JSON.stringify(value)]]));
  }

  /** Undefined if the file is missing, or does not fit the schema. */
  async load<T>(kind: string, key: string, schema: z.ZodType<T>): Promise<T | undefined> {
    try {
      return schema.parse(JSON.parse(await readFile(this.cached(kind, key), "utf8")));
    } catch {
      return undefined;
    }
  }
}
