// Plans and places open cores on sky130, and has OpenSTA judge the files that are written.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Libraries } from "../../dist/formats/liberty/index.js";
import { NO_HOST, parseSdc } from "../../dist/formats/sdc/index.js";
import { parseVerilog } from "../../dist/formats/verilog/index.js";
import { preprocess } from "../../dist/formats/verilog/preprocess.js";
import { gateGraph } from "../../dist/gates/graph.js";
import { GateTimer } from "../../dist/gates/timer.js";
import { BENCHMARKS } from "../project.js";
import { SCRATCH, timeCommand } from "./measure.js";
import { header, percent, row, whole } from "./table.js";

const LIBERTY = ["1v76", "1v60", "1v44", "1v35"].map((tag) =>
  join(BENCHMARKS, `sky130/sky130_fd_sc_hd__ss_n40C_${tag}.lib`),
);
const SHIFTER = "sky130_fd_sc_hd__lpflow_lsbuf_lh_isowell_tap_1";
const fileOf = (name, ending) => join(BENCHMARKS, "netlists", `${name}.${ending}`);
const numberIn = (text, pattern) => Number(pattern.exec(text)[1].replaceAll(",", ""));

const LEF = ["tlef", "lef"].map((ending) => join(BENCHMARKS, `sky130/sky130_fd_sc_hd.${ending}`));
const CORES = { serv: 8400, aes: 11_800, riscv_core: 18_500 };

const inputsOf = (netlist, sdc) => [netlist, "--liberty", LIBERTY.join(), "--sdc", sdc, "--shifter-cell", SHIFTER];
// Debian's OpenSTA, which checks the results, counts internal power by that rule.
const settingsFor = (cycleTime) => `--cycle-time ${cycleTime} --internal-power opensta --jobs 1`.split(" ");

function byOpenSta(cycleTime) {
  const said = execFileSync("sta", ["-no_splash", "-exit", "timing.tcl"], { cwd: SCRATCH, encoding: "utf8" });
  return {
    period: cycleTime - 1000 * numberIn(said, /worst slack (\S+)/),
    power: 1000 * numberIn(said, /^Total(?:\s+\S+){3}\s+(\S+)/m),
  };
}

function placeChip(netlist, sdc, cycleTime) {
  const words = [...inputsOf(netlist, sdc), "--lef", LEF.join(), ...settingsFor(cycleTime), "--out", SCRATCH];
  const cost = timeCommand(["place", ...words]);
  return { ...cost, ...JSON.parse(readFileSync(join(SCRATCH, "placed.json"), "utf8")) };
}

export function placedTables() {
  const chips = Object.entries(CORES).map(([name, cycleTime]) => ({
    name,
    ...placeChip(fileOf(name, "v.gz"), fileOf(name, "sdc"), cycleTime),
    openSta: byOpenSta(cycleTime),
  }));
  const more = (ours, theirs) => percent(ours / theirs - 1, 0);
  header(
    "Design",
    "Cycle time, ps",
    "Supplies, V",
    "Power, mW",
    "One trimmed supply",
    "Saved, %",
    "Of that at clock pins",
    "More area, %",
    "More wire, %",
  );
  for (const { name, cycleTime, coreSupply, domains, metrics, singleSupply: single } of chips) {
    const supplies = [...new Set([coreSupply, ...domains.map(({ supply }) => supply)])].sort((a, b) => b - a);
    row(
      name,
      whole(cycleTime),
      supplies.join(", "),
      metrics.power.toFixed(2),
      `${single.trimmedPower.toFixed(2)} at ${single.trimmedSupply.toFixed(2)} V`,
      percent(1 - metrics.power / single.trimmedPower, 1),
      percent((single.trimmedClockPower - metrics.clockPower) / single.trimmedPower, 1),
      more(metrics.area, single.area),
      more(metrics.hpwl, single.hpwl),
    );
  }
  console.log();
  header(
    "Design",
    "Cells",
    "Domains",
    "Shifters",
    "HPWL, mm",
    "Period, ps",
    "By OpenSTA",
    "Power by OpenSTA",
    "Seconds",
    "MB",
  );
  for (const { name, cells, domains, metrics, openSta, seconds, megabytes } of chips) {
    const figures = [
      cells.length,
      domains.length,
      metrics.shifters,
      metrics.hpwl / 1000,
      metrics.criticalDelay,
      openSta.period,
    ];
    row(name, ...figures.map(whole), openSta.power.toFixed(2), seconds.toFixed(0), whole(megabytes));
  }
}

export function largeChipTable() {
  const [netlist, sdc] = ["many.v", "many.sdc"].map((file) => join(SCRATCH, file));
  writeFileSync(netlist, copiesOf("serv", 10).join("\n"));
  writeFileSync(sdc, MANY_CLOCK);
  const { cells, metrics, singleSupply, seconds, megabytes } = placeChip(netlist, sdc, CORES.serv);
  header("Copies of serv", "Cells", "Power, mW", "Saved, %", "Seconds", "MB");
  const saved = percent(1 - metrics.power / singleSupply.trimmedPower, 1);
  row(10, whole(cells.length), metrics.power.toFixed(1), saved, seconds.toFixed(0), whole(megabytes));
}

const MANY_CLOCK = "create_clock -period 10 [get_ports clk]";

/** The texts of so many copies of a core, each with modules of its own, and of a top module "many" that holds them on one clock. */
function copiesOf(name, copies) {
  const text = gunzipSync(readFileSync(fileOf(name, "v.gz"))).toString();
  const [, clock] = /get_ports (\w+)/.exec(readFileSync(fileOf(name, "sdc"), "utf8"));
  const modules = new Set([...text.matchAll(/^module (\S+?)\s*\(/gm)].map(([, module]) => module));
  const instantiated = new Set([...text.matchAll(/^ {2}(\S+) /gm)].map(([, type]) => type));
  const core = [...modules].find((module) => !instantiated.has(module));
  const copyOf = (copy) =>
    text.replace(/^(module | {2})(\S+?)(?=[\s(])/gm, (all, head, word) =>
      modules.has(word) ? `${head}${word}_${copy}` : all,
    );
  const numbers = Array.from({ length: copies }, (_, copy) => copy);
  const top = `module many (input clk);\n${numbers.map((copy) => `${core}_${copy} u${copy} (.${clock}(clk));`).join("\n")}\nendmodule\n`;
  return [...numbers.map(copyOf), top];
}

/** The memory is the peak of this process. */
export function readAndTime(name, copies) {
  const sources = copiesOf(name, copies).map((text) => ({ file: name, text }));
  const began = performance.now();
  const libraries = new Libraries(LIBERTY.map((file) => ({ file, text: readFileSync(file, "utf8") })));
  const { netlist, names } = parseVerilog(preprocess(sources), { libraries, macros: new Map() }, "many");
  const circuit = {
    ...netlist,
    supplies: libraries.supplies,
    cells: libraries.cells,
    ...libraries.shifters(SHIFTER),
  };
  const sdc = { file: name, text: MANY_CLOCK, host: NO_HOST };
  const { constraints } = parseSdc(sdc, { circuit, names, library: libraries, units: libraries.units });
  const read = performance.now();
  new GateTimer(gateGraph({ ...circuit, constraints })).shortestPeriod();
  return {
    cells: netlist.instances.length,
    reading: (read - began) / 1000,
    timing: (performance.now() - read) / 1000,
    megabytes: process.resourceUsage().maxRSS / 1024,
  };
}
