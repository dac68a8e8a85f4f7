/** Reads a design of the ICCAD 2023 contest's problem D: a die, soft and fixed modules, and weighted pairs. */
import type { Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import { centrePin, DesignBuilder, type DesignReading } from "../design-builder.js";
import { Faults, isWeight, type Line, linesOf, parseDecimal, type Source } from "../text/source.js";

/** The contest's bounds on width / height. It also allows shapes that are no rectangles, which are not used. */
const ASPECTS = [0.5, 2] as const;

/** By section: how many names and numbers a line has, and how to write one. */
const FORMS: Readonly<Record<string, readonly [names: number, numbers: number, form: string] | undefined>> = {
  SOFTMODULE: [1, 1, "name area"],
  FIXEDMODULE: [1, 4, "name x y width height"],
  CONNECTION: [2, 1, "name name weight"],
};

export function parseIccad(name: string, source: Source): DesignReading {
  const faults = new Faults();
  const builder = new DesignBuilder(faults);
  const sections: { readonly header: Line; readonly keyword: string; readonly declared: number; found: number }[] = [];
  let outline: Size | undefined;
  for (const line of linesOf(source)) {
    const [first, ...rest] = line.text.split(/\s+/);
    const keyword = first.toUpperCase();
    const figures = rest.map((word) => parseDecimal(word) ?? NaN);
    const section = sections.at(-1);
    if (keyword === "CHIP" && !outline && !section) {
      if (figures.length === 2 && figures.every((side) => side > 0))
        outline = { width: figures[0], height: figures[1] };
      else faults.error(line, `${quote(line.text)} is not a die`, "Write two numbers above 0: CHIP width height");
    } else if (Object.hasOwn(FORMS, keyword) && figures.length === 1 && Number.isInteger(figures[0])) {
      sections.push({ header: line, keyword, declared: figures[0], found: 0 });
    } else if (section) {
      section.found++;
      readRecord(line, section.keyword, builder);
    } else
      faults.error(
        line,
        `${quote(line.text)} is in no section`,
        "Start one with SOFTMODULE, FIXEDMODULE or CONNECTION and a count",
      );
  }
  faults.throwIfAny();
  if (!outline) faults.error(source, "the file has no die", "Begin it with: CHIP width height");
  if (builder.blocks.length === 0) faults.error(source, "the file declares no module", "Check that it is complete");
  for (const { header, keyword, declared, found } of sections) faults.compareCount(header, keyword, declared, found);
  return builder.build(name, "ICCAD 2023", { outline });
}

function readRecord(line: Line, section: string, builder: DesignBuilder): void {
  const [nameCount = 0, numberCount, form] = FORMS[section] ?? [];
  const words = line.text.split(/\s+/);
  const names = words.slice(0, nameCount);
  const numbers = words.slice(nameCount).map((word) => parseDecimal(word) ?? NaN);
  const isWellFormed = numbers.length === numberCount && !numbers.some(Number.isNaN);
  if (!isWellFormed || (section === "CONNECTION" && !isWeight(numbers[0])))
    return builder.faults.error(line, `${quote(line.text)} is not a line of ${section}`, `Write: ${form}`);
  if (section === "SOFTMODULE") return builder.addSoftBlock(line, names[0], numbers[0], ASPECTS);
  if (section === "FIXEDMODULE") {
    const [x, y, width, height] = numbers;
    return builder.addHardBlock(line, names[0], width, height, {
      placement: { x, y, orientation: "N", isFixed: true },
    });
  }
  const members = names.flatMap((each) => builder.find(line, each) ?? []);
  builder.addNet(line, { pins: members.map(({ on, index }) => centrePin(on, index, false)), weight: numbers[0] });
}
