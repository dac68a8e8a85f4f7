// Seeded circuits of the random library, with several clocks, gates in the clock paths, tristates, latches and exceptions.
//
// Some things are left out on purpose, because OpenSTA settles them by the order in which it meets them, or unlike SDC:
// a register that gates its own clock, a latch with several clocks, a multicycle path into a latch, clock groups beside
// latches or maximum delays, a constant driver on a bus, and a source latency on a generated clock.
import { randomStream } from "../../src/base/random.js";
import { times } from "./designs.js";
import { LOGIC_CELLS } from "./random-library.js";

const INPUTS = ["i0", "i1", "i2", "i3"];
const OUTPUTS = ["o0", "o1", "o2"];
const INPUT_PINS = {
  ...Object.fromEntries(Object.entries(LOGIC_CELLS).map(([type, [, senses]]) => [type, Object.keys(senses)])),
  XNOR2: ["A", "B"],
};

/** `without` names what to leave out, for a timer that lacks it. */
export function randomCircuit(seed, without = []) {
  const builder = new CircuitBuilder(seed, new Set(without));
  builder.addClocks();
  builder.addData();
  builder.constrainClocks();
  builder.constrainPorts();
  builder.addExceptions();
  const wires = [...builder.nets].filter((net) => !/^[cio]\d$/.test(net));
  const verilog = `module top${seed} (c0, c1, ${[...INPUTS, ...OUTPUTS].join(", ")});
input c0, c1, ${INPUTS.join(", ")};
output ${OUTPUTS.join(", ")};
wire ${wires.join(", ")};
${builder.instances.join("\n")}
endmodule
`;
  return {
    top: `top${seed}`,
    verilog,
    sdc: `${builder.sdc.join("\n")}\n`,
    latches: builder.latches,
    cycleTime: builder.cycleTime,
  };
}

class CircuitBuilder {
  nets = new Set();
  instances = [];
  sdc = [];
  clocks = ["c0", "c1"];
  /** Each with whether a single clock comes there, in a single sense. */
  clockNets = [
    { net: "c0", isPlain: true },
    { net: "c1", isPlain: true },
  ];
  flipFlops = [];
  latches = [];
  /** The pins of the logic, in the order in which a path can pass them. */
  logicPins = [];
  busPins = [];
  hasClockGroups = false;
  isPropagated = false;
  arcs = [];
  /** By net: the last register whose output it depends on. */
  lastRegister = new Map();

  constructor(seed, without) {
    this.random = randomStream(seed, "circuit");
    this.without = without;
    this.cycleTime = this.any([1000, 2000, 4000]);
  }

  any(items) {
    return items[Math.floor(this.random() * items.length)];
  }

  whole(low, high) {
    return low + Math.floor(this.random() * (high - low + 1));
  }

  uses(feature, chance) {
    return this.random() < chance && !this.without.has(feature);
  }

  add(type, pins, name = `u${this.instances.length}`) {
    for (const net of Object.values(pins)) if (!net.includes("'")) this.nets.add(net);
    this.instances.push(
      `${type} ${name} (${Object.entries(pins)
        .map(([pin, net]) => `.${pin}(${net})`)
        .join(", ")});`,
    );
    return name;
  }

  /** Returns its output. */
  addGate(type, inputs) {
    const net = `n${this.instances.length}`;
    this.add(type, { ...inputs, Y: net });
    return net;
  }

  /** The enables come from registers that the ports clock directly. */
  addClocks() {
    const period = this.cycleTime * this.any([0.5, 1, 1.5, 2]);
    const rise = this.cycleTime * this.any([0, 0, 0.1, 0.25]);
    this.sdc.push(
      `create_clock -name c0 -period ${this.cycleTime} [get_ports c0]`,
      `create_clock -name c1 -period ${period} -waveform {${rise} ${rise + this.any([0.4, 0.5]) * period}} [get_ports c1]`,
    );
    if (this.uses("second clock on a port", 0.1)) {
      this.sdc.push(`create_clock -name slow -period ${3 * this.cycleTime} -add [get_ports c1]`);
      this.clocks.push("slow");
      this.clockNets[1].isPlain = false;
    }
    const enable = () => {
      const source = this.any(["e0", "e1", "i3"]);
      return this.random() < 0.5 ? source : this.addGate("BUF", { A: source });
    };
    for (let count = this.whole(2, 7); count > 0; count--) {
      const { net, isPlain } = this.any(this.clockNets);
      const kind = this.any(["BUF", "BUF", "BUF", "INV", "AND2", "NAND2", "OR2", "NOR2", "MUX2", "XOR2", "CLOCKGATE"]);
      const inputs = {
        BUF: () => ({ A: net }),
        INV: () => ({ A: net }),
        MUX2: () => ({
          A: net,
          B: this.any(this.clockNets).net,
          S: this.uses("constant", 0.3) ? "1'b0" : this.any([enable(), "i2"]),
        }),
        CLOCKGATE: () => ({ CK: net, E: enable() }),
      }[kind]?.() ?? { A: net, B: enable() };
      this.clockNets.push({ net: this.addGate(kind, inputs), isPlain: isPlain && !["MUX2", "XOR2"].includes(kind) });
    }
    if (this.uses("generated clock", 0.4)) this.addDivider();
  }

  addDivider() {
    const source = this.random() < 0.5 ? "c0" : this.addGate("BUF", { A: "c0" });
    this.add("DFF", { CK: source, D: this.addGate("INV", { A: "half" }), Q: "half" }, "divider");
    const shape = this.any(["-divide_by 2", "-divide_by 2", "-divide_by 2 -invert", "-edges {1 3 5}", "-divide_by 4"]);
    this.sdc.push(`create_generated_clock -name div -source [get_ports c0] ${shape} [get_pins divider/Q]`);
    this.clocks.push("div");
    this.clockNets.push({ net: "half", isPlain: true }, { net: this.addGate("BUF", { A: "half" }), isPlain: true });
  }

  addData() {
    const registerCount = this.whole(4, 9);
    const data = [...INPUTS, "e0", "e1", ...times(registerCount, (at) => `q${at}`)];
    times(registerCount, (at) => this.lastRegister.set(`q${at}`, at));
    const constants = [this.addGate("TIE0", {}), this.addGate("TIE1", {}), "1'b0", "1'b1"];
    const varying = data.filter((net) => net !== "i2");
    const recent = () => this.any(this.random() < 0.6 ? data.slice(-5) : data);
    const operand = () => {
      if (this.uses("clock as data", 0.015)) return this.any(this.clockNets).net;
      return this.uses("constant", 0.05) ? this.any(constants) : recent();
    };
    for (let count = this.whole(12, 36); count > 0; count--) {
      const net = `n${this.instances.length}`;
      const carry = `${net}_carry`;
      if (this.uses("tristate", 0.08))
        times(this.whole(1, 3), () => this.addLogic("TBUF", { A: this.any(varying), EN: this.any(varying) }, net));
      else if (this.random() < 0.05) {
        this.addLogic("HALFADD", { A: operand(), B: operand() }, net, { CO: carry });
        data.push(carry);
      } else {
        const [type, pins] = this.any(Object.entries(INPUT_PINS));
        this.addLogic(type, Object.fromEntries(pins.map((pin) => [pin, operand()])), net);
      }
      data.push(net);
    }
    ["c0", "c1"].forEach((clock, at) => this.flipFlops.push(this.add("DFF", { CK: clock, D: recent(), Q: `e${at}` })));
    const hasLatches = this.uses("latch", 0.4);
    times(registerCount, (at) => {
      const { net, isPlain } = this.any(this.clockNets);
      const pins = {
        CK: this.uses("unclocked register", 0.04) ? "i3" : net,
        D: this.any(data.slice(-24)),
        Q: `q${at}`,
      };
      const type = this.any(["DFF", "DFF", "DFF", "DFFN", "DFFR"]);
      // Latches only read earlier registers, so that they form no loop for data to race round.
      const earlier = data.filter((other) => !(this.lastRegister.get(other) >= at)).slice(-8);
      if (hasLatches && isPlain && this.random() < 0.5)
        this.latches.push(this.add("LATCH", { ...pins, D: this.any(earlier) }));
      else this.flipFlops.push(this.add(type, type === "DFFR" ? { ...pins, RN: recent() } : pins));
    });
    for (const port of OUTPUTS) this.addLogic("BUF", { A: recent() }, port);
  }

  addLogic(type, inputs, net, more = {}) {
    const name = this.add(type, { ...inputs, Y: net, ...more });
    const read = [net, ...Object.values(inputs)].map((other) => this.lastRegister.get(other) ?? -1);
    for (const output of [net, ...Object.values(more)]) this.lastRegister.set(output, Math.max(...read));
    if (type === "TBUF") this.busPins.push(`${name}/A`, `${name}/EN`, `${name}/Y`);
    this.logicPins.push(...[...Object.keys(inputs), "Y"].map((pin) => `${name}/${pin}`));
    if (type !== "TBUF") this.arcs.push(...Object.keys(inputs).map((pin) => `-from ${pin} -to Y [get_cells ${name}]`));
  }

  sometimes(feature, chance, command) {
    if (this.uses(feature, chance)) this.sdc.push(command());
  }

  constrainClocks() {
    const clock = () => `[get_clocks ${this.any(this.clocks)}]`;
    const real = this.clocks.join(" ");
    if (this.uses("virtual clock", 0.3)) {
      this.sdc.push(`create_clock -name outside -period ${this.cycleTime * this.whole(1, 2)}`);
      this.clocks.push("outside");
    }
    const side = () => (this.uses("one-sided figure", 0.65) ? this.any(["-min", "-max", "-rise", "-fall"]) : "");
    this.isPropagated = this.uses("propagated clock", 0.45);
    if (this.isPropagated) this.sdc.push(`set_propagated_clock [get_clocks {${real}}]`);
    else {
      times(2, () =>
        this.sometimes("latency", 0.4, () => `set_clock_latency ${side()} ${this.whole(10, 200)} ${clock()}`),
      );
      const clockPin = () => `[get_pins ${this.any(this.flipFlops)}/CK]`;
      this.sometimes("latency at a pin", 0.15, () => `set_clock_latency ${this.whole(10, 200)} ${clockPin()}`);
      this.sometimes(
        "transition",
        0.5,
        () => `set_clock_transition ${side()} ${this.whole(10, 120)} [get_clocks {${real}}]`,
      );
    }
    const earlyOrLate = () => this.any(["", "-early", "-late"]);
    this.sometimes(
      "source latency",
      0.3,
      () =>
        `set_clock_latency -source ${earlyOrLate()} ${this.whole(10, 120)} [get_clocks ${this.any(this.clocks.filter((name) => name !== "div"))}]`,
    );
    this.sometimes("uncertainty", 0.4, () => `set_clock_uncertainty ${this.whole(5, 60)} ${clock()}`);
    this.sometimes(
      "uncertainty",
      0.2,
      () => `set_clock_uncertainty -from ${clock()} -to ${clock()} ${this.whole(5, 60)}`,
    );
    this.sometimes("gating setup", 0.2, () => `set_clock_gating_check -setup ${this.whole(5, 80)}`);
    const relation = () =>
      this.any(["-asynchronous", "-logically_exclusive", "-physically_exclusive", "-asynchronous -allow_paths"]);
    this.hasClockGroups = this.latches.length === 0 && this.uses("clock groups", 0.3);
    if (this.hasClockGroups)
      this.sdc.push(`set_clock_groups -name apart ${relation()} -group c0 ${this.any(["-group c1", ""])}`);
    const scope = () => this.any(["", "", "-clock", "-data", "-cell_delay", "-cell_check"]);
    this.sometimes("derate", 0.35, () => `set_timing_derate -late ${scope()} 1.${this.whole(10, 30)}`);
    this.sometimes("derate", 0.35, () => `set_timing_derate -early ${scope()} 0.${this.whole(80, 98)}`);
    this.sometimes(
      "derate",
      0.1,
      () => `set_timing_derate -late 1.4 [get_cells ${this.any(this.logicPins).split("/")[0]}]`,
    );
  }

  constrainPorts() {
    const withoutDivider = this.any(["input", "output"]);
    const clockFor = (way) => this.any(this.clocks.filter((name) => name !== "div" || way !== withoutDivider));
    const delay = (way, port, flags) =>
      `set_${way}_delay -clock ${clockFor(way)} ${flags} ${this.whole(0, 300)} [get_ports ${port}]`;
    const ways = [...INPUTS.map((port) => ["input", port]), ...OUTPUTS.map((port) => ["output", port])];
    for (const [way, port] of ways) {
      if (!this.uses("port without delay", 0.2))
        this.sdc.push(
          delay(way, port, this.uses("one-sided figure", 0.2) ? "-rise" : this.any(["", "", "-max", "-clock_fall"])),
        );
      this.sometimes("second port delay", 0.15, () => delay(way, port, "-add_delay"));
    }
    for (const port of [...INPUTS, "c0", "c1"]) {
      // The timer gives pessimism back up to a common net. OpenSTA also does for the load on a clock port's driver.
      const drive = () =>
        (this.isPropagated && !INPUTS.includes(port)) || this.random() < 0.5
          ? `set_input_transition ${this.whole(10, 200)}`
          : `set_driving_cell -lib_cell ${this.any(["BUF", "INV"])} -input_transition_rise ${this.whole(0, 90)}`;
      this.sometimes("drive", 0.4, () => `${drive()} [get_ports ${port}]`);
    }
    this.sometimes("load", 0.6, () => `set_load 0.0${this.whole(1, 4)} [get_ports ${this.any(OUTPUTS)}]`);
    const pin = () => this.any(this.logicPins.filter((name) => !this.busPins.includes(name)));
    this.sometimes("case analysis", 0.25, () => `set_case_analysis ${this.whole(0, 1)} [get_ports i2]`);
    this.sometimes("case analysis", 0.15, () => `set_case_analysis ${this.whole(0, 1)} [get_pins ${pin()}]`);
    this.sometimes("disabled arcs", 0.15, () => `set_disable_timing ${this.any(this.arcs)}`);
    this.sometimes("disabled arcs", 0.1, () => `set_disable_timing [get_pins ${pin()}]`);
  }

  addExceptions() {
    const flag = (name) => `-${this.uses("edges of exceptions", 0.15) ? this.any(["rise_", "fall_"]) : ""}${name}`;
    const some = (items) => `{${[...new Set(times(this.whole(1, 3), () => this.any(items)))].join(" ")}}`;
    const registers = [...this.flipFlops, ...this.latches];
    const end = (name, among, pin, ports, hasClocks = true) =>
      this.any([
        `-${name} [get_cells ${some(among)}]`,
        `${flag(name)} [get_pins ${some(among.map((register) => `${register}/${pin}`))}]`,
        `${flag(name)} [get_ports ${some(ports)}]`,
        ...(hasClocks ? [`${flag(name)} [get_clocks ${some(this.clocks)}]`] : []),
      ]);
    for (let count = this.whole(0, 7); count > 0; count--) {
      const kind = this.any([
        "false",
        "multicycle",
        "multicycle",
        ...(this.without.has("maximum delay") || this.hasClockGroups ? [] : ["maximum"]),
      ]);
      const avoidsLatches = kind === "multicycle" && this.latches.length > 0;
      const cut = this.whole(1, this.logicPins.length - 1);
      const lists = this.uses("through", 0.4)
        ? this.any([[this.logicPins], [this.logicPins.slice(0, cut), this.logicPins.slice(cut)]])
        : [];
      const through = lists.map((pins) => `${flag("through")} [get_pins ${some(pins)}]`);
      const from = this.random() < 0.6 ? [end("from", registers, "CK", INPUTS)] : [];
      const needsEnd = avoidsLatches || from.length + through.length === 0 || this.random() < 0.5;
      const to = needsEnd ? [end("to", avoidsLatches ? this.flipFlops : registers, "D", OUTPUTS, !avoidsLatches)] : [];
      const command = {
        false: `set_false_path ${this.any(["", "", "-setup", "-hold"])}`,
        multicycle: `set_multicycle_path ${this.any(["2", "2 -setup", "3", "3 -setup", "4 -setup -start"])}`,
        maximum: `set_max_delay ${this.whole(200, 1500)} ${this.uses("maximum without latency", 0.3) ? "-ignore_clock_latency" : ""}`,
      }[kind];
      this.sdc.push([command, ...from, ...through, ...to].join(" "));
    }
  }
}
