// The pages of placed chips in a real Chromium, opened from disk.
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { chipReportFiles } from "../../src/api/chip-reports.js";
import { centreOf } from "../../src/base/geometry.js";
import { readChip, readPlacement, sweep } from "../../src/index.js";
import { figure } from "../../src/report/wording.js";
import { launchChromium, openPage, picture, pixelOf, savedBy, selectedName, tabTo } from "../support/browser.js";
import { CELL_LEF, CLOCK, LIBERTY, randomNetlist } from "../support/gates.js";
import { fillOf, generatedChip, rectOfCell } from "../support/generated-chip.js";

const HOSTILE = "</script><b>";
const folder = mkdtempSync(join(tmpdir(), "voltplan-chip-page-"));
let browser, placement;

async function writeChip(name, banks, options) {
  mkdirSync(join(folder, name));
  const placed = await generatedChip(join(folder, name), banks, options);
  for (const [file, text] of await chipReportFiles(placed)) writeFileSync(join(folder, name, file), text);
  return placed.placement;
}

beforeAll(async () => {
  browser = await launchChromium();
  placement = await writeChip("small", 9, { firstBank: HOSTILE });
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

const open = (options) => openPage(browser, join(folder, "small/report.html"), options);
const cellCalled = (name) => placement.cells.find((cell) => cell.name === name);
const positionOf = (page, cell) => pixelOf(page, placement.die, centreOf(rectOfCell(cell)));
const textOf = (page, name) => page.getByRole("region", { name, exact: true }).textContent();

async function coloursOf(page, cells) {
  await picture(page);
  const points = await Promise.all(cells.map((cell) => positionOf(page, cell)));
  const pixels = await page
    .locator("canvas")
    .evaluate(
      (canvas, all) => all.map(({ x, y }) => [...canvas.getContext("2d").getImageData(x, y, 1, 1).data]),
      points,
    );
  return pixels.map((pixel) => `#${Buffer.from(pixel.slice(0, 3)).toString("hex")}`);
}

async function find(page, text) {
  await page.getByLabel("Find a cell or a module").fill(text);
  await page.keyboard.press("Enter");
}

describe("report.html of a placed chip", () => {
  it("paints each cell where it is, and tells shifters and added buffers apart while their layers are on", async () => {
    const page = await open();
    for (const layer of ["Critical path", "Labels", "Domains"])
      await page.getByRole("checkbox", { name: layer }).uncheck();
    const cells = placement.cells.filter(({ drives }, at) => drives || at % 7 === 0);
    expect(await coloursOf(page, cells)).toEqual(cells.map(fillOf));
    expect(await page.locator(".key").textContent()).toBe("1.2 V1.0 V0.8 VLevel shifterAdded bufferPin");
    await page.getByRole("checkbox", { name: "Buffers" }).uncheck();
    expect(await coloursOf(page, [cellCalled("buffer1_3")])).toEqual([fillOf(cellCalled("b1/s3/x"))]);
  });

  it("has the fair saving, the figures, the domains and the critical path beside it", async () => {
    const page = await open();
    expect(await textOf(page, "Against one supply")).toContain("20.0% below one supply trimmed");
    expect(await textOf(page, "Figures")).toContain(`Power${figure(placement.metrics.power)} mW`);
    expect(await textOf(page, "Domains")).toMatch(/PD_MIDDLE1\.0 V.*PD_LOW0\.8 V/);
    const step = page.getByRole("region", { name: "Critical path" }).getByRole("button").first();
    const pin = await step.textContent();
    await step.click();
    expect(`${await selectedName(page)}/Q`).toBe(pin);
    expect((await page.locator("canvas").boundingBox()).y).toBeGreaterThan(-1);
  });

  it("tells of a cell on hover and on click, leads on to its neighbours, and keeps names as text", async () => {
    const page = await open();
    const position = await positionOf(page, cellCalled(`${HOSTILE}/s1/i`));
    await page.locator("canvas").hover({ position });
    expect(await page.getByRole("tooltip").textContent()).toMatch(
      new RegExp(`^${HOSTILE}/s1/iMasterINV4Resized fromINVSupply1.2 VDomainthe core.*Slack.*Power`),
    );
    await page.locator("canvas").click({ position });
    // The buffer that drove it has been removed.
    expect(await page.locator(".selected td button").allTextContents()).toEqual(
      ["r", "n", "x"].map((name) => `${HOSTILE}/s1/${name}`),
    );
    await page.locator(".selected td button").first().click();
    expect([await selectedName(page), await page.locator("b").count()]).toEqual([`${HOSTILE}/s1/r`, 0]);
    await page.getByRole("button", { name: "Fit" }).click();
    await page.locator("canvas").hover({ position: await pixelOf(page, placement.die, placement.pins[1]) });
    expect(await page.getByRole("tooltip").textContent()).toMatch(/^dPin at/);
  });

  it("finds a module, and fades all other cells", async () => {
    const page = await open();
    for (const layer of ["Critical path", "Labels"]) await page.getByRole("checkbox", { name: layer }).uncheck();
    await find(page, "b4");
    expect(await textOf(page, "b4")).toMatch(/A module of 40 cells.*1\.0 V40/);
    await page.getByRole("button", { name: "Fit" }).click();
    const [own, other] = [cellCalled("b4/s5/r"), cellCalled("b7/s5/r")];
    const colours = await coloursOf(page, [own, other]);
    expect([colours[0], colours[1] === fillOf(other)]).toEqual([fillOf(own), false]);
    await find(page, "no such thing");
    expect(await page.locator("[type=search]").evaluate((input) => input.validationMessage)).toBe(
      "No cell or module has such a name.",
    );
  });

  it("works by keyboard alone", async () => {
    const page = await open();
    await tabTo(page, "[type=search]");
    await page.keyboard.type("SHIFTER6");
    await page.keyboard.press("Enter");
    expect(await textOf(page, "shifter6")).toMatch(/as a level shifter.*b5\/s9\/xin0\.8 Vb6\/s0\/rout1\.2 V/);
    await tabTo(page, "canvas");
    await page.keyboard.press("n");
    expect(await selectedName(page)).toBe("buffer6_3");
    await page.keyboard.press("Escape");
    expect(await page.locator(".selected").count()).toBe(0);
    await page.keyboard.press("Enter");
    expect(await selectedName(page)).toBe("buffer6_3");
    for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
    expect(cellCalled(await selectedName(page)).y).toBeLessThan(cellCalled("buffer6_3").y);
  });

  it("draws differently for each colouring, layer and theme, and saves the view", async () => {
    const page = await open();
    const pictures = new Set([await picture(page)]);
    const steps = [
      ...["Slack", "Power density"].map((mode) => () => page.getByLabel("Colour by").selectOption(mode)),
      ...["Shifters", "Domains", "Critical path"].map((name) => () => page.getByRole("checkbox", { name }).click()),
      () => page.getByRole("button", { name: "Dark theme" }).click(),
    ];
    for (const step of steps) pictures.add(await step().then(() => picture(page)));
    expect(pictures.size).toBe(7);
    expect(String(await savedBy(page, "Save SVG"))).toMatch(/<svg.*µW\/µm².*Added buffer/s);
  });

  it("fits a narrow screen", async () => {
    const page = await open({ viewport: { width: 400, height: 800 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
    expect((await page.locator("canvas").boundingBox()).height).toBeGreaterThan(300);
  });

  it("stays small at 50,000 cells, and draws far fewer rectangles than that", async () => {
    const { cells } = await writeChip("large", 1182);
    expect(cells.length).toBeGreaterThan(50_000);
    expect(statSync(join(folder, "large/layout.svg")).size).toBeLessThan(600_000);
    expect(statSync(join(folder, "large/report.html")).size).toBeLessThan(4_000_000);
    const page = await openPage(browser, join(folder, "large/report.html"));
    await page.evaluate(() => {
      const { fillRect } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.fillRect = function (...box) {
        window.rectangles++;
        fillRect.apply(this, box);
      };
    });
    for (let zooms = 0; zooms < 10; zooms++) {
      await page.evaluate(() => (window.rectangles = 0));
      await page.locator("canvas").press("+");
      await picture(page);
      expect(await page.evaluate(() => window.rectangles)).toSatisfy((count) => count > 0 && count < cells.length / 2);
    }
    await find(page, "b1100/s3/x");
    expect(await textOf(page, "b1100/s3/x")).toContain("DomainPD_LOW");
  });
});

describe("sweep.html of placed chips", () => {
  it("shows the chip of the point that is clicked, and compares two", async () => {
    const [path, sdc, out] = ["top.v", "top.sdc", "sweep"].map((name) => join(folder, name));
    writeFileSync(path, randomNetlist(2, 40));
    writeFileSync(sdc, CLOCK);
    const { netlist } = await readChip(path, { liberty: LIBERTY, lef: [CELL_LEF], sdc });
    const cycleTime = [10, { timesFastest: 1 }, { timesFastest: 4 }];
    const { rows } = await sweep([netlist], { place: true, cycleTime, domains: [0], effort: "quick", out });
    expect(rows.map(({ supplies }) => supplies)).toEqual([undefined, [1.2], [0.8]]);

    const page = await openPage(browser, join(out, "sweep.html"));
    await page.locator('circle[data-key="0"]').click();
    expect(await page.locator(".message").textContent()).toBe(rows[0].message);
    await page.locator('circle[data-key="1"]').click();
    expect(await textOf(page, "Figures")).toContain(`Power${figure(rows[1].metrics.power)} mW`);
    await find(page, "g7");
    await page.locator('button[data-key="2"][data-slot="1"]').press("Enter");
    const kept = (await readPlacement(join(out, rows[1].result))).cells.filter(
      (cell) => !cell.drives && !cell.drivesPorts,
    );
    expect(await textOf(page, "Comparison")).toContain(`${kept.length} cells changed supply`);
    expect([await page.locator("canvas").count(), await selectedName(page)]).toEqual([2, "g7"]);
  });
});
