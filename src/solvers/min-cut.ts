/**
 * The minimum cut between a source and a sink.
 *
 * Problem: split the nodes in two, so that the arcs from the source's side to the sink's have the least capacity.
 *
 * Invariant: each phase finds the nodes' distances from the source in the residual graph, and saturates every
 * shortest path to the sink. When the sink is out of reach, the nodes that are still in reach are the source's side.
 *
 * Cost: at most as many phases as nodes. On the shallow graphs of labelling problems there are a few dozen.
 *
 * Source: Dinitz, Algorithm for solution of a problem of maximum flow in a network with power estimation (1970).
 */

const END = -1;
const UNREACHED = -1;

export class MinCut {
  readonly source: number;
  readonly sink: number;
  /** By node: its first arc. By arc: the node's next one, where it leads, and its residual capacity. Arc `a ^ 1` is the reverse of `a`. */
  private readonly first: number[];
  private readonly next: number[] = [];
  private readonly to: number[] = [];
  private readonly residual: number[] = [];

  constructor(nodeCount: number) {
    this.first = new Array<number>(nodeCount + 2).fill(END);
    this.source = nodeCount;
    this.sink = nodeCount + 1;
  }

  addNode(): number {
    return this.first.push(END) - 1;
  }

  /** The capacity may be Infinity, but not on a whole path from the source to the sink. */
  addArc(from: number, to: number, capacity: number): void {
    if (capacity <= 0) return;
    const arc = this.to.length;
    this.to.push(to, from);
    this.residual.push(capacity, 0);
    this.next.push(this.first[from], this.first[to]);
    this.first[from] = arc;
    this.first[to] = arc + 1;
  }

  /** By node: 1 if it is on the sink's side. */
  solve(): Uint8Array {
    const distance = new Int32Array(this.first.length);
    while (this.findDistances(distance)) this.sendBlockingFlow(distance);
    return Uint8Array.from(distance, (steps) => Number(steps === UNREACHED));
  }

  /** Returns whether the sink is in reach. */
  private findDistances(distance: Int32Array): boolean {
    const { first, next, to, residual, sink } = this;
    const queue = [this.source];
    distance.fill(UNREACHED)[this.source] = 0;
    for (const node of queue) {
      if (node === sink) continue;
      for (let arc = first[node]; arc !== END; arc = next[arc]) {
        if (residual[arc] === 0 || distance[to[arc]] !== UNREACHED) continue;
        distance[to[arc]] = distance[node] + 1;
        queue.push(to[arc]);
      }
    }
    return distance[sink] !== UNREACHED;
  }

  private sendBlockingFlow(distance: Int32Array): void {
    const { next, to, residual, source, sink } = this;
    const untried = Int32Array.from(this.first);
    const path: number[] = [];
    for (let node = source; ; node = path.length > 0 ? to[path[path.length - 1]] : source) {
      if (node === sink) {
        this.augment(path);
        continue;
      }
      let arc = untried[node];
      while (arc !== END && (residual[arc] === 0 || distance[to[arc]] !== distance[node] + 1)) arc = next[arc];
      untried[node] = arc;
      if (arc !== END) path.push(arc);
      else if (path.pop() === undefined) return;
      else distance[node] = UNREACHED;
    }
  }

  /** Sends as much flow as the path takes, and cuts it back to before its first saturated arc. */
  private augment(path: number[]): void {
    const { residual } = this;
    let narrowest = 0;
    for (let step = 1; step < path.length; step++)
      if (residual[path[step]] < residual[path[narrowest]]) narrowest = step;
    const amount = residual[path[narrowest]];
    for (const arc of path) {
      residual[arc] -= amount;
      residual[arc ^ 1] += amount;
    }
    path.length = narrowest;
  }
}
