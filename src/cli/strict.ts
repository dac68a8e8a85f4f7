/** `--strict`: a result that cannot be verified in full counts as bad input. */
import { inputError } from "../base/errors.js";
import { uncheckedLines } from "../report/verdict.js";

export function enforceStrict({ strict }: { readonly strict?: boolean }, unchecked: readonly string[]): void {
  if (!strict || unchecked.length === 0) return;
  console.error(uncheckedLines(unchecked).join("\n"));
  throw inputError("--strict allows nothing to be unchecked", "Correct the causes above, or leave the flag out");
}
