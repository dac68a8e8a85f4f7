/** A layout, or two side by side, with the controls above and the cards beside. */
import { COLOUR_MODES, type ColourMode } from "./colouring.js";
import type { Controls, Display } from "./display.js";
import { button, choice, html, show } from "./dom.js";
import { keysHelp, Viewer } from "./viewer.js";

export class Explorer<Item> {
  readonly element: HTMLElement;
  private readonly viewers: Viewer<Item>[] = [];
  private readonly stages = html("div", { class: "stages" });
  private readonly names = html("datalist", { id: "block-names" });
  private readonly selection = html("div", { "aria-live": "polite" });
  private readonly cards = html("div", { class: "cards" });
  private readonly wideCards = html("div", { class: "wide" });
  private readonly layers: Set<string>;
  private mode: ColourMode = "Supply";
  private selected: Item | undefined;
  private display: Display<Item> | undefined;

  constructor(private readonly controls: Controls) {
    const { noun, layers, hiddenLayers } = controls;
    this.layers = new Set(layers.filter((layer) => !hiddenLayers.includes(layer)));
    const hint = html("p", { class: "hint" }, [`Drag to pan, scroll to zoom, click a ${noun}. ${keysHelp(noun)}`]);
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

  /** The selection stays while the design does. */
  show(display: Display<Item>): void {
    if (display.name !== this.display?.name) this.selected = undefined;
    this.display = display;
    show(
      this.names,
      display.suggestions.map((value) => html("option", { value })),
    );
    show(this.cards, display.cards(this.goTo));
    show(this.wideCards, display.wideCards(this.goTo));
    this.select(this.selected);
    show(
      this.stages,
      this.shownViewers().map((viewer) => viewer.element),
    );
  }

  private shownViewers(): Viewer<Item>[] {
    return this.viewers.slice(0, this.display?.captions.length);
  }

  private select(item: Item | undefined): void {
    const hadFocus = this.selection.contains(document.activeElement);
    this.selected = item;
    show(this.selection, [item !== undefined && this.display?.selectionCard(item, this.goTo)]);
    if (hadFocus) this.selection.querySelector("button")?.focus();
    this.redraw();
  }

  private readonly goTo = (item: Item): void => {
    this.select(item);
    for (const viewer of this.shownViewers()) viewer.reveal(item);
    this.stages.scrollIntoView({ block: "nearest" });
  };

  private redraw(): void {
    const { display, mode, layers, selected } = this;
    display?.captions.forEach((caption, at) => {
      const scene = display.scene(at, { mode, layers, selected });
      (this.viewers[at] ??= new Viewer(scene, this.controls.noun, (item) => this.select(item))).show(scene, caption);
    });
  }

  private toolbar(): HTMLElement {
    const toAll = (label: string, act: (viewer: Viewer<Item>, at: number) => void, description?: string): HTMLElement =>
      button(label, () => this.shownViewers().forEach(act), { "aria-label": description });
    const saver = (format: "svg" | "png"): HTMLElement =>
      toAll(`Save ${format.toUpperCase()}`, (viewer, at) =>
        viewer.save(format, `${this.display?.name}${at > 0 ? "-B" : ""}`),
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
        this.controls.layers.map((layer) => this.layerSwitch(layer)),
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
    const { sought } = this.controls;
    const label = `Find a ${sought.join(" or a ")}`;
    const input = html("input", { type: "search", list: this.names.id, placeholder: label, "aria-label": label });
    const find = (): void => {
      const wanted = input.value.trim();
      const found = this.display?.find(wanted);
      input.setCustomValidity(found ? "" : `No ${sought.join(" or ")} has such a name.`);
      if (input.reportValidity() && wanted && found) this.goTo(found);
    };
    input.addEventListener("change", find);
    input.addEventListener("keydown", (event) => event.key === "Enter" && find());
    input.addEventListener("input", () => input.setCustomValidity(""));
    return input;
  }

  private layerSwitch(layer: string): HTMLElement {
    const box = html("input", { type: "checkbox", checked: this.layers.has(layer) });
    box.addEventListener("change", () => {
      if (box.checked) this.layers.add(layer);
      else this.layers.delete(layer);
      this.redraw();
    });
    return html("label", {}, [box, layer]);
  }
}
