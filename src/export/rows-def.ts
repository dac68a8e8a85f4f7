/**
 * Cells in rows as DEF 5.8. Even rows stand upright and odd ones are flipped, so that ground runs along the core's lower edge,
 * and rows 0 and 1 have one power rail between them.
 */
import { indices } from "../base/numbers.js";
import type { Originals } from "../model/originals.js";
import type { RowPlacement } from "../model/rows.js";
import { railOf } from "./build/rails.js";
import { Chip, type Instance, type Port, type Wire, type WireEnd, wireEnds } from "./chip.js";
import { emptyDef, netEnds, netRecord, pinRecord } from "./def.js";
import { Namespace } from "./names.js";

const UNITS_PER_MICRON = 1000;

/** `members` are the instances in the rows. A net that also reaches anything else gets a pin, which is not placed. */
export function formatRowsDef(
  chip: Chip,
  { rows, sites, supplies = [], block }: RowPlacement,
  members: readonly Instance[],
): string {
  const { site, rail } = chip.design.originals as Originals & Required<Pick<Originals, "site">>;
  const units = (microns: number): number => Math.round(microns * UNITS_PER_MICRON);
  const step = units(site.width);
  const height = units(site.height);
  const name = block === undefined ? chip.name : new Namespace().add(block.replace(/\W/g, "_"));
  const text = emptyDef(chip, "Cells in rows", name, UNITS_PER_MICRON, [
    `DIEAREA ( 0 0 ) ( ${sites * step} ${rows.length * height} ) ;`,
    ...rows.map(
      (supply, row) =>
        `ROW ROW_${row}_${supply} ${site.name} 0 ${row * height} ${row % 2 === 0 ? "N" : "FS"} DO ${sites} BY 1 STEP ${step} 0 ;`,
    ),
  ]);
  text.append(
    "COMPONENTS",
    members.flatMap(({ name, master, place }) =>
      place
        ? `${name.def} ${master.name.def} + PLACED ( ${units(place.x)} ${units(place.y)} ) ${place.orientation}`
        : [],
    ),
  );

  const isMember = new Set(members);
  const endsOf = (wire: Wire): WireEnd[] => wireEnds(wire).filter(([instance]) => isMember.has(instance));
  const wires = [...chip.wires].filter(
    (wire) => endsOf(wire).length > 0 || (block === undefined && wire.ports.length > 0),
  );
  function pinsOf(wire: Wire): Pick<Port, "name" | "direction">[] {
    if (block === undefined || wire.use) return wire.ports;
    const isDriven = endsOf(wire).some(([, { direction }]) => direction === "output");
    const leaves = wire.ports.length > 0 || [...wire.ends.keys()].some((instance) => !isMember.has(instance));
    return leaves ? [{ name: wire.name, direction: isDriven ? "output" : "input" }] : [];
  }
  const pins = wires.flatMap((wire) => pinsOf(wire).map((pin) => pinRecord(pin, wire)));
  text.append("PINS", pins);

  const railAt = (edge: number): Wire => railOf(chip, edge % 2 === 0 ? 0 : supplies[Number(rows[edge - 1] === "low")]);
  const routesOf = (wire: Wire): string[] =>
    rail && wire.use
      ? indices(rows.length + 1)
          .filter((edge) => railAt(edge) === wire)
          .map(
            (edge, at) =>
              `${at === 0 ? "+ ROUTED" : "NEW"} ${rail.layer} ${2 * units(rail.width / 2)} + SHAPE FOLLOWPIN ( 0 ${edge * height} ) ( ${sites * step} * )`,
          )
      : [];
  const record = (wire: Wire): string => netRecord(wire, netEnds(pinsOf(wire), endsOf(wire)), routesOf(wire));
  text.append("SPECIALNETS", wires.filter(({ use }) => use).map(record));
  text.append("NETS", wires.filter(({ use }) => !use).map(record));
  return text.toString();
}
