// Tunes figures of the tuning.ts files on generated designs, by an evolution strategy. It prints them and changes no file.
//
// usage: npm run tune -- [--minutes 10] [--blocks 200] [--seed 1] GROUP.key[=start] ...
//
// Each generation plans one new design with figures scattered around the present ones, and moves those towards the
// better half. A plan's score is the logarithm of its wirelength, and a little for its time.
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import seedrandom from "seedrandom";
import { plan } from "../dist/index.js";
import { plantedDesign } from "./bench/planted.js";

const POPULATION = 10;
/** A figure is tried at up to e to the plus or minus this times its present value. */
const SCATTER = 0.45;
/** Twice the time is worth about 2% of wirelength, which is what more moves buy. */
const TIME_WEIGHT = 0.03;
/** The kinds of design take turns, so that no figure is fitted to one. */
const KINDS = [
  { whitespace: 0.1 },
  { whitespace: 0.1, farShare: 0.3 },
  { whitespace: 0.12 },
  { whitespace: 0.02, isSoft: true, farShare: 0.3 },
];

const { values, positionals } = parseArgs({
  options: {
    minutes: { type: "string", default: "10" },
    blocks: { type: "string", default: "200" },
    seed: { type: "string", default: "1" },
  },
  allowPositionals: true,
});

const DIST = new URL("../dist/", import.meta.url);
const files = readdirSync(DIST, { recursive: true }).filter((file) => file.endsWith("tuning.js"));
const groups = Object.assign({}, ...(await Promise.all(files.map((file) => import(new URL(file, DIST))))));
const figures = positionals.map((word) => {
  const [name, start] = word.split("=");
  const path = name.split(".");
  const [key, group] = [path.pop(), path.reduce((within, part) => within?.[part], groups)];
  return { name, group, key, value: Number(start ?? group?.[key]) };
});
const unknown = figures.find(({ group, key, value }) => typeof group?.[key] !== "number" || !value);
if (unknown || figures.length === 0) {
  console.error(
    `error: ${unknown?.name ?? "nothing"} is no figure to tune. Name some as in COOLING_SCHEDULES.leaveOverflow.fitFrom.`,
  );
  process.exit(2);
}

async function scoreOf(steps, design, options) {
  figures.forEach(({ group, key, value }, at) => (group[key] = value * Math.exp(steps[at])));
  const began = performance.now();
  const { floorplan } = await plan(design, {}, options);
  return floorplan ? Math.log(floorplan.metrics.hpwl) + TIME_WEIGHT * Math.log(performance.now() - began) : Infinity;
}

const random = seedrandom.alea(values.seed);
const end = Date.now() + 60_000 * Number(values.minutes);
for (let generation = 0; Date.now() < end; generation++) {
  const { whitespace, ...kind } = KINDS[generation % KINDS.length];
  const { design } = plantedDesign(Number(values.blocks), `tuning ${values.seed} ${generation}`, kind);
  // Opposite pairs, so that chance alone moves nothing on average.
  const half = Array.from({ length: POPULATION / 2 }, () => figures.map(() => SCATTER * (2 * random() - 1)));
  const trials = [];
  for (const steps of [...half, ...half.map((own) => own.map((step) => -step))]) {
    const options = { supplies: [1.5], cycleTime: 1e9, whitespace, timeLimit: 10 };
    trials.push({ steps, score: await scoreOf(steps, design, options) });
  }
  const better = trials.sort((a, b) => a.score - b.score).slice(0, POPULATION / 2);
  figures.forEach((figure, at) => {
    figure.value *= Math.exp(better.reduce((total, { steps }) => total + steps[at], 0) / better.length);
  });
  console.log(figures.map(({ name, value }) => `${name}=${value.toPrecision(3)}`).join(" "));
}
