/** What was dropped or guessed in reading a design of gates, and keeps its results from being called verified. */
import type { Diagnostic } from "../base/errors.js";
import type { Design } from "./design.js";
import { GATE_MODEL } from "./gates.js";

/** The folders of an absolute path, in quotes or as a word. */
const FOLDERS = /(?<=")(?:[A-Za-z]:)?[/\\][^"]*[/\\]|(?<=^|\s)(?:[A-Za-z]:)?[/\\]\S*[/\\]/g;

/** The design with the causes of its "unchecked" warnings. Results keep those, so they name files without their folders. */
export function withUnchecked(design: Design, warnings: readonly Diagnostic[]): Design {
  const causes = warnings.flatMap(({ effect, cause }) => (effect === "unchecked" ? cause.replace(FOLDERS, "") : []));
  if (!design.gates || causes.length === 0) return design;
  return { ...design, gates: { ...design.gates, unchecked: [...new Set(causes)] } };
}

/** The lists of a design and of a result, joined. The two differ if the result was planned from other files. */
export function uncheckedIn(design: Design | undefined, result?: { readonly unchecked?: readonly string[] }): string[] {
  return [...new Set([...(design?.gates?.unchecked ?? []), ...(result?.unchecked ?? [])])];
}

/** To be spread into a result, which has the key only if the list is not empty. */
export function uncheckedKey(unchecked: readonly string[] = []): { readonly unchecked?: readonly string[] } {
  return unchecked.length > 0 ? { unchecked } : {};
}

/** What a floorplan says about how its gates were checked, if it has any. */
export function gateKeys({ gates }: Design): { readonly gateModel?: number; readonly unchecked?: readonly string[] } {
  return gates ? { gateModel: GATE_MODEL, ...uncheckedKey(gates.unchecked) } : {};
}
