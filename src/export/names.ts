/** Names that are the same in DEF, Verilog, UPF and SDC, and how each of those formats writes them. */
import { USUAL_BUS_BITS } from "../formats/lefdef/bus-bits.js";

export interface Name {
  /** Printable ASCII, with no escapes. */
  readonly base: string;
  /** Its index, if it is one bit of a bus. */
  readonly bit?: number;
  /** The module instances that it lies in, from the top. */
  readonly scope?: readonly string[];
  /** As LEF and DEF write it. */
  readonly def: string;
}

/** What one of the formats cannot escape: blanks, other scripts, quotes, semicolons, backslashes and wildcards. */
const UNPORTABLE = /[^!-~]|[";\\*?`]/gu;
const DEF_SPECIAL = /[[\]/#]|^[-+()]/g;
const DEF_BIT = /^(.*[^\\])(\D)(\d{1,4})(.)$/;
const VERILOG_KEYWORDS = new Set(
  `always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config deassign default defparam
  design disable edge else end endcase endconfig endfunction endgenerate endmodule endprimitive endspecify endtable
  endtask event for force forever fork function generate genvar highz0 highz1 if ifnone incdir include initial inout
  input instance integer join large liblist library localparam macromodule medium module nand negedge nmos nor
  noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown pullup
  pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1
  scalared showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table task time tran tranif0
  tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor
  xor`.split(/\s+/),
);

function portable(text: string): string {
  return text.replace(UNPORTABLE, (character) => `_x${character.codePointAt(0)?.toString(16)}_`) || "_";
}

/** Hands out names that differ from each other. */
export class Namespace {
  private readonly taken = new Set<string>();
  private readonly buses = new Set<string>();

  /** `busBits` are the characters around a bit's index in the names that are kept. */
  constructor(private readonly busBits = USUAL_BUS_BITS) {}

  /** A new name made from `text`. If that is taken, a number is appended. */
  add(text: string): Name {
    let base = portable(text);
    for (let copy = 2; this.taken.has(base) || this.buses.has(base); copy++) base = `${portable(text)}_${copy}`;
    this.taken.add(base);
    return { base, def: base.replace(DEF_SPECIAL, "\\$&") };
  }

  /** Makes sure that no new name is this one. */
  reserve(base: string): void {
    this.taken.add(base);
  }

  /** A name as a DEF file has it. DEF keeps it as it is, whatever the other formats have to call it. */
  keep(def: string, mayBeBit = true): Name {
    const unescaped = (text: string): string => portable(text.replace(/\\(.)/g, "$1"));
    const [, bus, open, bit, close] = (mayBeBit && DEF_BIT.exec(def)) || [];
    if (open + close !== this.busBits || this.taken.has(unescaped(bus))) return { ...this.add(unescaped(def)), def };
    this.buses.add(unescaped(bus));
    return { base: unescaped(bus), bit: Number(bit), def };
  }
}

export function verilogIdentifier(base: string): string {
  return /^[A-Za-z_][\w$]*$/.test(base) && !VERILOG_KEYWORDS.has(base) ? base : `\\${base} `;
}

export function verilogName({ base, bit }: Name): string {
  return verilogIdentifier(base) + (bit === undefined ? "" : `[${bit}]`);
}

/** As timing tools look it up: a bracket or a slash that is part of the name has a backslash before it. */
export function sdcName({ scope = [], base, bit }: Name): string {
  return (
    [...scope, base].map((step) => step.replace(/[[\]/]/g, "\\$&")).join("/") + (bit === undefined ? "" : `[${bit}]`)
  );
}

/** A Tcl list in which nothing is substituted or run. */
export function tclList(items: readonly string[]): string {
  return `{${items.map((item) => item.replace(/[\\{}"\s]/g, "\\$&")).join(" ")}}`;
}

/** A list of `sdcName`s. OpenSTA takes its backslashes as they stand, so those that escape a bracket or a slash stay single. */
export function sdcList(names: readonly string[]): string {
  return tclList(names).replace(/\\\\(?=[[\]/])/g, "\\");
}

/** 1.2 as 1V2. */
export function voltsInName(volts: number): string {
  return (Number.isInteger(volts) ? volts.toFixed(1) : String(volts)).replace(/\W/g, "V");
}

/** A name within a netlist's hierarchy, where it is unique already. */
export function scopedName(scope: readonly string[], base: string, bit?: number): Name {
  const path = [...scope, base].map((step) => portable(step).replace(DEF_SPECIAL, "\\$&")).join("/");
  return { scope, base, bit, def: bit === undefined ? path : `${path}[${bit}]` };
}

/** As UPF names an object: its steps as Verilog has them, joined by slashes. */
export function upfName(name: Name): string {
  return [...(name.scope ?? []).map(verilogIdentifier), verilogName(name)].join("/");
}

/** A line of Tcl after which `$here` is the folder of the script. */
export const SET_HERE = "set here [file dirname [file normalize [info script]]]";

/** One Tcl word in which nothing is substituted or run. */
export function tclWord(text: string): string {
  return text.replace(/[^\w./\n-]/gu, "\\$&").replaceAll("\n", "\\n") || "{}";
}
