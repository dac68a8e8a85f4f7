/** The words that say how far a legal result was checked. */
import { printable } from "../base/names.js";
import type { Section } from "./page-data.js";

/** A summary lists so many causes. The report has them all. */
const MOST_CAUSES_SHOWN = 8;

export function verdictOn(unchecked: readonly string[]): string {
  return unchecked.length > 0 ? "legal as far as it was checked" : "legal and verified";
}

/** For the terminal: a line for each of the first causes. */
export function uncheckedLines(unchecked: readonly string[]): string[] {
  const more = unchecked.length - MOST_CAUSES_SHOWN;
  const causes = [
    ...unchecked.slice(0, MOST_CAUSES_SHOWN),
    ...(more > 0 ? [`and ${more} more, which --json lists`] : []),
  ];
  return causes.map((cause, at) => `  ${at === 0 ? "unchecked" : "         "} ${printable(cause)}`);
}

/** For a report or a page. There is none if everything was checked. */
export function uncheckedSections(unchecked: readonly string[]): Section[] {
  const notes = [
    "The following was dropped or guessed in reading the design. It bears on setup timing or on level shifters.",
    ...unchecked.map((cause) => `- ${printable(cause)}`),
  ];
  return unchecked.length > 0 ? [{ title: "Not checked", notes, rows: [] }] : [];
}
