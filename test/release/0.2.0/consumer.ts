// A program as a user of release 0.2.0 wrote it. It calls all that the release added, in a copy of files/. Never edit it.
import { deepEqual, equal, match, ok } from "node:assert/strict";
import * as voltplan from "voltplan";

// Blocks with clocks.
const { design: chip } = await voltplan.readDesign("chip.blocks");
const given = await voltplan.readSpec("chip.spec.json", chip);
const clocking: voltplan.Clocking | undefined = given.clocking;
deepEqual([clocking?.clocks.get("late")?.width, clocking?.skew?.global, clocking?.registers.length], [0.2, 12, 3]);
equal(voltplan.completeSpec(chip, given, { shareShifters: true }).spec.shifter.shared, true);
const clocked = await voltplan.plan(chip, given, {
  outline: { width: 100, height: 90 },
  skew: "domains",
  pulsedLatches: "speed",
  maxIslands: 3,
  effort: "quick",
});
ok(clocked.status === "ok" && clocked.floorplan.pulsedLatches && clocked.floorplan.metrics.islands <= 3);
deepEqual(voltplan.verify(chip, clocked.spec, clocked.floorplan, "domains").violations, []);
ok(voltplan.outputWarnings(clocked, ["def", "upf"]).every(({ remedy }) => remedy.length > 0));

// A netlist of gates.
const cellFiles = { liberty: ["high.lib", "low.lib"], lef: ["cells.lef"], sdc: "pipe.sdc" };
const settings: voltplan.CellSettings = {
  top: "pipe",
  shifterCell: "LIFT",
  activity: 0.2,
  utilisation: 0.6,
  internalPower: "opensta",
};
const grouping: voltplan.CellOptions = { blocks: 4, cycleTime: 700, supplies: [1.2, 0.8], timeLimit: 600 };
const { design: pipe, format } = await voltplan.readDesign("pipe.v", { ...cellFiles, ...settings, ...grouping });
deepEqual([format, pipe.cells?.instances.length, pipe.cells?.settings.activity], ["Verilog", 46, 0.2]);
const facts = await voltplan.describeDesign(pipe);
deepEqual([facts.cells, facts.clocks, facts.registers, facts.singleSupplies?.length], [46, 1, 10, 2]);
const gates = await voltplan.plan(pipe, {}, { cycleTime: 700, whitespace: 0.8, effort: "quick" });
ok(gates.status === "ok");
match(voltplan.renderReport(gates), /46 cells/);
ok((await voltplan.writeOutputs("planned", gates, ["sta"])).some((file) => file.endsWith("cells.csv")));
const grid = { cycleTime: [700], maxIslands: [4], effort: "quick", write: ["result"] } as const;
const [row] = (await voltplan.sweep([{ design: pipe }], { ...grid, out: "swept" })).rows;
ok(row.status === "ok" && row.maxIslands === 4 && row.plannedBy);

// Rows, for a whole netlist and for one block of a chip.
const { netlist } = await voltplan.readCells("pipe.v", cellFiles);
const rowOptions: voltplan.RowOptions = { utilisation: 0.5, maxSupplies: 2, cycleTime: 700, effort: "quick", seed: 3 };
const rows = await voltplan.placeRows(netlist, rowOptions);
ok(rows.status === "ok" && !rows.hurried && rows.sizes.length === rows.placement.cells.length);
ok(rows.alternatives.some(({ name, power }) => name === "one supply" && power > rows.placement.metrics.power));
await voltplan.writeRows("placed", rows);
deepEqual(voltplan.verifyRows(netlist, await voltplan.readRows("placed/rows.json")).violations, []);
equal((await voltplan.placeRows(netlist, { cycleTime: 1 })).status, "infeasible");
const block: voltplan.RowNetlist = voltplan.cellsOfBlock(gates, pipe.blocks[0].name);
deepEqual([block.kind, block.name], ["library", pipe.blocks[0].name]);

// A schedule.
const { graph } = await voltplan.readDataflow("sum.dot", { encoding: "utf-8" });
const library: voltplan.UnitLibrary = await voltplan.readUnitLibrary("units.json");
deepEqual([graph.operations.length, library.units.mul.energy], [5, [10, 7, 4.5]]);
const limits: voltplan.ScheduleOptions = { latency: { timesFastest: 2 }, units: { mul: 3, alu: 1 }, effort: "quick" };
const scheduled = await voltplan.schedule(graph, library, { ...limits, minimise: "energy", exact: true, front: true });
ok(scheduled.status === "ok" && scheduled.front?.length && scheduled.schedule.lowerBound);
await voltplan.writeSchedule("scheduled", scheduled);
const stored: voltplan.Schedule = await voltplan.readSchedule("scheduled/schedule.json");
deepEqual(voltplan.verifySchedule(graph, scheduled.library, stored).violations, []);
const placed = await voltplan.schedule(graph, library, { ...limits, floorplan: true });
ok(placed.status === "ok" && placed.loop && placed.datapath);
const late = await voltplan.schedule(graph, library, { latency: 1 });
ok(late.status === "infeasible" && late.message.length > 0);

console.log("The program ran to its end.");
