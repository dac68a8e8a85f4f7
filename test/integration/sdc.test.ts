// tclsh judges the Tcl interpreter, and OpenSTA the constraints that are written back.
import { expect, it } from "vitest";
import { LIBERTY, randomNetlist } from "../support/gates.js";
import { run, scratch, voltplan } from "../support/process.js";
import { caught, FULL_SDC, runTcl, SCRIPTS } from "../support/tcl.js";

it.each(SCRIPTS)("gives what tclsh gives for %s", async (script) => {
  const { stdout } = await run("tclsh", ["a.tcl"], {
    cwd: scratch({ "a.tcl": `puts -nonewline [${caught(script)}]` }),
  });
  expect(runTcl(caught(script))).toBe(stdout);
});

it("writes constraints back with the user's setup and hold slacks, at the plan's cycle time", async () => {
  const report = "report_checks -path_delay min_max -format end -group_count 100 -digits 2";
  const script = (netlist, sdc) =>
    `read_liberty {${LIBERTY[0]}}\nread_verilog ${netlist}\nlink_design top\nsource ${sdc}\n${report}\n`;
  const cwd = scratch({
    "top.v": randomNetlist(2, 60),
    "top.sdc": FULL_SDC,
    "slower.sdc": FULL_SDC.replace("1000", "4000"),
    "given.tcl": script("top.v", "slower.sdc"),
    "written.tcl": script("top.v", "out/floorplan.sdc"),
  });
  const flags = "--sdc top.sdc --cycle-time 4000 --blocks 1 --effort quick --jobs 1 --out out --write sdc".split(" ");
  expect(await voltplan(cwd, "plan", "top.v", "--liberty", LIBERTY[0], ...flags)).toMatchObject({ status: 0 });
  const slacksBy = async (file) => (await run("sta", ["-no_splash", "-exit", file], { cwd })).stdout;
  const given = await slacksBy("given.tcl");
  expect(given).toMatch(/hold[^]*z \(output\)[^]*setup[^]*r4\/D/);
  expect(await slacksBy("written.tcl")).toBe(given);
});
