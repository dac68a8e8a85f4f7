// The table of FloorSet-Lite: plans in the die of each published layout, under the constraints that it meets.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readDesign } from "../../dist/index.js";
import { BENCHMARKS } from "../project.js";
import { measure } from "./measure.js";
import { header, medianAndWorst, SEEDS_TITLE } from "./table.js";

const SIZES = [21, 40, 60, 79, 100];

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** With pins at the centres of their blocks, and pads where the design has them. */
function weightedHpwl({ blocks, pads, nets }, placed) {
  const centres = new Map(
    placed.map(({ name, x, y, width, height }) => [name, { x: x + width / 2, y: y + height / 2 }]),
  );
  const pointOf = ({ on, index }) => (on === "pad" ? pads[index].position : centres.get(blocks[index].name));
  const span = (values) => Math.max(...values) - Math.min(...values);
  return nets.reduce((total, { pins, weight = 1 }) => {
    const points = pins.map(pointOf);
    return total + weight * (span(points.map(({ x }) => x)) + span(points.map(({ y }) => y)));
  }, 0);
}

export async function floorsetTable(seeds) {
  if (!existsSync(join(BENCHMARKS, "floorset")))
    return console.log(`${BENCHMARKS} has no folder floorset. docs/benchmarks.md says what it must hold.`);
  header("Blocks", SEEDS_TITLE, "Weighted HPWL over the published layout's", "Seconds");
  for (const size of SIZES) {
    const stem = join(BENCHMARKS, "floorset", `lite${size}`);
    const { design } = await readDesign(`${stem}.blocks`);
    const { die, blocks } = readJson(`${stem}.published.json`);
    const published = weightedHpwl(design, blocks);
    const flags = `--outline ${die.width}x${die.height} --pads fixed`;
    const runs = measure({ stem: `${stem}.blocks`, spec: readJson(`${stem}.spec.json`), flags, seeds });
    medianAndWorst([size], [runs], (m) => [(m.weightedHpwl / published).toFixed(3), m.seconds.toFixed(1)]);
  }
}
