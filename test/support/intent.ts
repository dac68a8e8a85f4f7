// Judges power intent from the exported UPF, Verilog and DEF alone. tclsh reads the first, and Yosys the second.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, run } from "./process.js";

const DUMP_UPF = String.raw`
proc text {word} { return "\"[string map {\\ {} \" {} \n { }} $word]\"" }
proc items {words} { return "\[[join [lmap word $words {text $word}] ,]\]" }
proc record {args} {
  set lists {}
  foreach option {-elements -ports -instance -lib_cells} {
    set at [lsearch -exact $args $option]
    if {$at < 0} continue
    set words [lindex $args $at+1]
    lappend lists "[text $option]:[items [expr {$option eq "-instance" ? [lmap pair $words {lindex $pair 0}] : $words}]]"
  }
  puts "{[join [list "\"words\":[items $args]" {*}$lists] ,]}"
}
set upf [interp create -safe]
foreach command {upf_version create_power_domain create_supply_port create_supply_net connect_supply_net create_supply_set
  set_domain_supply_net set_port_attributes create_power_switch set_isolation map_isolation_cell add_port_state create_pst
  add_pst_state set_level_shifter map_level_shifter_cell} { $upf alias $command record $command }
$upf invokehidden source [lindex $argv 0]
`;

const plain = (name) => name.replace(/[\\ ]/g, "");

async function tool(folder, command, ...args) {
  const { status, stdout, stderr } = await run(command, args, { cwd: folder });
  if (status !== 0 || stderr !== "") throw new Error(`${command}: ${stderr}${stdout.slice(-500)}`);
  return stdout;
}

async function readUpf(folder, stem) {
  writeFileSync(join(folder, "dump.tcl"), DUMP_UPF);
  const lines = (await tool(folder, "tclsh", "dump.tcl", `${stem}.upf`)).trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

/** Looks up commands by their name. Each has its `words`, and the items of those options that take a list. */
const lookUpIn = (commands) => (command) =>
  commands
    .filter(({ words }) => words[0] === command)
    .map(({ words, ...lists }) => ({
      name: words[1],
      has: (flag) => words.includes(flag),
      get: (option) => (words.includes(option) ? words[words.indexOf(option) + 1] : undefined),
      list: (option) => (lists[option] ?? []).map(plain),
    }));

/** Each pin's net, and the pins and ports on each net. */
async function readNetlist(folder, stem) {
  const file = existsSync(join(folder, `${stem}.pg.v`)) ? `${stem}.pg.v` : `${stem}.v`;
  await tool(
    folder,
    "yosys",
    "-q",
    "-p",
    `read_verilog stubs.v ${file}; hierarchy -check -auto-top; write_json intent.json`,
  );
  const { modules } = readJson(folder, "intent.json");
  const same = new Map();
  const find = (net) => (same.has(net) ? find(same.get(net)) : net);
  const pins = [];
  const bitName = (name, { bits, offset = 0, upto }, at) =>
    bits.length > 1 || offset > 0 ? `${name}[${offset + (upto ? bits.length - 1 - at : at)}]` : name;
  function enter(module, path) {
    for (const [name, { type, connections }] of Object.entries(module.cells)) {
      const { ports, attributes } = modules[type];
      const instance = path + plain(name);
      for (const [port, bits] of Object.entries(connections)) {
        bits.forEach((bit, at) => {
          const [net, inner] = [`${path} ${bit}`, `${instance}/ ${ports[port].bits[at]}`];
          if (attributes.blackbox)
            pins.push({
              instance,
              type: plain(type),
              name: `${instance}/${plain(bitName(port, ports[port], at))}`,
              way: ports[port].direction,
              net,
            });
          else if (find(net) !== find(inner)) same.set(find(inner), find(net));
        });
      }
      if (!attributes.blackbox) enter(modules[type], `${instance}/`);
    }
  }
  const top = Object.values(modules).find(({ attributes }) => attributes.top);
  enter(top, "");
  const inwards = { input: "output", output: "input", inout: "inout" };
  for (const [name, port] of Object.entries(top.ports))
    port.bits.forEach((bit, at) =>
      pins.push({ name: plain(bitName(name, port, at)), way: inwards[port.direction], net: ` ${bit}` }),
    );
  return {
    pins: pins.map((pin) => ({ ...pin, net: find(pin.net) })),
    netCalled: (name) => find(` ${top.netnames[name]?.bits[0]}`),
  };
}

function readSpecialNets(folder, stem) {
  const [, section = ""] =
    /^SPECIALNETS[^;]*;([^]*?)END SPECIALNETS/m.exec(readFileSync(join(folder, `${stem}.def`), "utf8")) ?? [];
  return new Map(
    section
      .split(";")
      .slice(0, -1)
      .map((record) => [
        /- (\S+)/.exec(record)[1],
        {
          use: /USE (\w+)/.exec(record)?.[1],
          ends: new Set([...record.matchAll(/\( (\S+) (\S+) \)/g)].map(([, owner, pin]) => plain(`${owner}/${pin}`))),
        },
      ]),
  );
}

/** `stem` is the name of the files without their endings. */
export async function checkIntent(folder, stem = "floorplan") {
  return judgeIntent(await readUpf(folder, stem), await readNetlist(folder, stem), readSpecialNets(folder, stem));
}

/** Whether a strategy applies to signals that go this way. Without a rule, it applies to both. */
const covers = (strategy, direction) => [direction, "both", undefined].includes(strategy.get("-rule"));

/** Returns what is wrong, and counts of what was judged. */
export function judgeIntent(commands, { pins, netCalled }, specialNets) {
  const upf = lookUpIn(commands);
  const faults = [];
  const [{ name: top }, ...domains] = upf("create_power_domain");
  const homes = new Map(domains.flatMap((domain) => domain.list("-elements").map((element) => [element, domain.name])));
  const homeOf = ({ instance }) => homes.get(instance) ?? top;
  const primary = new Map(
    upf("set_domain_supply_net").map((command) => [command.name, command.get("-primary_power_net")]),
  );
  const ground = upf("set_domain_supply_net")[0].get("-primary_ground_net");
  const railOfSet = new Map(upf("create_supply_set").map((set) => [set.name, set.get("-function").split(" ")[1]]));
  const switched = new Map(
    upf("create_power_switch").map((command) => [
      `${command.name}/out`,
      command.get("-output_supply_port").split(" ")[1],
    ]),
  );
  const volts = new Map(
    upf("add_port_state").map((command) => [
      switched.get(command.name) ?? command.name,
      Number(command.get("-state").split(" ")[1]),
    ]),
  );
  const declared = new Set(upf("create_supply_net").map((net) => `${net.get("-domain")} ${net.name}`));
  const wired = new Map(upf("connect_supply_net").flatMap((net) => net.list("-ports").map((port) => [port, net.name])));
  const byInstance = (strategies) =>
    new Map(strategies.flatMap((strategy) => strategy.list("-instance").map((instance) => [instance, strategy])));
  const [shifters, isolators] = [byInstance(upf("set_level_shifter")), byInstance(upf("set_isolation"))];
  const rules = upf("set_level_shifter").filter((strategy) => strategy.has("-no_shift"));
  const exempt = new Set(rules.filter((rule) => covers(rule, "low_to_high")).flatMap((rule) => rule.list("-elements")));
  const padRails = new Map(
    upf("set_port_attributes").map((command) => [
      command.list("-ports")[0],
      railOfSet.get(command.get("-driver_supply") ?? command.get("-receiver_supply")),
    ]),
  );

  // The three files agree on every supply pin.
  const railOn = new Map([...volts.keys()].map((rail) => [netCalled(rail), rail]));
  const railsOf = new Map();
  for (const rail of volts.keys())
    if (specialNets.get(rail)?.use !== (rail === ground ? "GROUND" : "POWER"))
      faults.push(`${rail} is no special net of its use`);
  for (const pin of pins.filter(({ net, instance }) => railOn.has(net) && instance)) {
    const rail = railOn.get(pin.net);
    const { ends } = specialNets.get(rail) ?? { ends: new Set() };
    railsOf.set(pin.instance, [...(railsOf.get(pin.instance) ?? []), rail]);
    if (!ends.has(pin.name) && !ends.has(`*/${pin.name.split("/").at(-1)}`))
      faults.push(`${pin.name} is not on ${rail} in the DEF`);
    if (rail !== (wired.get(pin.name) ?? (rail === ground ? ground : primary.get(homeOf(pin)))))
      faults.push(`${rail} joins ${pin.name}, which has another supply`);
    if (!declared.has(`${homeOf(pin)} ${rail}`)) faults.push(`${rail} is not declared where ${pin.instance} lies`);
  }
  for (const instance of homes.keys()) if (!railsOf.has(instance)) faults.push(`${instance} has no supply`);
  const mapped = new Map(
    [...upf("map_level_shifter_cell"), ...upf("map_isolation_cell")].map((command) => [
      command.name,
      command.list("-lib_cells")[0],
    ]),
  );
  const cellTypes = new Set(mapped.values());
  for (const { instance, type } of pins.filter((pin) => cellTypes.has(pin.type) && pin.way === "output")) {
    const strategy = shifters.get(instance) ?? isolators.get(instance);
    const sets = ["-input_supply_set", "-output_supply_set", "-isolation_supply_set"].flatMap(
      (option) => strategy?.get(option) ?? [],
    );
    if (mapped.get(strategy?.name) !== type) faults.push(`no strategy has ${instance}`);
    if (![ground, ...sets.map((set) => railOfSet.get(set))].every((rail) => railsOf.get(instance)?.includes(rail)))
      faults.push(`${instance} lacks a rail`);
  }

  // A shifter's rule has the direction of its two supplies.
  for (const [instance, strategy] of shifters) {
    const voltsAt = (side) => volts.get(railOfSet.get(strategy.get(`-${side}_supply_set`)));
    const direction = voltsAt("input") < voltsAt("output") ? "low_to_high" : "high_to_low";
    if (!covers(strategy, direction))
      faults.push(`${instance} shifts ${direction}, against the rule of ${strategy.name}`);
  }

  // An isolation cell holds its output while its pin EN is high, at the value that ends its name, as in ISO1.
  for (const [instance, strategy] of isolators) {
    const enable = pins.find(({ name }) => name === `${instance}/EN`);
    const signal = strategy.get("-isolation_signal");
    const sense = strategy.get("-isolation_sense") ?? "high";
    const clamp = strategy.get("-clamp_value");
    if (enable?.net !== netCalled(signal)) faults.push(`${instance} is not enabled by ${signal}`);
    if (sense !== "high") faults.push(`${instance} isolates while ${signal} is high, and not ${sense}`);
    if (!enable?.type.endsWith(`ISO${clamp}`)) faults.push(`${instance} does not clamp to ${clamp}`);
  }

  // Each signal is at the voltage that its sink takes, or a rule lets it pass.
  function railAt(pin) {
    const [shifter, isolator] = [shifters.get(pin.instance), isolators.get(pin.instance)];
    if (shifter) return railOfSet.get(shifter.get(pin.way === "output" ? "-output_supply_set" : "-input_supply_set"));
    return isolator
      ? railOfSet.get(isolator.get("-isolation_supply_set"))
      : (padRails.get(pin.name) ?? primary.get(homeOf(pin)));
  }
  const drivers = new Map(pins.filter(({ way }) => way === "output").map((pin) => [pin.net, pin]));
  const passesDown = new Set(rules.filter((rule) => covers(rule, "high_to_low")).map((rule) => rule.get("-domain")));
  let crossings = 0;
  for (const sink of pins.filter(({ way, net }) => way === "input" && drivers.has(net) && !railOn.has(net))) {
    const driver = drivers.get(sink.net);
    const [from, to] = [railAt(driver), railAt(sink)];
    const link = `${driver.name} -> ${sink.name}`;
    crossings += Number(from !== to || shifters.has(sink.instance));
    if (volts.get(from) < volts.get(to) && !exempt.has(driver.name))
      faults.push(`${link} goes up with no shifter and no rule`);
    if (volts.get(from) > volts.get(to) && !passesDown.has(homeOf(sink)))
      faults.push(`${link} goes down with no shifter and no rule`);
    if (shifters.has(driver.instance) && shifters.has(sink.instance)) faults.push(`${link} is shifted twice`);
    const isSwitched = [...switched.values()].includes(from);
    if (isSwitched && !isolators.has(sink.instance) && (from !== to || shifters.has(sink.instance)))
      faults.push(`${link} floats when its driver is off`);
  }
  return { faults, crossings, cells: new Set([...shifters.keys(), ...isolators.keys()]).size };
}
