/** The blocks, wires and registers of a floorplan, as the verifier times them. */
import { quote } from "../base/names.js";
import type { Clocking, SkewModel } from "../model/clocking.js";
import type { Design } from "../model/design.js";
import type { Floorplan, PlacedBlock } from "../model/floorplan.js";
import type { Spec } from "../model/spec.js";
import type { ClockedBlock, ClockedDesign, Register } from "./clocks.js";
import { topologicalOrder } from "./graph.js";
import { byPair, pairKey } from "./lookup.js";
import { padTimes } from "./pad-times.js";
import type { Violation } from "./violation.js";
import type { Wiring } from "./wiring.js";

/** What has been measured already. Blocks are in the design's order. */
export interface Measured {
  readonly placed: readonly PlacedBlock[];
  readonly figure: (block: PlacedBlock, key: "delay" | "minDelay") => number;
  readonly wiring: Wiring;
  readonly islands: readonly (readonly PlacedBlock[])[];
}

/** Returns undefined if a loop has no register. */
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
  const registers = byPair(clocking.registers);
  const padding = byPair(clocking.padding);
  const pulsed = new Set(floorplan.pulsedLatches?.latches.map((pair) => pairKey(...pair)));
  function registerAt(block: number, name: string): Register {
    const { rise = NaN, width = NaN, domain } = clocking.clocks.get(name) ?? {};
    return { rise, width, zone: JSON.stringify([domain, zones[block]]) };
  }

  const outputs = placed.map((): ClockedBlock["outputs"][number][] => []);
  for (const { driver, sink, delay } of wiring.links) {
    const pair = pairKey(placed[driver].name, placed[sink].name);
    const clock = registers.get(pair)?.clock;
    const pulse = pulsed.has(pair) ? (floorplan.pulsedLatches?.width ?? 0) : 0;
    const stated = clock === undefined ? undefined : registerAt(sink, clock);
    // A pulse turns a flip-flop into a latch. A register that is a latch already keeps its width.
    const register = stated && { ...stated, width: stated.width || pulse };
    outputs[driver].push({ sink, delay: delay + (padding.get(pair)?.delay ?? 0), register });
  }
  const plain = outputs.flatMap((wires, driver) =>
    wires.filter(({ register }) => !register).map(({ sink }) => ({ driver, sink })),
  );
  const order = topologicalOrder(placed.length, plain);
  if (order.length < placed.length) return undefined;

  const [first] = clocking.clocks.keys();
  const { releases, required } = padTimes(design, spec);
  const driven = new Set(wiring.links.map(({ sink }) => sink));
  const blocks = placed.map((block, at): ClockedBlock => ({
    name: block.name,
    delay: figure(block, "delay"),
    minDelay: Number.isNaN(figure(block, "minDelay")) ? undefined : figure(block, "minDelay"),
    border: { ...registerAt(at, first), width: 0 },
    begins: driven.has(at) && releases[at] === 0 ? undefined : releases[at],
    ends: outputs[at].length === 0 || wiring.untimedDrivers.has(at),
    required: required[at],
    outputs: outputs[at],
  }));
  return { clocking, model, blocks, order };
}

export function* checkPulsedLatches({ clocking }: Spec, { pulsedLatches }: Floorplan): Generator<Violation> {
  const registers = byPair(clocking?.registers);
  for (const [driver, sink] of pulsedLatches?.latches ?? []) {
    const message = `the pulsed latch from ${quote(driver)} to ${quote(sink)} is no register of the spec`;
    if (!registers.has(pairKey(driver, sink))) yield { kind: "timing", message };
  }
}

/** Numbers the blocks by their power domain, or else by their island, if the skew follows the floorplan. */
function zonesOf({ skew }: Clocking, { domains }: Floorplan, { placed, islands }: Measured): number[] {
  if (skew?.follows !== "floorplan") return placed.map(() => 0);
  const islandOf = new Map(islands.flatMap((island, at) => island.map((block) => [block, at])));
  return placed.map((block) => {
    const x = block.x + block.width / 2;
    const y = block.y + block.height / 2;
    const domain = domains?.findIndex((d) => d.x <= x && x <= d.x + d.width && d.y <= y && y <= d.y + d.height);
    return domain ?? islandOf.get(block) ?? 0;
  });
}
