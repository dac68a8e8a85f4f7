/** Compares the shifters and isolation cells of a floorplan with those that its connections need. */
import { quote } from "../base/names.js";
import type { Floorplan, PlacedShifter } from "../model/floorplan.js";
import type { Spec } from "../model/spec.js";
import { describeShifter } from "./pieces.js";
import { total, type Violation } from "./violation.js";

/** A block, or a pad with its index. */
interface End {
  readonly name: string;
  readonly supply: number | undefined;
  readonly pad?: number;
}

export class CellRoster {
  private readonly violations: Violation[] = [];
  private readonly offered = new Map<string, PlacedShifter>();
  private readonly unused = new Set<PlacedShifter>();
  /** The power of each cell that is needed. */
  private readonly needed = new Map<string, number>();
  /** The switchable domain of each block that is in one. */
  private readonly domainOf: Map<string, string>;

  constructor(
    private readonly spec: Spec,
    { blocks, shifters }: Floorplan,
  ) {
    this.domainOf = new Map(
      spec.constraints?.switchable?.flatMap((domain) => domain.blocks.map((block) => [block, domain.name])),
    );
    const supplyOf = new Map(blocks.map(({ name, supply }) => [name, supply]));
    for (const shifter of shifters) {
      const { net, driver, sink, pad, isolates = false } = shifter;
      const key = this.keyOf(net, driver, { name: sink, supply: supplyOf.get(sink) }, pad, isolates);
      if (this.offered.has(key)) this.fault(`${describeShifter(shifter)} is there twice`);
      else this.unused.add(shifter);
      this.offered.set(key, this.offered.get(key) ?? shifter);
    }
  }

  /** The cell on a connection, and its delay. */
  between(net: number, driver: End, sink: End): { shifter?: PlacedShifter; delay: number } {
    const { shifter: figures, supplies } = this.spec;
    const pad = driver.pad ?? sink.pad;
    const domainOf = (end: End): string | undefined =>
      end.pad === undefined ? this.domainOf.get(end.name) : undefined;
    const isolates = domainOf(driver) !== undefined && domainOf(driver) !== domainOf(sink);
    const from = driver.supply ?? sink.supply ?? 0;
    const to = sink.supply ?? driver.supply ?? 0;
    const shifts = from < to || (from > to && figures.down !== undefined);
    if (!shifts && !isolates) return { delay: 0 };
    const shifting = (key: "delay" | "power"): number | undefined =>
      pad !== undefined ? figures.pad?.[key] : from > to ? figures.down?.[key] : figures[key][supplies.indexOf(from)];
    const figure = (key: "delay" | "power"): number =>
      (shifts ? (shifting(key) ?? 0) : 0) + (isolates ? (figures.isolation?.[key] ?? 0) : 0);

    const key = this.keyOf(net, driver.name, sink, pad, isolates);
    const shifter = this.offered.get(key);
    this.needed.set(key, figure("power"));
    if (shifter?.sink === sink.name) this.unused.delete(shifter);
    const ends = `${quote(driver.name)} at ${from} V drives ${quote(sink.name)} at ${to} V`;
    if (!shifter) this.fault(`${ends} on net ${net} without ${isolates ? "an isolation cell" : "a shifter"}`);
    return { shifter, delay: figure("delay") };
  }

  /** Call this once, after `between` has seen every connection. */
  summary(): { shifterPower: number; shifterCount: number; violations: Violation[] } {
    for (const shifter of this.unused) this.fault(`${describeShifter(shifter)} is on no low-to-high connection`);
    return {
      shifterPower: total([...this.needed.values()]),
      shifterCount: this.needed.size,
      violations: this.violations,
    };
  }

  private keyOf(net: number, driver: string, sink: End, pad: number | undefined, isolates: boolean): string {
    const served = this.spec.shifter.shared && pad === undefined ? sink.supply : sink.name;
    return JSON.stringify([net, driver, served, pad, isolates]);
  }

  private fault(message: string): void {
    this.violations.push({ kind: "shifter", message });
  }
}
