/** Wildcards. A mismatch goes back only to the last star, so the cost is at most the product of the two lengths. */

/** Hears of the characters that were compared, and may end the work by throwing. */
export type Spend = (characters: number) => void;

const CHARGED_AT_ONCE = 4096;

/** With `hasSets`, brackets and backslashes are read as `string match` reads them. Otherwise they are plain. */
export function matchesGlob(pattern: string, text: string, spend: Spend, hasSets = true): boolean {
  let at = 0;
  let afterStar = -1;
  let retry = 0;
  let work = 1;
  for (let position = 0; position < text.length; work++) {
    if (work > CHARGED_AT_ONCE) {
      spend(work);
      work = 0;
    }
    if (pattern[at] === "*") {
      afterStar = ++at;
      retry = position;
      continue;
    }
    const end = endOfElement(pattern, at, hasSets);
    work += end - at;
    if (fits(pattern, at, end, text[position])) {
      at = end;
      position++;
    } else if (afterStar < 0) {
      spend(work);
      return false;
    } else {
      at = afterStar;
      position = ++retry;
    }
  }
  for (; pattern[at] === "*"; work++) at++;
  spend(work);
  return at >= pattern.length;
}

function endOfElement(pattern: string, at: number, hasSets: boolean): number {
  if (hasSets && pattern[at] === "[") return pattern.indexOf("]", at) + 1 || pattern.length + 1;
  return at + (hasSets && pattern[at] === "\\" ? 2 : 1);
}

function fits(pattern: string, start: number, end: number, character: string): boolean {
  if (end === start + 1) return pattern[start] === "?" || pattern[start] === character;
  if (pattern[start] === "\\") return pattern[start + 1] === character;
  for (let at = start + 1; at < end - 1; at++) {
    const first = pattern[at];
    if (pattern[at + 1] === "-" && at + 3 < end) at += 2;
    if ((first <= character && character <= pattern[at]) || (pattern[at] <= character && character <= first))
      return true;
  }
  return false;
}
