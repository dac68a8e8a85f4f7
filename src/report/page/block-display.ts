/** A floorplan of blocks, or two of one design, for the explorer. */
import type { PageDesign, PageLayout } from "../page-data.js";
import { BLOCK_LAYERS, type BlockItem, blockScene } from "./block-scene.js";
import { colouringOf } from "./colouring.js";
import { supplyOf } from "./details.js";
import { type Controls, type Display, type Exhibit, type GoTo, search } from "./display.js";
import { type Child, html } from "./dom.js";
import * as panels from "./panels.js";

export function blockControls({ cells }: PageDesign): Controls {
  return { noun: "block", sought: cells ? ["block", "cell"] : ["block"], layers: BLOCK_LAYERS, hiddenLayers: ["Nets"] };
}

export function blockDisplay(design: PageDesign, exhibits: readonly Exhibit<PageLayout>[]): Display<BlockItem> {
  const [{ layout }] = exhibits;
  const other = exhibits.at(1)?.layout;
  const changed = [...design.blockNames.keys()].filter(
    (block) => other && supplyOf(layout, block) !== supplyOf(other, block),
  );
  const subjectWith = (goTo: GoTo<BlockItem>): panels.Subject => ({ design, layout, goTo: (block) => goTo({ block }) });

  function cards(subject: panels.Subject): Child[] {
    const supplies = layout.supplies.map(({ supply, blocks, power }) => ({ supply, count: blocks, power }));
    return [
      design.unchecked && panels.sectionCard(design.unchecked),
      other ? panels.comparisonCard(subject, other, changed) : panels.figuresCard(layout.figures),
      other && html("p", { class: "hint" }, ["The other cards describe A."]),
      panels.powerCard(supplies, "Blocks", design.units.power),
      !layout.clocks && !layout.gates && panels.pathCard(subject),
      panels.convergenceCard(subject),
      panels.notesCard(subject),
    ];
  }

  return {
    name: design.name,
    captions: exhibits.map(({ caption }) => caption),
    suggestions: design.blockNames,
    scene: (at, { mode, layers, selected }) =>
      blockScene({
        design,
        layout: exhibits[at].layout,
        colouring: colouringOf(exhibits[at].layout, mode, design.units),
        layers,
        selected: selected?.block,
        marked: changed,
      }),
    find: (text) => search(text, (matches) => findBlock(design, matches)),
    selectionCard: ({ block, cell }, goTo) => panels.blockCard(subjectWith(goTo), block, cell),
    cards: (goTo) => cards(subjectWith(goTo)),
    wideCards: (goTo) => panels.wideCards(subjectWith(goTo)),
  };
}

/** Blocks go before cells. */
function findBlock({ blockNames, cells = [] }: PageDesign, matches: (name: string) => boolean): BlockItem | undefined {
  const named = blockNames.findIndex(matches);
  if (named >= 0) return { block: named };
  const holder = cells.findIndex((members) => members.some(matches));
  return holder < 0 ? undefined : { block: holder, cell: cells[holder].find(matches) };
}
