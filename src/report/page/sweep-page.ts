/** A sweep: the trade-off chart and the table of points, with the layouts of the chosen points below. */
import type { PageDesign, PagePoint, PlotPoint } from "../page-data.js";
import { describePoint, tradeOffChart, variantOf } from "../trade-off.js";
import { figure, heading } from "../wording.js";
import type { Controls, Display, Exhibit } from "./display.js";
import { button, card, chartElement, type Child, choice, html, show, table } from "./dom.js";
import { Explorer } from "./explorer.js";

const CHART_SIZE = { width: 760, height: 330 };
/** The point that is shown, and the one that it is compared with. */
const SLOTS = ["A", "B"];

/** A sweep of floorplans, or of placed chips. */
export interface Swept<Layout, Item> {
  readonly designs: readonly Pick<PageDesign, "name" | "units">[];
  readonly points: readonly PagePoint<Layout>[];
  readonly controls: Controls;
  /** The last columns of the table of points, by their headings. */
  readonly columns: Readonly<Record<string, (point: PlotPoint) => string | undefined>>;
  display(design: number, exhibits: readonly Exhibit<Layout>[]): Display<Item>;
}

export class SweepPage<Layout, Item> {
  readonly element: HTMLElement;
  private readonly chart = html("div");
  private readonly list = html("div", { class: "scrolling points" });
  private readonly below = html("div");
  private readonly explorer: Explorer<Item>;
  /** By slot: the index of its point. */
  private chosen: number[] = [];

  constructor(private readonly data: Swept<Layout, Item>) {
    this.explorer = new Explorer(data.controls);
    const names = data.designs.map(({ name }) => name);
    const hint = html("p", { class: "hint" }, [
      "Click a point to see its layout. Shift-click another, or press its B, to compare the two.",
    ]);
    const overview = html("div", { class: "overview" }, [
      card("Power against cycle time", [
        names.length > 1 && choice("Design", names, (design) => this.showDesign(design)),
        this.chart,
        hint,
      ]),
      card("Points", [this.list]),
    ]);
    this.element = html("div", {}, [overview, this.below]);
    this.chart.addEventListener("click", ({ target, shiftKey }) => {
      const key = target instanceof SVGElement ? target.dataset.key : undefined;
      if (key) this.choose(Number(key), shiftKey ? 1 : 0);
    });
    this.showDesign(0);
  }

  private showDesign(design: number): void {
    const ofDesign = [...this.data.points.entries()].filter(([, point]) => point.design === design);
    const { units } = this.data.designs[design];
    show(this.chart, [chartElement(tradeOffChart(this.data.points, design, CHART_SIZE, units))]);
    show(this.list, [
      table(
        [
          "Show",
          heading("Cycle time", units.time),
          "Variant",
          "Seed",
          heading("Power", units.power),
          ...Object.keys(this.data.columns),
        ],
        ofDesign.map(([key, point]) => this.rowOf(key, point)),
      ),
    ]);
    const drawable = ofDesign.filter(([, point]) => point.layout && point.pareto);
    this.chosen = [];
    this.choose((drawable.at(drawable.length >> 1) ?? ofDesign[0])[0], 0);
  }

  private rowOf(key: number, point: PlotPoint): Child[] {
    const buttons = SLOTS.map((slot, at) => {
      const attributes = {
        class: "slot",
        "data-key": key,
        "data-slot": at,
        "aria-label": `${slot}: ${describePoint(point)}`,
      };
      return button(slot, () => this.choose(key, at), attributes);
    });
    const { cycleTime, seed, metrics, status } = point;
    return [
      html("span", {}, buttons),
      figure(cycleTime),
      variantOf(point),
      String(seed),
      metrics ? figure(metrics.power) : status,
      ...Object.values(this.data.columns).map((textOf) => textOf(point)),
    ];
  }

  /** Choosing B a second time ends the comparison. */
  private choose(key: number, slot: number): void {
    if (slot === 1 && this.chosen[1] === key) this.chosen.pop();
    else this.chosen[slot] = key;
    for (const element of this.element.querySelectorAll<HTMLElement | SVGElement>("[data-key]")) {
      const { key: pointKey, slot: pointSlot } = element.dataset;
      if (pointSlot) element.setAttribute("aria-pressed", String(this.chosen[Number(pointSlot)] === Number(pointKey)));
      else element.classList.toggle("chosen", this.chosen.includes(Number(pointKey)));
    }

    const points = this.chosen.map((at) => this.data.points[at]);
    const captionOf = (point: PlotPoint, at: number): string => `${SLOTS[at]}: ${describePoint(point)}`;
    const exhibits = points.flatMap((point, at) =>
      point.layout ? [{ layout: point.layout, caption: captionOf(point, at) }] : [],
    );
    const notices = points.map(
      (point, at) =>
        !point.layout && card(captionOf(point, at), [html("p", { class: "message" }, [whyNoLayout(point)])]),
    );
    if (exhibits.length > 0) this.explorer.show(this.data.display(points[0].design, exhibits));
    show(this.below, [...notices, exhibits.length > 0 && this.explorer.element]);
  }
}

function whyNoLayout({ message, result }: PagePoint<unknown>): string {
  return message ?? `This sweep is too large for the page to hold every layout. This one is in ${result}.`;
}
