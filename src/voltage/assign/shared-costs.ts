/**
 * What the cells between blocks cost where that is no simple sum over pairs: where a net's sinks share them, and where
 * there are down-shifters, isolation cells or shifters at pads.
 *
 * Cost: a question takes time in the pins of the block's nets. Nets between the same blocks count as one.
 */
import { sum } from "../../base/numbers.js";
import type { Connection } from "../../model/connections.js";
import { type CrossingKind, needsShifter, shifterFigure } from "../../model/crossings.js";
import type { Levels } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import type { ShifterSpec } from "../../model/spec.js";

/** Connections that may share their cells. */
interface Fan {
  readonly kind: CrossingKind;
  readonly driver: number;
  readonly sinks: readonly number[];
  count: number;
}

export class SharedCosts {
  /** By block. */
  private readonly fans: Fan[][];
  private readonly shifter: ShifterSpec;

  /** `levels` is the caller's own, and is read as it changes. Each cell costs `surcharge` beyond its power. */
  constructor(
    { connections, shifter }: Problem,
    private readonly levels: Levels,
    private readonly surcharge: number,
  ) {
    this.shifter = shifter;
    const sharers = new Map<string | number, Connection[]>();
    connections.forEach((connection, at) => {
      const key = shifter.shared && !connection.pad ? `${connection.net} ${connection.isIsolated}` : at;
      sharers.set(key, [...(sharers.get(key) ?? []), connection]);
    });
    const known = new Map<string, Fan>();
    this.fans = Array.from(levels, () => []);
    for (const sharing of sharers.values()) {
      const [{ driver, isIsolated, pad }] = sharing;
      const sinks = sharing.map(({ sink }) => sink.index).sort((a, b) => a - b);
      const key = [driver.index, isIsolated, pad?.level, pad?.drives, ...sinks].join();
      const fan = known.get(key) ?? { kind: { isIsolated, pad }, driver: driver.index, sinks, count: 0 };
      known.set(key, fan);
      if (fan.count++ === 0) for (const block of new Set([driver.index, ...sinks])) this.fans[block].push(fan);
    }
  }

  /** Of all cells, as the levels are. */
  total(): number {
    return sum([...new Set(this.fans.flat())].map((fan) => this.costOf(fan, -1, 0)));
  }

  /** Of all the block's nets, if it alone took this level. */
  costAt(block: number, level: number): number {
    let cost = 0;
    for (const fan of this.fans[block]) cost += this.costOf(fan, block, level);
    return cost;
  }

  private costOf({ kind, driver, sinks, count }: Fan, block: number, level: number): number {
    const { levels, shifter } = this;
    const from = driver === block ? level : levels[driver];
    let cost = 0;
    let reached = 0;
    for (let at = 0; at < sinks.length; at++) {
      const to = sinks[at] === block ? level : levels[sinks[at]];
      if ((reached >> to) & 1 || !needsShifter(shifter, kind, from, to)) continue;
      reached |= 1 << to;
      cost += shifterFigure(shifter, "power", kind, from, to) + this.surcharge;
    }
    return count * cost;
  }
}
