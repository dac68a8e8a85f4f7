/** The gates of a design with their timer, seen from its blocks and the connections between them. */
import { type CornerFigures, cornerFigures } from "../../gates/corners.js";
import { type GateGraph, gateGraph } from "../../gates/graph.js";
import { Limits } from "../../gates/limits.js";
import { GateTimer } from "../../gates/timer.js";
import { PathTracer } from "../../gates/trace.js";
import type { Gates } from "../../model/gates.js";
import type { Problem } from "../../model/problem.js";

/** In place of a connection: the pin's driver is in the same block. */
export const INSIDE = -1;

export class TimedChip {
  readonly graph: GateGraph;
  /** By pin: the connection that leads to it, or `INSIDE`. */
  readonly connectionOf: Int32Array;
  /** It follows the paths of the timer that `timerAt` returns. */
  readonly tracer: PathTracer;
  /** It is kept from one use to the next, so that only the nets which have changed are worked out again. */
  private readonly timer: GateTimer;
  private knownFigures: CornerFigures[] | undefined;
  private knownLimits: Limits | undefined;

  constructor(
    { connections }: Problem,
    readonly gates: Gates,
  ) {
    this.graph = gateGraph(gates);
    this.timer = new GateTimer(this.graph);
    this.tracer = new PathTracer(this.timer);
    const keyOf = (net: number, block: number): number => net * gates.blocks.length + block;
    const byEnd = new Map(connections.map(({ net, sink }, at) => [keyOf(gates.netOfNet[net], sink.index), at]));
    this.connectionOf = Int32Array.from(gates.netOf, (net, pin) => byEnd.get(keyOf(net, this.blockOf(pin))) ?? INSIDE);
  }

  /** By corner. They take a timing of each corner, so they are worked out when first asked for. */
  get figures(): CornerFigures[] {
    return (this.knownFigures ??= cornerFigures(this.graph));
  }

  get limits(): Limits {
    return (this.knownLimits ??= new Limits(this.graph));
  }

  blockOf(pin: number): number {
    return this.gates.blockOf[this.graph.instanceOf[pin]];
  }

  /**
   * The timer, set to these corners by block and these delays by connection. It is yet to be updated, and it is valid
   * until the next call.
   */
  timerAt(corners: ArrayLike<number>, delays: ArrayLike<number>): GateTimer {
    const { timer } = this;
    this.gates.blockOf.forEach((block, instance) => timer.delays.setCorner(instance, corners[block]));
    this.connectionOf.forEach((at, pin) => (timer.wireDelay[pin] = at === INSIDE ? 0 : delays[at]));
    return timer;
  }
}
