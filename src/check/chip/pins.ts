/** Checks where the chip's pins lie. */
import type { Point, Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { Design } from "../../model/design.js";
import type { ChipPlacement } from "../../model/placed-chip.js";
import { closePairs, holds } from "../boxes.js";
import { byName } from "../lookup.js";
import type { Violation } from "../violation.js";

const asBox = ({ x, y }: Point): Point & Size => ({ x, y, width: 0, height: 0 });

/** A pin that a DEF places stays there. The others lie on the edge, and their shapes keep apart. */
export function* checkPins(
  { originals, gates, pads }: Design,
  { pins, die }: ChipPlacement,
  tolerance: number,
): Generator<Violation> {
  const places = new Map(gates?.ports.map(({ name }, port) => [name, pads[port].position]));
  const layers = byName(originals?.layers ?? []);
  const notches = originals?.floor?.notches ?? [];
  for (const pin of pins) {
    const { name, x, y, layer } = pin;
    const place = places.get(name);
    const fault = (what: string): Violation => ({ kind: "constraint", message: `the pin ${quote(name)} ${what}` });
    if (place) {
      if (Math.max(Math.abs(x - place.x), Math.abs(y - place.y)) > tolerance)
        yield fault(`is not where the DEF puts it, at (${place.x}, ${place.y})`);
      continue;
    }
    const depth = Math.min(x, y, die.width - x, die.height - y);
    if (Math.abs(depth) > tolerance || notches.some((notch) => holds(notch, asBox(pin), tolerance)))
      yield { kind: "outside", message: `the pin ${quote(name)} at (${x}, ${y}) is not on the die's edge` };
    if (layer === undefined ? layers.size > 0 : !layers.has(layer))
      yield fault(layer === undefined ? "has no layer" : `is on ${quote(layer)}, which is no routing layer`);
  }

  const widest = [...layers.values()].reduce((most, { width, spacing = 0 }) => Math.max(most, width + spacing), 0);
  for (const { a, b, sharedX, sharedY } of closePairs(pins.map(asBox), widest + tolerance)) {
    const [one, other] = [pins[a], pins[b]];
    if (places.get(one.name) && places.get(other.name)) continue;
    // The layer of a DEF's pin is not known here, so it may be the other's.
    if (one.layer !== undefined && other.layer !== undefined && one.layer !== other.layer) continue;
    const { width = 0, spacing = 0 } = layers.get(one.layer ?? other.layer ?? "") ?? {};
    const distance = -Math.min(sharedX, sharedY);
    if (distance > tolerance && distance >= width + spacing - tolerance) continue;
    const message = `the pins ${quote(one.name)} and ${quote(other.name)} are too close together`;
    yield { kind: "overlap", message };
  }
}
