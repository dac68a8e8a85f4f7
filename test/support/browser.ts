// Pages in a real Chromium, opened from disk.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";

export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).map((directory) => join(directory, "chromium"));
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync), args });
}

/** The test fails if the page reports an error or asks for anything but itself. */
export async function openPage(browser, file, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1300, height: 850 }, ...options });
  const url = pathToFileURL(file).href;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  await picture(page);
  return page;
}

const nextFrames = () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));

export async function picture(page) {
  await page.evaluate(nextFrames);
  return page
    .locator("canvas")
    .first()
    .evaluate((canvas) => canvas.toDataURL());
}

/** Where on the canvas a point of the die lies, with the whole die in view. */
export async function pixelOf(page, die, { x, y }) {
  const view = await page.locator("canvas").boundingBox();
  const scale = Math.min((view.width - 28) / die.width, (view.height - 28) / die.height);
  return { x: view.width / 2 + (x - die.width / 2) * scale, y: view.height / 2 - (y - die.height / 2) * scale };
}

export const selectedName = (page) => page.locator(".selected h2").textContent();

export async function tabTo(page, selector) {
  for (let presses = 0; presses < 30 && !(await page.locator(`${selector}:focus`).count()); presses++)
    await page.keyboard.press("Tab");
}

/** The file that a button saves. */
export async function savedBy(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await download.path());
}
