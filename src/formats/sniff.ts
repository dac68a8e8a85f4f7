/** Tells what a file holds from how it begins. Its name only decides where its content does not. */

const NAMED_BY_ENDING = ["blocks", "nodes", "nets", "pl", "scl", "wts", "aux", "yal", "lef", "def", "bench"] as const;
export type FileKind = (typeof NAMED_BY_ENDING)[number] | "iccad";

/** In order: the first that matches counts. Signatures are not among them, since real files have wrong ones. */
const SIGNS: readonly (readonly [FileKind, RegExp])[] = [
  ["yal", /(^|;)[ \t]*MODULE\s+[^\s;]+\s*;\s*(TYPE|DIMENSIONS)\s/im],
  ["def", /(^|;)[ \t]*DESIGN\s+[^\s;]+\s*;/im],
  ["lef", /(^|;)[ \t]*MACRO\s+[^\s;]+\s+(CLASS|FOREIGN|ORIGIN|SIZE|SYMMETRY|PIN|PROPERTY|SOURCE|FIXEDMASK)\s/im],
  ["nets", /^[ \t]*(NetDegree|NumNets)\s*:/im],
  [
    "blocks",
    /^[ \t]*(Outline|NumBlocks|NumHard\w+|NumSoft\w+)\s*:|[ \t](hardrectilinear|softrect(angular|ilinear))\s/im,
  ],
  ["nodes", /^[ \t]*NumNodes\s*:/im],
  ["iccad", /^[ \t]*CHIP\s+\S+\s+\S+\s+(SOFT|FIXED)MODULE\s/im],
  ["scl", /^[ \t]*CoreRow\s/im],
  ["aux", /^[ \t]*\w+[ \t]*:[ \t]*\S+\.(blocks|nodes|nets|pl)\b/im],
  ["bench", /^[ \t]*INPUT\s*\([^\s()]+\)/im],
];
/** A line of a `.pl` file, which has no keyword of its own. */
const POSITION = /^\S+\s+[-+]?[\d.]\S*\s+[-+]?[\d.]/;

/** Other endings that course material gives to a `.blocks` file. */
const BLOCKS_ENDING = /^(block|hardblocks|softblocks)$/i;

/** `ending` is the last part of the file's name, without its dot. */
export function sniff(head: string, ending: string): FileKind | undefined {
  const text = head
    .replace(/\/\*[^]*?(\*\/|$)|#[^\r\n]*/g, " ")
    .replace(/[^\S\r\n]+/g, " ")
    .replace(/\s*[\r\n]\s*/g, "\n");
  const signed = SIGNS.find(([, sign]) => sign.test(text))?.[0];
  const named = BLOCKS_ENDING.test(ending) ? "blocks" : NAMED_BY_ENDING.find((kind) => kind === ending.toLowerCase());
  const lines = text
    .trim()
    .split("\n", 4)
    .filter((line) => !/^UC(LA|SC) /i.test(line));
  const isWeights = /^\s*UCLA wts /i.test(text) && lines.every((line) => line.trim().split(" ").length === 2);
  const isPositions = lines.length > 0 && lines.every((line) => POSITION.test(line));
  return signed ?? named ?? (isWeights ? "wts" : isPositions ? "pl" : undefined);
}
