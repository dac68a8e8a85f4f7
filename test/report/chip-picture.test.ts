// The picture of a placed chip, and the index behind it and the page.
import { createSVGWindow } from "svgdom";
import { describe, expect, it } from "vitest";
import { chipReportFiles } from "../../src/api/chip-reports.js";
import { randomStream } from "../../src/base/random.js";
import { Camera } from "../../src/report/camera.js";
import { analyseChip } from "../../src/report/chip/analysis.js";
import { CellMap } from "../../src/report/chip/cell-map.js";
import { CHIP_LAYERS, paintChip, shadesBySupply } from "../../src/report/chip/drawing.js";
import { pageChip } from "../../src/report/chip/page-model.js";
import { chipSummary } from "../../src/report/chip/summary.js";
import { LIGHT } from "../../src/report/palette.js";
import { times } from "../support/designs.js";
import { fillOf, generatedChip, rectOfCell } from "../support/generated-chip.js";
import { cell, netlistOf, PIPE, varied } from "../support/placed-by-hand.js";
import { scratch } from "../support/process.js";

const HOSTILE = "</text><b>&";
let shared;
const sharedChip = () => (shared ??= generatedChip(scratch(), 12, { firstBank: HOSTILE }));

const holds = ({ x, y, width, height }, [px, py]) => px >= x && px <= x + width && py >= y && py <= y + height;
const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];

/** The opaque rectangles that are painted, in their order. */
function paintedBy(map, camera) {
  const painted = [];
  const rects = (own, fill) => fill?.length === 7 && painted.push(...own.map((rect) => ({ ...rect, fill })));
  const layers = new Set(CHIP_LAYERS.filter((layer) => layer !== "Labels"));
  paintChip({ rects, lines() {}, text() {} }, { map, shades: shadesBySupply(map), layers }, camera, LIGHT);
  return painted;
}

describe("layout.svg of a placed chip", () => {
  it("has every cell where it lies, in the colour of its supply or its kind", async () => {
    const placed = await sharedChip();
    const { die, cells } = placed.placement;
    const [[, svg]] = await chipReportFiles(placed, ["svg"]);
    const paths = [...svg.split('id="legend"')[0].matchAll(/<path d="([^"]*z)" fill="(#\w+)"(?! fill-opacity)/g)];
    const painted = paths.flatMap(([, d, fill]) =>
      [...d.matchAll(/M(\S+) (\S+?)h(\S+?)v(\S+?)h/g)].map((match) => {
        const [x, y, width, height] = match.slice(1).map(Number);
        return { x, y, width, height, fill };
      }),
    );
    const [outline] = painted;
    const scale = outline.width / die.width;
    const fills = cells.map((each) => {
      const [x, y] = middleOf(rectOfCell(each));
      const point = [outline.x + x * scale, outline.y + outline.height - y * scale];
      // The tags of domains lie on top of the cells.
      return painted.slice(1).find((rect) => holds(rect, point))?.fill;
    });
    expect(fills).toEqual(cells.map(fillOf));
  });

  it("has a key and the figures, and keeps names as text", async () => {
    const placed = await sharedChip();
    const domains = placed.placement.domains.map((domain, at) => ({ ...domain, name: [HOSTILE, "PD"][at] }));
    const [[, svg]] = await chipReportFiles({ ...placed, placement: { ...placed.placement, domains } }, ["svg"]);
    const { document } = createSVGWindow();
    document.documentElement.innerHTML = svg;
    const texts = document.querySelectorAll("text").map((text) => text.textContent);
    expect(texts).toEqual(
      expect.arrayContaining([`${HOSTILE}: 1.0 V`, "0.8 V", "168 cells", "Level shifter", "Added buffer", "20.0%"]),
    );
    expect([document.querySelectorAll("b").length, texts.includes("Macro")]).toEqual([0, false]);
  });

  it("names macros and fences", async () => {
    const netlist = await netlistOf(`${PIPE} RAM memory (.C(clk), .D(in));`);
    const placement = varied({
      added: [cell("memory", "RAM", 30, 20, { supply: 1 })],
      fences: [{ block: "fenced", x: 0, y: 0, width: 8, height: 8 }],
    });
    const [[, svg]] = await chipReportFiles({ netlist, placement }, ["svg"]);
    for (const text of ["memory", "Macro", "fenced", "Fence"]) expect(svg).toContain(`>${text}</text>`);
  });
});

describe("a placed chip's cells", () => {
  it("are counted by what the placer did to them", async () => {
    expect(chipSummary(await sharedChip())).toMatch(
      /3 shifters\n.* 24 buffers added and 120 removed, 24 cells resized/,
    );
  });

  it("are drawn in runs from afar, each still in its colour", async () => {
    const placed = await sharedChip();
    const { die, cells } = placed.placement;
    const camera = new Camera({ x: 0, y: 0, ...die }, { width: 200, height: 200 });
    const painted = paintedBy(new CellMap(pageChip(analyseChip(placed))), camera);
    const runs = painted.filter(({ fill }) => fill !== LIGHT.paper && fill !== LIGHT.whitespace);
    expect(runs.length).toBeLessThan(cells.length / 2);
    const fills = cells.map((each) => runs.find((run) => holds(run, camera.line(middleOf(rectOfCell(each)))))?.fill);
    expect(fills).toEqual(cells.map(fillOf));
  });

  it("are drawn only if they are in view", async () => {
    const placed = await sharedChip();
    const camera = new Camera({ x: 0, y: 0, ...placed.placement.die }, { width: 600, height: 400 });
    camera.zoomBy(5);
    const inView = placed.placement.cells.filter((each) => camera.shows(camera.rect(rectOfCell(each))));
    expect(inView.length).toBeGreaterThan(10);
    // One more rectangle is the die.
    expect(paintedBy(new CellMap(pageChip(analyseChip(placed))), camera)).toHaveLength(inView.length + 1);
  });

  it("are found by place as a look at each would find them", async () => {
    const placed = await sharedChip();
    const { die, cells } = placed.placement;
    const map = new CellMap(pageChip(analyseChip(placed)));
    const random = randomStream(3, "points");
    const points = times(400, () => [random() * die.width, random() * die.height]);
    const found = points.map(([x, y]) => map.cellAt({ x, y })).map((at) => (at === undefined ? at : map.nameOf(at)));
    expect(found).toEqual(points.map((point) => cells.find((each) => holds(rectOfCell(each), point))?.name));
    expect(found.filter(Boolean).length).toBeGreaterThan(100);
  });

  it("may be two rows high, or macros on their side", async () => {
    const netlist = await netlistOf(`${PIPE} RAM m (.C(clk), .D(in));`);
    const placement = varied({ added: [cell("m", "RAM", 50, 5, { supply: 1, orientation: "E" })] });
    const map = new CellMap(pageChip(analyseChip({ netlist, placement })));
    const found = [
      { x: 11, y: 7 },
      { x: 55, y: 14 },
      { x: 58, y: 6 },
    ].map((point) => placement.cells[map.cellAt(point)]?.name);
    expect(found).toEqual(["s", "m", undefined]);
  });
});
