/** Reads a Bookshelf `.wts` file: a weight for each net that it names. */
import { listSome, quote } from "../../base/names.js";
import type { DesignBuilder } from "../design-builder.js";
import { isWeight, type Line, parseDecimal, type Source } from "../text/source.js";
import { Headers } from "./headers.js";

/** The file is optional and often stale, so what is wrong in it is a warning. */
export function readWeights(source: Source, builder: DesignBuilder): void {
  const { nets, faults } = builder;
  const indexOf = new Map(nets.map(({ name }, index) => [name, index]));
  const faulty: Line[] = [];
  const ofNodes: Line[] = [];
  for (const line of new Headers().bodyOf(source)) {
    const [name, figure, ...rest] = line.text.split(/\s+/);
    const index = indexOf.get(name);
    const weight = parseDecimal(figure) ?? NaN;
    if (index === undefined && builder.has(name)) ofNodes.push(line);
    else if (index === undefined || !isWeight(weight) || rest.length > 0) faulty.push(line);
    else nets[index] = { ...nets[index], weight };
  }
  if (faulty.length > 0) {
    const lines = faulty.map(({ text }) => quote(text));
    faults.warn(
      faulty[0],
      `these lines give no net a weight: ${listSome(lines, 3)}`,
      "Write a net's name from the .nets file, and a number of 0 or more",
    );
  }
  if (ofNodes.length > 0) faults.warn(ofNodes[0], "weights of nodes are not used", "Only those of nets count");
}
