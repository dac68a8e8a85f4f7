/** Longest paths through a graph whose nodes are numbered from 0. */

export interface Link {
  readonly driver: number;
  readonly sink: number;
}

export interface TimedLink extends Link {
  readonly delay: number;
}

/** Lists each node after those that drive it. A node on a loop, or behind one, is left out. */
export function topologicalOrder(nodeCount: number, links: readonly Link[]): number[] {
  const sinks = Array.from({ length: nodeCount }, (): number[] => []);
  const inputsDue = sinks.map(() => 0);
  for (const { driver, sink } of links) {
    sinks[driver].push(sink);
    inputsDue[sink]++;
  }
  const order = [...sinks.keys()].filter((node) => inputsDue[node] === 0);
  for (const node of order) for (const sink of sinks[node]) if (--inputsDue[sink] === 0) order.push(sink);
  return order;
}

/** When each node finishes, if none starts before its release time. One that waits on a loop finishes at Infinity. */
export function finishTimes(
  delays: readonly number[],
  links: readonly TimedLink[],
  releases: readonly number[] = [],
): number[] {
  const inputs = delays.map((): TimedLink[] => []);
  for (const link of links) inputs[link.sink].push(link);
  const finishes = delays.map(() => Infinity);
  for (const node of topologicalOrder(delays.length, links)) {
    const arrivals = inputs[node].map(({ driver, delay }) => finishes[driver] + delay);
    finishes[node] = arrivals.reduce((a, b) => Math.max(a, b), releases[node] ?? 0) + delays[node];
  }
  return finishes;
}
