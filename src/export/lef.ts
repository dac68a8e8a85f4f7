/** LEF 5.8 abstracts. A design that came with LEF files keeps those, and gets here only what they lack. */
import { boundsOf, type Rect, type Size } from "../base/geometry.js";
import { clamp } from "../base/numbers.js";
import type { Chip, Master, MasterPin } from "./chip.js";
import type { PlannedChip } from "./planned-chip.js";
import { type DatabaseUnits, unitsOf } from "./units.js";

/** No technology is known, so pins are small squares on a layer of our own. Their side is in database units. */
export const PIN_LAYER = "pins";
export const PIN_SIDE = 100;

export function nameRules({ busBits }: Chip): string[] {
  return ["VERSION 5.8 ;", 'DIVIDERCHAR "/" ;', `BUSBITCHARS "${busBits}" ;`];
}

export function needsTechnology({ isFromDef, analysis: { design } }: PlannedChip): boolean {
  return !isFromDef && !design.originals?.lefFiles.length;
}

/** The site from the user's LEF, or else a generated one that is as high as a shifter and a quarter as wide. */
export function siteOf({ analysis }: PlannedChip): Size & { readonly name: string; readonly isGenerated: boolean } {
  const units = unitsOf(analysis);
  const [width, height] = [analysis.spec.shifter.width / 4, analysis.spec.shifter.height].map((length) =>
    units.microns(Math.max(1, units.size(length))),
  );
  const site = analysis.design.originals?.site;
  return site ? { ...site, isGenerated: false } : { name: "voltplan_site", width, height, isGenerated: true };
}

export function formatLef(chip: PlannedChip): string {
  const units = unitsOf(chip.analysis);
  const side = units.microns(PIN_SIDE);
  const technology = [
    ...["UNITS", `  DATABASE MICRONS ${units.perMicron} ;`, "END UNITS"],
    ...[`LAYER ${PIN_LAYER}`, "  TYPE ROUTING ;", "  DIRECTION HORIZONTAL ;"],
    ...[`  PITCH ${2 * side} ;`, `  WIDTH ${side} ;`, `END ${PIN_LAYER}`],
    ...([...chip.masters.values()].some(({ shape }) => shape)
      ? ["LAYER OVERLAP", "  TYPE OVERLAP ;", "END OVERLAP"]
      : []),
  ];
  const masters = [...chip.masters.values()].filter(({ isGenerated }) => isGenerated);
  const site = siteOf(chip);
  return [
    "# Abstracts from voltplan. Lengths are in micrometres.",
    ...nameRules(chip),
    ...(needsTechnology(chip) ? technology : []),
    ...(site.isGenerated
      ? [`SITE ${site.name}`, "  CLASS CORE ;", `  SIZE ${site.width} BY ${site.height} ;`, `END ${site.name}`]
      : []),
    ...masters.flatMap((master) => macro(master, units, needsTechnology(chip), site.name)),
    "END LIBRARY\n",
  ].join("\n");
}

function macro(
  { name, kind, pins, shape, ...size }: Master,
  units: DatabaseUnits,
  hasLayer: boolean,
  site: string,
): string[] {
  const width = units.size(size.width);
  const height = units.size(size.height);
  const obstruction = (part: Rect): string =>
    `      RECT ${Object.values(boundsOf(part))
      .map((length) => units.microns(units.size(length)))
      .join(" ")} ;`;
  function port({ dx, dy }: MasterPin): string[] {
    const side = Math.min(PIN_SIDE, width, height);
    const low = (length: number, offset: number): number =>
      clamp(Math.round(length * (0.5 + offset) - side / 2), 0, length - side);
    const x = low(width, dx);
    const y = low(height, dy);
    const corners = [x, y, x + side, y + side].map((value) => units.microns(value));
    return ["    PORT", `      LAYER ${PIN_LAYER} ;`, `      RECT ${corners.join(" ")} ;`, "    END"];
  }
  return [
    "",
    `MACRO ${name.def}`,
    `  CLASS ${kind === "block" ? "BLOCK" : "CORE"} ;`,
    "  ORIGIN 0 0 ;",
    `  SIZE ${units.microns(width)} BY ${units.microns(height)} ;`,
    "  SYMMETRY X Y R90 ;",
    ...(kind === "cell" ? [`  SITE ${site} ;`] : []),
    ...[...pins.values()].flatMap((pin) => [
      `  PIN ${pin.name.def}`,
      `    DIRECTION ${pin.direction.toUpperCase()} ;`,
      ...(pin.use ? [`    USE ${pin.use === "ground" ? "GROUND" : "POWER"} ;`] : []),
      ...(hasLayer ? port(pin) : []),
      `  END ${pin.name.def}`,
    ]),
    ...(shape ? ["  OBS", "    LAYER OVERLAP ;", ...shape.map(obstruction), "  END"] : []),
    `END ${name.def}`,
  ];
}
