/** The basis of the network simplex: a rooted tree in which a subtree can be cut off and hung somewhere else. */

export const NONE = -1;

export class SpanningTree {
  readonly root: number;
  readonly parent: Int32Array;
  /** The arc between a node and its parent. It may point either way. */
  readonly arcAbove: Int32Array;
  /** Filled by `visitSubtree`. */
  readonly visited: Int32Array;
  readonly depth: Int32Array;

  /** By node: its place in `visited` when it was last listed. */
  private readonly visitedAt: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly nextSibling: Int32Array;
  private readonly previousSibling: Int32Array;
  private visitedCount = 0;

  /** A star: node i hangs from an extra root by the arc `firstArc + i`. */
  constructor(nodeCount: number, firstArc: number) {
    const perNode = (): Int32Array => new Int32Array(nodeCount + 1).fill(NONE);
    this.root = nodeCount;
    this.parent = perNode();
    this.arcAbove = perNode();
    this.visited = perNode();
    this.visitedAt = perNode();
    this.depth = perNode().fill(1).fill(0, nodeCount);
    this.firstChild = perNode();
    this.nextSibling = perNode();
    this.previousSibling = perNode();
    for (let node = 0; node < nodeCount; node++) this.attach(node, this.root, firstArc + node);
  }

  commonAncestor(a: number, b: number): number {
    const { depth, parent } = this;
    while (a !== b) {
      if (depth[a] >= depth[b]) a = parent[a];
      else b = parent[b];
    }
    return a;
  }

  /** Cuts `cut` from its parent and hangs its subtree, with `newTop` on top, from `anchor`. Visit `newTop` next. */
  rehang(cut: number, newTop: number, anchor: number, arc: number): void {
    for (let node = newTop; ;) {
      const oldParent = this.parent[node];
      const oldArc = this.arcAbove[node];
      this.detach(node);
      this.attach(node, anchor, arc);
      if (node === cut) return;
      anchor = node;
      arc = oldArc;
      node = oldParent;
    }
  }

  /** Lists `top` and all below it in `visited`, parents first, renews their depths, and returns their number. */
  visitSubtree(top: number): number {
    const { visited, visitedAt, depth, firstChild, nextSibling } = this;
    depth[top] = top === this.root ? 0 : depth[this.parent[top]] + 1;
    visited[0] = top;
    let count = 1;
    for (let at = 0; at < count; at++) {
      const node = visited[at];
      visitedAt[node] = at;
      for (let child = firstChild[node]; child !== NONE; child = nextSibling[child]) {
        depth[child] = depth[node] + 1;
        visited[count++] = child;
      }
    }
    this.visitedCount = count;
    return count;
  }

  wasJustVisited(node: number): boolean {
    const at = this.visitedAt[node];
    return at !== NONE && at < this.visitedCount && this.visited[at] === node;
  }

  private attach(node: number, parent: number, arc: number): void {
    const sibling = this.firstChild[parent];
    this.parent[node] = parent;
    this.arcAbove[node] = arc;
    this.previousSibling[node] = NONE;
    this.nextSibling[node] = sibling;
    if (sibling !== NONE) this.previousSibling[sibling] = node;
    this.firstChild[parent] = node;
  }

  private detach(node: number): void {
    const previous = this.previousSibling[node];
    const next = this.nextSibling[node];
    if (previous === NONE) this.firstChild[this.parent[node]] = next;
    else this.nextSibling[previous] = next;
    if (next !== NONE) this.previousSibling[next] = previous;
  }
}
