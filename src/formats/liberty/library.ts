/** What one Liberty file says of all its cells: units, voltages, thresholds and templates. */
import { inputError } from "../../base/errors.js";
import { roundTo } from "../../base/numbers.js";
import { type ByEdge, EDGE_NAMES } from "../../model/cells.js";
import type { Source } from "../text/source.js";
import { attributeOf, type Group, groupsOf, numberOf, numbersOf, readGroups } from "./groups.js";
import { type Units, unitsOf } from "./units.js";

export interface Library {
  readonly group: Group;
  readonly units: Units;
  /** The nominal one, and those of its `voltage_map` by name. */
  readonly voltage: number;
  readonly rails: ReadonlyMap<string, number>;
  /** The default operating conditions, if it names any. */
  readonly conditions: Group | undefined;
  /** By their type and name, as in "power_lut_template energy_7x7". */
  readonly templates: ReadonlyMap<string, Group>;
  /** What one unit of its slews is, in ps between the thresholds of the first library. */
  readonly slewUnit: ByEdge;
}

/** Liberty's defaults, in percent of the supply. */
const USUAL_THRESHOLDS = { slew_lower: 20, slew_upper: 80, input: 50, output: 50 };

/** Slews are converted to the thresholds of `first`, if there is one. */
export function readLibrary(source: Source, first?: Library): Library {
  const groups = groupsOf(readGroups(source), "library");
  if (groups.length === 0)
    throw inputError("this holds no Liberty library", "Give a .lib file; a compiled .db cannot be read", source.file);
  const [group] = groups;
  const fail = (cause: string, remedy: string, { line }: Group = group): never => {
    throw inputError(cause, remedy, source.file, line);
  };
  if (groups.length > 1) fail("this file holds a second library", "Give each in a file of its own", groups[1]);
  if ((attributeOf(group, "delay_model") ?? "table_lookup") !== "table_lookup")
    fail("this library's delays are not tables", "Give one with the delay model table_lookup");
  const units = unitsOf(group);
  const inVolts = (figure: number): number => roundTo(figure * units.volts, 9);
  const offered = groupsOf(group, "operating_conditions");
  const conditions = offered.find(({ names }) => names[0] === attributeOf(group, "default_operating_conditions"));
  const usual = conditions ?? offered.at(0);
  const nominal = numberOf(group, "nom_voltage") ?? (usual && numberOf(usual, "voltage")) ?? 0;
  if (nominal <= 0) fail("this library states no voltage", "Add: nom_voltage : 1.2 ;");
  const [rise, fall] = EDGE_NAMES.map((edge) => {
    const share = slewShare(group, edge);
    if (!(share > 0 && share < Infinity))
      fail("this library's slew thresholds enclose nothing", "Correct them, or its slew_derate_from_library");
    return units.time * (slewShare(first?.group ?? group, edge) / share);
  });
  return {
    group,
    units,
    voltage: inVolts(nominal),
    rails: new Map(
      groupsOf(group, "voltage_map").map((rail) => [
        rail.names[0],
        inVolts(numbersOf(rail, rail.names.slice(1))[0] ?? 0),
      ]),
    ),
    conditions,
    templates: new Map(
      group.groups.filter(({ type }) => type.endsWith("_template")).map((own) => [`${own.type} ${own.names[0]}`, own]),
    ),
    slewUnit: [rise, fall],
  };
}

function thresholdOf(library: Group, kind: keyof typeof USUAL_THRESHOLDS, edge: string): number {
  return numberOf(library, `${kind}_threshold_pct_${edge}`) ?? USUAL_THRESHOLDS[kind];
}

/** The part of a whole swing, in percent, that a slew in the library's tables stands for. */
function slewShare(library: Group, edge: string): number {
  const measured = thresholdOf(library, "slew_upper", edge) - thresholdOf(library, "slew_lower", edge);
  return measured / (numberOf(library, "slew_derate_from_library") ?? 1);
}

/** Whether a delay of one library ends where one of the other begins. */
export function delaysJoin(a: Library, b: Library): boolean {
  return EDGE_NAMES.every((edge) =>
    (["input", "output"] as const).every(
      (kind) => thresholdOf(a.group, kind, edge) === thresholdOf(b.group, kind, edge),
    ),
  );
}

/** The temperature or the process that it was characterised for. */
export function conditionOf({ group, conditions }: Library, key: "temperature" | "process"): number | undefined {
  return (conditions && numberOf(conditions, key)) ?? numberOf(group, `nom_${key}`);
}

/** What the k-factors make of a figure, such as "cell_rise", under the default operating conditions. */
export function scalingOf({ group, conditions }: Library, cell: Group, figure: string): number {
  if (!conditions) return 1;
  const name = attributeOf(cell, "scaling_factors");
  const factors = (name && groupsOf(group, "scaling_factors").find(({ names }) => names[0] === name)) || group;
  let scaling = 1;
  for (const [short, key] of Object.entries({ process: "process", volt: "voltage", temp: "temperature" })) {
    const nominal = numberOf(group, `nom_${key}`);
    const offset = nominal === undefined ? 0 : (numberOf(conditions, key) ?? nominal) - nominal;
    scaling *= 1 + offset * (numberOf(factors, `k_${short}_${figure}`) ?? 0);
  }
  return scaling;
}
