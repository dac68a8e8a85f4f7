/** Cuts free-form text into tokens, one ahead, and knows their lines. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import type { Place, Source } from "./source.js";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

export class Scanner {
  /** The next one, or undefined at the end. */
  token: string | undefined;
  private start = 0;
  private end = 0;
  /** Where the token before the next one ended. */
  private taken = 0;
  private line = 1;
  private counted = 0;

  /** Both patterns must be sticky. `blank` matches all that may stand between tokens. */
  constructor(
    private readonly source: Source,
    private readonly pattern: RegExp,
    private readonly blank: RegExp,
  ) {
    this.advance();
  }

  /** The file and line of the next token. */
  get place(): Place & { readonly line: number } {
    const { text, file } = this.source;
    for (; this.counted < this.start; this.counted++) {
      const code = text.charCodeAt(this.counted);
      if (code === LINE_FEED || (code === CARRIAGE_RETURN && text.charCodeAt(this.counted + 1) !== LINE_FEED))
        this.line++;
    }
    return { file, line: this.line };
  }

  take(wanted = "more"): string {
    const { token } = this;
    if (token === undefined) this.fail(`the file ends where ${wanted} should follow`, "Check that it is complete");
    this.advance();
    return token;
  }

  /** Takes the next token if it is this one. */
  skip(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: string): void {
    if (this.token !== undefined && this.token !== token)
      this.fail(`${quote(this.token)} stands where "${token}" should`, "Correct the statement");
    this.take(`"${token}"`);
  }

  /** The text of the tokens that `read` takes. */
  textOf(read: () => void): string {
    const { start } = this;
    read();
    return this.source.text.slice(start, this.taken);
  }

  fail(cause: string, remedy: string): never {
    throw inputError(cause, remedy, this.source.file, this.place.line);
  }

  private advance(): void {
    const { pattern, blank, source } = this;
    blank.lastIndex = this.taken = this.end;
    this.start = pattern.lastIndex = blank.test(source.text) ? blank.lastIndex : this.end;
    const isToken = pattern.test(source.text);
    if (!isToken && this.start < source.text.length)
      this.fail(
        `${quote(source.text.slice(this.start, this.start + 20))} cannot be read`,
        "Check for a comment or a string that is not closed",
      );
    this.end = isToken ? pattern.lastIndex : this.start;
    this.token = isToken ? source.text.slice(this.start, this.end) : undefined;
  }
}
