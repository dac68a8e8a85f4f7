import { it } from "vitest";
import { expectSoundPlacements } from "../support/random-chips.js";

it.each([100, 140])("gives the random chips from seed %i a verified placement or a refusal that holds", (first) =>
  expectSoundPlacements(first, 40),
);
