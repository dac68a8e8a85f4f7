/** One layout on a canvas, with pan, zoom, hover and selection by mouse, touch and keyboard. */
import { centreOf, distance, type Point } from "../../base/geometry.js";
import { Camera } from "../camera.js";
import type { KeyEntry } from "../painter.js";
import type { Scene } from "./display.js";
import { html, show, table } from "./dom.js";
import { CanvasPainter } from "./painters.js";
import { savePicture } from "./save.js";
import { currentTheme, onThemeChange } from "./theme.js";

export function keysHelp(noun: string): string {
  return `Arrow keys pan, + and - zoom, 0 shows all, Enter selects the ${noun} in the middle, n and p step through the ${noun}s, Esc clears.`;
}

/** In pixels. */
const PAN_STEP = 60;
const CLICK_SLOP = 4;
const TOOLTIP_OFFSET = 16;
/** What is found is zoomed to at least this size. */
const FOUND_SIZE = 70;
/** What is too large for the view is zoomed to fill this share of it. */
const FILLED_SHARE = 0.9;
const ZOOM_STEP = 1.4;
const WHEEL_PIXELS_PER_DOUBLING = 300;

export class Viewer<Item> {
  readonly element: HTMLElement;
  private readonly canvas = html("canvas", { tabindex: 0, role: "application" });
  private readonly tooltip = html("div", { class: "tooltip", role: "tooltip", hidden: true });
  private readonly caption = html("figcaption");
  private readonly key = html("div", { class: "key" });
  /** Where each finger or button went down, and where it is now. */
  private readonly pointers = new Map<number, { readonly down: Point; at: Point }>();
  private camera: Camera;
  private isFrameDue = false;

  constructor(
    private scene: Scene<Item>,
    noun: string,
    private readonly onSelect: (item: Item | undefined) => void,
  ) {
    this.canvas.setAttribute("aria-label", `Layout. ${keysHelp(noun)}`);
    this.camera = new Camera(scene.world, { width: 1, height: 1 });
    const stage = html("div", { class: "stage" }, [this.canvas, this.tooltip]);
    this.element = html("figure", { class: "viewer" }, [this.caption, stage, this.key]);
    new ResizeObserver(() => this.redraw()).observe(stage);
    onThemeChange(() => this.refresh());
    this.listen();
  }

  show(scene: Scene<Item>, caption: string): void {
    if (scene.layout !== this.scene.layout) this.camera = new Camera(scene.world, this.camera.view);
    this.scene = scene;
    this.caption.textContent = caption;
    this.refresh();
  }

  /** Brings an item into view, large enough to read. */
  reveal(item: Item): void {
    const { camera } = this;
    const rect = this.scene.boxOf(item);
    if (!rect) return;
    const { width, height } = camera.rect(rect);
    const excess = Math.max(width / camera.view.width, height / camera.view.height);
    if (excess > 1) camera.zoomBy(Math.max(FILLED_SHARE / excess, 1 / camera.zoom));
    const size = Math.sqrt(rect.width * rect.height) * camera.scale;
    if (size < FOUND_SIZE / 2) camera.zoomBy(FOUND_SIZE / size);
    if (camera.zoom > 1 || !camera.shows(camera.rect(rect))) camera.centre = centreOf(rect);
    this.redraw();
  }

  zoom(steps: number): void {
    this.camera.zoomBy(ZOOM_STEP ** steps);
    this.redraw();
  }

  fit(): void {
    this.camera.reset();
    this.redraw();
  }

  save(format: "svg" | "png", name: string): void {
    savePicture(format, name, this.scene, this.camera);
  }

  private refresh(): void {
    show(this.key, this.scene.key(currentTheme()).map(keyElement));
    this.redraw();
  }

  /** However many changes come within a frame, it is drawn once. */
  private redraw(): void {
    if (this.isFrameDue) return;
    this.isFrameDue = true;
    requestAnimationFrame(() => {
      this.isFrameDue = false;
      this.camera.view = { width: this.canvas.clientWidth, height: this.canvas.clientHeight };
      this.scene.paint(new CanvasPainter(this.canvas, this.camera.view, devicePixelRatio), this.camera, currentTheme());
    });
  }

  private listen(): void {
    const { canvas, pointers } = this;
    const pointOf = (event: MouseEvent): Point => ({ x: event.offsetX, y: event.offsetY });
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, { down: pointOf(event), at: pointOf(event) });
    });
    canvas.addEventListener("pointermove", (event) => {
      if (pointers.has(event.pointerId)) this.drag(event.pointerId, pointOf(event));
      else this.hover(pointOf(event));
    });
    canvas.addEventListener("pointerup", (event) => {
      const pointer = pointers.get(event.pointerId);
      pointers.delete(event.pointerId);
      if (pointer && distance(pointer.down, pointOf(event)) <= CLICK_SLOP)
        this.onSelect(this.scene.itemAt(this.camera.toWorld(pointer.down)));
    });
    canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
    canvas.addEventListener("pointerleave", () => (this.tooltip.hidden = true));
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * PAN_STEP;
      this.camera.zoomBy(2 ** (-pixels / WHEEL_PIXELS_PER_DOUBLING), pointOf(event));
      this.redraw();
    });
    canvas.addEventListener("keydown", (event) => this.press(event));
  }

  /** One pointer pans. With a second one held, it zooms about that one. */
  private drag(id: number, to: Point): void {
    const pointer = this.pointers.get(id);
    if (!pointer) return;
    const other = [...this.pointers.values()].find((candidate) => candidate !== pointer);
    if (other) this.camera.zoomBy((1 + distance(to, other.at)) / (1 + distance(pointer.at, other.at)), other.at);
    else this.camera.pan(to.x - pointer.at.x, to.y - pointer.at.y);
    pointer.at = to;
    this.tooltip.hidden = true;
    this.redraw();
  }

  private press(event: KeyboardEvent): void {
    const step = (by: number): void => {
      const item = this.scene.next(by);
      this.onSelect(item);
      this.reveal(item);
    };
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => this.camera.pan(PAN_STEP, 0),
      ArrowRight: () => this.camera.pan(-PAN_STEP, 0),
      ArrowUp: () => this.camera.pan(0, PAN_STEP),
      ArrowDown: () => this.camera.pan(0, -PAN_STEP),
      "+": () => this.zoom(1),
      "=": () => this.zoom(1),
      "-": () => this.zoom(-1),
      "0": () => this.fit(),
      n: () => step(1),
      p: () => step(-1),
      Enter: () => this.onSelect(this.scene.itemNear?.(this.camera.centre) ?? this.scene.itemAt(this.camera.centre)),
      Escape: () => this.onSelect(undefined),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    this.redraw();
  }

  private hover(at: Point): void {
    const { tooltip, camera } = this;
    const content = this.scene.tooltipAt(camera.toWorld(at), CLICK_SLOP / camera.scale);
    tooltip.hidden = !content;
    if (content) show(tooltip, [html("strong", {}, [content.title]), table([], content.rows)]);
    const beside = (position: number, size: number, limit: number): string =>
      `${Math.max(0, position + TOOLTIP_OFFSET + size < limit ? position + TOOLTIP_OFFSET : position - TOOLTIP_OFFSET - size)}px`;
    tooltip.style.left = beside(at.x, tooltip.offsetWidth, camera.view.width);
    tooltip.style.top = beside(at.y, tooltip.offsetHeight, camera.view.height);
  }
}

function keyElement({ label, fill, mark }: KeyEntry): HTMLElement {
  return html("span", {}, [html("i", { class: mark, style: `color: ${fill}` }), label]);
}
