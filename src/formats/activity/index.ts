/** The activities of a netlist's nets, from a SAIF or a VCD file of its simulation. */
import { type Diagnostic, inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { indices, leastBy } from "../../base/numbers.js";
import { anyCell, type GateCircuit, type NetActivities, type NetlistNames } from "../../model/gates.js";
import type { Source } from "../text/source.js";
import type { RecordedSignal, Recording, Scope } from "./recording.js";
import { parseSaif } from "./saif.js";
import { parseVcd } from "./vcd.js";

export interface ActivityReading {
  readonly activities: NetActivities;
  readonly warnings: readonly Diagnostic[];
}

/** By net. */
type Matches = Map<number, RecordedSignal>;

/** The file's first words say which kind it is. */
export function parseRecording(source: Source): Recording {
  if (/^\s*\$/.test(source.text)) return parseVcd(source);
  if (/\(\s*SAIFILE/i.test(source.text)) return parseSaif(source);
  const remedy = "Give --activity a number or such a file; convert an FST or FSDB file to VCD first";
  throw inputError("this is neither a SAIF nor a VCD file", remedy, source.file);
}

export function readActivities(source: Source, circuit: GateCircuit, names: NetlistNames): ActivityReading {
  const { file } = source;
  const recording = parseRecording(source);
  const candidates = [...matchesByTop(recording, netFinder(circuit, names))];
  const best = leastBy(candidates, ([, { size }]) => -size);
  if (!best)
    throw inputError(
      "no signal in this file is a net of the design",
      "Simulate this netlist, and record its nets",
      file,
    );
  const [top, matches] = best;
  const cycles = cyclesIn(recording, matches, circuit);
  if (cycles === undefined)
    throw inputError(
      "the clock does not run in this file, and has no period",
      "Record the clock, or declare it with --sdc",
      file,
    );

  const inUse = [...new Set(circuit.netOf)].filter((net) => net >= 0);
  const covered = inUse.filter((net) => matches.has(net)).length;
  const warnings: Diagnostic[] = [];
  if (covered < inUse.length)
    warnings.push({
      file,
      cause: `this covers ${covered} of the design's ${inUse.length} nets (${Math.floor((100 * covered) / inUse.length)}%), under ${nameOf(top)}`,
      remedy: `The other data nets toggle ${circuit.activity} times a cycle; record all nets of the gate netlist to cover them`,
    });
  const rival = candidates.find(([other, { size }]) => other !== top && size === matches.size);
  if (rival)
    warnings.push({
      file,
      cause: `both ${nameOf(top)} and ${nameOf(rival[0])} fit the design, and the first is used`,
      remedy: "Record only the instance that you mean",
    });
  const signals = indices(circuit.netCount).map((net) => matches.get(net));
  return {
    warnings,
    activities: {
      toggles: signals.map((signal) => (signal ? signal.toggles / cycles : null)),
      high: signals.map((signal) => signal?.high ?? null),
      coverage: covered / (inUse.length || 1),
    },
  };
}

/** A signal is a net by one of its names, or else by the pin of a cell that it is at. */
function netFinder(circuit: GateCircuit, names: NetlistNames): (path: string) => number | undefined {
  const instanceOf = new Map(circuit.instances.map((name, instance) => [name, instance]));
  function atPin(path: string): number | undefined {
    const cut = path.lastIndexOf("/");
    const instance = cut < 0 ? undefined : instanceOf.get(path.slice(0, cut));
    if (instance === undefined) return undefined;
    const pin = anyCell(circuit, circuit.typeOf[instance]).pins.findIndex(({ name }) => name === path.slice(cut + 1));
    return pin < 0 ? undefined : circuit.netOf[circuit.firstPin[instance] + pin];
  }
  // Synthesis joins the names of a hierarchy with dots when it flattens it.
  return (path) => names.nets.get(path) ?? atPin(path) ?? names.nets.get(path.replaceAll("/", "."));
}

/** The design lies somewhere inside its testbench. This gives, for each scope, the nets that are found if it lies there. */
function matchesByTop({ signals }: Recording, netAt: (path: string) => number | undefined): Map<string, Matches> {
  const byTop = new Map<string, Matches>();
  const paths = new Map<Scope | undefined, string>([[undefined, ""]]);
  function pathOf(scope: Scope | undefined): string {
    const path = paths.get(scope) ?? `${pathOf(scope?.parent)}/${scope?.name}`;
    paths.set(scope, path);
    return path;
  }
  for (const signal of signals) {
    let path = signal.name;
    for (let top = signal.scope; ; top = top.parent) {
      const net = netAt(path) ?? -1;
      if (net >= 0) {
        const matches = byTop.get(pathOf(top)) ?? new Map<number, RecordedSignal>();
        if (!matches.has(net)) matches.set(net, signal);
        byTop.set(pathOf(top), matches);
      }
      if (!top) break;
      path = `${top.name}/${path}`;
    }
  }
  return byTop;
}

const nameOf = (top: string): string => (top === "" ? "the top of the file" : quote(top.slice(1)));

/** The first clock's own edges count the cycles, so the simulation may have run at any speed. */
function cyclesIn({ duration }: Recording, matches: Matches, { constraints }: GateCircuit): number | undefined {
  const clock = constraints.clocks.at(0);
  const toggles = clock?.nets.map((net) => matches.get(net)?.toggles).find(Boolean);
  if (clock && toggles) return (toggles / 2) * clock.period;
  return constraints.period ? duration / constraints.period : undefined;
}
