/** Reads a Bookshelf `.pl` file: the positions of pads, and where blocks were placed. */
import { centreOf, movedBy, type Point } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import { type Orientation, ORIENTATIONS } from "../../model/floorplan.js";
import type { DesignBuilder } from "../design-builder.js";
import { type Line, parseDecimal, type Source } from "../text/source.js";
import { Headers } from "./headers.js";

/** Blanks have been made single. */
const POSITION =
  /^(\S+) (\S+) ([^\s:]+)(?: DIMS ?= ?\( ?([^\s,]+) ?, ?([^\s)]+) ?\))?(?: ?: ?(F?[NWSE]))?( \/?FIXED(?:_NI)?)?$/i;

/** Bookshelf turns and flips as DEF does. `shift` is added to every position. Returns the pads that only this file names. */
export function readPl(source: Source, builder: DesignBuilder, shift: Point): Map<number, Line> {
  const undeclared = new Map<number, Line>();
  /** By name: the lines that place it. Pads that share a name have one each. */
  const placedOn = new Map<string, number[]>();
  const { faults, blocks } = builder;

  for (const line of new Headers().bodyOf(source)) {
    const [, name, ...fields] = POSITION.exec(line.text.replace(/\s+/g, " ")) ?? [];
    const [x, y, width, height] = fields.slice(0, 4).map(parseDecimal);
    const size = width !== undefined && height !== undefined && width > 0 && height > 0 ? { width, height } : undefined;
    const earlier = placedOn.get(name) ?? [];
    if (x === undefined || y === undefined) {
      faults.error(
        line,
        `${quote(line.text)} is not a position`,
        "Write: name x y, and if you like DIMS = (w, h) and : N",
      );
    } else if (earlier.length >= Math.max(1, builder.padsCalled(name).length)) {
      faults.error(line, `${quote(name)} was already placed on line ${earlier.at(-1)}`, "Remove one of the two lines");
    } else {
      placedOn.set(name, [...earlier, line.line]);
      if (!builder.has(name)) {
        undeclared.set(builder.pads.length, line);
        builder.addPad(line, name);
      }
      const member = builder.find(line, name);
      const corner = movedBy({ x, y }, shift.x, shift.y);
      const orientation = ORIENTATIONS.find((known) => known === fields[4]?.toUpperCase()) ?? "N";
      if (member?.on === "pad") placePad(line, builder.padsCalled(name)[earlier.length], corner, orientation, builder);
      if (member?.on === "block")
        blocks[member.index] = {
          ...blocks[member.index],
          placement: { ...corner, orientation, isFixed: Boolean(fields[5]), ...(size && { size }) },
        };
    }
  }
  return undeclared;
}

/** A terminal with a size is given by its corner, and counts at its centre. */
function placePad(line: Line, index: number, corner: Point, orientation: Orientation, builder: DesignBuilder): void {
  const pad = builder.pads[index];
  const size = pad.size && /[WE]$/.test(orientation) ? { width: pad.size.height, height: pad.size.width } : pad.size;
  if (size) builder.pads[index] = { ...pad, size };
  builder.placePad(line, index, size ? centreOf({ ...corner, ...size }) : corner);
}
