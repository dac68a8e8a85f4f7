/** Power intent, as IEEE 1801 has it. It names every shifter and isolation cell that is in the netlist, so that no tool adds one. */
import { groupedBy } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { railOf } from "./build/rails.js";
import { type Chip, driverOf, type Instance, type Shifter, type Wire, type WireEnd, wireEnds } from "./chip.js";
import { tclList, tclWord, upfName, verilogName } from "./names.js";
import { type PowerDomain, TOP_DOMAIN } from "./power-domains.js";

const netName = ({ name }: Wire): string => tclWord(name.base);
const setOf = ({ name }: Wire): string => `SS_${name.base.replace(/\W/g, "_")}`;
const pinName = ([instance, pin]: WireEnd): string => `${upfName(instance.name)}/${verilogName(pin.name)}`;

export function formatUpf(chip: Chip, domains: readonly PowerDomain[]): string {
  const top = railOf(chip, chip.topSupply);
  const ground = railOf(chip, 0);
  const rails = [...chip.rails.values()];
  const primary = (name: string, rail: Wire): string =>
    `set_domain_supply_net ${name} -primary_power_net ${netName(rail)} -primary_ground_net ${netName(ground)}`;
  const shifters = new Set<Instance>(chip.shifters);
  const homes = new Map(domains.flatMap((domain) => domain.members.map((member) => [member, domain])));
  return paragraphs([
    ["# Power intent from voltplan. Voltages are in volts.", "upf_version 2.0"],
    [
      `create_power_domain ${TOP_DOMAIN} -include_scope`,
      ...domains.map(
        ({ name, members }) =>
          `create_power_domain ${name} -elements ${longList(members.map((member) => upfName(member.name)))}`,
      ),
    ],
    [...chip.rails].flatMap(([supply, rail]) => {
      const net = netName(rail);
      const declared = `create_supply_net ${net} -domain ${TOP_DOMAIN}`;
      return typeof supply === "number"
        ? [`create_supply_port ${net}`, declared, `connect_supply_net ${net} -ports ${net}`]
        : declared;
    }),
    rails
      .filter((rail) => rail !== ground)
      .map(
        (rail) =>
          `create_supply_set ${setOf(rail)} -function {power ${netName(rail)}} -function {ground ${netName(ground)}}`,
      ),
    [primary(TOP_DOMAIN, top)],
    ...domains.map(({ name, rail, supply, members, lowSupplies = [] }) => {
      const needed = new Set([
        rail,
        railOf(chip, supply),
        ground,
        ...members.flatMap(({ nets }) => [...nets.values()].filter(({ use }) => use)),
        ...lowSupplies.map((low) => railOf(chip, low)),
      ]);
      return [
        ...rails
          .filter((net) => needed.has(net))
          .map((net) => `create_supply_net ${netName(net)} -domain ${name} -reuse`),
        primary(name, rail),
      ];
    }),
    rails.flatMap((rail) => {
      const pins = wireEnds(rail)
        .filter(([instance, { use }]) => shifters.has(instance) || use === "low")
        .map(pinName);
      return pins.length > 0 ? `connect_supply_net ${netName(rail)} -ports ${longList(pins)}` : [];
    }),
    padSupplies(chip),
    ...domains.map((domain) => switching(chip, domain, homes)),
    states(chip, domains),
    ...strategies(chip, homes),
    exemptions(chip, domains, homes),
  ]);
}

type Homes = ReadonlyMap<Instance, PowerDomain>;

function padSupplies(chip: Chip): string[] {
  return chip.ports.flatMap(({ name, supply, direction }) => {
    const side = direction === "input" ? "driver" : "receiver";
    return supply === undefined
      ? []
      : `set_port_attributes -ports ${tclList([verilogName(name)])} -${side}_supply ${setOf(railOf(chip, supply))}`;
  });
}

function switching(chip: Chip, domain: PowerDomain, homes: Homes): string[] {
  const { name, switchable, supply, rail } = domain;
  const control = switchable && chip.controls.get(switchable.name);
  if (!control) return [];
  const cells = chip.shifters.filter(({ isolates }) => isolates === switchable);
  const isolation = groupedBy(
    cells,
    (cell) => `${cell.master.name.def} ${cell.to} ${locationOf(cell, domain, homes)}`,
  ).flatMap((alike, at) => {
    const [{ to, master }] = alike;
    const ports = alike.map((cell) => driverOfWire(cell.nets.get(cell.input)));
    return [
      continued(
        `set_isolation ISO_${name}_${at + 1} -domain ${name} -applies_to outputs -clamp_value ${switchable.clamp ?? 0}`,
        `-isolation_signal ${netName(control.isolate)} -isolation_sense high -isolation_supply_set ${setOf(railOf(chip, to))}`,
        `-location ${locationOf(alike[0], domain, homes)} -elements ${longList([...new Set(ports)])}`,
        `-instance ${instanceList(alike, ports)}`,
      ),
      `map_isolation_cell ISO_${name}_${at + 1} -domain ${name} -lib_cells ${tclList([master.name.base])}`,
    ];
  });
  return [
    continued(
      `create_power_switch SW_${name} -domain ${name}`,
      `-input_supply_port {in ${netName(railOf(chip, supply))}} -output_supply_port {out ${netName(rail)}}`,
      `-control_port {sleep ${netName(control.sleep)}} -on_state {on in {!sleep}} -off_state {off {sleep}}`,
    ),
    ...isolation,
  ];
}

/** The power state table: everything on, each switchable domain off by itself, and all of them off. */
function states(chip: Chip, domains: readonly PowerDomain[]): string[] {
  const steady = [...chip.rails].filter(([supply]) => typeof supply === "number");
  const switched = domains.filter(({ switchable }) => switchable);
  const row = (name: string, off: readonly PowerDomain[]): string =>
    `add_pst_state ${name} -pst STATES -state {${[...steady.map(() => "ON"), ...switched.map((domain) => (off.includes(domain) ? "OFF" : "ON"))].join(" ")}}`;
  return [
    ...steady.map(([supply, rail]) => `add_port_state ${netName(rail)} -state {ON ${supply}}`),
    ...switched.map(({ name, supply }) => `add_port_state SW_${name}/out -state {ON ${supply}} -state {OFF off}`),
    `create_pst STATES -supplies ${tclList([...steady.map(([, rail]) => rail), ...switched.map(({ rail }) => rail)].map(({ name }) => name.base))}`,
    row("RUN", []),
    ...switched.map((domain) => row(`${domain.name}_OFF`, [domain])),
    ...(switched.length > 1 ? [row("ALL_OFF", switched)] : []),
  ];
}

/** Writes a strategy for each kind of shifter before each domain's inputs, and before the chip's outputs. */
function strategies(chip: Chip, homes: Homes): string[][] {
  const served = chip.shifters
    .filter(({ from, to }) => from !== to)
    .flatMap((cell) => {
      const wire = cell.nets.get(cell.output);
      const sinks = (wire ? wireEnds(wire) : [])
        .filter(([instance]) => instance !== cell)
        .map((end) => ({ domain: homes.get(end[0]), port: pinName(end) }));
      const ports = wire?.ports.map(({ name }) => ({ domain: undefined, port: verilogName(name) })) ?? [];
      return [...sinks, ...ports].map((sink) => ({
        ...sink,
        cell,
        input: cell.inputRail,
        location: locationOf(cell, sink.domain, homes),
      }));
    });
  return groupedBy(served, ({ domain, cell, input, location }) =>
    [domain?.name, cell.master.name.def, setOf(input), cell.to, location].join(),
  ).map((alike, at) => {
    const [{ domain, cell, input, location }] = alike;
    const name = `LS${at + 1}`;
    const owner = domain?.name ?? TOP_DOMAIN;
    const firsts = groupedBy(alike, (sink) => upfName(sink.cell.name)).map(([first]) => first);
    return [
      continued(
        `set_level_shifter ${name} -domain ${owner} -applies_to ${domain ? "inputs" : "outputs"} -rule ${cell.from < cell.to ? "low_to_high" : "high_to_low"}`,
        `-input_supply_set ${setOf(input)} -output_supply_set ${setOf(railOf(chip, cell.to))} -location ${location}`,
        `-elements ${longList(alike.map(({ port }) => port))}`,
        `-instance ${instanceList(
          firsts.map((sink) => sink.cell),
          firsts.map(({ port }) => port),
        )}`,
      ),
      `map_level_shifter_cell ${name} -domain ${owner} -lib_cells ${tclList([cell.master.name.base])}`,
    ];
  });
}

/** The outputs on a lower supply that get no shifter: they reach a port that has no supply, or a cell that was not planned. */
export function unshiftedOutputs(chip: Chip): { readonly end: WireEnd; readonly reachesCell: boolean }[] {
  const top = chip.topSupply;
  const shifters = new Map<Instance, Shifter>(chip.shifters.map((shifter) => [shifter, shifter]));
  return [...chip.wires].flatMap((wire) => {
    const reachesPort = wire.ports.some(
      ({ supply, direction }) => direction !== "input" && (supply === undefined || direction === "inout"),
    );
    const reachesCell = [...wire.ends.keys()].some(
      (instance) => chip.supplyOf(instance) === undefined && !shifters.has(instance),
    );
    if (wire.use || !(reachesPort || reachesCell || wire.isUntimed)) return [];
    return wireEnds(wire).flatMap((end) => {
      const [instance, { direction }] = end;
      const supply = chip.supplyOf(instance) ?? shifters.get(instance)?.to ?? top;
      return direction !== "input" && supply < top ? { end, reachesCell } : [];
    });
  });
}

/** Says where no shifter is wanted. In UPF a strategy that names its ports takes precedence, so the planned shifters remain. */
function exemptions(chip: Chip, domains: readonly PowerDomain[], homes: Homes): string[] {
  const rule = (name: string, domain: string, rest: string): string =>
    `set_level_shifter ${name} -domain ${domain} -no_shift ${rest}`;
  const outputs = groupedBy(unshiftedOutputs(chip), ({ end }) => homes.get(end[0])?.name ?? TOP_DOMAIN);
  return [
    rule("DOWN_TOP", TOP_DOMAIN, "-applies_to both -rule high_to_low"),
    ...domains.map(({ name }) => rule(`DOWN_${name}`, name, "-applies_to inputs -rule high_to_low")),
    ...outputs.map((alike) => {
      const name = homes.get(alike[0].end[0])?.name ?? TOP_DOMAIN;
      return rule(
        `OUT_${name}`,
        name,
        `-applies_to outputs -rule low_to_high -sink ${setOf(railOf(chip, chip.topSupply))} -elements ${longList(alike.map(({ end }) => pinName(end)))}`,
      );
    }),
  ];
}

function locationOf(cell: Shifter, domain: PowerDomain | undefined, homes: Homes): string {
  const home = homes.get(cell);
  return home === domain ? "self" : home ? "automatic" : "parent";
}

function driverOfWire(wire: Wire | undefined): string {
  const end = driverOf(wire);
  return end ? pinName(end) : wire ? upfName(wire.name) : "";
}

const continued = (...parts: readonly string[]): string => parts.join(" \\\n  ");

/** A list is wrapped after this many items. */
const LINE_ITEMS = 6;

export function longList(items: readonly string[]): string {
  const lines = indices(Math.ceil(items.length / LINE_ITEMS)).map((line) =>
    tclList(items.slice(LINE_ITEMS * line, LINE_ITEMS * (line + 1))).slice(1, -1),
  );
  return `{${lines.join("\n    ")}}`;
}

function instanceList(cells: readonly Shifter[], ports: readonly string[]): string {
  return `{${cells.map(({ name }, at) => tclList([upfName(name), ports[at]])).join("\n    ")}}`;
}

export function paragraphs(groups: readonly (readonly string[])[]): string {
  return groups
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}
