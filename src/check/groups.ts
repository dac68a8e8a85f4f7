/** Checks the groups of blocks that must abut, and those that must have one shape. */
import { quote } from "../base/names.js";
import type { Constraints } from "../model/constraints.js";
import type { PlacedBlock } from "../model/floorplan.js";
import { intersection } from "./boxes.js";
import { isBlock, type Piece } from "./pieces.js";
import { agree, type Violation } from "./violation.js";

export function* checkTogether(
  { together = [] }: Constraints,
  pieces: readonly Piece[],
  tolerance: number,
): Generator<Violation> {
  for (const group of together) {
    const names = new Set(group);
    const parts = pieces.flatMap(({ owner, ...rect }) =>
      isBlock(owner) && names.has(owner.name) ? { ...rect, name: owner.name } : [],
    );
    // A set's iterator also visits what is added on the way.
    const reached = new Set(parts.slice(0, 1));
    for (const part of reached) {
      for (const other of parts) {
        const { width, height } = intersection(part, other);
        const sharesEdge = Math.min(width, height) >= -tolerance && Math.max(width, height) > tolerance;
        if (sharesEdge || other.name === part.name) reached.add(other);
      }
    }
    const stray = parts.find((part) => !reached.has(part));
    if (!stray) continue;
    const fault = `no shared edges lead from ${quote(parts[0].name)} to ${quote(stray.name)}`;
    yield { kind: "constraint", message: `${group.map(quote).join(", ")} do not abut in one piece: ${fault}` };
  }
}

export function* checkSameShape(
  { sameShape = [] }: Constraints,
  named: (name: string) => PlacedBlock[],
): Generator<Violation> {
  const describe = ({ name, width, height }: PlacedBlock): string => `${quote(name)} is ${width} x ${height}`;
  for (const group of sameShape) {
    const [first, ...others] = group.flatMap(named);
    const odd = others.find(({ width, height }) => !agree(width, first.width) || !agree(height, first.height));
    if (odd)
      yield { kind: "constraint", message: `${describe(first)} and ${describe(odd)}, but they must have one shape` };
  }
}
