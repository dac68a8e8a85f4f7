/** Factors on delays. That of an instance goes before that of its library cell, and that before the design's. */
import { groupedBy } from "../../base/grouping.js";
import { EDGES } from "../../model/cells.js";
import type { CellDerate, Derate, GateConstraints } from "../../model/gate-constraints.js";
import type { Place } from "../text/source.js";
import type { Call, Subject } from "./call.js";
import { isEmpty } from "./selection.js";
import type { Session } from "./session.js";
import { fail } from "./tcl/errors.js";

/** By "type path side edge", as in "cell_delay clock early 0". */
type Factors = Map<string, number>;

const TYPES = ["cell_delay", "cell_check", "net_delay"];

export class Derates implements Subject {
  private readonly ofDesign: Factors = new Map();
  private readonly ofCells = new Map<number, Factors>();
  private readonly ofInstances = new Map<number, Factors>();
  private placeOfEdge: Required<Place> | undefined;
  private differsByEdge = false;

  readonly commands: Subject["commands"] = {
    set_timing_derate: [
      "-early -late -rise -fall -clock -data -net_delay -cell_delay -cell_check factor:number objects:cells?",
      (call): void => this.set(call),
    ],
    unset_timing_derate: [
      "",
      (): void => [this.ofDesign, this.ofCells, this.ofInstances].forEach((factors) => factors.clear()),
    ],
  };

  constructor(private readonly session: Session) {}

  constraints(): Partial<GateConstraints> {
    const { ofDesign, ofCells, ofInstances } = this;
    const named = [...new Set([...ofCells.keys(), ...ofInstances.keys()])];
    if (ofDesign.size === 0 && named.length === 0) return {};
    const all = named.map((instance) => ({
      instance,
      derate: this.cellDerate([ofInstances.get(instance), ofCells.get(instance), ofDesign]),
    }));
    const derates = {
      cells: this.cellDerate([ofDesign]),
      nets: this.derate([ofDesign], "net_delay"),
      instances: groupedBy(all, ({ derate }) => JSON.stringify(derate)).map((some) => ({
        ...some[0].derate,
        instances: some.map(({ instance }) => instance),
      })),
    };
    if (this.differsByEdge)
      this.session.warn(
        "a derate differs by edge, and the worse is taken for both",
        "Give one factor for both edges",
        "unchecked",
        this.placeOfEdge,
      );
    return { derates };
  }

  private set(call: Call): void {
    const { session } = this;
    const factor = call.figure("factor");
    if (factor <= 0) fail("its factor must be above 0");
    const { instance, libraryCell, ...others } = call.objects("objects");
    if (Object.values(others).some(({ length }) => length > 0)) call.lose("but for instances and library cells");
    const ofCells = libraryCell.flatMap((index) =>
      session.instancesOf(session.objects.nameOf({ kind: "libraryCell", index })),
    );
    const factorsIn = (all: Map<number, Factors>, at: number): Factors =>
      all.get(at) ?? (all.set(at, new Map()).get(at) as Factors);
    const targets = call.has("objects")
      ? [...instance.map((at) => factorsIn(this.ofInstances, at)), ...ofCells.map((at) => factorsIn(this.ofCells, at))]
      : [this.ofDesign];
    if (call.has("objects") && isEmpty(call.objects("objects"))) fail("its list has no object");
    const types = TYPES.some(call.has) ? TYPES.filter(call.has) : ["cell_delay", "net_delay"];
    const paths = ["clock", "data"].filter((path, at, both) => call.covers(path, both[1 - at]));
    const keys = types.flatMap((type) =>
      paths.flatMap((path) =>
        call.sides.flatMap((side) => call.edges.map((edge) => `${type} ${path} ${side} ${edge}`)),
      ),
    );
    if (call.edges.length === 1) this.placeOfEdge = session.tcl.place;
    session.tcl.spend(targets.length);
    for (const factors of targets) for (const key of keys) factors.set(key, factor);
  }

  private factor(layers: readonly (Factors | undefined)[], key: string): number {
    const [rise, fall] = EDGES.map((edge) => layers.map((layer) => layer?.get(`${key} ${edge}`)).find(Boolean) ?? 1);
    this.differsByEdge ||= rise !== fall;
    return key.endsWith("early") ? Math.min(rise, fall) : Math.max(rise, fall);
  }

  private derate(layers: readonly (Factors | undefined)[], type: string): Derate {
    return {
      data: this.factor(layers, `${type} data late`),
      clock: { early: this.factor(layers, `${type} clock early`), late: this.factor(layers, `${type} clock late`) },
    };
  }

  private cellDerate(layers: readonly (Factors | undefined)[]): CellDerate {
    return { ...this.derate(layers, "cell_delay"), check: this.factor(layers, "cell_check data late") };
  }
}
