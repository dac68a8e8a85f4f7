/** Bookshelf files of the placed design, in its own length unit. The one row of the `.scl` file is the die. */
import { roundTo, sum } from "../base/numbers.js";
import type { Block, Pin } from "../model/design.js";
import { ORIENTATIONS } from "../model/floorplan.js";
import { padPositions } from "../model/layout.js";
import type { Analysis } from "../report/analysis.js";
import { cornersOf } from "../report/island-border.js";

/** The texts by file extension. */
export function formatBookshelf({ design, layout, floorplan, problem }: Analysis): Record<string, string> {
  const { netWeights } = problem;
  const { blocks, pads, nets } = design;
  const member = uniqueWords();
  const names = { block: blocks.map(({ name }) => member(name)), pad: pads.map(({ name }) => member(name)) };
  const netName = uniqueWords();
  const isWeighted = netWeights.some((weight) => weight !== 1);
  const netNames = nets.map(({ name }, at) =>
    name !== undefined || isWeighted ? netName(name ?? `n${at}`) : undefined,
  );
  const softCount = blocks.filter(({ kind }) => kind === "soft").length;
  const pinLine = ({ on, index, output, dx, dy }: Pin): string =>
    `${names[on][index]} ${output ? "O" : "B"}${dx || dy ? ` : %${roundTo(100 * dx, 14)} %${roundTo(100 * dy, 14)}` : ""}`;
  const text = (...parts: string[][]): string => parts.map((lines) => `${lines.join("\n")}\n`).join("\n");

  return {
    blocks: text(
      ["UCSC blocks 1.0"],
      [
        `NumSoftRectangularBlocks : ${softCount}`,
        `NumHardRectilinearBlocks : ${blocks.length - softCount}`,
        `NumTerminals : ${pads.length}`,
      ],
      blocks.map((block, at) => `${names.block[at]} ${shapeOf(block)}`),
      names.pad.map((name) => `${name} terminal`),
    ),
    nets: text(
      ["UCLA nets 1.0"],
      [`NumNets : ${nets.length}`, `NumPins : ${sum(nets.map(({ pins }) => pins.length))}`],
      nets.flatMap(({ pins }, at) => [
        `NetDegree : ${pins.length}${netNames[at] === undefined ? "" : ` ${netNames[at]}`}`,
        ...pins.map(pinLine),
      ]),
    ),
    pl: text(
      ["UCLA pl 1.0"],
      layout.blocks.map(({ x, y, width, height, orientation }, at) => {
        const size = blocks[at].kind === "soft" ? ` DIMS = (${width}, ${height})` : "";
        return `${names.block[at]} ${x} ${y}${size} : ${ORIENTATIONS[orientation]}`;
      }),
      padPositions(design, floorplan.pads === "scaled" ? "scaled" : "fixed", floorplan.die).flatMap((at, pad) =>
        at ? `${names.pad[pad]} ${at.x} ${at.y}` : [],
      ),
    ),
    ...(isWeighted && {
      wts: text(
        ["UCLA wts 1.0"],
        netWeights.map((weight, at) => `${netNames[at]} ${weight}`),
      ),
    }),
    scl: text(
      ["UCLA scl 1.0"],
      ["NumRows : 1"],
      [
        ...["CoreRow Horizontal", "  Coordinate : 0", `  Height : ${floorplan.die.height}`],
        ...[`  Sitewidth : ${floorplan.die.width}`, `  Sitespacing : ${floorplan.die.width}`],
        ...["  SubrowOrigin : 0 NumSites : 1", "End"],
      ],
    ),
  };
}

function shapeOf(block: Block): string {
  if (block.kind === "soft") return `softrectangular ${block.area} ${block.minAspect} ${block.maxAspect}`;
  const corners = block.shape && cornersOf(block.shape);
  if (corners) return `hardrectilinear ${corners.length} ${corners.map(({ x, y }) => `(${x}, ${y})`).join(" ")}`;
  return `hardrectilinear 4 (0, 0) (0, ${block.height}) (${block.width}, ${block.height}) (${block.width}, 0)`;
}

/** Bookshelf has no escapes, so blanks and a leading comment sign are replaced. */
function uniqueWords(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    const plain = name.replace(/\s|^#/g, "_");
    let word = plain;
    for (let copy = 2; taken.has(word); copy++) word = `${plain}_${copy}`;
    taken.add(word);
    return word;
  };
}
