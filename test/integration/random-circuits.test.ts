// Holds the planner's timer and the verifier against OpenSTA, at every endpoint of seeded random circuits.
//
// Debian's OpenSTA is from 2019, and is asked only about what has not changed since. For all the rest, opensta-slacks.json
// holds the answers of OpenSTA at commit 737b52f3. To ask a newer build instead, and to renew that file, name the build
// in VOLTPLAN_STA. VOLTPLAN_CIRCUITS then asks for more circuits.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { endpointSlacks } from "../../src/check/gates/timing.js";
import { gateGraph } from "../../src/gates/graph.js";
import { GateTimer } from "../../src/gates/timer.js";
import { endName } from "../../src/gates/trace.js";
import { times } from "../support/designs.js";
import { readGates } from "../support/gates.js";
import { inRepo, run, scratch } from "../support/process.js";
import { randomCircuit } from "../support/random-circuits.js";
import { randomLibrary } from "../support/random-library.js";

const { VOLTPLAN_STA, VOLTPLAN_CIRCUITS = 48 } = process.env;
const RECORDED = inRepo("test/integration/opensta-slacks.json");
const CIRCUITS_A_LIBRARY = 12;
const USUAL_LIBRARIES = 4;
/** In ps. OpenSTA keeps its times in single precision. */
const TOLERANCE = 0.02;
const CHANGED_SINCE_2019 = [
  "tristate",
  "latch",
  "constant",
  "case analysis",
  "disabled arcs",
  "generated clock",
  "propagated clock",
  "source latency",
  "latency at a pin",
  "derate",
  "one-sided figure",
  "maximum without latency",
  "second port delay",
  "port without delay",
  "unclocked register",
];

const seedsUpTo = (count) => times(count, (seed) => seed);
const circuitsOf = (seed, without) =>
  times(CIRCUITS_A_LIBRARY, (at) => randomCircuit(seed * CIRCUITS_A_LIBRARY + at, without));

/** By circuit: the least slack at each endpoint that is timed. */
async function slacksByOpenSta(command, seed, circuits) {
  const script = `read_liberty cells.lib
set count -group_path_count
if {[string match 2.0.* [sta::version]]} {
  set count -group_count
  # That version removes pessimism from ideal clocks too.
  set sta_crpr_enabled 0
}
foreach top {${circuits.map(({ top }) => top).join(" ")}} {
  read_verilog $top.v
  link_design $top
  source $top.sdc
  foreach end [find_timing_paths -path_delay max $count 1000] {
    puts "slack $top [get_full_name [[$end vertex] pin]] [format %.3f [expr {1e12 * [$end slack]}]]"
  }
}
`;
  const files = circuits.flatMap(({ top, verilog, sdc }) => [
    [`${top}.v`, verilog],
    [`${top}.sdc`, sdc],
  ]);
  const cwd = scratch({ ...Object.fromEntries(files), "cells.lib": randomLibrary(seed), "run.tcl": script });
  const { stdout, stderr, status } = await run(command, ["-no_splash", "-exit", "run.tcl"], { cwd });
  expect({ status, errors: `${stdout}${stderr}`.match(/^Error.*/gm) }).toEqual({ status: 0, errors: null });
  const slacks = Object.fromEntries(circuits.map(({ top }) => [top, {}]));
  for (const [, top, name, slack] of stdout.matchAll(/^slack (\S+) (\S+) (\S+)$/gm))
    slacks[top][name] = Math.min(Number(slack), slacks[top][name] ?? Infinity);
  return slacks;
}

function slacksByTimer(gates, cycleTime) {
  const timer = new GateTimer(gateGraph(gates));
  timer.update(cycleTime);
  const slacks = new Map();
  timer.graph.paths.requirements.forEach(({ end, cycles }, at) => {
    const name = endName(timer.graph, end);
    slacks.set(name, Math.min(cycles * cycleTime - timer.timeNeeded(at), slacks.get(name) ?? Infinity));
  });
  return slacks;
}

function differences(ours, theirs, { latches, sdc }) {
  const atLatches = latches.map((latch) => `${latch}/D`);
  // Data that has missed a latch has no time that two timers must agree on.
  if ([ours, theirs].every((slacks) => atLatches.some((name) => slacks.get(name) < 0))) return [];
  // OpenSTA also holds a maximum delay at pins of logic that lead nowhere.
  const isDeadEnd = (name) => sdc.includes("set_max_delay") && !ours.has(name) && /\/(A|B|C|S|EN|Y|CO|Q)$/.test(name);
  return [...new Set([...ours.keys(), ...theirs.keys()])].flatMap((name) => {
    // At a latch, OpenSTA gives the slack against its opening, and 0 while it borrows. So only a violation compares.
    const most = atLatches.includes(name) ? 0 : Infinity;
    const [own, reference] = [ours, theirs].map((slacks) => Math.min(slacks.get(name) ?? Infinity, most));
    const agrees = own === reference || Math.abs(own - reference) <= TOLERANCE;
    return agrees || isDeadEnd(name) ? [] : `${name}: ${own}, not ${reference}`;
  });
}

async function expectAgreement(seed, circuits, references) {
  const files = { "cells.lib": randomLibrary(seed) };
  const found = [];
  for (const circuit of circuits) {
    const { top, verilog, sdc, cycleTime } = circuit;
    const reference = new Map(Object.entries(references[top]));
    const reading = readGates(verilog, sdc, { liberty: ["cells.lib"], blocks: 1 }, files);
    const { design, message } = await reading.catch((error) => error);
    if (!design) {
      if (!/at any cycle time/.test(message) || Math.min(...reference.values()) >= 0) found.push(`${top}: ${message}`);
      continue;
    }
    const corners = design.gates.typeOf.map(() => 0);
    const ours = {
      timer: slacksByTimer(design.gates, cycleTime),
      verifier: endpointSlacks(design.gates, corners, cycleTime),
    };
    for (const [who, slacks] of Object.entries(ours))
      found.push(...differences(slacks, reference, circuit).map((line) => `${top} ${who} ${line}`));
  }
  expect(found).toEqual([]);
  expect(circuits.flatMap(({ top }) => Object.keys(references[top])).length).toBeGreaterThan(4 * circuits.length);
}

it.each(seedsUpTo(USUAL_LIBRARIES))("agrees with the installed OpenSTA on the circuits of library %i", async (seed) => {
  const circuits = circuitsOf(seed, CHANGED_SINCE_2019);
  await expectAgreement(seed, circuits, await slacksByOpenSta("sta", seed, circuits));
});

const libraryCount = VOLTPLAN_STA ? Math.ceil(VOLTPLAN_CIRCUITS / CIRCUITS_A_LIBRARY) : USUAL_LIBRARIES;
it.each(seedsUpTo(libraryCount))("agrees with a recent OpenSTA on the circuits of library %i", async (seed) => {
  const circuits = circuitsOf(seed);
  const recorded = JSON.parse(readFileSync(RECORDED, "utf8"));
  const references = VOLTPLAN_STA ? await slacksByOpenSta(VOLTPLAN_STA, seed, circuits) : recorded;
  if (VOLTPLAN_STA && seed < USUAL_LIBRARIES)
    writeFileSync(RECORDED, `${JSON.stringify({ ...recorded, ...references }, null, 2)}\n`);
  await expectAgreement(seed, circuits, references);
});
