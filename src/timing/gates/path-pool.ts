/**
 * The paths of a design of gates that have been seen to matter, reduced to what blocks and wires add to them.
 *
 * Problem: one delay cannot describe a block of gates, and timing them all takes far too long for a search. But few
 * paths decide. Searches work on those, and each answer is then timed on the gates, which adds the paths that it broke.
 *
 * Invariant: a path's figures are exact for the supplies on which it was last measured. On others they are those of a
 * chip on one supply, which differ only in the slews at the borders.
 *
 * Cost: to learn, a timing of the gates and a walk back from each late end.
 *
 * Source: constraint generation, as in Kelley's cutting planes (1960).
 */
import { LAUNCH, nodeOf } from "../../gates/graph.js";
import { NONE } from "../../gates/launches.js";
import type { GatePath, GateTimer } from "../../gates/timer.js";
import type { Levels } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import type { CriticalPath } from "../model.js";
import { PATH_POOL } from "../tuning.js";
import type { WireGraph } from "../wire-graph.js";
import { INSIDE, type TimedChip } from "./chip.js";

/** A path adds nothing if a known one through the same wires is within this share of it. */
const ALIKE = 1e-9;

/** A step from one block to another. `shift` is by the driver's level: the delay of a shifter there. */
export interface Hop {
  readonly connection: number;
  readonly wire: number;
  readonly driver: number;
  readonly sink: number;
  readonly shift: Float64Array;
}

export interface BlockPath {
  readonly gates: GatePath;
  readonly route: CriticalPath;
  /** Each block once, and by level the delay of the path's gates in it. */
  readonly segments: readonly { readonly block: number; readonly delay: Float64Array }[];
  readonly hops: readonly Hop[];
}

/** What a path's length depends on. The delays are by wire, and by connection for the way to its shifter. */
export interface PathInputs {
  readonly levels: Levels;
  readonly wireDelay: Float64Array;
  readonly detourDelay: Float64Array;
}

/** The shortest cycle time that the path allows. */
export function periodOf({ gates, segments, hops }: BlockPath, { levels, wireDelay, detourDelay }: PathInputs): number {
  let length = gates.outside;
  for (let at = 0; at < segments.length; at++) length += segments[at].delay[levels[segments[at].block]];
  for (let at = 0; at < hops.length; at++) {
    const { connection, wire, driver, sink, shift } = hops[at];
    length += wireDelay[wire];
    if (levels[driver] > levels[sink]) length += shift[levels[driver]] + detourDelay[connection];
  }
  return length / gates.cycles;
}

export class PathPool {
  readonly paths: BlockPath[] = [];
  /** By block: the indices of the paths through it. */
  readonly through: number[][];
  private readonly alike = new Map<string, BlockPath[]>();
  private readonly wireOf: Int32Array;

  constructor(
    readonly problem: Problem,
    readonly graph: WireGraph,
    private readonly chip: TimedChip,
  ) {
    this.through = problem.curves.map(() => []);
    this.wireOf = new Int32Array(problem.connections.length);
    graph.wires.forEach(({ connections }, wire) => connections.forEach((at) => (this.wireOf[at] = wire)));
  }

  /** The timer of the gates, set to these supplies and wires. It is yet to be updated. */
  gatesAt({ levels, wireDelay, detourDelay }: PathInputs): GateTimer {
    const { connections, corners } = this.problem;
    const delays = connections.map(
      ({ driver, sink }, at) =>
        wireDelay[this.wireOf[at]] + (levels[driver.index] > levels[sink.index] ? detourDelay[at] : 0),
    );
    return this.chip.timerAt(
      levels.map((level) => corners[level]),
      delays,
    );
  }

  /** The blocks that a path of gates passes, and the wires between them. */
  routeOf(timer: GateTimer, path: GatePath): CriticalPath {
    const blocks: number[] = [];
    const wires: number[] = [];
    this.walk(timer, path, (block, connection) => {
      const isHop = connection !== INSIDE;
      if (blocks.length === 0) blocks.push(isHop ? this.problem.connections[connection].driver.index : block);
      if (!isHop) return;
      blocks.push(block);
      wires.push(this.wireOf[connection]);
    });
    return { blocks, wires, isLoop: false };
  }

  /** Adds the paths that need more than this period. The timer must be up to date for the inputs. */
  learn(timer: GateTimer, inputs: PathInputs, least: number): void {
    const enough = this.paths.length + PATH_POOL.mostLearnt;
    const seen = new Set<string>();
    for (const arrival of timer.arrivalsBeyond(least).slice(0, PATH_POOL.mostTraced)) {
      const gates = timer.pathTo(arrival);
      const key = this.wiresOn(timer, gates);
      if (seen.size === seen.add(key).size) continue;
      const path = this.reduced(timer, gates, inputs.levels);
      const alike = this.alike.get(key) ?? [];
      if (alike.some((known) => periodOf(known, inputs) >= periodOf(path, inputs) * (1 - ALIKE))) continue;
      const same = alike.find(
        (known) => known.gates.end === gates.end && known.gates.arcs.join() === gates.arcs.join(),
      );
      if (same) this.measure(timer, same, inputs.levels);
      else this.add(key, path);
      if (this.paths.length === enough) return;
    }
  }

  /** Makes the figures exact for the supplies that the timer has. */
  remeasure(timer: GateTimer, levels: Levels): void {
    for (const path of this.paths) this.measure(timer, path, levels);
  }

  /** With its figures on every level. */
  private reduced(timer: GateTimer, gates: GatePath, levels: Levels): BlockPath {
    const { connections, corners } = this.problem;
    const figures = corners.map((corner) => this.chip.figures[corner]);
    const segments = new Map<number, Float64Array>();
    const hops: Hop[] = [];
    this.walk(timer, gates, (block, connection, input, key, at) => {
      const delay = segments.get(block) ?? new Float64Array(corners.length);
      figures.forEach((onLevel, level) => (delay[level] += onLevel[key][at]));
      segments.set(block, delay);
      if (connection === INSIDE) return;
      const node = nodeOf(this.chip.gates.netOf[input >> 1], input & 1);
      const shift = Float64Array.from(figures, ({ shiftDelay }) => shiftDelay[node]);
      hops.push({
        connection,
        wire: this.wireOf[connection],
        driver: connections[connection].driver.index,
        sink: block,
        shift,
      });
    });
    const path = {
      gates,
      route: this.routeOf(timer, gates),
      segments: [...segments].map(([block, delay]) => ({ block, delay })),
      hops,
    };
    this.measure(timer, path, levels);
    return path;
  }

  private add(key: string, path: BlockPath): void {
    this.alike.set(key, [...(this.alike.get(key) ?? []), path]);
    const blocks = new Set([...path.segments.map(({ block }) => block), ...path.hops.map(({ driver }) => driver)]);
    for (const block of blocks) this.through[block].push(this.paths.length);
    this.paths.push(path);
  }

  private measure(timer: GateTimer, { gates, segments, hops }: BlockPath, levels: Levels): void {
    const delays = new Map<number, number>();
    let hop = 0;
    this.walk(timer, gates, (block, connection, input, key, at) => {
      delays.set(block, (delays.get(block) ?? 0) + timer.delays[key][at]);
      const { driver, shift } = connection === INSIDE ? { driver: block, shift: undefined } : hops[hop++];
      if (shift && levels[driver] > levels[block]) shift[levels[driver]] = timer.delays.shiftDelay[input];
    });
    for (const { block, delay } of segments) delay[levels[block]] = delays.get(block) ?? 0;
  }

  private wiresOn(timer: GateTimer, path: GatePath): string {
    let key = "";
    this.walk(timer, path, (block, connection) => {
      key += key === "" ? `${block}` : connection === INSIDE ? "" : ` ${this.wireOf[connection]}`;
    });
    return key;
  }

  /** Visits each arc and then the check: its block, the connection into it, its input, and where its delay stands. */
  private walk(
    { graph, launches }: GateTimer,
    { arcs, end }: GatePath,
    visit: (block: number, connection: number, input: number, key: "arcDelay" | "setup", at: number) => void,
  ): void {
    const { connectionOf } = this.chip;
    const blockAt = (input: number): number => this.chip.blockOf(input >> 1);
    for (const arc of arcs) {
      const input = graph.input[arc];
      visit(blockAt(input), graph.kind[arc] === LAUNCH ? INSIDE : connectionOf[input >> 1], input, "arcDelay", arc);
    }
    const { input } = launches.ends[end];
    if (input !== NONE) visit(blockAt(input), connectionOf[input >> 1], input, "setup", end);
  }
}
