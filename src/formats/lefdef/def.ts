/** Reads the sections of a DEF file that a floorplan needs, and skips the rest. Lengths are database units. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { LIMITS } from "../../model/limits.js";
import type { Faults, Source } from "../text/source.js";
import { LEFDEF_WORDS, numbersIn, type Statement, Words } from "../text/statements.js";
import { busBitsIn, USUAL_BUS_BITS } from "./bus-bits.js";
import {
  blockageOf,
  componentOf,
  type Def,
  dieOf,
  groupOf,
  netOf,
  pinOf,
  regionOf,
  rowOf,
  tracksOf,
} from "./def-records.js";

export const READ_SECTIONS = /^(REGIONS|COMPONENTS|PINS|BLOCKAGES|SPECIALNETS|NETS|GROUPS)$/;
const SKIPPED_SECTIONS = /^(PROPERTYDEFINITIONS|VIAS|STYLES|NONDEFAULTRULES|PINPROPERTIES|SLOTS|FILLS|SCANCHAINS)$/;

export function readDef(source: Source, faults: Faults): Def {
  const words = new Words(source, LEFDEF_WORDS);
  const def: Def = {
    busBits: USUAL_BUS_BITS,
    rows: [],
    tracks: [],
    blockages: [],
    regions: [],
    groups: [],
    components: [],
    pins: [],
    nets: [],
  };
  let endCount = 0;
  function addRecord(section: string, record: Statement): void {
    if (section === "BLOCKAGES") def.blockages.push(...blockageOf(record));
    else if (section === "REGIONS") def.regions.push(regionOf(record));
    else if (section === "GROUPS") def.groups.push(groupOf(record));
    else if (section === "PINS") faults.limit(record, "pads", def.pins.push(pinOf(record)));
    // Components count against the limit on pins, since there may be far more standard cells than blocks.
    else if (section === "COMPONENTS") faults.limit(record, "pins", def.components.push(componentOf(record)));
    else {
      const net = netOf(record, section === "SPECIALNETS");
      def.nets.push(net);
      faults.limit(record, "pins", (endCount += net.ends.length || 1));
    }
  }

  for (let word = words.take("END DESIGN"); word.toUpperCase() !== "END"; word = words.take("END DESIGN")) {
    const keyword = word.toUpperCase();
    if (SKIPPED_SECTIONS.test(keyword) || keyword === "BEGINEXT") {
      if (keyword === "BEGINEXT") words.skipPast("ENDEXT");
      else words.skipSection(keyword);
      continue;
    }
    const statement = words.statementFrom(word);
    if (keyword === "DESIGN") def.name = statement.words.at(0);
    else if (keyword === "UNITS")
      [def.unitsPerMicron] = numbersIn(statement, statement.words.slice(2), 1, "UNITS DISTANCE MICRONS 1000 ;");
    else if (keyword === "DIEAREA") def.die = dieOf(statement, faults);
    else if (keyword === "BUSBITCHARS") def.busBits = busBitsIn(statement);
    else if (keyword === "ROW") def.rows.push(rowOf(statement));
    else if (keyword === "TRACKS") def.tracks.push(...tracksOf(statement));
    else if (READ_SECTIONS.test(keyword))
      for (const record of recordsOf(words, statement, faults)) addRecord(keyword, record);
  }
  if (words.next()?.toUpperCase() !== "DESIGN")
    words.fail("this END belongs to no section", "Check for a missing semicolon above it");
  if (!def.unitsPerMicron || def.unitsPerMicron < 0)
    faults.error(source, "the file has no positive UNITS", "Add: UNITS DISTANCE MICRONS 1000 ;");
  faults.throwIfAny();
  return def;
}

/** The records of a section. The first word of each is its name. */
function* recordsOf(words: Words, header: Statement, faults: Faults): Generator<Statement> {
  const end = `END ${header.keyword}`;
  let count = 0;
  for (let word = words.take(end); word.toUpperCase() !== "END"; word = words.take(end), count++) {
    if (word !== "-")
      words.fail(`${quote(word)} starts no record`, `Start each with "-", and close the section with ${end}`);
    const record = header.keyword.endsWith("NETS") ? withoutRouting(words) : words.statementFrom(word);
    if (record.words.length === 0) words.fail("this record has no name", "Give it one");
    yield record;
  }
  if (words.take(end).toUpperCase() !== header.keyword) words.fail(`this should be ${end}`, "Correct it");
  faults.compareCount(header, header.keyword, Number(header.words[0]), count);
}

/** A net's record with its name, its ends, its use and its weight. The rest is passed over, however long it is. */
function withoutRouting(words: Words): Statement {
  const record = { ...words.place, keyword: "-", words: [] as string[] };
  let isKept = true;
  for (let word = words.take("a semicolon"); word !== ";"; word = words.take("a semicolon")) {
    if (word === "-" || record.words.length > LIMITS.pins)
      throw inputError("this net does not end", "Add the missing semicolon", record.file, record.line);
    if (word === "+") {
      word = words.take("a semicolon");
      if (word === ";") break;
      isKept = /^(USE|WEIGHT|SYNTHESIZED)$/i.test(word);
      if (isKept) record.words.push("+");
    }
    if (isKept) record.words.push(word);
  }
  return record;
}
