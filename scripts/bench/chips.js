// Plans open cores on sky130, and has OpenSTA judge the files that are written.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Libraries } from "../../dist/formats/liberty/index.js";
import { parseSdc } from "../../dist/formats/sdc/index.js";
import { parseVerilog } from "../../dist/formats/verilog/index.js";
import { gateGraph } from "../../dist/gates/graph.js";
import { GateTimer } from "../../dist/gates/timer.js";
import { BENCHMARKS } from "../project.js";
import { SCRATCH, timeCommand } from "./measure.js";

const LIBERTY = ["1v76", "1v60", "1v44", "1v35"].map((tag) =>
  join(BENCHMARKS, `sky130/sky130_fd_sc_hd__ss_n40C_${tag}.lib`),
);
const SHIFTER = "sky130_fd_sc_hd__lpflow_lsbuf_lh_isowell_tap_1";
const fileOf = (name, ending) => join(BENCHMARKS, "netlists", `${name}.${ending}`);
const numberIn = (text, pattern) => Number(pattern.exec(text)[1].replaceAll(",", ""));

export function planChip(name, cycleTime) {
  const inputs = [
    fileOf(name, "v.gz"),
    "--liberty",
    LIBERTY.join(),
    "--sdc",
    fileOf(name, "sdc"),
    "--shifter-cell",
    SHIFTER,
  ];
  // Debian's OpenSTA, which checks the result, counts internal power by that rule.
  const cost = timeCommand([
    "plan",
    ...inputs,
    "--cycle-time",
    String(cycleTime),
    "--internal-power",
    "opensta",
    "--jobs",
    "1",
    "--out",
    SCRATCH,
  ]);
  timeCommand(["export", ...inputs, SCRATCH, "--write", "sta"]);
  const said = execFileSync("sta", ["-no_splash", "-exit", "timing.tcl"], { cwd: SCRATCH, encoding: "utf8" });
  const report = readFileSync(join(SCRATCH, "report.txt"), "utf8");
  return {
    ...cost,
    ...JSON.parse(readFileSync(join(SCRATCH, "result.json"), "utf8")).metrics,
    cells: numberIn(report, /([\d,]+) cells/),
    singleSupply: numberIn(report, /V, with ([\d.]+) mW/),
    openSta: {
      period: cycleTime - 1000 * numberIn(said, /worst slack (\S+)/),
      power: 1000 * numberIn(said, /^Total(?:\s+\S+){3}\s+(\S+)/m),
    },
  };
}

/** Copies of a core, each with modules of its own, on one clock. The memory is the peak of this process. */
export function readAndTime(name, copies) {
  const text = gunzipSync(readFileSync(fileOf(name, "v.gz"))).toString();
  const [, clock] = /get_ports (\w+)/.exec(readFileSync(fileOf(name, "sdc"), "utf8"));
  const modules = new Set([...text.matchAll(/^module (\S+?)\s*\(/gm)].map(([, module]) => module));
  const copyOf = (copy) =>
    text.replace(/^(module | {2})(\S+?)(?=[\s(])/gm, (all, head, word) =>
      modules.has(word) ? `${head}${word}_${copy}` : all,
    );
  const numbers = Array.from({ length: copies }, (_, copy) => copy);
  const top = `module many (input clk);\n${numbers.map((copy) => `${name}_${copy} u${copy} (.${clock}(clk));`).join("\n")}\nendmodule\n`;
  const sources = [...numbers.map(copyOf), top].map((own) => ({ file: name, text: own }));

  const began = performance.now();
  const libraries = new Libraries(LIBERTY.map((file) => ({ file, text: readFileSync(file, "utf8") })));
  const { netlist } = parseVerilog(sources, libraries, "many");
  const circuit = {
    ...netlist,
    supplies: libraries.supplies,
    cells: libraries.cells,
    ...libraries.shifters(SHIFTER),
  };
  const { constraints } = parseSdc(
    { file: name, text: "create_clock -period 10 [get_ports clk]" },
    circuit,
    libraries.units,
  );
  const read = performance.now();
  new GateTimer(gateGraph({ ...circuit, constraints })).shortestPeriod();
  return {
    cells: netlist.instances.length,
    reading: (read - began) / 1000,
    timing: (performance.now() - read) / 1000,
    megabytes: process.resourceUsage().maxRSS / 1024,
  };
}
