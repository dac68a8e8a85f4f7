/** The libraries' warnings, without those about pins that the netlist leaves open or ties to a constant. */
import type { Diagnostic } from "../base/errors.js";
import { groupByKey, groupOf } from "../base/grouping.js";
import type { Libraries } from "../formats/liberty/index.js";
import { type Connectivity, UNKNOWN, valueAt } from "../gates/connectivity.js";

export function warningsOf(libraries: Libraries, joined: Connectivity, areWiresLoaded: boolean): Diagnostic[] {
  const { typeOf, cells, firstPin, netOf } = joined.circuit;
  const instancesOf = groupByKey(typeOf, cells.length);
  const isFree = (pin: number): boolean => netOf[pin] >= 0 && valueAt(joined, pin) === UNKNOWN;
  return libraries.warnings((type, pins) => {
    const instances = groupOf(instancesOf, type);
    // A cell that the netlist lacks is one that a plan may add, such as a shifter.
    return (
      instances.length === 0 || instances.some((instance) => pins.every((pin) => isFree(firstPin[instance] + pin)))
    );
  }, areWiresLoaded);
}
