/** Steering: the part of an annealing run that keeps the supplies up to date, and turns them into costs for the moves. */
import type { Domain, Layout } from "../../model/layout.js";
import type { Annealer } from "../../place/anneal/annealer.js";
import type { Partition } from "../../place/global/forest.js";
import type { Run } from "../setup/run.js";
import type { Estimates } from "./estimates.js";
import type { GlobalPlacement } from "./place-globally.js";

export interface Steering {
  /** Called before each batch of moves. `costNow` gives the cost of the wires and the overflow. */
  beforeBatch(progress: number, costNow: () => number): void;
  /** Replaces `beforeBatch` when moves are made in lanes. Without it, lanes are not used. */
  reprice?(): void;
  /** Called some tens of times in a run, with the placement of the moment. */
  feedBack(layout: Layout, triesShifters: boolean): void;
  /** The least die that leaves the shifters whitespace near their wires. */
  idealArea(): number;
  domains(): Domain[] | undefined;
  /** A copy, which later moves leave as it is. */
  estimates(): Estimates;
}

/** Islands or domains: how the die is divided for the trees, and the steering for the annealer that will hold them. */
export type Arrangement = (
  run: Run,
  initial: GlobalPlacement,
) => { readonly partition: Partition; readonly steer: (annealer: Annealer) => Steering };
