/** A placed chip, or two of one design, for the explorer. */
import { CHIP_LAYERS } from "../chip/drawing.js";
import type { PageChip } from "../page-data.js";
import { ChipIndex, type ChipItem } from "./chip-index.js";
import { cellCard, comparisonCard, moduleCard, pathCard } from "./chip-panels.js";
import { chipColouring, chipScene } from "./chip-scene.js";
import type { Colouring, ColourMode } from "./colouring.js";
import { type Controls, type Display, type Exhibit, type GoTo, search } from "./display.js";
import { type Child, html } from "./dom.js";
import { figuresCard, powerCard, sectionCard } from "./panels.js";

export const CHIP_CONTROLS: Controls = {
  noun: "cell",
  sought: ["cell", "module"],
  layers: CHIP_LAYERS,
  hiddenLayers: [],
};

/** Browsers are slow with a longer list. The search finds the other modules all the same. */
const MOST_SUGGESTIONS = 2000;

export function chipDisplay(name: string, exhibits: readonly Exhibit<PageChip>[]): Display<ChipItem> {
  const chips = exhibits.map(({ layout }) => new ChipIndex(layout));
  const [first] = chips;
  const other = chips.at(1);
  const modules = first.chip.modules.slice(1);
  const colourings: Partial<Record<ColourMode, Colouring>>[] = chips.map(() => ({}));

  /** Modules go before cells, whose names hold theirs. */
  function findBy(matches: (name: string) => boolean): ChipItem | undefined {
    const module = modules.find(matches);
    if (module !== undefined) return { name: module, isModule: true };
    const cell = first.names.find(matches) ?? other?.names.find(matches);
    return cell === undefined ? undefined : { name: cell };
  }

  function selectionCard(item: ChipItem, goTo: GoTo<ChipItem>): Child {
    const index = chips.find((each) => each.cellsOf(item).length > 0);
    if (!index) return undefined;
    const members = index.cellsOf(item);
    return item.isModule ? moduleCard(index, item.name, members) : cellCard(index, members[0], goTo);
  }

  function cards(goTo: GoTo<ChipItem>): Child[] {
    const supplies = first.chip.supplies.map((facts) => (facts.isInUse ? facts : undefined));
    return [
      other && comparisonCard(first, other, goTo),
      other && html("p", { class: "hint" }, ["The other cards describe A."]),
      ...first.chip.cards.map((section) => sectionCard(section)),
      !other && figuresCard(first.chip.figures),
      powerCard(supplies, "Cells", "mW"),
    ];
  }

  return {
    name,
    captions: exhibits.map(({ caption }) => caption),
    suggestions: modules.slice(0, MOST_SUGGESTIONS),
    scene: (at, settings) =>
      chipScene(chips[at], (colourings[at][settings.mode] ??= chipColouring(chips[at], settings.mode)), settings),
    find: (text) => search(text, findBy),
    selectionCard,
    cards,
    wideCards: (goTo) => [pathCard(first, goTo), ...first.chip.wideCards.map((section) => sectionCard(section))],
  };
}
