/** Charts and other pictures as an SVG document, one below the other. */
import { largest, sum } from "../base/numbers.js";
import { addText, addTooltip, newCanvas } from "./canvas.js";
import { type Chart, chartPicture, type Picture } from "./chart.js";
import { INK } from "./palette.js";

/** In pixels. */
const MARGIN = 20;
const HEADING = 34;

export function drawCharts(title: string, panels: readonly { heading: string; chart: Chart }[]): Promise<string> {
  const pictures = panels.map(({ heading, chart }) => ({ heading, picture: chartPicture(chart) }));
  return drawPictures(title, pictures);
}

export async function drawPictures(
  title: string,
  panels: readonly { heading: string; picture: Picture }[],
): Promise<string> {
  const heightOf = (picture: Picture): number => HEADING + picture.height + MARGIN;
  const width = 2 * MARGIN + largest(panels.map(({ picture }) => picture.width));
  const canvas = await newCanvas(width, MARGIN + sum(panels.map(({ picture }) => heightOf(picture))), title);
  let top = MARGIN;
  for (const { heading, picture } of panels) {
    addText(canvas, heading, MARGIN, top + HEADING / 2, { "font-size": 18, "font-weight": "bold" });
    const group = canvas.group().attr({ transform: `translate(${MARGIN} ${top + HEADING})`, color: INK });
    for (const { tag, attributes, text, tooltip } of picture.shapes) {
      const element = text === undefined ? group.element(tag).attr(attributes) : addText(group, text, 0, 0, attributes);
      if (tooltip) addTooltip(element, ...tooltip.split("\n"));
    }
    top += heightOf(picture);
  }
  return `${canvas.svg()}\n`;
}
