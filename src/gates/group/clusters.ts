/**
 * Merges cells into ever larger clusters.
 *
 * Problem: few nets between clusters, at even sizes. Each cluster offers to merge with the neighbour that it shares the
 * most net weight with, for their area. A pass takes the best offers, and each cluster at most once.
 *
 * Invariant: only clusters of one family merge. Those that follow each other in the hierarchy have a faint pull, so
 * that merging goes on where no net joins them.
 *
 * Cost: a pass over the pins between clusters, times the clusters on a net. Each pass leaves about a quarter fewer.
 *
 * Source: best-choice clustering (Alpert, Kahng, Nam, Reda and Villarrubia, 2005), in passes in place of a queue.
 */
import { indices } from "../../base/numbers.js";
import type { CellNets } from "../../model/cell-groups.js";
import { GROUPING } from "./tuning.js";

export interface Cluster {
  readonly area: number;
  /** The cell that stands for it: that of the larger part at each merger. */
  readonly leader: number;
}

export interface MergeRules {
  /** Of a cluster, by its leader. */
  readonly familyOf: (cell: number) => number | string;
  /** Merging ends at this many clusters. */
  readonly count: number;
  /** A factor on the pull between two clusters. With 0 they stay apart. */
  readonly liking: (a: Cluster, b: Cluster) => number;
}

interface ClusterNet {
  readonly net: number;
  readonly members: readonly number[];
}

/** Cells, and the nets between them. */
export type CellGraph = Pick<CellNets, "areas" | "moduleOf" | "modules" | "nets">;

export class Clustering {
  private constructor(
    private readonly moduleOf: readonly number[],
    readonly clusters: readonly Cluster[],
    /** By cell. */
    readonly clusterOf: Int32Array,
    private readonly nets: readonly ClusterNet[],
  ) {}

  /** Each cell by itself. */
  static of({ areas, moduleOf, nets }: CellGraph): Clustering {
    const distinct = nets.map((members, net) => ({ net, members: [...new Set(members)] }));
    return new Clustering(
      moduleOf,
      areas.map((area, leader) => ({ area, leader })),
      Int32Array.from(areas.keys()),
      distinct,
    );
  }

  /** `weightOf` is by net of the cell graph. */
  merged(rules: MergeRules, weightOf: (net: number) => number = (): number => 1): Clustering {
    const fewer = this.clusters.length > rules.count && this.afterPass(rules, weightOf);
    return fewer ? fewer.merged(rules, weightOf) : this;
  }

  private afterPass(rules: MergeRules, weightOf: (net: number) => number): Clustering | undefined {
    const { clusters } = this;
    const offers = this.offers(rules, weightOf).sort((a, b) => b.score - a.score);
    const into = Int32Array.from(clusters.keys());
    const isTaken = new Uint8Array(clusters.length);
    let count = clusters.length;
    for (const [at, { cluster, other }] of offers.entries()) {
      if (count === rules.count || at > GROUPING.passShare * offers.length) break;
      // A hub may take several small neighbours in one pass, or a star would need a pass for each.
      const isFull = isTaken[other] * clusters[cluster].area > GROUPING.hubShare * clusters[other].area;
      if (isTaken[cluster] || into[other] !== other || isFull) continue;
      into[cluster] = other;
      isTaken[cluster] = 1;
      isTaken[other] = Math.min(255, isTaken[other] + 1);
      count--;
    }
    return count < clusters.length ? this.contracted(into) : undefined;
  }

  private offers(
    { familyOf, liking }: MergeRules,
    weightOf: (net: number) => number,
  ): { cluster: number; other: number; score: number }[] {
    const { clusters, moduleOf } = this;
    const families = clusters.map(({ leader }) => familyOf(leader));
    const ties = clusters.map((): { members: readonly number[]; pull: number }[] => []);
    const tie = (members: readonly number[], pull: number): void =>
      members.forEach((member) => ties[member].push({ members, pull }));
    for (const { net, members } of this.nets)
      if (members.length <= GROUPING.widestNet) tie(members, weightOf(net) / (members.length - 1));
    const lastOfFamily = new Map<number | string, number>();
    for (const cluster of indices(clusters.length).sort(
      (a, b) => moduleOf[clusters[a].leader] - moduleOf[clusters[b].leader],
    )) {
      const last = lastOfFamily.get(families[cluster]);
      if (last !== undefined) tie([last, cluster], GROUPING.faintPull);
      lastOfFamily.set(families[cluster], cluster);
    }

    const pulls = new Float64Array(clusters.length);
    return clusters.flatMap((merging, cluster) => {
      const neighbours: number[] = [];
      for (const { members, pull } of ties[cluster]) {
        for (const other of members) {
          if (other === cluster || families[other] !== families[cluster]) continue;
          if (pulls[other] === 0) neighbours.push(other);
          pulls[other] += pull;
        }
      }
      let best = { cluster, other: cluster, score: 0 };
      for (const other of neighbours) {
        const score = (pulls[other] * liking(merging, clusters[other])) / (merging.area + clusters[other].area);
        if (score > best.score) best = { cluster, other, score };
        pulls[other] = 0;
      }
      return best.score > 0 ? best : [];
    });
  }

  private contracted(into: Int32Array): Clustering {
    const clusters: Cluster[] = [];
    const numbers = into.map((target, cluster) =>
      target === cluster ? clusters.push(this.clusters[cluster]) - 1 : -1,
    );
    this.clusters.forEach((part, cluster) => {
      if (into[cluster] === cluster) return;
      const whole = clusters[(numbers[cluster] = numbers[into[cluster]])];
      clusters[numbers[cluster]] = {
        area: whole.area + part.area,
        leader: (part.area > whole.area ? part : whole).leader,
      };
    });
    const nets = this.nets
      .map(({ net, members }) => ({ net, members: [...new Set(members.map((member) => numbers[member]))] }))
      .filter(({ members }) => members.length > 1);
    return new Clustering(
      this.moduleOf,
      clusters,
      this.clusterOf.map((cluster) => numbers[cluster]),
      nets,
    );
  }
}
