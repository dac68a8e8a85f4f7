/** Matches the cells of a placement with the instances of the netlist and with the masters of its libraries. */
import type { Rect } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { Cell } from "../../model/cells.js";
import type { Block, Design } from "../../model/design.js";
import type { Gates } from "../../model/gates.js";
import type { ChipCell } from "../../model/placed-chip.js";
import { byName } from "../lookup.js";
import type { Violation } from "../violation.js";

/** A cell or a macro, with the rectangle that it covers. */
export interface Member extends Rect {
  readonly name: string;
  readonly cell: ChipCell;
  /** Its master, as an index into the circuit's cells. */
  readonly type: number;
  /** Its index in the given netlist, and its block. An added cell has neither. */
  readonly instance: number | undefined;
  readonly block: Block | undefined;
}

export interface Roster {
  readonly members: readonly Member[];
  /** By instance of the given netlist. One that the placement leaves out has none. */
  readonly kept: readonly (Member | undefined)[];
  readonly added: readonly Member[];
}

export const isMacro = ({ block }: Member): boolean => block?.kind === "hard";

/** A type's cell at any corner, for its pins and its function. */
export const shapeOf = ({ cells }: Gates, type: number): Cell => cells[type].find(Boolean) as Cell;

/** The roster is whole only if there are no violations. */
export function rosterOf(
  { blocks, originals }: Design,
  gates: Gates,
  cells: readonly ChipCell[],
): { roster: Roster; violations: Violation[] } {
  const instanceOf = new Map(gates.instances.map((name, instance) => [name, instance]));
  const typeOf = new Map(gates.cells.map((_, type) => [shapeOf(gates, type).name, type]));
  const masters = byName(originals?.masters ?? []);
  const taken = new Set([...gates.modules, ...gates.ports.map(({ name }) => name)]);
  const seen = new Set<string>();
  const members: Member[] = [];
  const kept = gates.instances.map((): Member | undefined => undefined);
  const violations: Violation[] = [];
  for (const cell of cells) {
    const { name, master, x, y, orientation } = cell;
    const fault = (what: string): unknown => violations.push({ kind: "blocks", message: `${quote(name)} ${what}` });
    const instance = instanceOf.get(name);
    const drives = (cell.drives?.length ?? 0) + (cell.drivesPorts?.length ?? 0) > 0;
    if (seen.has(name)) fault("is placed twice");
    else if (instance === undefined && !drives) fault("is not an instance of the netlist, and drives nothing");
    else if (instance === undefined ? taken.has(name) || name.includes("/") : drives)
      fault("is an added cell, and needs a flat name that is new to the design");
    seen.add(name);

    const type = typeOf.get(master);
    const block = instance === undefined ? undefined : blocks[gates.blockOf[instance]];
    const size = block?.kind === "hard" ? block : masters.get(master);
    if (type === undefined || !size) {
      fault(`is a ${quote(master)}, which the libraries do not offer for this netlist`);
      continue;
    }
    const [width, height] = /[WE]$/.test(orientation) ? [size.height, size.width] : [size.width, size.height];
    const member = { name, cell, type, instance, block, x, y, width, height };
    members.push(member);
    if (instance !== undefined) kept[instance] = member;
  }
  return { roster: { members, kept, added: members.filter(({ instance }) => instance === undefined) }, violations };
}
