/** The copies of its inputs that a sweep stores. That of a design from an earlier release is brought into today's form. */
import type { Design } from "../model/design.js";
import { fixedSlewDrive, type GateClock, type GateConstraints } from "../model/gate-constraints.js";
import type { Gates } from "../model/gates.js";
import type { BlockSpec, PartialSpec } from "../model/spec.js";

/** As release 0.2.0 had them. */
interface EarlierConstraints extends Omit<GateConstraints, "clocks"> {
  readonly clocks: readonly (Omit<GateClock, "slew"> & { readonly slew: number })[];
  readonly slews: readonly number[];
  readonly falsePins: readonly number[];
}

/** A chip is placed from the spec as it was given. A spec file would have to hold a completed one. */
export function specAsText(spec: PartialSpec): string {
  return JSON.stringify({ ...spec, blocks: spec.blocks && [...spec.blocks] });
}

export function specFromText(text: string): PartialSpec {
  const stored = JSON.parse(text) as Omit<PartialSpec, "blocks"> & { blocks?: [string, BlockSpec][] };
  return { ...stored, blocks: stored.blocks && new Map(stored.blocks) };
}

export function storedDesign(stored: unknown): Design {
  const design = stored as Design;
  return design.gates && "falsePins" in design.gates.constraints
    ? { ...design, gates: upgraded(design.gates) }
    : design;
}

function upgraded(gates: Gates): Gates {
  const { supplies, cells, shifterType } = gates;
  const { clocks, slews, falsePins, ...rest } = gates.constraints as unknown as EarlierConstraints;
  const constraints: GateConstraints = {
    ...rest,
    clocks: clocks.map(({ slew, ...clock }) => ({ ...clock, slew: { early: [slew, slew], late: [slew, slew] } })),
    drives: slews.flatMap((slew, port) => {
      const drive = fixedSlewDrive(slew);
      return slew > 0 ? { ports: [port], early: [drive, drive] as const, late: [drive, drive] as const } : [];
    }),
    // That release took no slew through a pin whose paths are false, and its results were planned so.
    disabledPins: falsePins,
  };
  const shifters = supplies.map((_, from) =>
    supplies.map((__, to) => (shifterType !== null && to < from ? cells[shifterType][from] : null)),
  );
  return { ...gates, constraints, shifters };
}
