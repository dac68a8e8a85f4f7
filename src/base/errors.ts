/** Bad input: where it is, what is wrong, and what to do about it. */

/** A fault in the input, or a warning about it. */
export interface Diagnostic {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  readonly cause: string;
  readonly remedy: string;
  /**
   * Of a warning about gates. "unchecked" says that something which bears on setup timing or on shifters was dropped or
   * guessed, so that a result cannot be called verified. "none" says that the result is the same as without the cause.
   */
  readonly effect?: "unchecked" | "none";
}

export function describeDiagnostic({ file, line, cause, remedy }: Diagnostic): string {
  const place = file === undefined ? "" : line === undefined ? `${file}: ` : `${file}:${line}: `;
  return `${place}${cause}. ${remedy}.`;
}

/** Thrown for files, specs and options that cannot be used. It lists every fault that was found. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(describeDiagnostic).join("\n"));
  }
}

export function inputError(cause: string, remedy: string, file?: string, line?: number): InputError {
  return new InputError([{ file, line, cause, remedy }]);
}
