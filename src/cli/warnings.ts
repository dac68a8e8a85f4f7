/** Which warnings the terminal shows, so that those which matter are not lost among the others. */
import { describeDiagnostic, type Diagnostic } from "../base/errors.js";
import { groupedBy } from "../base/grouping.js";
import { counted } from "../report/wording.js";

const MOST_OF_A_KIND = 5;
const HINT = "--all-warnings lists them";

/** Warnings are of one kind if they differ only in their names and figures. */
const kindOf = ({ cause, effect }: Diagnostic): string => `${effect} ${cause.replace(/"[^"]*"|\d+/g, "")}`;

export function warningLines(warnings: readonly Diagnostic[], showsAll: boolean): string[] {
  const lineOf = (warning: Diagnostic): string => `warning: ${describeDiagnostic(warning)}`;
  if (showsAll) return warnings.map(lineOf);
  const weighty = warnings.filter(({ effect }) => effect !== "none");
  const lines = groupedBy(weighty, kindOf).flatMap((alike) => {
    // A line that counts one warning would take as much room as that warning.
    if (alike.length <= MOST_OF_A_KIND + 1) return alike.map(lineOf);
    const more = `warning: there are ${alike.length - MOST_OF_A_KIND} more like the last one; ${HINT}.`;
    return [...alike.slice(0, MOST_OF_A_KIND).map(lineOf), more];
  });
  const idle = warnings.length - weighty.length;
  return idle > 0 ? [...lines, `note: ${counted(idle, "warning")} with no effect on the result; ${HINT}.`] : lines;
}
