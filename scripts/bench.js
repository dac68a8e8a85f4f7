// Prints the tables of docs/benchmarks.md. Run it with nothing else running.
//
// usage: npm run bench -- [--seeds 1,2,3] [TABLE ...]
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { plan, readDesign } from "../dist/index.js";
import { largeChipTable, placedTables, readAndTime } from "./bench/chips.js";
import { floorsetTable } from "./bench/floorset.js";
import { disguise, repeat, syntheticSpec, writeDesign } from "./bench/inputs.js";
import { measure, SCRATCH, summaryOf, timeCommand } from "./bench/measure.js";
import { plantedDesign } from "./bench/planted.js";
import { plotAgainstSize } from "./bench/plot.js";
import { FIXED_OUTLINE, PAPER } from "./bench/published.js";
import { rowsTables } from "./bench/rows.js";
import { loopTable, scheduleTable } from "./bench/schedules.js";
import { header, medianAndWorst, percent, row, SEEDS_TITLE, whole } from "./bench/table.js";
import { witnessedDesign } from "./bench/witnessed.js";
import { BENCHMARKS, ROOT } from "./project.js";

const { values, positionals } = parseArgs({
  options: { seeds: { type: "string", default: "1,2,3,4,5,6,7,8,9,10" } },
  allowPositionals: true,
});
const seeds = values.seeds.split(",");
/** The tables of scheduling and rows give only the median of these. */
const firstSeeds = seeds.slice(0, 3);

const GSRC = Object.keys(PAPER);
const AS_IN_PAPER = "--pads ignore --wirelength connections";
const SINGLE_SUPPLY = "--supplies 1.5 --cycle-time 1e9 --whitespace 0.1";
const SUPPLIES = { 2: "1.5,1.0", 3: "1.5,1.2,1.0", 4: "1.5,1.2,1.0,0.8" };

const stemOf = (path) => join(BENCHMARKS, path);

async function paperCase(name, supplies, moreFlags = "") {
  const stem = stemOf(`gsrc/hard/${name}`);
  return measure({
    stem,
    spec: await syntheticSpec(stem),
    flags: `${AS_IN_PAPER} --supplies ${SUPPLIES[supplies]} ${moreFlags}`.trim(),
    seeds,
  });
}

async function besidePaper(counts) {
  header("Design", "k", SEEDS_TITLE, "Power", "Wirelength", "Shifters", "ILO %", "Dead space %", "Islands", "Seconds");
  for (const name of GSRC) {
    for (const count of counts) {
      medianAndWorst([name, count], [await paperCase(name, count)], (m) => [
        ...[m.power, m.wirelength, m.shifters].map(whole),
        percent(m.ilo, 2),
        percent(m.deadSpace, 1),
        m.islands,
        m.seconds.toFixed(1),
      ]);
      row("", "", "the paper", ...PAPER[name][count].map((figure) => figure.toLocaleString("en-US")), "", "");
    }
  }
}

async function variants(names, flagsByLabel) {
  header("Design", "Run", SEEDS_TITLE, "Power", "Wirelength", "Shifters", "Islands", "Power network", "Seconds");
  for (const name of names) {
    for (const [label, flags] of Object.entries(flagsByLabel)) {
      medianAndWorst([name, label], [await paperCase(name, 4, flags)], (m) => [
        ...[m.power, m.wirelength, m.shifters].map(whole),
        m.islands,
        whole(m.powerNetwork),
        m.seconds.toFixed(1),
      ]);
    }
  }
}

const hpwlAndTime = (m) => `${whole(m.hpwl)} in ${m.seconds.toFixed(1)} s`;

function fixedOutline(efforts) {
  header("Design", "Blocks", "Others", SEEDS_TITLE, ...efforts.map((effort) => `\`${effort}\``));
  for (const [kind, published] of Object.entries(FIXED_OUTLINE)) {
    for (const [name, hpwl] of Object.entries(published)) {
      const cases = efforts.map((effort) =>
        measure({ stem: stemOf(`gsrc/${kind}/${name}`), flags: `${SINGLE_SUPPLY} --effort ${effort}`, seeds }),
      );
      medianAndWorst([name, kind, whole(hpwl)], cases, (...byEffort) => byEffort.map(hpwlAndTime));
    }
  }
}

const TABLES = {
  paper: () => besidePaper([4]),
  supplies: () => besidePaper([2, 3, 4]),
  outline: () => fixedOutline(["quick", "normal"]),
  thorough: () => fixedOutline(["quick", "normal", "thorough"]),
  coupling: () => variants(GSRC, { during: "", after: "--assign after" }),
  islands: () =>
    variants(["n100", "n300"], { "network=0": "--weights network=0", default: "", "at most 10": "--max-islands 10" }),

  floorset: () => floorsetTable(seeds),

  scale() {
    header("Design", "Whitespace", SEEDS_TITLE, "HPWL", "Shifters", "ILO %", "Islands", "Seconds", "MB");
    for (const [name, whitespace] of Object.entries({ ami49_4: 0.15, ami49_40: 0.15, ibm01: 0.25 })) {
      const runs = measure({ stem: stemOf(`large/${name}`), flags: `--whitespace ${whitespace}`, seeds });
      medianAndWorst([name, whitespace], [runs], (m) => [
        whole(m.hpwl),
        whole(m.shifters),
        percent(m.ilo, 2),
        m.islands,
        m.seconds.toFixed(1),
        whole(m.megabytes),
      ]);
    }
  },

  async domains() {
    header("Design", "Run", SEEDS_TITLE, "Power", "Wirelength", "Shifters", "Dead space %", "Seconds");
    for (const name of ["n100", "n300"]) {
      for (const flags of ["", "--domains 4", "--domains 8"]) {
        medianAndWorst([name, flags ? `\`${flags}\`` : "islands"], [await paperCase(name, 4, flags)], (m) => [
          ...[m.power, m.wirelength, m.shifters].map(whole),
          percent(m.deadSpace, 1),
          m.seconds.toFixed(1),
        ]);
      }
    }
  },

  rails() {
    header("Circuit", "2 rails", "3 rails", "4 rails", "Seconds");
    for (const name of ["c432", "c880", "c1908", "c6288", "c7552"]) {
      const setUp = "--range 1.2:1.8 --alpha 1.5 --threshold 0 --json".split(" ");
      const { stdout, seconds } = timeCommand(["rails", stemOf(`iscas85/${name}.bench`), ...setUp, "--out", SCRATCH]);
      const { rows, continuous } = JSON.parse(stdout);
      row(name, ...rows.slice(1).map(({ power }) => percent(power / continuous.bound - 1, 2)), seconds.toFixed(1));
    }
  },

  async planted() {
    header("Blocks", SEEDS_TITLE, "HPWL over the known floorplan's", "Seconds", "MB");
    const medians = [];
    for (const count of [100, 300, 1000, 3000, 10_000]) {
      // Each seed has a design of its own.
      const runs = seeds.map((seed) => {
        const { design, hpwl } = plantedDesign(count, seed);
        const { median } = measure({ stem: writeDesign(design, SCRATCH), flags: SINGLE_SUPPLY, seeds: [seed] });
        return { ...median, ratio: median.hpwl / hpwl };
      });
      const summary = summaryOf(runs);
      medians.push({ ...summary.median, count });
      medianAndWorst([whole(count)], [summary], (m) => [m.ratio.toFixed(3), m.seconds.toFixed(1), whole(m.megabytes)]);
    }
    writeFileSync(join(ROOT, "docs/images/planted.svg"), await plotAgainstSize(medians));
  },

  full() {
    header("Design", SEEDS_TITLE, "Soft blocks, 1% whitespace: HPWL", "Hard blocks, least area: dead space %");
    for (const name of ["n100", "n200", "n300"]) {
      const cases = Object.entries({ soft: "--whitespace 0.01", hard: "--weights area=1,wirelength=0" }).map(
        ([kind, flags]) =>
          measure({ stem: stemOf(`gsrc/${kind}/${name}`), flags: `--supplies 1.5 --cycle-time 1e9 ${flags}`, seeds }),
      );
      medianAndWorst([name], cases, (soft, hard) => [
        hpwlAndTime(soft),
        `${percent(hard.deadSpace, 1)} in ${hard.seconds.toFixed(1)} s`,
      ]);
    }
  },

  lanes() {
    header("Threads", "Seconds by the clock");
    const stem = writeDesign(plantedDesign(2000, 1).design, SCRATCH);
    for (const jobs of ["1", "2"]) {
      const began = performance.now();
      timeCommand(["plan", stem, "--whitespace", "0.15", "--jobs", jobs, "--write", "result", "--out", SCRATCH]);
      row(jobs, ((performance.now() - began) / 1000).toFixed(1));
    }
  },

  placed: placedTables,
  tenfold: largeChipTable,

  gates() {
    header("Copies of riscv_core", "Cells", "Seconds to read", "To time once", "MB");
    for (const copies of [1, 10]) {
      const m = readAndTime("riscv_core", copies);
      row(copies, whole(m.cells), m.reading.toFixed(1), m.timing.toFixed(1), whole(m.megabytes));
    }
  },

  schedules: () => scheduleTable(firstSeeds),
  loop: loopTable,
  rows: () => rowsTables(firstSeeds),

  async clocks() {
    header("Design", "Stages", SEEDS_TITLE, "Power, flip-flops", "With `--pulsed-latches`", "Seconds");
    for (const name of ["n100", "n300"]) {
      const stem = stemOf(`gsrc/hard/${name}`);
      const [given, staged] = [join(SCRATCH, "plain.json"), join(SCRATCH, `${name}-staged.json`)];
      writeFileSync(given, JSON.stringify({ ...(await syntheticSpec(stem)), cycleTime: undefined }));
      timeCommand(["spec", stem, "--spec", given, "--stages", "4", "--out", staged]);
      const spec = JSON.parse(readFileSync(staged, "utf8"));
      const runs = ["", " --pulsed-latches"].map((more) => measure({ stem, spec, flags: AS_IN_PAPER + more, seeds }));
      medianAndWorst([name, 4], runs, (...both) => [
        ...both.map(({ power }) => whole(power)),
        both.map(({ seconds }) => seconds.toFixed(1)).join(" and "),
      ]);
    }
  },

  async refusals() {
    header("Whitespace", "Designs", "Refused", "Median seconds", "Longest");
    const runs = [];
    for (let seed = 1; seed <= 1000; seed++) {
      const { design, spec, options, whitespace } = witnessedDesign(seed);
      const began = performance.now();
      const { status } = await plan(design, spec, { ...options, effort: "quick" });
      runs.push({ whitespace, status, seconds: (performance.now() - began) / 1000 });
    }
    for (const [least, most] of [
      [5, 10],
      [10, 20],
      [20, 40],
      [5, 40],
    ]) {
      const own = runs.filter(({ whitespace }) => 100 * whitespace >= least && 100 * whitespace < most);
      const times = own.map(({ seconds }) => seconds).sort((a, b) => a - b);
      const refused = own.filter(({ status }) => status !== "ok").length;
      row(
        `${least} to ${most}%`,
        whole(own.length),
        refused,
        times[times.length >> 1].toFixed(1),
        times.at(-1).toFixed(0),
      );
    }
  },

  async reading() {
    header("Copies of ibm01", "Blocks", "Nets", "Seconds to read");
    for (const copies of [1, 3, 10]) {
      const stem = repeat(stemOf("large/ibm01"), copies, SCRATCH);
      const began = performance.now();
      const { design } = await readDesign(stem);
      row(
        copies,
        whole(design.blocks.length),
        whole(design.nets.length),
        ((performance.now() - began) / 1000).toFixed(2),
      );
    }
  },

  threads() {
    header("Threads", "Seconds by the clock", "Points a minute");
    const stem = stemOf("gsrc/hard/n100");
    for (const jobs of ["1", "2"]) {
      const began = performance.now();
      timeCommand([
        "sweep",
        stem,
        "--cycle-time",
        "130000:185000:5000",
        "--jobs",
        jobs,
        "--write",
        "result",
        "--out",
        join(SCRATCH, jobs),
      ]);
      const seconds = (performance.now() - began) / 1000;
      row(jobs, seconds.toFixed(1), ((12 * 60) / seconds).toFixed(1));
    }
  },

  async disguise() {
    header("n100", SEEDS_TITLE, "Power", "Wirelength in the first unit", "Dead space %", "Seconds");
    const stem = stemOf("gsrc/hard/n100");
    const print = (label, runs, unit) =>
      medianAndWorst([label], [runs], (m) => [
        whole(m.power),
        whole(m.wirelength / unit),
        percent(m.deadSpace, 1),
        m.seconds.toFixed(1),
      ]);
    print("as published", await paperCase("n100", 4), 1);
    for (const unit of [1, 0.0037, 2540]) {
      const copy = await disguise(stem, await syntheticSpec(stem), unit, SCRATCH);
      print(`renamed, shuffled, lengths x ${unit}`, measure({ ...copy, flags: AS_IN_PAPER, seeds }), unit);
    }
  },
};

const unknown = positionals.find((name) => !Object.hasOwn(TABLES, name));
if (unknown || !existsSync(stemOf("gsrc"))) {
  const missing = `${BENCHMARKS} holds no benchmarks. Run "npm run fetch-benchmarks", or set VOLTPLAN_BENCHMARKS.`;
  console.error(
    `error: ${unknown ? `there is no table "${unknown}". Choose from ${Object.keys(TABLES).join(", ")}.` : missing}`,
  );
  process.exit(2);
}
console.log(`${cpus()[0].model}, Node ${process.version}, seeds ${seeds.join(", ")}.`);
for (const name of positionals.length > 0 ? positionals : Object.keys(TABLES)) {
  console.log(`\n## ${name}\n`);
  await TABLES[name]();
}
