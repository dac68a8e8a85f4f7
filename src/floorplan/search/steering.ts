/** How supplies take part in an annealing run. */
import type { Domain, Layout } from "../../model/layout.js";
import type { Annealer } from "../../place/anneal/annealer.js";
import type { Partition } from "../../place/global/forest.js";
import type { Run } from "../setup/run.js";
import type { Estimates } from "./estimates.js";
import type { GlobalPlacement } from "./place-globally.js";

export interface Steering {
  /** Called before each batch of moves. `costNow` gives the cost of the wires and the overflow. */
  beforeBatch(costNow: () => number): void;
  /** In place of `beforeBatch` where moves are made in lanes, unseen. A steering without it must see each move. */
  reprice?(): void;
  /** Called some tens of times in a run, with the placement of the moment. */
  feedBack(layout: Layout, triesShifters: boolean): void;
  /** The least die that leaves the shifters whitespace near their wires. */
  idealArea(): number;
  domains(): Domain[] | undefined;
  /** A copy, which later moves leave as it is. */
  estimates(): Estimates;
}

/** A way to arrange supplies on the die: the plots to plant trees in, and the steering for the annealer that holds them. */
export type Arrangement = (
  run: Run,
  initial: GlobalPlacement,
) => { readonly parts: Partition; readonly steer: (annealer: Annealer) => Steering };
