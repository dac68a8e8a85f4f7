/** Tcl's commands that match text against patterns. */
import { matchesGlob } from "./glob.js";
import { type Builtins, type Interpreter, MANY, type Run, takeOptions } from "./interpreter.js";
import { type Match, Regexp } from "./regexp.js";
import { indexIn } from "./values.js";

type Options = ReadonlyMap<string, string>;

/** By the options -exact, -glob, -regexp and -nocase. */
export function matcherFor(
  tcl: Interpreter,
  pattern: string,
  options: Options,
  usual: "exact" | "glob",
): (text: string) => boolean {
  const mode = [...options.keys()].findLast((name) => ["exact", "glob", "regexp"].includes(name)) ?? usual;
  if (mode === "regexp") {
    const regexp = new Regexp(pattern, options.has("nocase"), tcl.spendOn);
    return (text) => regexp.search(text) !== undefined;
  }
  const folded = (text: string): string => {
    tcl.spendOn(text.length + 1);
    return options.has("nocase") ? text.toLowerCase() : text;
  };
  const wanted = folded(pattern);
  return (text) => (mode === "exact" ? folded(text) === wanted : matchesGlob(wanted, folded(text), tcl.spendOn));
}

/** `last` is the last position at which a further match may begin. */
function matchesIn(tcl: Interpreter, pattern: string, text: string, options: Options, last: number): Match[] {
  const regexp = new Regexp(pattern, options.has("nocase"), tcl.spendOn);
  const matches: Match[] = [];
  let from = Math.max(0, indexIn(options.get("start") ?? "0", text.length));
  for (let match = regexp.search(text, from); match; match = regexp.search(text, from)) {
    tcl.spend(match.length);
    matches.push(match);
    const [[start, end]] = match;
    from = Math.max(end, start + 1);
    if (!options.has("all") || from > last) break;
  }
  return matches;
}

const runRegexp: Run = (tcl, args) => {
  const options = takeOptions(args, "all inline indices nocase start=", 2);
  const [pattern, text, ...variables] = args;
  const matches = matchesIn(tcl, pattern, text, options, text.length - 1);
  const shown = ([start, end]: Match[number] = [-1, -1]): string =>
    options.has("indices") ? `${start} ${start < 0 ? -1 : end - 1}` : text.slice(start, end);
  if (options.has("inline")) return tcl.listOf(matches.flatMap((match) => match.map(shown)));
  const last = matches.at(-1);
  if (last) variables.forEach((name, group) => tcl.frame.set(name, shown(last[group])));
  return String(matches.length);
};

const runRegsub: Run = (tcl, args) => {
  const options = takeOptions(args, "all nocase start=", 3);
  const [pattern, text, replacement, variable] = args;
  const matches = matchesIn(tcl, pattern, text, options, text.length);
  const template = replacement.split(/(&|\\[\d&\\])/);
  const pieces: string[] = [];
  let done = 0;
  for (const match of matches) {
    tcl.spend(template.length);
    pieces.push(text.slice(done, match[0][0]));
    template.forEach((piece, at) => {
      if (at % 2 === 0) pieces.push(piece);
      else if (/^\\\D/.test(piece)) pieces.push(piece[1]);
      else pieces.push(text.slice(...(match[Number(piece[1] ?? 0)] ?? [0, 0])));
    });
    done = match[0][1];
  }
  const result = tcl.joined([...pieces, text.slice(done)]);
  if (variable === undefined) return result;
  tcl.frame.set(variable, result);
  return String(matches.length);
};

export const MATCHING_COMMANDS: Builtins = { regexp: [2, MANY, runRegexp], regsub: [3, MANY, runRegsub] };
