/** The script of `report.html` and `sweep.html`. */
import type { ChipSweepData, PageData, SheetData, SweepData } from "../page-data.js";
import { counted, figure, percent } from "../wording.js";
import { blockControls, blockDisplay } from "./block-display.js";
import { CHIP_CONTROLS, chipDisplay } from "./chip-display.js";
import type { Controls, Display } from "./display.js";
import { card, html, pictureElement } from "./dom.js";
import { Explorer } from "./explorer.js";
import { sectionCard } from "./panels.js";
import { SweepPage } from "./sweep-page.js";
import { themeSwitch } from "./theme.js";

function explorerElement<Item>(controls: Controls, display: Display<Item>): HTMLElement {
  const explorer = new Explorer<Item>(controls);
  explorer.show(display);
  return explorer.element;
}

const shown = (value: number | undefined, format: (value: number) => string): string | undefined =>
  value === undefined ? undefined : format(value);

function sweepElement({ designs, points }: SweepData): HTMLElement {
  return new SweepPage({
    designs,
    points,
    controls: blockControls(designs[0]),
    columns: { Islands: ({ metrics }) => shown(metrics?.islands, figure) },
    display: (design, exhibits) => blockDisplay(designs[design], exhibits),
  }).element;
}

function chipSweepElement({ designs, points }: ChipSweepData): HTMLElement {
  return new SweepPage({
    designs,
    points,
    controls: CHIP_CONTROLS,
    columns: {
      Saving: ({ trimmedSupplySaving }) => shown(trimmedSupplySaving, percent),
      Domains: ({ domains }) => shown(domains, figure),
    },
    display: (design, exhibits) => chipDisplay(designs[design].name, exhibits),
  }).element;
}

function sheetElement({ pictures, sections }: SheetData): HTMLElement {
  return html("div", { class: "sheet" }, [
    ...pictures.map(({ heading, picture }) => card(heading, [pictureElement(picture, heading)], "picture")),
    ...sections.map((section) => sectionCard(section)),
  ]);
}

function contentOf(data: PageData): [subtitle: string, content: HTMLElement] {
  switch (data.kind) {
    case "sheet":
      return [data.subtitle, sheetElement(data)];
    case "report": {
      const { design, layout } = data;
      const display = blockDisplay(design, [{ layout, caption: "" }]);
      return [
        `Floorplan of ${counted(layout.blocks.length, "block")}`,
        explorerElement(blockControls(design), display),
      ];
    }
    case "chip": {
      const display = chipDisplay(data.title, [{ layout: data.chip, caption: "" }]);
      return [`Placement of ${counted(data.chip.cells.length, "cell")}`, explorerElement(CHIP_CONTROLS, display)];
    }
    case "sweep":
      return [`Sweep of ${counted(data.points.length, "point")}`, sweepElement(data)];
    case "chips":
      return [`Sweep of ${counted(data.points.length, "placed chip")}`, chipSweepElement(data)];
  }
}

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData;
const [subtitle, content] = contentOf(data);
document.body.append(
  html("header", {}, [html("h1", {}, [data.title]), html("p", {}, [subtitle]), themeSwitch()]),
  html("main", {}, [content]),
);
