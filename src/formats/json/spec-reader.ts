/** Reads a spec file. Any key may be left out. */
import { quote } from "../../base/names.js";
import type { Clock } from "../../model/clocking.js";
import type { Design } from "../../model/design.js";
import { type BlockSpec, figuresAt, type PartialSpec, type SpecFault, type Variant } from "../../model/spec.js";
import type { Source } from "../text/source.js";
import { isObject, JsonFile } from "./file.js";
import { blockSchema, clockSchema, SPEC_KEYS, specSchema } from "./spec-schema.js";
import { SPEC_FORMAT, SPEC_VERSION } from "./spec-writer.js";

/** `faultsOf` finds how a well-formed spec fails to fit its design. Its faults are reported with their lines. Without a design, only the form is checked. */
export function parseSpec(
  source: Source,
  design: Design | undefined,
  faultsOf: (design: Design, spec: PartialSpec) => Iterable<SpecFault>,
): PartialSpec {
  const file = new JsonFile(source);
  const { value } = file;
  file.checkFormat(SPEC_FORMAT, SPEC_VERSION);
  // Blocks are checked one by one: zod's records drop a key named "__proto__".
  const members = isObject(value) && isObject(value.blocks) ? Object.entries(value.blocks) : [];
  file.faults.limit(source, "blocks", members.length);
  const withoutBlocks = isObject(value) && members.length > 0 ? { ...value, blocks: {} } : value;
  const outer = file.parse(specSchema, withoutBlocks, [], SPEC_KEYS);
  const blocks = new Map<string, BlockSpec>(
    members.map(([name, block]) => [
      name,
      withWholeCurves(file.parse(blockSchema, block, ["blocks", name], SPEC_KEYS) ?? {}, outer?.supplies ?? []),
    ]),
  );
  if (design && outer?.design && outer.design.blocks !== design.blocks.length) {
    const cause = `this spec is for ${quote(outer.design.name)} with ${outer.design.blocks} blocks, and ${quote(design.name)} has ${design.blocks.length}`;
    file.error(["design"], cause, 'Give the right spec, or remove "design" if the design has changed');
  }
  file.faults.throwIfAny();

  const { clocking, ...rest } = outer ?? {};
  const spec = {
    ...rest,
    blocks,
    ...(clocking && { clocking: { registers: [], ...clocking, clocks: clocksIn(file) } }),
  };
  for (const { path, cause, remedy } of design ? faultsOf(design, spec) : []) file.error(path, cause, remedy);
  file.faults.throwIfAny();
  return spec;
}

/** In the file's order, which decides the first clock. An object would put names like "2" before the others. */
function clocksIn(file: JsonFile): Map<string, Clock> {
  const path = ["clocking", "clocks"];
  const clocks = new Map<string, Clock>();
  for (const [name, value] of file.membersAt(path))
    clocks.set(name, { rise: 0, width: 0, ...file.parse(clockSchema, value, [...path, name], SPEC_KEYS) });
  return clocks;
}

/** A variant with two rails runs on one supply alone, so it may give one figure in place of one for each. */
function withWholeCurves(block: BlockSpec, supplies: readonly number[]): BlockSpec {
  const isShort = ({ rails, delay, power, leakage = [0], minDelay = [0] }: Variant): boolean =>
    rails !== undefined && [delay, power, leakage, minDelay].every(({ length }) => length === 1);
  const firstForAll = supplies.map(() => 0);
  const variants = block.variants?.map((variant) => (isShort(variant) ? figuresAt(variant, firstForAll) : variant));
  return variants ? { ...block, variants } : block;
}
