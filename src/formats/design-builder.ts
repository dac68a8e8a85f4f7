/** Assembles a design for a reader, and makes the checks that every format needs. */
import type { Diagnostic } from "../base/errors.js";
import type { Point, Rect, Size } from "../base/geometry.js";
import { quote, suggestion } from "../base/names.js";
import {
  type Block,
  type BlockTraits,
  type Design,
  fixedAt,
  type HardBlock,
  type Net,
  type Pad,
  type Pin,
} from "../model/design.js";
import { type Orientation, ORIENTATIONS } from "../model/floorplan.js";
import { fixedRect } from "../model/problem.js";
import type { Faults, Place } from "./text/source.js";

/** Far beyond any unit from picometres to metres, and far from where areas and their sums overflow. */
const SMALLEST_SIZE = 1e-30;
const LARGEST_SIZE = 1e30;

export type Member = Pick<Pin, "on" | "index">;

/** A pin at the centre of its block, or on a pad. */
export function centrePin(on: Pin["on"], index: number, output: boolean): Pin {
  return { on, index, dx: 0, dy: 0, output };
}

export interface DesignReading {
  readonly design: Design;
  /** The name of the format that it was read from. */
  readonly format: string;
  readonly warnings: readonly Diagnostic[];
}

export class DesignBuilder {
  readonly blocks: Block[] = [];
  readonly pads: Pad[] = [];
  readonly nets: Net[] = [];
  /** Of the blocks that may not have all eight. */
  private readonly orientations: { block: string; allowed: Orientation[] }[] = [];
  private readonly twins = new Map<string, readonly number[]>();
  private readonly members = new Map<string, Member & { readonly place: Place }>();
  private pinCount = 0;

  constructor(readonly faults: Faults) {}

  addHardBlock(
    place: Place,
    name: string,
    width: number,
    height: number,
    traits: Omit<BlockTraits, "name"> & Pick<HardBlock, "shape"> = {},
  ): void {
    this.checkSizes(place, name, { width, height });
    this.addBlock(place, { kind: "hard", name, width, height, ...traits });
  }

  /** The aspect bounds may come in either order. */
  addSoftBlock(place: Place, name: string, area: number, aspects: readonly [number, number]): void {
    const minAspect = Math.min(...aspects);
    const maxAspect = Math.max(...aspects);
    this.checkSizes(place, name, { area, "aspect bound": minAspect, "upper aspect bound": maxAspect });
    this.addBlock(place, { kind: "soft", name, area, minAspect, maxAspect });
  }

  /** A pad that is declared again is a twin of the first: another bond to the same net. */
  addPad(place: Place, name: string, position?: Point, size?: Size): void {
    if (this.members.get(name)?.on !== "pad" && !this.declare(place, name, "pad")) return;
    this.twins.set(name, [...this.padsCalled(name), this.addUnlistedPad(place, name, position, size && { size })]);
  }

  /** The indices of the listed pads of this name. */
  padsCalled(name: string): readonly number[] {
    return this.twins.get(name) ?? [];
  }

  has(name: string): boolean {
    return this.members.has(name);
  }

  /** For formats in which pads may share a name with each other or with a block. Returns its index. */
  addUnlistedPad(place: Place, name: string, position?: Point, traits: Pick<Pad, "size" | "isCellPin"> = {}): number {
    this.faults.limit(place, "pads", this.pads.push({ name, ...traits }));
    if (position) this.placePad(place, this.pads.length - 1, position);
    return this.pads.length - 1;
  }

  placePad(place: Place, index: number, position: Point): void {
    const { name } = this.pads[index];
    this.checkSizes(place, name, { "distance from the origin": 1 + Math.abs(position.x) + Math.abs(position.y) });
    this.pads[index] = { ...this.pads[index], position };
  }

  allowOrientations(block: string, allowed: Orientation[]): void {
    if (allowed.length < ORIENTATIONS.length) this.orientations.push({ block, allowed });
  }

  /** The blocks that the file places, as rectangles. */
  placedRects(): Rect[] {
    return this.blocks.flatMap((block) => (block.placement ? fixedRect(block, fixedAt(block, block.placement)) : []));
  }

  addNet(place: Place, net: Net): void {
    this.faults.limit(place, "pins", (this.pinCount += net.pins.length || 1));
    this.nets.push(net);
  }

  /** The block or pad of this name. Reports an error if there is none. */
  find(place: Place, name: string): Member | undefined {
    const member = this.members.get(name);
    if (member) return member;
    const remedy = `${suggestion(name, this.members.keys())}Correct the name, or declare it with the blocks`;
    return this.faults.error(place, `no block or pad is called ${quote(name)}`, remedy);
  }

  build(name: string, format: string, more: Omit<Design, "name" | "blocks" | "pads" | "nets"> = {}): DesignReading {
    this.faults.throwIfAny();
    const { rules, dieRules, ...rest } = more;
    const sets = { rules: stated({ ...rules, orientations: this.orientations }), dieRules: stated(dieRules) };
    return {
      design: { name, blocks: this.blocks, pads: this.pads, nets: this.nets, ...rest, ...stated(sets) },
      format,
      warnings: this.faults.warnings,
    };
  }

  private addBlock(place: Place, block: Block): void {
    if (this.declare(place, block.name, "block")) this.faults.limit(place, "blocks", this.blocks.push(block));
  }

  private declare(place: Place, name: string, on: Member["on"]): boolean {
    const earlier = this.members.get(name);
    if (earlier) {
      this.faults.redeclared(place, quote(name), earlier.place, "Rename or remove one of the two");
      return false;
    }
    this.members.set(name, { on, index: (on === "block" ? this.blocks : this.pads).length, place });
    return true;
  }

  private checkSizes(place: Place, name: string, sizes: Record<string, number>): void {
    for (const [what, value] of Object.entries(sizes)) {
      if (value >= SMALLEST_SIZE && value <= LARGEST_SIZE) continue;
      const remedy = value > 0 ? "Give the design in a more usual unit" : "Give a number above 0";
      this.faults.error(place, `the ${what} of ${quote(name)} is ${value}`, remedy);
    }
  }
}

/** Drops the keys whose value is missing, zero or an empty list. Returns undefined if no key is left. */
function stated<T extends object>(values: T | undefined): T | undefined {
  const entries = Object.entries(values ?? {}).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value));
  return entries.length > 0 ? (Object.fromEntries(entries) as T) : undefined;
}
