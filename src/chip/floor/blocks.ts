/** What the floorplanner is given of a chip: its macros, the modules that need a fence, and the other cells in a few groups. */
import { areaOf, type Size } from "../../base/geometry.js";
import { addTo, groupByKey, groupOf } from "../../base/grouping.js";
import { largest, smallest, sum } from "../../base/numbers.js";
import { netsBetween } from "../../gates/design.js";
import { type GateGraph, gateGraph } from "../../gates/graph.js";
import { groupByNets, usualBlockCount } from "../../gates/group/blocks.js";
import { cellNetsOf } from "../../gates/group/index.js";
import { CELL_BLOCK_ASPECTS } from "../../model/cell-groups.js";
import { type Block, blockArea, blockIndexByName, type Design } from "../../model/design.js";
import { mergedGroups } from "../../model/problem.js";
import { constrainedBlocks } from "../../spec/faults.js";
import { type FloorRequest, regionsOf } from "./request.js";
import { FLOOR } from "./tuning.js";

/** Some cells of the netlist. */
export interface CellSet {
  readonly name: string;
  readonly cells: readonly number[];
  readonly area: number;
}

export class ChipBlocks {
  readonly macros: readonly Block[];
  /** The modules that constraints on placement name, and the cells of a DEF's regions. */
  readonly fenced: readonly CellSet[];
  /** Of the cells that are in no fence. */
  readonly freeArea: number;
  #groups?: { readonly graph: GateGraph; readonly loose: readonly CellSet[] };

  constructor(private readonly request: FloorRequest) {
    const { design, gates, constraints } = request;
    const sets = [{ ...constraints, sameSupply: undefined }, design.rules ?? {}];
    const named = new Set(sets.flatMap((set) => [...constrainedBlocks(set)].map(([, name]) => name)));
    const members = groupByKey(gates.blockOf, design.blocks.length);
    const soft = design.blocks.flatMap(({ kind, name }, block) =>
      kind === "soft" ? this.setOf(name, [...groupOf(members, block)]) : [],
    );
    this.macros = design.blocks.filter(({ kind }) => kind === "hard");
    this.fenced = soft.filter(({ name }) => named.has(name));
    this.freeArea = sum(soft.filter(({ name }) => !named.has(name)).map(({ area }) => area));
  }

  get isEmpty(): boolean {
    return this.macros.length + this.fenced.length === 0;
  }

  /** The macros, and a block for each fence, of which the cells take the share `fill`. */
  sized(fill: number): Block[] {
    const blocks = [...this.macros, ...this.fenced.map((module) => this.fenceBlock(module, fill))];
    const indexOf = blockIndexByName({ blocks });
    const alike = (this.request.constraints.sameShape ?? []).map((names) =>
      names.map((name) => indexOf.get(name) ?? 0),
    );
    for (const group of mergedGroups(alike)) {
      const area = largest(group.map((at) => blockArea(blocks[at])));
      for (const at of group) if (blocks[at].kind === "soft") blocks[at] = { ...blocks[at], area };
    }
    return blocks;
  }

  /** These blocks and their nets. The free cells join them as soft blocks of `looseArea` in all, unless that is 0. */
  joined(blocks: readonly Block[], looseArea: number): Pick<Design, "blocks" | "nets"> {
    const { design, gates, constraints } = this.request;
    const { channel = 0, channelX = channel, channelY = channel } = constraints;
    const { graph, loose } = this.groups();
    const [minAspect, maxAspect] = CELL_BLOCK_ASPECTS;
    const groups = loose.map(({ name, area }): Block => {
      // A group makes room for the channel around it, since its cells may lie there.
      const side = Math.sqrt((looseArea * area) / this.freeArea);
      return {
        kind: "soft",
        name,
        area: Math.max(side - Math.max(channelX, channelY), side / 2) ** 2,
        minAspect,
        maxAspect,
      };
    });
    const all = looseArea > 0 ? [...blocks, ...groups] : blocks;
    const indexOf = blockIndexByName({ blocks: [...blocks, ...groups] });
    const blockOf = gates.blockOf.map((block) => indexOf.get(design.blocks[block].name) ?? 0);
    loose.forEach(({ cells }, at) => cells.forEach((cell) => (blockOf[cell] = blocks.length + at)));
    const nets = netsBetween(graph, blockOf)
      .nets.map(({ pins }) => ({ pins: pins.filter(({ on, index }) => on === "pad" || index < all.length) }))
      .filter(({ pins }) => pins.length > 1);
    return { blocks: all, nets };
  }

  private setOf(name: string, cells: readonly number[]): CellSet {
    return { name, cells, area: sum(cells.map((cell) => areaOf(this.request.cellSizes[cell]))) };
  }

  /** A fence does not lie on the rows' borders, and so loses about a row. One on the die's edge loses the margin too. */
  private fenceBlock({ name, area }: CellSet, fill: number): Block {
    const { constraints, process } = this.request;
    const { width, height } = constraints.fixed?.find(({ block }) => block === name) ?? {};
    if (width && height) return { kind: "hard", name, width, height };
    const lostRows = constraints.onEdge?.length ? 2 : 1;
    const roomy = (Math.sqrt(area / fill) + lostRows * process.site.height) ** 2;
    const shapes: Size[] = [
      ...regionsOf(this.request).flatMap(({ blocks, rects }) => (blocks.includes(name) ? rects : [])),
      ...(width ? [{ width, height: roomy / width }] : []),
      ...(height ? [{ width: roomy / height, height }] : []),
    ];
    const aspects = [...CELL_BLOCK_ASPECTS, ...shapes.map((shape) => shape.width / shape.height)];
    return { kind: "soft", name, area: roomy, minAspect: smallest(aspects), maxAspect: largest(aspects) };
  }

  private groups(): { readonly graph: GateGraph; readonly loose: readonly CellSet[] } {
    if (this.#groups) return this.#groups;
    const { design, gates } = this.request;
    const graph = gateGraph(gates);
    const own = new Set([...this.macros, ...this.fenced].map(({ name }) => name));
    const givenBlock = gates.blockOf
      .map((block) => design.blocks[block].name)
      .map((name) => (own.has(name) ? name : undefined));
    const count = Math.min(usualBlockCount(givenBlock.length), FLOOR.mostLooseGroups);
    const names = groupByNets(cellNetsOf(graph), { givenBlock, count }, design.name);
    const cellsOf = new Map<string, number[]>();
    names.forEach((name, cell) => own.has(name) || addTo(cellsOf, name, cell));
    return (this.#groups = { graph, loose: [...cellsOf].map(([name, cells]) => this.setOf(name, cells)) });
  }
}
