/** The timing groups of a cell, as arcs, setup checks and least periods, and a list of what cannot be made one of those. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { largest } from "../../base/numbers.js";
import { type CellArc, type CellCheck, EDGE_NAMES, EDGES, FALL, RISE, type Table } from "../../model/cells.js";
import { LIMITS } from "../../model/limits.js";
import type { Place } from "../text/source.js";
import { attributeOf, type Group, groupsOf } from "./groups.js";
import { scalingOf } from "./library.js";
import { type Logic, namesIn, opposite, type Sense, senseOf, truthOf } from "./logic.js";
import { type CellPins, pinAttribute, pinGroups, pinNumber, type PinSource } from "./pins.js";
import { foreignVariable, tableOf, type TableUse } from "./tables.js";

/** Something that bears on setup timing, and is left out or guessed. It matters where signals reach all these pins. */
export interface Omission extends Place {
  readonly what: string;
  readonly pins: readonly number[];
}

/** Arcs and checks are in the library's order, and several may join the same edges. */
export interface CellTiming {
  readonly arcs: readonly CellArc[];
  readonly checks: readonly CellCheck[];
  /** By pin. */
  readonly minPeriods: ReadonlyMap<number, number>;
  readonly omissions: readonly Omission[];
}

/** A timing group between two pins. */
interface Link {
  readonly timing: Group;
  readonly type: string;
  readonly from: number;
  readonly to: number;
}

/** These do not bear on setup. Timing tools leave clear and preset arcs out by default, and check recovery instead. */
const UNTIMED = /^(hold_|removal_|non_seq_hold_|skew_|min_pulse_width$|retaining_time$|clear$|preset$)/;
const DELAY = /^((rising|falling)_edge|(combinational|three_state_(enable|disable))(_rise|_fall)?)$/;
const CHECK = /^(setup|recovery)_(rising|falling)$/;
const SENSES: readonly Sense[] = ["positive_unate", "negative_unate", "non_unate"];

export const timingOf = (pins: CellPins): CellTiming => new TimingReader(pins);

class TimingReader implements CellTiming {
  readonly arcs: CellArc[] = [];
  readonly checks: CellCheck[] = [];
  readonly minPeriods = new Map<number, number>();
  readonly omissions: Omission[] = [];
  /** The bits of a bus share their tables, and many arcs their conditions. */
  private readonly tables = new Map<Group, Table[]>();
  private readonly truths = new Map<string, string | undefined>();
  /** The pairs of pins with a condition that constants at the inputs cannot settle. */
  private readonly unsettled = new Set<string>();
  private links = 0;

  constructor(private readonly pins: CellPins) {
    const { group, library } = pins.source;
    for (const clock of groupsOf(group, "generated_clock")) this.omit(clock, "a clock that it generates", []);
    for (const pin of pins.inner)
      for (const timing of pinGroups(pin, "timing").filter((own) => !UNTIMED.test(typeOf(own))))
        this.omit(timing, `the timing of its internal pin ${quote(pin.name)}`, []);
    pins.outer.forEach((pin, at) => {
      const period = pinNumber(pin, "min_period");
      if (period) this.minPeriods.set(at, period * library.units.time);
      if (pinAttribute(pin, "pulse_clock")) this.omit(pin.groups[0], `the pulse_clock at ${quote(pin.name)}`, [at]);
      for (const owner of pin.groups) for (const timing of groupsOf(owner, "timing")) this.read(timing, owner, at);
    });
    // An arc without a condition is switched off when another's surely holds, which those conditions never do.
    const always = { when: truthOf(true, pins.inputs) };
    const isKept = (when: string | undefined, from: number, to: number): boolean =>
      !when && this.unsettled.has(`${from} ${to}`);
    this.arcs = this.arcs.map((arc) => (isKept(arc.when, arc.from, arc.to) ? { ...arc, ...always } : arc));
    this.checks = this.checks.map((own) => (isKept(own.when, own.clock, own.pin) ? { ...own, ...always } : own));
  }

  private read(timing: Group, owner: Group, to: number): void {
    const type = typeOf(timing);
    if (UNTIMED.test(type)) return;
    if (type === "minimum_period") return this.addPeriod(timing, to);
    const related = this.relatedTo(timing, owner, this.pins.outer[to]);
    if (related.length === 0) this.omit(timing, `its ${type} timing at ${this.nameOf(to)}`, [to]);
    for (const name of related) {
      const from = this.pins.indexOf(name);
      if (from === undefined)
        this.omit(timing, `its timing from ${quote(name)}, which is not one of its outer pins,`, [to]);
      else if (DELAY.test(type)) this.addArcs({ timing, type, from, to });
      else if (CHECK.test(type)) this.addChecks({ timing, type, from, to });
      else this.omit(timing, `its ${type} timing from ${quote(name)} to ${this.nameOf(to)}`, [from, to]);
    }
  }

  /** A `related_pin` that is a bus as wide as the pin's own pairs bit with bit. Otherwise every bit reaches every bit. */
  private relatedTo(timing: Group, owner: Group, { name, bus }: PinSource): string[] {
    const wordsOf = (key: string): string[] => attributeOf(timing, key)?.match(/\S+/g) ?? [];
    const bitsOf = (word: string): readonly string[] => {
      const bits = this.pins.bitsOf(word, timing);
      this.links += bits.length;
      if (this.links <= LIMITS.cellArcs) return bits;
      const cause = `this cell relates more than ${LIMITS.cellArcs} pairs of pins`;
      throw inputError(cause, "Check the widths of its buses", timing.file, timing.line);
    };
    const paired = wordsOf("related_pin").flatMap((word) => {
      const bits = this.pins.bitsOf(word, timing);
      return owner.type !== "pin" && bits.length === bus?.length ? bits[bus.indexOf(name)] : bitsOf(word);
    });
    return [...paired, ...wordsOf("related_bus_pins").flatMap(bitsOf)];
  }

  private addArcs(link: Link): void {
    const { timing, type, from, to } = link;
    const role = this.roleOf(link);
    if (!role) return;
    const { units, slewUnit } = this.pins.source.library;
    const toEdges = type.endsWith("_rise") ? [RISE] : type.endsWith("_fall") ? [FALL] : EDGES;
    const condition = this.conditionOf(link);
    const before = this.arcs.length;
    for (const toEdge of toEdges) {
      for (const edge of role.fromEdges(toEdge)) {
        const delay = this.tablesOf(link, `cell_${EDGE_NAMES[toEdge]}`, { unit: units.time, edge });
        const slew = this.tablesOf(link, `${EDGE_NAMES[toEdge]}_transition`, { unit: slewUnit[toEdge], edge });
        if (delay.length + slew.length === 0) continue;
        this.arcs.push({ kind: role.kind, ...condition, from, fromEdge: edge, to, toEdge, delay, slew });
        // An output that lets go of its net drives no edge.
        if (delay.length === 0 || (slew.length === 0 && !type.includes("disable")))
          this.omit(timing, `the ${delay.length === 0 ? "delay" : "slew"} ${this.between(link)}, which has no table,`, [
            from,
            to,
          ]);
      }
    }
    if (this.arcs.length === before)
      this.omit(timing, `the arc ${this.between(link)}, which has no tables,`, [from, to]);
  }

  /** The kind of an arc, and the edges that cause an edge of its output. Undefined for a clear or preset arc. */
  private roleOf({ timing, type, from, to }: Link): { kind: CellArc["kind"]; fromEdges: EdgeRule } | undefined {
    const { name } = this.pins.outer[from];
    const output = this.pins.outer[to];
    const stated = SENSES.find((sense) => sense === attributeOf(timing, "timing_sense"));
    if (type.startsWith("three_state")) {
      const enabling = senseOf(this.pins.enableOf(output), name) ?? "non_unate";
      return {
        kind: "tristate",
        fromEdges: triggeredBy(stated ?? (type.includes("disable") ? opposite(enabling) : enabling)),
      };
    }
    const logic = this.pins.functionOf(output);
    const register = this.registerBehind(logic);
    const senseIn = (key: string): Sense | undefined =>
      register && senseOf(this.pins.logicFor(output, attributeOf(register, key)), name);
    const clocking = senseIn("clocked_on") ?? senseIn("enable");
    const passing = senseIn("data_in");
    if (!clocking && !passing && (senseIn("clear") ?? senseIn("preset"))) return undefined;
    if (type.endsWith("_edge")) {
      const fromEdges = triggeredBy(type === "rising_edge" ? "positive_unate" : "negative_unate");
      return { kind: passing && !clocking ? "latch" : "launch", fromEdges };
    }
    if (clocking && clocking !== "non_unate" && type === "combinational")
      return { kind: "launch", fromEdges: triggeredBy(clocking) };
    if (!register || !passing) return { kind: "logic", fromEdges: following(stated ?? senseOf(logic, name)) };
    const [state, inverse] = register.names.map((own) => senseOf(logic, own));
    const isInverted = state === "negative_unate" || inverse === "positive_unate";
    const derived = logic === undefined ? undefined : isInverted ? opposite(passing) : passing;
    return { kind: "latch", fromEdges: following(stated ?? derived) };
  }

  /** The flip-flop or latch whose state an output shows. The output of a clock gate shows the clock as well. */
  private registerBehind(logic: Logic | undefined): Group | undefined {
    const { group } = this.pins.source;
    if (attributeOf(group, "clock_gating_integrated_cell")) return undefined;
    const registers = group.groups.filter(({ type }) => /^(ff|latch)(_bank)?$/.test(type));
    if (logic === undefined) return registers.find(({ type }) => type.startsWith("latch"));
    const shown = namesIn(logic).map((name) => name.replace(/\[\d+\]$/, ""));
    return shown.length === 1 ? registers.find(({ names }) => names.includes(shown[0])) : undefined;
  }

  private addChecks(link: Link): void {
    const { timing, type, from, to } = link;
    const clockEdge = type.endsWith("rising") ? RISE : FALL;
    const before = this.checks.length;
    for (const edge of EDGES) {
      const use = { unit: this.pins.source.library.units.time, edge: clockEdge, dataEdge: edge };
      const figure = `${type.split("_")[0]}_${EDGE_NAMES[edge]}`;
      const setup = this.tablesOf(link, `${EDGE_NAMES[edge]}_constraint`, use, figure);
      if (setup.length > 0)
        this.checks.push({ pin: to, edge, clock: from, clockEdge, ...this.conditionOf(link), setup });
    }
    if (this.checks.length === before)
      this.omit(timing, `the check ${this.between(link)}, which has no tables,`, [from, to]);
  }

  /** Where the least period depends on the clock's slew or on a condition, the longest counts. */
  private addPeriod(timing: Group, pin: number): void {
    const { library } = this.pins.source;
    const periods = timing.groups
      .filter(({ type }) => /^(rise_|fall_)?constraint$/.test(type))
      .flatMap((table) => tableOf(table, library, { unit: library.units.time, edge: RISE }).values);
    if (periods.length === 0) this.omit(timing, `the least period at ${this.nameOf(pin)}, which has no table,`, [pin]);
    else this.minPeriods.set(pin, Math.max(largest(periods), this.minPeriods.get(pin) ?? 0));
  }

  private conditionOf({ timing, from, to }: Link): Pick<CellArc, "when"> {
    const text = attributeOf(timing, "when");
    if (text === undefined) return {};
    const logic = this.pins.logicFor(this.pins.outer[to], text);
    if (logic === undefined || !this.pins.namesOnlyInputs(logic)) this.unsettled.add(`${from} ${to}`);
    const key = JSON.stringify(logic ?? true);
    if (!this.truths.has(key)) this.truths.set(key, truthOf(logic ?? true, this.pins.inputs));
    const when = this.truths.get(key);
    return when ? { when } : {};
  }

  /** `figure` is the name that the library's k-factors have for it. */
  private tablesOf(link: Link, type: string, use: TableUse, figure = type): Table[] {
    const { group, library } = this.pins.source;
    return groupsOf(link.timing, type).map((table) => {
      const byEdge = this.tables.get(table) ?? [];
      this.tables.set(table, byEdge);
      if (use.edge in byEdge) return byEdge[use.edge];
      const variable = foreignVariable(table, library);
      if (variable) this.omit(table, `the effect of ${quote(variable)} on the timing ${this.between(link)}`, []);
      byEdge[use.edge] = tableOf(table, library, { ...use, unit: use.unit * scalingOf(library, group, figure) });
      return byEdge[use.edge];
    });
  }

  private nameOf(pin: number): string {
    return quote(this.pins.outer[pin].name);
  }

  private between({ from, to }: Link): string {
    return `from ${this.nameOf(from)} to ${this.nameOf(to)}`;
  }

  private omit({ file, line }: Group, what: string, pins: readonly number[]): void {
    this.omissions.push({ file, line, what, pins });
  }
}

type EdgeRule = (toEdge: number) => readonly number[];

const typeOf = (timing: Group): string => attributeOf(timing, "timing_type")?.toLowerCase() ?? "combinational";

/** Of logic: the input has the output's edge, the other one, or either. */
function following(sense: Sense | undefined): EdgeRule {
  return (toEdge) => (sense === "positive_unate" ? [toEdge] : sense === "negative_unate" ? [1 - toEdge] : EDGES);
}

/** Of a clock or an enable: the same edge of it causes both edges of the output. */
function triggeredBy(sense: Sense): EdgeRule {
  return () => following(sense)(RISE);
}
