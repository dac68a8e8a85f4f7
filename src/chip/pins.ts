/** Gives each port that has no place of its own the free slot on the die's edge that lengthens its net least. */
import { centreOf, distance, nearestIn } from "../base/geometry.js";
import { leastBy } from "../base/numbers.js";
import type { Draft, DraftNet } from "./draft.js";
import type { Weights } from "./placing.js";
import type { Floor } from "./task.js";

/** Among slots that are equally good, that nearest to the middle of the net wins, by this small weight. */
const TIE_BREAK = 0.01;

/** The heaviest nets choose first. Clocks and ports without cells take what is left. */
export function placePins(draft: Draft, { die, pins, pinSlots }: Floor, weightOf: Weights): void {
  const { ports } = draft.graph.circuit;
  const netOf = new Map(draft.nets.flatMap((net) => net.ports.map((port): [number, DraftNet] => [port, net])));
  ports.forEach((_, port) => (draft.pinPlaces[port] = pins.get(port)));
  const weights = ports.map((_, port) => {
    const net = netOf.get(port);
    return net?.cells.length ? weightOf(net) : 0;
  });
  const free = new Set(pinSlots);
  for (const port of [...ports.keys()].sort((a, b) => weights[b] - weights[a])) {
    if (pins.has(port)) continue;
    const net = netOf.get(port);
    const box = (net && draft.boxOf(net)) ?? { x: 0, y: 0, ...die };
    const middle = centreOf(box);
    const slot = leastBy(free, (at) => distance(at, nearestIn(box, at)) + TIE_BREAK * distance(at, middle));
    draft.pinPlaces[port] = slot;
    if (slot) free.delete(slot);
  }
}
