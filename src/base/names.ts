/** Users' names in messages. */

const MAX_QUOTED_LENGTH = 60;
/** A longer name keeps so many characters of its start. The rest are from its end, where those of a hierarchy differ. */
const QUOTED_HEAD = 15;
/** Comparing longer names would cost more than the hint is worth. */
const MAX_COMPARED_LENGTH = 100;

/** In quotes, shortened, and with nothing left in it that a terminal would act on. */
export function quote(text: string): string {
  return `"${printable(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, QUOTED_HEAD)}...${text.slice(QUOTED_HEAD - MAX_QUOTED_LENGTH)}` : text)}"`;
}

/** Replaces control characters, and the few others that XML forbids. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** "Did you mean ...? " if a known name is close to this one, and otherwise nothing. */
export function suggestion(name: string, known: Iterable<string>): string {
  if (name.length > MAX_COMPARED_LENGTH) return "";
  let best: string | undefined;
  let fewestEdits = Math.max(2, name.length / 2);
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= fewestEdits) continue;
    const edits = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < fewestEdits) {
      best = candidate;
      fewestEdits = edits;
    }
  }
  return best === undefined ? "" : `Did you mean ${quote(best)}? `;
}

/** Levenshtein distance. */
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = above[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      current.push(Math.min(replaced, above[column] + 1, current[column - 1] + 1));
    }
    above = current;
  }
  return above[b.length];
}

/** The first few items, and how many more there are. */
export function listSome(items: readonly string[], most = 8): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
