// The pages in a real Chromium, opened from disk.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { plan, readResult, sweep, writeOutputs } from "../../src/index.js";
import { supplyShade } from "../../src/report/palette.js";
import { figure, volts } from "../../src/report/wording.js";
import { launchChromium, openPage, picture, pixelOf, savedBy, selectedName, tabTo } from "../support/browser.js";
import { randomDesign } from "../support/designs.js";

const HOSTILE = "</script><b>";
const base = randomDesign(8, 20, { acyclic: true });
const design = {
  ...base,
  name: "</title><b>",
  blocks: base.blocks.map((block, at) => ({ ...block, name: [HOSTILE, "<!--"][at] ?? block.name })),
};
const folder = mkdtempSync(join(tmpdir(), "voltplan-page-"));
let browser, floorplan, rows;

beforeAll(async () => {
  browser = await launchChromium();
  const outcome = await plan(design, {}, { effort: "quick", pads: "ignore" });
  await writeOutputs(folder, outcome);
  floorplan = outcome.floorplan;
  const cycleTime = [0.5, 1.05, 1.3, 1.6].map((timesFastest) => ({ timesFastest }));
  ({ rows } = await sweep([{ design }], { cycleTime, effort: "quick", out: folder }));
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

const open = (file, options) => openPage(browser, join(folder, file), options);

/** Where on the canvas a block's lower left quarter lies. */
const positionOf = (page, { x, y, width, height }) =>
  pixelOf(page, floorplan.die, { x: x + width / 4, y: y + height / 4 });

describe("report.html", () => {
  it("paints each block where it is, in its supply's colour", async () => {
    const page = await open("report.html");
    for (const layer of ["Critical path", "Labels"]) await page.getByRole("checkbox", { name: layer }).uncheck();
    await picture(page);
    for (const block of floorplan.blocks) {
      const pixel = await page
        .locator("canvas")
        .evaluate(
          (canvas, { x, y }) => [...canvas.getContext("2d").getImageData(x, y, 1, 1).data],
          await positionOf(page, block),
        );
      expect(`#${Buffer.from(pixel.slice(0, 3)).toString("hex")}`).toBe(
        supplyShade(floorplan.supplies.indexOf(block.supply), 4).fill,
      );
    }
  });

  it("has the figures, the power by supply, the critical path and the annealing beside it", async () => {
    const page = await open("report.html");
    const textOf = (name) => page.getByRole("region", { name }).textContent();
    expect(await textOf("Figures")).toContain(`Power${figure(floorplan.metrics.power)}`);
    expect(await textOf("Power by supply")).toContain("0.8 V");
    expect(await textOf("Critical path")).toMatch(new RegExp(`${figure(floorplan.metrics.criticalDelay)}$`));
    expect(await page.getByRole("region", { name: "Annealing" }).locator("svg").count()).toBe(3);
  });

  it("tells of a block on hover and on click, and keeps its name as text", async () => {
    const page = await open("report.html");
    const position = await positionOf(page, floorplan.blocks[0]);
    await page.locator("canvas").hover({ position });
    expect(await page.getByRole("tooltip").textContent()).toMatch(
      new RegExp(`^${HOSTILE}Supply${volts(floorplan.blocks[0].supply)}.*Delay.*Slack.*Power.*Connections.*Shifters`),
    );
    await page.locator("canvas").click({ position });
    expect(await selectedName(page)).toBe(HOSTILE);
    expect([await page.title(), await page.locator("b").count()]).toEqual(["</title><b> - voltplan", 0]);
  });

  it("pans and zooms with the mouse, and fits again", async () => {
    const page = await open("report.html");
    const pictures = [await picture(page)];
    await page.mouse.move(400, 400);
    await page.mouse.wheel(0, -300);
    await expect.poll(() => picture(page)).not.toBe(pictures[0]);
    pictures.push(await picture(page));
    await page.mouse.down();
    await page.mouse.move(480, 430);
    await page.mouse.up();
    expect(pictures).not.toContain(await picture(page));
    await page.getByRole("button", { name: "Fit" }).click();
    expect(await picture(page)).toBe(pictures[0]);
  });

  it("draws differently for each colouring and layer", async () => {
    const page = await open("report.html");
    const pictures = new Set([await picture(page)]);
    for (const mode of ["Slack", "Power density"])
      pictures.add(
        await page
          .getByLabel("Colour by")
          .selectOption(mode)
          .then(() => picture(page)),
      );
    for (const name of ["Nets", "Shifters", "Islands", "Critical path"])
      pictures.add(
        await page
          .getByRole("checkbox", { name })
          .click()
          .then(() => picture(page)),
      );
    expect(pictures.size).toBe(7);
  });

  it("works by keyboard alone", async () => {
    const page = await open("report.html");
    await tabTo(page, "[type=search]");
    await page.keyboard.type("B17");
    await page.keyboard.press("Enter");
    expect(await selectedName(page)).toBe("b17");
    await tabTo(page, "canvas");
    await page.keyboard.press("n");
    expect(await selectedName(page)).toBe("b18");
    const pictures = new Set([await picture(page)]);
    for (const key of ["+", "ArrowLeft", "Escape"])
      pictures.add(await page.keyboard.press(key).then(() => picture(page)));
    expect([pictures.size, await page.locator(".selected").count()]).toEqual([4, 0]);
  });

  it("follows the system's theme, and switches", async () => {
    const page = await open("report.html", { colorScheme: "dark" });
    const brightness = () =>
      page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
    const dark = await picture(page);
    expect(await brightness()).toBeLessThan(50);
    await page.getByRole("button", { name: "Light theme" }).click();
    expect(await brightness()).toBeGreaterThan(200);
    expect(await picture(page)).not.toBe(dark);
  });

  it("saves the view as SVG and as PNG", async () => {
    const page = await open("report.html");
    const labels = await page.evaluate(
      (text) =>
        [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("svg > text")].map(
          (label) => label.textContent,
        ),
      String(await savedBy(page, "Save SVG")),
    );
    expect(labels).toEqual(expect.arrayContaining([HOSTILE, "b5", "1.5 V"]));
    const png = await savedBy(page, "Save PNG");
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16) > 2000]).toEqual(["PNG", true]);
  });
});

describe("sweep.html", () => {
  it("plots the points with their front, and shows the layout of the one that is clicked", async () => {
    const page = await open("sweep.html");
    expect(await page.locator(".overview svg").textContent()).toMatch(/Pareto front.*Best single supply/);
    expect(await page.locator("circle[data-key]").count()).toBe(4);
    await page.locator('circle[data-key="1"]').click();
    expect(await page.getByRole("region", { name: "Figures" }).textContent()).toContain(
      `Power${figure(rows[1].metrics.power)}`,
    );
    await page.locator('circle[data-key="0"]').click();
    expect(await page.locator(".message").textContent()).toBe(rows[0].message);
  });

  it("compares two points, by keyboard too, and lists the blocks that changed supply", async () => {
    const page = await open("sweep.html");
    await page.locator('circle[data-key="1"]').click();
    await page.locator('button[data-key="3"][data-slot="1"]').press("Enter");
    const [a, b] = await Promise.all([1, 3].map((at) => readResult(join(folder, rows[at].result))));
    const changed = a.blocks.filter((block, at) => block.supply !== b.blocks[at].supply).map((block) => block.name);
    expect(changed.length).toBeGreaterThan(0);
    expect(await page.getByRole("region", { name: "Comparison" }).getByRole("button").allTextContents()).toEqual(
      changed,
    );
    expect(await page.locator("canvas").count()).toBe(2);
    await page.locator('circle[data-key="3"]').click({ modifiers: ["Shift"] });
    expect(await page.locator("canvas").count()).toBe(1);
  });
});
