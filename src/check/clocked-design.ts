/** The blocks, wires and registers of a floorplan, as the verifier times them. */
import { quote } from "../base/names.js";
import type { Clocking, SkewModel } from "../model/clocking.js";
import type { Design } from "../model/design.js";
import type { Floorplan, PlacedBlock } from "../model/floorplan.js";
import type { Spec } from "../model/spec.js";
import type { ClockedBlock, ClockedDesign, Element } from "./clocks.js";
import { releaseTimes, requiredTimes } from "./pad-times.js";
import type { Violation } from "./violation.js";
import { orderOf, type Wiring } from "./wiring.js";

/** What has been measured already. Blocks are in the design's order. */
export interface Measured {
  readonly placed: readonly PlacedBlock[];
  readonly figure: (block: PlacedBlock, key: "delay" | "minDelay") => number;
  readonly wiring: Wiring;
  readonly islands: readonly (readonly PlacedBlock[])[];
}

/** Undefined if a loop has no register. */
export function clockedDesign(
  design: Design,
  spec: Spec & { clocking: Clocking },
  floorplan: Floorplan,
  measured: Measured,
  model: SkewModel,
): ClockedDesign | undefined {
  const { clocking } = spec;
  const { placed, figure, wiring } = measured;
  const zones = zonesOf(clocking, floorplan, measured);
  const byPair = <T extends { driver: string; sink: string }>(entries: readonly T[]): Map<string, T> =>
    new Map(entries.map((entry) => [JSON.stringify([entry.driver, entry.sink]), entry]));
  const registers = byPair(clocking.registers);
  const padding = byPair(clocking.padding ?? []);
  const pulsed = new Set(floorplan.pulsedLatches?.latches.map((pair) => JSON.stringify(pair)));
  function element(name: string, block: number, widthOf: (own: number) => number): Element {
    const { rise = NaN, width = NaN, domain } = clocking.clocks.get(name) ?? {};
    return { name, rise, width: widthOf(width), place: JSON.stringify([domain, zones[block]]) };
  }

  const outputs = placed.map((): ClockedBlock["outputs"][number][] => []);
  for (const { driver, sink, delay } of wiring.links) {
    const pair = JSON.stringify([placed[driver].name, placed[sink].name]);
    const clock = registers.get(pair)?.clock;
    const pulse = pulsed.has(pair) ? (floorplan.pulsedLatches?.width ?? 0) : 0;
    const register = clock === undefined ? undefined : element(clock, sink, (own) => own || pulse);
    outputs[driver].push({ sink, delay: delay + (padding.get(pair)?.delay ?? 0), register });
  }
  const plain = outputs.flatMap((own, driver) =>
    own.filter(({ register }) => !register).map(({ sink, delay }) => ({ driver, sink, delay })),
  );
  const order = orderOf(placed.length, plain);
  if (order.length < placed.length) return undefined;

  const [first] = clocking.clocks.keys();
  const releases = releaseTimes(design, spec);
  const required = requiredTimes(design, spec);
  const driven = new Set(wiring.links.map(({ sink }) => sink));
  const blocks = placed.map((block, at): ClockedBlock => ({
    name: block.name,
    delay: figure(block, "delay"),
    minDelay: Number.isNaN(figure(block, "minDelay")) ? undefined : figure(block, "minDelay"),
    border: element(first, at, () => 0),
    begins: driven.has(at) && releases[at] === 0 ? undefined : releases[at],
    ends: outputs[at].length === 0 || wiring.untimedDrivers.has(at),
    required: required[at],
    outputs: outputs[at],
  }));
  return { clocking, model, blocks, order };
}

export function* checkPulsedLatches({ clocking }: Spec, { pulsedLatches }: Floorplan): Generator<Violation> {
  const registers = new Set(clocking?.registers.map(({ driver, sink }) => JSON.stringify([driver, sink])));
  for (const [driver, sink] of pulsedLatches?.latches ?? []) {
    if (!registers.has(JSON.stringify([driver, sink])))
      yield {
        kind: "timing",
        message: `the pulsed latch from ${quote(driver)} to ${quote(sink)} is no register of the spec`,
      };
  }
}

/** By block: a number that is the same within the reach of the local skew. */
function zonesOf({ skew }: Clocking, { domains }: Floorplan, { placed, islands }: Measured): number[] {
  if (skew?.follows !== "floorplan") return placed.map(() => 0);
  const islandOf = new Map(islands.flatMap((island, at) => island.map((block) => [block, at])));
  return placed.map((block) => {
    const x = block.x + block.width / 2;
    const y = block.y + block.height / 2;
    return (
      domains?.findIndex((d) => d.x <= x && x <= d.x + d.width && d.y <= y && y <= d.y + d.height) ??
      islandOf.get(block) ??
      0
    );
  });
}
