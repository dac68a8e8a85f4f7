/**
 * Which exception counts for a path that several match. The rules are those of SDC, in this order:
 *
 * 1. A false path goes before a multicycle path.
 * 2. The more specific one goes first. From the most telling down: -from a pin, port or instance; -to one of those;
 *    -from a clock; -to a clock.
 * 3. A later command with the very same ends replaces an earlier one.
 * 4. Otherwise the tighter one counts, which is the one with fewer cycles.
 */
import type { PathEnds, PathException } from "../model/gates.js";

const FALSE_PATH = 16;
const FROM_OBJECTS = 8;
const TO_OBJECTS = 4;
const FROM_CLOCKS = 2;
const TO_CLOCKS = 1;

/** `matching` is in the order of the file. */
export function prevailing(matching: readonly PathException[]): PathException | undefined {
  const inForce = matching.filter((early, at) => !matching.slice(at + 1).some((late) => replaces(late, early)));
  return inForce.sort((a, b) => priorityOf(b) - priorityOf(a) || a.cycles - b.cycles).at(0);
}

function priorityOf({ cycles, from, to }: PathException): number {
  let priority = cycles === 0 ? FALSE_PATH : 0;
  if (from && namesObjects(from)) priority += FROM_OBJECTS;
  if (to && namesObjects(to)) priority += TO_OBJECTS;
  if (from?.clocks.length) priority += FROM_CLOCKS;
  if (to?.clocks.length) priority += TO_CLOCKS;
  return priority;
}

function namesObjects({ ports, instances, pins }: PathEnds): boolean {
  return ports.length + instances.length + pins.length > 0;
}

function replaces(late: PathException, early: PathException): boolean {
  return (
    priorityOf(late) === priorityOf(early) && haveSameEnds(late.from, early.from) && haveSameEnds(late.to, early.to)
  );
}

function haveSameEnds(a: PathEnds | undefined, b: PathEnds | undefined): boolean {
  return (["clocks", "ports", "instances", "pins"] as const).every(
    (kind) => a?.[kind].toSorted().join() === b?.[kind].toSorted().join(),
  );
}
