/**
 * The minimum cut between a source and a sink.
 *
 * Problem: split the nodes in two, so that the arcs from the source's side to the sink's have the least capacity.
 *
 * Invariant: each phase ranks the nodes by their distance from the source over arcs with room left, and fills every
 * shortest way to the sink. When the sink is out of reach, the nodes that are still in reach are the source's side.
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
  /** By node: its first arc. By arc: the node's next one, where it leads, and its room. Arc `a ^ 1` is the reverse of `a`. */
  private readonly first: number[];
  private readonly next: number[] = [];
  private readonly to: number[] = [];
  private readonly room: number[] = [];

  constructor(nodeCount: number) {
    this.first = new Array<number>(nodeCount + 2).fill(END);
    this.source = nodeCount;
    this.sink = nodeCount + 1;
  }

  addNode(): number {
    return this.first.push(END) - 1;
  }

  /** The capacity may be Infinity, but not on a whole way from the source to the sink. */
  addArc(from: number, to: number, capacity: number): void {
    if (capacity <= 0) return;
    const arc = this.to.length;
    this.to.push(to, from);
    this.room.push(capacity, 0);
    this.next.push(this.first[from], this.first[to]);
    this.first[from] = arc;
    this.first[to] = arc + 1;
  }

  /** By node: 1 if it is on the sink's side. */
  solve(): Uint8Array {
    const rank = new Int32Array(this.first.length);
    while (this.rankNodes(rank)) this.fillShortestWays(rank);
    return Uint8Array.from(rank, (own) => Number(own === UNREACHED));
  }

  /** Returns whether the sink is in reach. */
  private rankNodes(rank: Int32Array): boolean {
    const { first, next, to, room, sink } = this;
    const queue = [this.source];
    rank.fill(UNREACHED)[this.source] = 0;
    for (const node of queue) {
      if (node === sink) continue;
      for (let arc = first[node]; arc !== END; arc = next[arc]) {
        if (room[arc] === 0 || rank[to[arc]] !== UNREACHED) continue;
        rank[to[arc]] = rank[node] + 1;
        queue.push(to[arc]);
      }
    }
    return rank[sink] !== UNREACHED;
  }

  private fillShortestWays(rank: Int32Array): void {
    const { next, to, room, source, sink } = this;
    const untried = Int32Array.from(this.first);
    const way: number[] = [];
    for (let node = source; ; node = way.length > 0 ? to[way[way.length - 1]] : source) {
      if (node === sink) {
        this.fill(way);
        continue;
      }
      let arc = untried[node];
      while (arc !== END && (room[arc] === 0 || rank[to[arc]] !== rank[node] + 1)) arc = next[arc];
      untried[node] = arc;
      if (arc !== END) way.push(arc);
      else if (way.pop() === undefined) return;
      else rank[node] = UNREACHED;
    }
  }

  /** Sends all that the way takes, and cuts it back to before its first full arc. */
  private fill(way: number[]): void {
    const { room } = this;
    let narrowest = 0;
    for (let step = 1; step < way.length; step++) if (room[way[step]] < room[way[narrowest]]) narrowest = step;
    const amount = room[way[narrowest]];
    for (const arc of way) {
      room[arc] -= amount;
      room[arc ^ 1] += amount;
    }
    way.length = narrowest;
  }
}
