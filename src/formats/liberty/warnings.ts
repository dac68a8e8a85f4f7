/** What a user should know about a set of libraries, and about the cells that are taken from them. */
import type { Diagnostic } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { attributeOf, groupsOf } from "./groups.js";
import { conditionOf, delaysJoin, type Library } from "./library.js";
import { CellPins, type CellSource, pinAttribute } from "./pins.js";
import type { Omission } from "./timing.js";

/** A signal that is further than this share from its receiver's supply may need a level shifter. */
const MOST_MISMATCH = 0.1;

const placeOf = ({ group: { file, line } }: Pick<Library, "group">): Pick<Diagnostic, "file" | "line"> => ({
  file,
  line,
});

/** `used` are the libraries that cells are taken from, and `ofSupplies` those of them that hold standard cells. */
export function libraryWarnings(
  first: Library,
  used: readonly Library[],
  ofSupplies: readonly Library[],
  areWiresLoaded: boolean,
): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const withWireLoad = used.find(({ group }) => attributeOf(group, "default_wire_load"));
  if (withWireLoad && !areWiresLoaded)
    warnings.push({
      ...placeOf(withWireLoad),
      cause: "the library's default_wire_load is not applied",
      remedy: "Nets are loaded by their pins alone, so leave a margin in the cycle time for the wires",
    });
  for (const key of ["temperature", "process"] as const) {
    const stating = ofSupplies.filter((library) => conditionOf(library, key) !== undefined);
    const other = stating.find((library) => conditionOf(library, key) !== conditionOf(stating[0], key));
    if (other)
      warnings.push({
        ...placeOf(other),
        cause: `the ${key} is ${conditionOf(other, key)} here and ${conditionOf(stating[0], key)} in ${stating[0].group.file}, so the saving is not that of the supplies alone`,
        remedy: "Give libraries that differ only in their voltage",
      });
  }
  for (const library of used.filter((own) => !delaysJoin(own, first)))
    warnings.push({
      ...placeOf(library),
      cause: `delays are measured at other thresholds here than in ${first.group.file}, and are added up as they are`,
      remedy: "Give libraries with the same input and output thresholds",
      effect: "unchecked",
    });
  return warnings;
}

export function includeWarnings({ group }: Library): Diagnostic[] {
  return [group, ...groupsOf(group, "cell")]
    .flatMap((owner) => groupsOf(owner, "include_file"))
    .map(({ file, line }) => ({
      file,
      line,
      cause: "include_file is not followed",
      remedy: "Put that file's text in its place",
      effect: "unchecked",
    }));
}

export function omissionWarning(cell: string, [{ file, line, what }, ...others]: readonly Omission[]): Diagnostic {
  const more = new Set(others.map((other) => other.what).filter((other) => other !== what)).size;
  return {
    file,
    line,
    cause: `in the cell ${quote(cell)}, ${what} is left out${more > 0 ? `, with ${more} more` : ""}`,
    remedy: "Check the paths through that cell with a timing tool",
    effect: "unchecked",
  };
}

/** For a macro or a pad that is put on a supply. The pin that leads off the chip may have any voltage. */
export function voltageWarnings(source: CellSource, supply: number): Diagnostic[] {
  const { group, library } = source;
  const pins = new CellPins(source);
  const name = quote(group.names[0]);
  const far = pins.outer
    .filter((pin) => pinAttribute(pin, "is_pad")?.toLowerCase() !== "true")
    .map((pin) => ({ pin: quote(pin.name), volts: pins.voltageOf(pin) ?? library.voltage }))
    .find(({ volts }) => Math.abs(volts - supply) > MOST_MISMATCH * supply);
  if (far)
    return [
      {
        ...placeOf(source),
        cause: `${name} is planned as if it were on ${supply} V, but its pin ${far.pin} works at ${far.volts} V, so a level shifter may be missing`,
        remedy: "Put the shifters that it needs into the netlist, or add cell libraries for that voltage",
        effect: "unchecked",
      },
    ];
  if (library.voltage === supply) return [];
  return [
    {
      ...placeOf(source),
      cause: `${name} is described at ${library.voltage} V, and is planned on the nearest supply, ${supply} V`,
      remedy: "Its delays and its power are those of its own voltage",
    },
  ];
}
