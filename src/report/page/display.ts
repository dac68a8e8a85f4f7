/** What the explorer and its viewers ask of a layout, whether it has blocks or cells. An `Item` is what can be selected. */
import type { Point, Rect } from "../../base/geometry.js";
import type { Camera } from "../camera.js";
import type { KeyEntry, Painter } from "../painter.js";
import type { Theme } from "../palette.js";
import type { ColourMode } from "./colouring.js";
import type { Child } from "./dom.js";

export interface Drawing {
  key(theme: Theme): readonly KeyEntry[];
  paint(painter: Painter, camera: Camera, theme: Theme): void;
}

export interface Tooltip {
  readonly title: string;
  readonly rows: readonly (readonly string[])[];
}

/** One layout, with the reader's settings. Points and lengths are in the layout's own unit. */
export interface Scene<Item> extends Drawing {
  /** A viewer keeps its camera while this stays the same. */
  readonly layout: object;
  readonly world: Rect;
  itemAt(point: Point): Item | undefined;
  /** For items that are too small to aim at with the keyboard. */
  itemNear?(point: Point): Item | undefined;
  /** `reach` is how far from a small mark the pointer may be. */
  tooltipAt(point: Point, reach: number): Tooltip | undefined;
  /** Undefined if only the layout beside this one has the item. */
  boxOf(item: Item): Rect | undefined;
  /** The item after the selected one for 1, and the one before it for -1. */
  next(by: number): Item;
}

export interface Settings<Item> {
  readonly mode: ColourMode;
  readonly layers: ReadonlySet<string>;
  readonly selected: Item | undefined;
}

/** What the toolbar offers. */
export interface Controls {
  /** What a click selects, and what the search box finds. */
  readonly noun: string;
  readonly sought: readonly string[];
  readonly layers: readonly string[];
  /** Those that are off at first. */
  readonly hiddenLayers: readonly string[];
}

export interface Exhibit<Layout> {
  readonly layout: Layout;
  readonly caption: string;
}

export type GoTo<Item> = (item: Item) => void;

/** One layout of a design, or two that are compared. */
export interface Display<Item> {
  /** Of the design. */
  readonly name: string;
  /** By layout. */
  readonly captions: readonly string[];
  /** The names that the search box offers. */
  readonly suggestions: readonly string[];
  scene(layout: number, settings: Settings<Item>): Scene<Item>;
  find(text: string): Item | undefined;
  selectionCard(item: Item, goTo: GoTo<Item>): Child;
  /** Those beside the layouts, and those beneath them. */
  cards(goTo: GoTo<Item>): Child[];
  wideCards(goTo: GoTo<Item>): Child[];
}

/** Round and round. With nothing selected, it begins at either end. */
export function stepFrom(selected: number | undefined, by: number, count: number): number {
  return ((selected ?? (by > 0 ? -1 : 0)) + by + count) % count;
}

/** Lets `findBy` try for the whole name first, and then for one that holds the text, in either case. */
export function search<Item>(
  text: string,
  findBy: (matches: (name: string) => boolean) => Item | undefined,
): Item | undefined {
  const lowerCase = text.toLowerCase();
  return findBy((name) => name === text) ?? findBy((name) => name.toLowerCase().includes(lowerCase));
}
