/** The cards beside a placed chip. */
import { areaOf, contains } from "../../base/geometry.js";
import { groupedBy } from "../../base/grouping.js";
import { smallest, sum } from "../../base/numbers.js";
import { rectOf } from "../camera.js";
import { counted, dimensions, figure, quantity, volts } from "../wording.js";
import type { ChipIndex, ChipItem } from "./chip-index.js";
import type { GoTo } from "./display.js";
import { button, card, type Child, html, table } from "./dom.js";
import { figuresSideBySide, scrolling } from "./panels.js";

/** A longer table would only slow the page. */
const MOST_ROWS = 200;
/** In µm: the page has its lengths to a nanometre. */
const TOLERANCE = 2e-3;
const ADDED = { shifter: "as a level shifter", buffer: "as a buffer" };

const supplyOf = (index: ChipIndex, cell: number): string => volts(index.chip.supplies[index.levelOf(cell)].supply);
const slackWords = (slack: number): string => (slack < Infinity ? quantity(slack, "ps") : "not timed");

function link(label: string, item: ChipItem, goTo: GoTo<ChipItem>): HTMLElement {
  return button(label, () => goTo(item), { class: "link" });
}

/** A pin cannot be selected. */
function endLink(index: ChipIndex, end: number, goTo: GoTo<ChipItem>, label = index.nameOf(end)): Child {
  return end < 0 ? label : link(label, { name: index.names[end] }, goTo);
}

function longTable<T>(headings: readonly string[], items: readonly T[], rowOf: (item: T) => Child[]): Child[] {
  const more = items.length - MOST_ROWS;
  return [
    items.length > 0 && scrolling(table(headings, items.slice(0, MOST_ROWS).map(rowOf))),
    more > 0 && html("p", { class: "hint" }, [`And ${figure(more)} more.`]),
  ];
}

export function cellFacts(index: ChipIndex, cell: number): string[][] {
  const { cells, kinds, domains } = index.chip;
  const [x, y, kind, , slack, power] = cells[cell];
  const { master, role, formerMaster } = kinds[kind];
  const domain = domains.find(({ box }) => contains(rectOf(box), index.rects[cell], TOLERANCE));
  return [
    ["Master", master],
    ...(formerMaster === undefined ? [] : [["Resized from", formerMaster]]),
    ...(role === "shifter" || role === "buffer" ? [["Added", ADDED[role]]] : []),
    ["Supply", supplyOf(index, cell)],
    ...(role === "macro" ? [] : [["Domain", domain?.name ?? "the core"]]),
    ["Place", `${figure(x)}, ${figure(y)} µm`],
    ["Size", dimensions(kinds[kind], "µm")],
    ["Slack", slackWords(slack ?? Infinity)],
    ["Power", quantity(power, "µW")],
  ];
}

export function cellCard(index: ChipIndex, cell: number, goTo: GoTo<ChipItem>): HTMLElement {
  const module = index.moduleOf(cell);
  return card(
    index.names[cell],
    [
      module !== "" && html("p", {}, ["In the module ", link(module, { name: module, isModule: true }, goTo)]),
      table([], cellFacts(index, cell)),
      ...longTable(["Connected to", "Way", "Supply"], index.neighboursOf(cell), ({ end, way }) => [
        endLink(index, end, goTo),
        way,
        end < 0 ? "pin" : supplyOf(index, end),
      ]),
    ],
    "selected",
  );
}

export function moduleCard(index: ChipIndex, name: string, members: readonly number[]): HTMLElement {
  const rowOf = (label: string, own: readonly number[]): string[] => [
    label,
    figure(own.length),
    figure(sum(own.map((cell) => areaOf(index.rects[cell])))),
    figure(sum(own.map((cell) => index.chip.cells[cell]).map(([, , , , , power]) => power))),
  ];
  const rows = groupedBy(members, (cell) => index.levelOf(cell))
    .sort(([a], [b]) => index.levelOf(a) - index.levelOf(b))
    .map((own) => rowOf(supplyOf(index, own[0]), own));
  const least = smallest(members.map((cell) => index.chip.cells[cell]).map(([, , , , slack]) => slack ?? Infinity));
  return card(
    name,
    [
      html("p", {}, [`A module of ${counted(members.length, "cell")}. Least slack: ${slackWords(least)}.`]),
      table(["Supply", "Cells", "Area (µm²)", "Power (µW)"], [...rows, rowOf("All", members)]),
    ],
    "selected",
  );
}

export function pathCard(index: ChipIndex, goTo: GoTo<ChipItem>): HTMLElement {
  const { ends, table: section } = index.chip.criticalPath;
  const [headings, ...steps] = section.rows;
  const rows = steps.map(([pin, ...rest], at) => [endLink(index, ends[at], goTo, pin), ...rest]);
  return card(section.title, [
    ...section.notes.map((note) => html("p", {}, [note])),
    rows.length > 0 && scrolling(table(headings, rows)),
  ]);
}

/** Added cells are left out of the count: two chips may have given one name to different ones. */
export function comparisonCard(a: ChipIndex, b: ChipIndex, goTo: GoTo<ChipItem>): HTMLElement {
  const changed = [...a.names.keys()].filter((cell) => {
    const other = b.cellCalled(a.names[cell]);
    const isAdded = Object.hasOwn(ADDED, a.roleOf(cell));
    return !isAdded && other !== undefined && a.levelOf(cell) !== b.levelOf(other);
  });
  const byModule = groupedBy(changed, (cell) => a.moduleOf(cell)).sort((one, other) => other.length - one.length);
  return card("Comparison", [
    figuresSideBySide(a.chip.figures, b.chip.figures),
    html("h3", {}, [`${counted(changed.length, "cell")} changed supply`]),
    ...longTable(["Module", "Cells"], byModule, (cells) => {
      const name = a.moduleOf(cells[0]);
      return [name === "" ? "The top module" : link(name, { name, isModule: true }, goTo), figure(cells.length)];
    }),
  ]);
}
