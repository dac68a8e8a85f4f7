/** The part of a spec that a design of gates gives itself. */
import { type Diagnostic, inputError } from "../base/errors.js";
import { listSome, quote } from "../base/names.js";
import type { Design } from "../model/design.js";
import { GATE_UNITS, type Gates, withGateFigures } from "../model/gates.js";
import { mayRunOn, type PartialSpec, type SpecOverrides } from "../model/spec.js";

/** What a spec says that the libraries and the SDC file decide for gates, and so does not count. */
function overruled(
  { blocks, shifter, untimedNets, registered, clocking, constraints, units }: PartialSpec,
  overrides: SpecOverrides,
): string[] {
  const keys = {
    "figures of blocks": [...(blocks?.values() ?? [])].some(
      (block) => block.delay ?? block.power ?? block.minDelay ?? block.variants,
    ),
    '"shifter"':
      Object.entries(shifter ?? {}).some(([key, value]) => key !== "shared" || !value) ||
      overrides.shareShifters === false,
    '"untimedNets"': untimedNets?.length,
    '"registered"': registered?.length,
    '"clocking"': clocking,
    '"padTimes"': constraints?.padTimes?.length,
    '"units"': (["length", "time", "power"] as const).some(
      (kind) => (units?.[kind] ?? GATE_UNITS[kind]) !== GATE_UNITS[kind],
    ),
  };
  return Object.entries(keys).flatMap(([key, isGiven]) => (isGiven ? key : []));
}

/** A spec with the gates' own figures, and all of the given one that still counts. */
export function specOfGates(
  design: Design,
  gates: Gates,
  given: PartialSpec,
  overrides: SpecOverrides,
): { spec: PartialSpec; warnings: Diagnostic[] } {
  const missing = [...(given.supplies ?? []), ...(overrides.supplies ?? [])].find(
    (supply) => !gates.supplies.includes(supply),
  );
  if (missing !== undefined)
    throw inputError(
      `no library is for ${missing} V`,
      `Choose from ${gates.supplies.join(", ")}, or add one to --liberty`,
    );
  if (given.constraints?.switchable?.length || given.constraints?.padSupplies?.length || given.shifter?.down)
    refuseForGates(
      design,
      "isolation cells, down-shifters and supplies of pads",
      "Put those cells into the netlist, where they are timed",
    );
  const supplies = (overrides.supplies ?? given.supplies ?? gates.supplies).toSorted((a, b) => b - a);
  const blocks = new Map(
    design.blocks.map(({ name }, at) => {
      const { supply, barred = [] } = given.blocks?.get(name) ?? {};
      if (supply !== undefined && !supplies.includes(supply))
        throw inputError(
          `${quote(name)} is pinned to ${supply} V, which is not in use`,
          `Choose from ${supplies.join(", ")}`,
        );
      const lacking = supplies.filter(
        (volts) => barred.includes(volts) || !gates.blocks[at].corners.includes(gates.supplies.indexOf(volts)),
      );
      return [
        name,
        { delay: [], power: [], ...(supply && { supply }), ...(lacking.length > 0 && { barred: lacking }) },
      ];
    }),
  );
  for (const bus of gates.buses ?? []) {
    const names = bus.blocks.map((block) => design.blocks[block].name);
    if (supplies.some((supply) => names.every((name) => mayRunOn(blocks.get(name) ?? {}, supply)))) continue;
    throw inputError(
      `the drivers of the net ${quote(bus.net)} must share a supply, but ${listSome(names.map(quote))} have none in common`,
      "Pin those blocks to one supply, or leave them free",
    );
  }
  const cycleTime = overrides.cycleTime ?? given.cycleTime ?? gates.cycleTime;
  const isGuessed = gates.isCycleTimeGuessed && cycleTime === gates.cycleTime;
  const ignored = overruled(given, overrides);
  return {
    spec: {
      ...withGateFigures(design, { supplies, cycleTime, blocks }),
      wireDelay: given.wireDelay ?? gates.wireDelay,
      constraints: given.constraints && { ...given.constraints, padTimes: undefined },
      netWeights: given.netWeights,
      untimedNets: design.nets.flatMap(({ untimed }, net) => (untimed ? net : [])),
      wireCapacitance: given.wireCapacitance,
      units: GATE_UNITS,
      synthetic: [
        ...(isGuessed ? ["cycleTime"] : []),
        ...(given.wireDelay === undefined || given.synthetic?.includes("wireDelay") ? ["wireDelay"] : []),
      ],
    },
    warnings:
      ignored.length > 0
        ? [
            {
              cause: `for gates, the spec's ${ignored.join(", ")} cannot count`,
              remedy: "The libraries and the SDC file decide those, in µm, ps and mW",
            },
          ]
        : [],
  };
}

/** Throws for what has no meaning, or no method, with gates. */
export function refuseForGates({ gates }: Design, what: string, remedy: string): void {
  if (gates) throw inputError(`${what} cannot be had for a gate netlist`, remedy);
}
