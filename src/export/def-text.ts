/** Changes the text of a DEF file in place, and leaves every other character as it is. */
import { READ_SECTIONS } from "../formats/lefdef/def.js";
import { LEFDEF_WORDS } from "../formats/text/statements.js";

export interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The options of a record, each as the words after its plus sign. */
export type DefOptions = readonly (readonly string[])[];

interface DefSection {
  readonly count: Word;
  /** Each from its name to its semicolon. Of a net's, only the name, its ends and the word after them. */
  readonly records: Word[][];
  /** Where its END begins, and where the keyword after that ends. */
  readonly end: number;
  readonly close: number;
}

/** In the order that DEF prescribes. */
const SECTIONS =
  "REGIONS COMPONENTMASKSHIFT COMPONENTS PINS PINPROPERTIES BLOCKAGES SLOTS FILLS SPECIALNETS NETS SCANCHAINS GROUPS DESIGN".split(
    " ",
  );

export class DefText {
  /** The words of the DIEAREA statement. */
  die: Word[] = [];
  private readonly sections = new Map<string, DefSection>();
  /** By keyword: where its statement begins. For DESIGN, that is its END. */
  private readonly starts = new Map<string, number>();
  /** Those outside the sections, each with its keyword as its text. */
  private readonly statements: Word[] = [];
  private readonly edits: Word[] = [];
  private readonly pattern = new RegExp(LEFDEF_WORDS);

  /** The text must be one that the reader has accepted. */
  constructor(private readonly text: string) {
    for (let word = this.next(); word.text !== ""; word = this.next()) {
      const keyword = word.text.toUpperCase();
      if (keyword === "END") {
        if (this.next().text.toUpperCase() !== "DESIGN") continue;
        this.starts.set("DESIGN", word.start);
        return;
      }
      this.starts.set(keyword, word.start);
      if (keyword === "BEGINEXT") this.through("ENDEXT");
      else if (READ_SECTIONS.test(keyword)) this.readSection(keyword);
      else if (keyword === "DIEAREA") this.die = this.through(";");
      else if (keyword !== "PROPERTYDEFINITIONS" && keyword !== ";")
        this.statements.push({ text: keyword, start: word.start, end: (this.through(";").at(-1) as Word).end });
    }
  }

  recordsOf(keyword: string): readonly Word[][] {
    return this.sections.get(keyword)?.records ?? [];
  }

  has(keyword: string): boolean {
    return this.starts.has(keyword);
  }

  /** By the name of each record of a section. */
  optionsIn(keyword: string): Map<string, DefOptions> {
    const optionsAfter = (name: Word): DefOptions => {
      this.pattern.lastIndex = name.end;
      const options: string[][] = [];
      for (const { text } of this.through(";").slice(0, -1)) {
        if (text === "+") options.push([]);
        else options.at(-1)?.push(text);
      }
      return options.filter(([first]) => !/^SYNTHESIZED$/i.test(first));
    };
    return new Map(this.recordsOf(keyword).map(([name]) => [name.text, optionsAfter(name)]));
  }

  replace(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text });
  }

  /** Makes the section if need be. Call it for each section once, in their order. */
  append(keyword: string, records: readonly string[]): void {
    if (records.length === 0) return;
    const lines = records.map((record) => `  - ${record} ;\n`).join("");
    const section = this.sections.get(keyword);
    if (section) {
      this.replace(section.count.start, section.count.end, String(section.records.length + records.length));
      return this.replace(section.end, section.end, lines);
    }
    const next = Math.min(
      ...SECTIONS.slice(SECTIONS.indexOf(keyword)).map((later) => this.starts.get(later) ?? Infinity),
    );
    this.replace(next, next, `${keyword} ${records.length} ;\n${lines}END ${keyword}\n`);
  }

  /** Like `append`, but these become the section's only records. */
  rewrite(keyword: string, records: readonly string[]): void {
    const section = this.sections.get(keyword);
    if (section) this.removeLines(this.starts.get(keyword) as number, section.close);
    this.sections.delete(keyword);
    this.append(keyword, records);
  }

  removeStatements(keyword: string): void {
    for (const { text, start, end } of this.statements) if (text === keyword) this.removeLines(start, end);
  }

  /** Inserts a statement before the rows, the tracks and all sections. */
  addStatement(statement: string): void {
    const first = Math.min(
      ...["ROW", "TRACKS", "GCELLGRID", "VIAS", ...SECTIONS].map((keyword) => this.starts.get(keyword) ?? Infinity),
    );
    this.replace(first, first, `${statement} ;\n`);
  }

  toString(): string {
    const lineEnd = this.text.includes("\r\n") ? "\r\n" : "\n";
    let done = 0;
    const parts = this.edits
      .toSorted((a, b) => a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start))
      .flatMap(({ start, end, text }) => {
        const kept = this.text.slice(done, start);
        done = end;
        return [kept, text.replaceAll("\n", lineEnd)];
      });
    return parts.join("") + this.text.slice(done);
  }

  /** The end of the last line goes too, if nothing else is left of it. */
  private removeLines(start: number, end: number): void {
    const rest = /[ \t]*\r?\n/y;
    rest.lastIndex = end;
    this.replace(start, rest.test(this.text) ? rest.lastIndex : end, "");
  }

  private readSection(keyword: string): void {
    const [count] = this.through(";");
    const records: Word[][] = [];
    let word = this.next();
    for (; word.text === "-"; word = this.next()) {
      const words = this.through(";");
      const options = keyword.endsWith("NETS")
        ? words.findIndex(({ text }, at) => text === "+" && !/^SYNTHESIZED$/i.test(words[at + 1].text))
        : -1;
      records.push(options < 0 ? words : words.slice(0, options + 1));
    }
    this.sections.set(keyword, { count, records, end: word.start, close: this.next().end });
  }

  private through(last: string): Word[] {
    const words = [this.next()];
    while (![last, ""].includes(words[words.length - 1].text.toUpperCase())) words.push(this.next());
    return words;
  }

  /** The next word. At the end of the file, its text is empty. */
  private next(): Word {
    for (let match = this.pattern.exec(this.text); match; match = this.pattern.exec(this.text))
      if (match[1]) return { text: match[1], start: match.index, end: this.pattern.lastIndex };
    this.pattern.lastIndex = this.text.length;
    return { text: "", start: this.text.length, end: this.text.length };
  }
}
