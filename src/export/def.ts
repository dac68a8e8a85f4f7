/** DEF 5.8. A design's own DEF comes back with only our changes, and any other design is written into an empty one. */
import type { Rect, Size } from "../base/geometry.js";
import { groupedBy } from "../base/grouping.js";
import { isDesignDie } from "../model/rules.js";
import { type Chip, type Instance, type Port, type Wire, type WireEnd, wireEnds } from "./chip.js";
import { defGroups } from "./def-groups.js";
import { DefText, type Word } from "./def-text.js";
import { nameRules, needsTechnology, PIN_LAYER, PIN_SIDE } from "./lef.js";
import type { Name } from "./names.js";
import type { PlannedChip } from "./planned-chip.js";
import { type DatabaseUnits, unitsOf } from "./units.js";

const PLACEMENT = /^(PLACED|FIXED|COVER|UNPLACED)$/i;
export const point = (coordinates: readonly number[]): string => `( ${coordinates.join(" ")} )`;

export function formatDef(chip: PlannedChip): string {
  const { design, spec, floorplan, problem } = chip.analysis;
  const units = unitsOf(chip.analysis);
  const box = (rect: Rect): string => units.corners(rect).map(point).join(" ");
  const given = design.originals?.def;
  const text = given === undefined ? emptyDef(chip, "A floorplan", chip.name, units.perMicron) : new DefText(given);
  writeDie(text, units, floorplan.die, isDesignDie(design, floorplan.die));

  const groups = defGroups(chip, text);
  text.append(
    "REGIONS",
    groups.flatMap(({ name, region, isFence }) =>
      region ? `${name} ${box(region)} + TYPE ${isFence ? "FENCE" : "GUIDE"}` : [],
    ),
  );
  writeComponents(chip, text, units);
  writePins(chip, text, units);
  const keepOuts = given === undefined ? problem.keepOuts : (spec.constraints?.keepOuts ?? []);
  text.append(
    "BLOCKAGES",
    keepOuts.map((rect) => `PLACEMENT RECT ${box(rect)}`),
  );
  writeNets(chip, text);
  text.append(
    "GROUPS",
    groups.map(({ name, members, region }) =>
      [name, ...members.map((member) => member.name.def), ...(region ? [`+ REGION ${name}`] : [])].join("\n    "),
    ),
  );
  return text.toString();
}

/** A file that has only its heading and these statements. `title` begins the comment in its first line. */
export function emptyDef(chip: Chip, title: string, name: Name, perMicron: number, body: string[] = []): DefText {
  const lines = [
    `# ${title} from voltplan. Lengths are in 1/${perMicron} micrometre.`,
    ...nameRules(chip),
    `DESIGN ${name.def} ;`,
    `UNITS DISTANCE MICRONS ${perMicron} ;`,
  ];
  return new DefText([...lines, ...body, "END DESIGN\n"].join("\n"));
}

/** If the die `isGiven` by the file, its statement stays as it is. */
export function writeDie(text: DefText, units: DatabaseUnits, die: Size, isGiven: boolean): void {
  const corners = units
    .corners({ x: 0, y: 0, ...die })
    .map(point)
    .join(" ");
  if (text.die.length === 0) text.addStatement(`DIEAREA ${corners}`);
  else if (!isGiven) text.replace(text.die[0].start, text.die[text.die.length - 1].start, `${corners} `);
}

function writeComponents(chip: PlannedChip, text: DefText, units: DatabaseUnits): void {
  const { problem } = chip.analysis;
  const unwritten = new Map([...chip.instances, ...chip.shifters].map((instance) => [instance.name.def, instance]));
  const placement = ({ place, block }: Instance): string =>
    place
      ? `${block !== undefined && problem.fixed[block] ? "FIXED" : "PLACED"} ${point(units.point(place))} ${place.orientation}`
      : "UNPLACED";
  for (const words of text.recordsOf("COMPONENTS")) {
    const instance = unwritten.get(words[0].text);
    unwritten.delete(words[0].text);
    if (instance?.block === undefined) continue;
    const clause = clauseIn(words, PLACEMENT, 6);
    const now = placement(instance);
    const semicolon = words[words.length - 1].start;
    // A component that has not moved keeps its clause, also if that says FIXED where we would say PLACED.
    const before = clause.slice(1).map((word) => word.text.toUpperCase());
    const isUnmoved = before.join(" ") === now.split(" ").slice(1).join(" ");
    if (clause.length === 0 && instance.place) text.replace(semicolon, semicolon, ` + ${now} `);
    else if (clause.length > 0 && !isUnmoved) text.replace(clause[0].start, clause[clause.length - 1].end, now);
  }
  text.append(
    "COMPONENTS",
    [...unwritten.values()].map(
      (instance) => `${instance.name.def} ${instance.master.name.def} + ${placement(instance)}`,
    ),
  );
}

/** The words of the first option with such a keyword, from that keyword on, and at most so many. */
function clauseIn(words: readonly Word[], keyword: RegExp, most: number): Word[] {
  const start = words.findIndex(({ text }, at) => words[at - 1]?.text === "+" && keyword.test(text));
  const rest = start < 0 ? [] : words.slice(start, start + most);
  const end = rest.findIndex(({ text }) => text === "+" || text === ";");
  return end < 0 ? rest : rest.slice(0, end);
}

function writePins(chip: PlannedChip, text: DefText, units: DatabaseUnits): void {
  const unwritten = new Map(chip.ports.map((port) => [port.name.def, port]));
  for (const words of text.recordsOf("PINS")) {
    const { net, position } = unwritten.get(words[0].text) ?? {};
    unwritten.delete(words[0].text);
    const [, named] = clauseIn(words, /^NET$/i, 2) as (Word | undefined)[];
    const place = clauseIn(words, PLACEMENT, 5);
    if (net && named && named.text !== net.name.def) text.replace(named.start, named.end, net.name.def);
    if (position && place.length === 5) text.replace(place[1].start, place[4].end, point(units.point(position)));
  }
  const half = PIN_SIDE / 2;
  const shape = needsTechnology(chip) ? ` + LAYER ${PIN_LAYER} ${point([-half, -half])} ${point([half, half])}` : "";
  text.append(
    "PINS",
    [...unwritten.values()].map(({ name, net, direction, position }) => {
      const place = position ? `${shape} + PLACED ${point(units.point(position))} N` : "";
      return pinRecord({ name, direction }, net) + place;
    }),
  );
}

/** A record of the PINS section, without a place. */
export function pinRecord({ name, direction }: Pick<Port, "name" | "direction">, net: Wire | undefined): string {
  const [special, use] = net?.use ? [" + SPECIAL", ` + USE ${net.use.toUpperCase()}`] : ["", ""];
  return `${name.def} + NET ${(net?.name ?? name).def}${special} + DIRECTION ${direction.toUpperCase()}${use}`;
}

/** What a net joins, as DEF writes it between brackets. */
export function netEnds(ports: readonly Pick<Port, "name">[], ends: readonly WireEnd[]): string[] {
  return [
    ...ports.map(({ name }) => `PIN ${name.def}`),
    ...ends.map(([{ name }, pin]) => `${name.def} ${pin.name.def}`),
  ];
}

/** A record of the NETS or SPECIALNETS section. */
export function netRecord({ name, use }: Wire, ends: readonly string[], routes: readonly string[] = []): string {
  const options = use ? [`+ USE ${use.toUpperCase()}`, ...routes] : [];
  return [name.def, ...ends.map((end) => `( ${end} )`), ...options].join("\n    ");
}

function writeNets(chip: PlannedChip, text: DefText): void {
  const endsOn = (wire: Wire): string[] => netEnds(wire.ports, wireEnds(wire));
  const unwritten = new Map([...chip.wires].map((wire) => [wire.name.def, wire]));
  const records = ["SPECIALNETS", "NETS"].flatMap((keyword) => text.recordsOf(keyword));
  const givenPins = new Set(text.recordsOf("PINS").map(([name]) => `PIN ${name.text}`));
  for (const alike of groupedBy(records, ([name]) => name.text)) {
    const wire = unwritten.get(alike[0][0].text);
    if (!wire) continue;
    unwritten.delete(wire.name.def);
    const ends = new Set(endsOn(wire));
    const missing = new Set(endsOn(wire));
    for (const words of alike.flatMap(endsIn)) {
      const owner = words[1].text;
      const pin = words[2].text;
      const reached = owner === "*" ? wildEnds(chip, pin) : [`${owner} ${pin}`];
      if (reached.every((end) => ends.has(end))) for (const end of reached) missing.delete(end);
      else text.replace(words[0].start, words[words.length - 1].end, "");
    }
    const added = [...missing].filter((end) => !givenPins.has(end)).map((end) => `\n    ( ${end} )`);
    const [[name]] = alike;
    text.replace(name.end, name.end, added.join(""));
  }
  const recordOf = (wire: Wire): string => netRecord(wire, endsOn(wire));
  const fresh = [...unwritten.values()];
  text.append("SPECIALNETS", fresh.filter(({ use }) => use).map(recordOf));
  text.append("NETS", fresh.filter(({ use, ends }) => !use && (ends.size > 0 || !chip.isFromDef)).map(recordOf));
}

/** The pins of a net's record, each as the words from its opening bracket to its closing one. */
function endsIn(words: readonly Word[]): Word[][] {
  const ends: Word[][] = [];
  for (const word of words.slice(1, -1)) {
    if (word.text === "(") ends.push([]);
    if (ends.at(-1)?.at(-1)?.text !== ")") ends.at(-1)?.push(word);
  }
  return ends;
}

function wildEnds({ instances, shifters }: Chip, pin: string): string[] {
  return [...instances, ...shifters].flatMap(({ name, master }) => (master.pins.has(pin) ? `${name.def} ${pin}` : []));
}
