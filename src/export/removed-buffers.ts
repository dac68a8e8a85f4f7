/** Constraints that name a buffer which the placer has removed. Only those that have no bearing on setup timing can. */
import { groupOf } from "../base/grouping.js";
import { type Connectivity, pinAt } from "../gates/connectivity.js";
import { OPEN } from "../model/gates.js";
import type { SdcObjects, SdcStatement } from "../model/sdc-statements.js";

/** Whether an instance is such a buffer. */
type IsRemoved = (instance: number) => boolean;

/**
 * A path through such a buffer becomes one through the loads that it had, and a net is named by another of its pins.
 * Elsewhere the buffer is left out. If a list then has nothing left, there is no statement.
 */
export function withoutRemovedBuffers(
  joined: Connectivity,
  isRemoved: IsRemoved,
  statement: SdcStatement,
): SdcStatement | undefined {
  const words = [...statement.words];
  for (const [at, word] of statement.words.entries()) {
    if (typeof word === "string" || !("objects" in word)) continue;
    const flag = words[at - 1];
    const objects = objectsLeft(joined, isRemoved, word.objects, typeof flag === "string" && /through$/.test(flag));
    if (isEmpty(objects) && !isEmpty(word.objects)) return undefined;
    words[at] = { objects };
  }
  return { ...statement, words };
}

const isEmpty = ({ isDesign, ...lists }: SdcObjects): boolean =>
  !isDesign && Object.values(lists).every(({ length }) => length === 0);

function objectsLeft(joined: Connectivity, isRemoved: IsRemoved, objects: SdcObjects, isPassed: boolean): SdcObjects {
  const { instances = [], pins = [], ports = [], netsAt = [] } = objects;
  const isGone = (pin: number): boolean => isRemoved(joined.instanceOf[pin]);
  const loads = loadsBehind(joined, isRemoved, isPassed ? pins.filter(isGone) : []);
  return {
    ...objects,
    instances: instances.filter((instance) => !isRemoved(instance)),
    pins: [...new Set([...pins.filter((pin) => !isGone(pin)), ...loads.pins])],
    ports: [...new Set([...ports, ...loads.ports])],
    netsAt: netsAt.flatMap((pin) => (isGone(pin) ? loadsBehind(joined, isRemoved, [pin]).pins.slice(0, 1) : pin)),
  };
}

/** The inputs and the ports that the buffers of these pins reach, through any others that were removed. */
function loadsBehind(
  joined: Connectivity,
  isRemoved: IsRemoved,
  bufferPins: readonly number[],
): { pins: number[]; ports: number[] } {
  const { circuit, instanceOf, sinksOf } = joined;
  const buffers = new Set(bufferPins.map((pin) => instanceOf[pin]));
  const nets = new Set<number>();
  const pins: number[] = [];
  for (const buffer of buffers) {
    const first = circuit.firstPin[buffer];
    const net = circuit.netOf[pinAt(joined, first).isOutput ? first : first + 1];
    if (net === OPEN) continue;
    nets.add(net);
    for (const sink of groupOf(sinksOf, net)) {
      if (isRemoved(instanceOf[sink])) buffers.add(instanceOf[sink]);
      else pins.push(sink);
    }
  }
  const ports =
    nets.size > 0 ? circuit.ports.flatMap(({ net, isOutput }, at) => (isOutput && nets.has(net) ? at : [])) : [];
  return { pins, ports };
}
