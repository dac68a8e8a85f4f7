/** Warnings about inputs that nothing drives, and about nets whose drivers fight. */
import { groupOf } from "../base/grouping.js";
import { listSome, quote } from "../base/names.js";
import { indices } from "../base/numbers.js";
import type { Faults } from "../formats/text/source.js";
import type { NetlistReading } from "../formats/verilog/index.js";
import { type Connectivity, pinAt, pinName } from "../gates/connectivity.js";
import { namesOfNets, OPEN } from "../model/gates.js";

const MOST_NAMED = 3;

export function warnOfDrivers(
  joined: Connectivity,
  { names, placeOf }: Pick<NetlistReading, "names" | "placeOf">,
  faults: Faults,
): void {
  const { circuit, driversOf, sinksOf, instanceOf, driverOf } = joined;
  const { netOf, ports } = circuit;
  const fromOutside = new Set(ports.filter(({ isInput }) => isInput).map(({ net }) => net));
  const inputNets = new Set(ports.filter(({ isOutput }) => !isOutput).map(({ net }) => net));
  /** It drives all the time, unlike a tristate output or a pin that goes both ways. */
  function isFirm(pin: number): boolean {
    const { isInput, isOutput, isTristate } = pinAt(joined, pin);
    return isOutput && !isInput && !isTristate;
  }
  function warnOfNets(
    nets: readonly number[],
    cause: (list: string) => string,
    remedy: string,
    effect?: "unchecked",
  ): void {
    if (nets.length === 0) return;
    const [pin] = [...groupOf(driversOf, nets[0]), ...groupOf(sinksOf, nets[0])];
    const list = listSome(namesOfNets(names, nets).map(quote), MOST_NAMED);
    faults.warn(placeOf(instanceOf[pin]), cause(`the net${nets.length > 1 ? "s" : ""} ${list}`), remedy, effect);
  }
  function warnOfPins(
    pins: readonly number[],
    cause: (list: string) => string,
    remedy: string,
    effect?: "unchecked",
  ): void {
    const list = listSome(
      pins.map((pin) => quote(pinName(joined, pin))),
      MOST_NAMED,
    );
    if (pins.length > 0) faults.warn(placeOf(instanceOf[pins[0]]), cause(list), remedy, effect);
  }

  const nets = indices(circuit.netCount);
  warnOfNets(
    nets.filter((net) => driverOf[net] === OPEN && !fromOutside.has(net) && groupOf(sinksOf, net).length > 0),
    (list) => `nothing drives ${list}, so no path is timed from there`,
    "Check for a misspelt name or a missing cell",
    "unchecked",
  );
  const contested = nets.filter((net) => {
    const drivers = groupOf(driversOf, net);
    return drivers.length + Number(inputNets.has(net)) > 1 && drivers.some(isFirm);
  });
  const isParallel = (net: number): boolean =>
    !inputNets.has(net) && new Set(Array.from(groupOf(driversOf, net), (pin) => functionOf(joined, pin))).size === 1;
  warnOfNets(
    contested.filter((net) => !isParallel(net)),
    (list) => `several drivers that are not tristate fight over ${list}`,
    "Give each driver a net of its own",
    "unchecked",
  );
  warnOfNets(
    contested.filter(isParallel),
    (list) => `several drivers work in parallel on ${list}`,
    "They are kept on one supply, and each is timed with the whole load",
  );

  const loose = indices(netOf.length).filter((pin) => netOf[pin] < 0);
  warnOfPins(
    loose.filter((pin) => netOf[pin] !== OPEN && isFirm(pin)),
    (list) => `a constant is a second driver at ${list}, so no path is timed from there`,
    "Remove the constant or the cell",
    "unchecked",
  );
  warnOfPins(
    loose.filter((pin) => netOf[pin] === OPEN && !pinAt(joined, pin).isOutput),
    (list) => `nothing is connected to the input of ${list}`,
    "Connect it, or tie it to a constant",
  );
}

/** The same for two outputs that compute the same of the same nets. */
function functionOf(joined: Connectivity, output: number): string {
  const { circuit, shapes, instanceOf } = joined;
  const instance = instanceOf[output];
  const { name, pins } = shapes[circuit.typeOf[instance]];
  const inputs = pins.flatMap(({ isOutput }, at) => (isOutput ? [] : circuit.netOf[circuit.firstPin[instance] + at]));
  const pin = pinAt(joined, output);
  return `${pin.truth ?? `${name} ${pin.name}`} ${inputs.join()}`;
}
