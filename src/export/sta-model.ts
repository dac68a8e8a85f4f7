/**
 * The floorplan as a timing tool can time it: a flat netlist of generated cells with fixed delays, and a script for OpenSTA.
 * A block is a cell whose arcs hold its delay and that of its wires. A register is a flip-flop or a latch, behind a cell
 * for its wire.
 *
 * Timing tools take a latch that is open at the launch to capture in that same pulse, and ours capture in the next. So with
 * latches the netlist is there twice, for the even and the odd cycles, on clocks of twice the period.
 */
import { groupOf } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { type Clock, NO_CLOCK } from "../model/clocking.js";
import type { Analysis } from "../report/analysis.js";
import { delayCell, libertyLibrary, registerCell } from "./generated-cells.js";
import { Namespace } from "./names.js";
import { clockCommands, clockNames } from "./sdc-clocks.js";

const SCRIPT = `# Times the floorplan. Run it in this folder: sta -exit timing.tcl
read_liberty timing.lib
read_verilog timing.v
link_design timing
read_sdc timing.sdc
report_checks -digits 3
report_worst_slack -digits 3
`;
const PLAIN_CLOCK: Clock = { rise: 0, width: 0 };

export function staModel(analysis: Analysis): [path: string, text: string][] {
  const { clocks = [PLAIN_CLOCK], setup = 0, delay = 0 } = analysis.problem.clocking ?? {};
  const cycles = clocks.some(({ width }) => width > 0) ? 2 : 1;
  const waves = clockNames(analysis, cycles);
  const netlist = new TimingNetlist(analysis, clocks, waves);
  const ports = [...indices(cycles).map((cycle) => `start${cycle}`), ...waves.map((name) => `clock_${name}`)];
  const body = [
    ...ports.map((port) => `input ${port};`),
    ...netlist.nets.map((net) => `wire ${net};`),
    ...netlist.instances,
  ];
  const constraints = [
    ...clockCommands(analysis, (wave) => `[get_ports clock_${waves[wave]}]`, cycles),
    ...indices(cycles).map((cycle) => `set_input_delay -clock ${waves[cycle]} 0 [get_ports start${cycle}]`),
  ];
  const cells = [registerCell("FLIP_FLOP", setup, delay), registerCell("LATCH", setup, delay), ...netlist.cells];
  return [
    [
      "timing.v",
      `// A timing model from voltplan.\nmodule timing (${ports.join(", ")});\n  ${body.join("\n  ")}\nendmodule\n`,
    ],
    ["timing.lib", libertyLibrary(analysis.spec.units?.time ?? "ps", cells)],
    ["timing.sdc", `# Constraints for the timing model from voltplan.\n${constraints.join("\n")}\n`],
    ["timing.tcl", SCRIPT],
  ];
}

/** A wave is a clock in one of the cycles. Each block has an instance for each wave that launches data into it. */
class TimingNetlist {
  readonly nets: string[] = [];
  readonly instances: string[] = [];
  readonly cells: string[] = [];
  private readonly cycles: number;
  private readonly blockNames: string[];

  constructor(
    private readonly analysis: Analysis,
    private readonly clocks: readonly Clock[],
    private readonly waves: readonly string[],
  ) {
    const names = new Namespace();
    this.cycles = waves.length / clocks.length;
    this.blockNames = analysis.blocks.map(({ name }) => names.add(name.replace(/\W/g, "_")).base);
    for (const block of analysis.blocks.keys()) for (const wave of this.wavesInto(block)) this.addBlock(block, wave);
  }

  private wavesInto(block: number): number[] {
    const clocked = this.analysis.clocks?.timer.clocked;
    const frames = new Set(
      clocked ? [...groupOf(clocked.nodesOf, block)].map((node) => clocked.nodes[node].frame) : [0],
    );
    return [...frames].flatMap((clock) => indices(this.cycles).map((cycle) => clock * this.cycles + cycle));
  }

  /** The wave of this clock that captures what the other launches. */
  private captureOf(wave: number, clock: number): number {
    const from = this.clocks[Math.floor(wave / this.cycles)];
    const wraps = this.clocks[clock].rise % 1 <= from.rise % 1;
    return clock * this.cycles + ((wave + (wraps ? 1 : 0)) % this.cycles);
  }

  private nameOf(block: number, wave: number): string {
    return `b${wave}_${this.blockNames[block]}`;
  }

  private addBlock(block: number, wave: number): void {
    const { timer, problem } = this.analysis;
    const { fanIn, fanOut, driver, wires, release } = timer.graph;
    const name = this.nameOf(block, wave);
    const blockDelay = timer.blockDelay[block];
    const inputs = [...groupOf(fanIn, block)].flatMap((wire) => {
      const [connection] = wires[wire].connections;
      const clock = problem.clocking?.clockOf[connection] ?? NO_CLOCK;
      const time = timer.wireDelay[wire] + (problem.clocking?.padding[connection] ?? 0);
      const launches = this.wavesInto(driver[wire]).filter(
        (launch) => (clock === NO_CLOCK ? launch : this.captureOf(launch, clock)) === wave,
      );
      return launches.map((launch): [string, number] => {
        const source = `n_${this.nameOf(driver[wire], launch)}`;
        if (clock === NO_CLOCK) return [source, time + blockDelay];
        const data = this.addDelay(`wire${wire}_${launch}`, [[source, time]]);
        return [this.addRegister(`register${wire}_${launch}`, data, wave, this.clocks[clock].width > 0), blockDelay];
      });
    });
    if (wave < this.cycles && (groupOf(fanIn, block).length === 0 || release[block] > 0))
      inputs.push([`start${wave}`, release[block] + blockDelay]);
    const output = this.addDelay(name, inputs);
    if (groupOf(fanOut, block).length === 0 || this.analysis.clocks?.timer.clocked.endsPaths[block])
      this.addRegister(`end_${name}`, output, this.captureOf(wave, 0), false);
  }

  /** Both return the net that they drive. */
  private addDelay(name: string, inputs: readonly (readonly [net: string, delay: number])[]): string {
    this.cells.push(
      delayCell(
        `${name}_cell`,
        inputs.map(([, time]) => time),
      ),
    );
    this.instances.push(
      `${name}_cell ${name} (${inputs.map(([net], at) => `.A${at}(${net}), `).join("")}.Y(n_${name}));`,
    );
    this.nets.push(`n_${name}`);
    return `n_${name}`;
  }

  private addRegister(name: string, data: string, wave: number, isLatch: boolean): string {
    this.instances.push(
      `${isLatch ? "LATCH" : "FLIP_FLOP"} ${name} (.D(${data}), .CK(clock_${this.waves[wave]}), .Q(n_${name}));`,
    );
    this.nets.push(`n_${name}`);
    return `n_${name}`;
  }
}
