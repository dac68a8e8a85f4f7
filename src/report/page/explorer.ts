/** A layout, or two side by side, with the controls above and the cards beside. */
import type { PageDesign, PageLayout } from "../page-data.js";
import { COLOUR_MODES, colouringOf, type ColourMode } from "./colouring.js";
import { supplyOf } from "./details.js";
import { button, choice, html, show } from "./dom.js";
import { type Layer, LAYERS } from "./scene.js";
import { KEYS_HELP, Viewer } from "./viewer.js";
import * as panels from "./panels.js";

export interface Exhibit {
  readonly layout: PageLayout;
  readonly caption: string;
}

export class Explorer {
  readonly element: HTMLElement;
  private readonly viewers: Viewer[] = [];
  private readonly stages = html("div", { class: "stages" });
  private readonly names = html("datalist", { id: "block-names" });
  private readonly selection = html("div", { "aria-live": "polite" });
  private readonly cards = html("div", { class: "cards" });
  private readonly wideCards = html("div", { class: "wide" });
  private readonly layers = new Set<Layer>(["Shifters", "Islands", "Critical path", "Labels"]);
  private mode: ColourMode = "Supply";
  private selected: number | undefined;
  private changed: number[] = [];
  private exhibits: readonly Exhibit[] = [];

  constructor(private design: PageDesign) {
    const hint = html("p", { class: "hint" }, [`Drag to pan, scroll to zoom, click a block. ${KEYS_HELP}`]);
    const drawing = html("section", { class: "card drawing", "aria-label": "Layout" }, [
      this.toolbar(),
      this.stages,
      hint,
    ]);
    this.element = html("div", { class: "explorer" }, [
      drawing,
      html("aside", {}, [this.selection, this.cards]),
      this.wideCards,
    ]);
  }

  /** Shows one layout of the design, or compares two. */
  show(design: PageDesign, exhibits: readonly Exhibit[]): void {
    if (design !== this.design) this.selected = undefined;
    this.design = design;
    this.exhibits = exhibits;
    const other = exhibits.at(1)?.layout;
    const subject = this.subject();
    this.changed = [...design.blockNames.keys()].filter(
      (block) => other && supplyOf(subject.layout, block) !== supplyOf(other, block),
    );
    show(
      this.names,
      design.blockNames.map((value) => html("option", { value })),
    );
    show(this.cards, [
      this.design.unchecked && panels.sectionCard(this.design.unchecked),
      other ? panels.comparisonCard(subject, other, this.changed) : panels.figuresCard(subject),
      other && html("p", { class: "hint" }, ["The other cards describe A."]),
      panels.powerCard(subject),
      !subject.layout.clocks && !subject.layout.gates && panels.pathCard(subject),
      panels.convergenceCard(subject),
      panels.notesCard(subject),
    ]);
    show(this.wideCards, panels.wideCards(subject));
    this.select(this.selected);
    show(
      this.stages,
      this.shownViewers().map((viewer) => viewer.element),
    );
  }

  private subject(): panels.Subject {
    return { design: this.design, layout: this.exhibits[0].layout, goTo: (block) => this.goTo(block) };
  }

  private shownViewers(): Viewer[] {
    return this.viewers.slice(0, this.exhibits.length);
  }

  private select(block: number | undefined, cell?: string): void {
    const hadFocus = this.selection.contains(document.activeElement);
    this.selected = block;
    show(this.selection, [block !== undefined && panels.blockCard(this.subject(), block, cell)]);
    if (hadFocus) this.selection.querySelector("button")?.focus();
    this.redraw();
  }

  private goTo(block: number, cell?: string): void {
    this.select(block, cell);
    for (const viewer of this.shownViewers()) viewer.reveal(block);
  }

  private redraw(): void {
    const { design, layers, selected, changed: marked } = this;
    this.exhibits.forEach(({ layout, caption }, at) => {
      const scene = {
        design,
        layout,
        colouring: colouringOf(layout, this.mode, design.units),
        layers,
        selected,
        marked,
      };
      (this.viewers[at] ??= new Viewer(scene, (block) => this.select(block))).show(scene, caption);
    });
  }

  private toolbar(): HTMLElement {
    const toAll = (label: string, act: (viewer: Viewer, at: number) => void, description?: string): HTMLElement =>
      button(label, () => this.shownViewers().forEach(act), { "aria-label": description });
    const saver = (format: "svg" | "png"): HTMLElement =>
      toAll(`Save ${format.toUpperCase()}`, (viewer, at) =>
        viewer.save(format, `${this.design.name}${at > 0 ? "-B" : ""}`),
      );
    const colours = choice("Colour by", COLOUR_MODES, (index) => {
      this.mode = COLOUR_MODES[index];
      this.redraw();
    });
    return html("div", { class: "toolbar" }, [
      html("span", {}, [this.finder(), this.names, colours]),
      html(
        "span",
        {},
        LAYERS.map((layer) => this.layerSwitch(layer)),
      ),
      html("span", {}, [
        toAll("+", (viewer) => viewer.zoom(1), "Zoom in"),
        toAll("\u2212", (viewer) => viewer.zoom(-1), "Zoom out"),
        toAll("Fit", (viewer) => viewer.fit()),
        saver("svg"),
        saver("png"),
      ]),
    ]);
  }

  private finder(): HTMLInputElement {
    const label = this.design.cells ? "Find a block or a cell" : "Find a block";
    const input = html("input", { type: "search", list: this.names.id, placeholder: label, "aria-label": label });
    const find = (): void => {
      const wanted = input.value.trim();
      const found = search(this.design, wanted);
      input.setCustomValidity(found ? "" : `No block ${this.design.cells ? "or cell " : ""}has such a name.`);
      if (input.reportValidity() && wanted && found) this.goTo(found.block, found.cell);
    };
    input.addEventListener("change", find);
    input.addEventListener("keydown", (event) => event.key === "Enter" && find());
    input.addEventListener("input", () => input.setCustomValidity(""));
    return input;
  }

  private layerSwitch(layer: Layer): HTMLElement {
    const box = html("input", { type: "checkbox", checked: this.layers.has(layer) });
    box.addEventListener("change", () => {
      if (box.checked) this.layers.add(layer);
      else this.layers.delete(layer);
      this.redraw();
    });
    return html("label", {}, [box, layer]);
  }
}

/** Takes a whole name, or else the first that holds what was typed. Blocks go before cells. */
function search({ blockNames, cells = [] }: PageDesign, wanted: string): { block: number; cell?: string } | undefined {
  const lowerCase = wanted.toLowerCase();
  for (const matches of [
    (name: string): boolean => name === wanted,
    (name: string): boolean => name.toLowerCase().includes(lowerCase),
  ]) {
    const named = blockNames.findIndex(matches);
    const holder = cells.findIndex((members) => members.some(matches));
    if (named >= 0) return { block: named };
    if (holder >= 0) return { block: holder, cell: cells[holder].find(matches) };
  }
  return undefined;
}
