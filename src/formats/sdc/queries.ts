/** The commands that find objects and work on lists of them. A collection is a plain list of handles. */
import { indices } from "../../base/numbers.js";
import { type Cell, FALL, RISE } from "../../model/cells.js";
import { Call } from "./call.js";
import type { Clocks } from "./clocks.js";
import { type DesignObject, handleOf, type Kind, NOUNS, objectsOf } from "./objects.js";
import { isRegister, Properties } from "./properties.js";
import { ROLES } from "./selection.js";
import type { Session } from "./session.js";
import { forEach } from "./tcl/control.js";
import { unsupported } from "./tcl/errors.js";
import { type Builtin, type Builtins, MANY } from "./tcl/interpreter.js";
import { indexIn } from "./tcl/values.js";

const GET = "-hierarchical -quiet -regexp -nocase -filter:text -of_objects:text -leaf patterns:text?";
const REGISTERS =
  "-clock:clocks -rise_clock:clocks -fall_clock:clocks -cells -data_pins -clock_pins -async_pins -output_pins -level_sensitive -edge_triggered";

const GETTERS: Readonly<Record<string, readonly Kind[]>> = {
  get_clock: ["clock"],
  get_port: ["port"],
  get_cell: ["instance", "module"],
  get_pin: ["pin", "modulePin"],
  get_net: ["net"],
  get_lib_cell: ["libraryCell"],
  get_lib_pin: ["libraryPin"],
};

export class Queries {
  private readonly properties: Properties;

  constructor(
    private readonly session: Session,
    private readonly clocks: Clocks,
  ) {
    this.properties = new Properties(session, clocks);
  }

  commands(): Builtins {
    const { tcl } = this.session;
    const getters = Object.entries(GETTERS).flatMap(([name, kinds]) => {
      const command = this.query(GET, (call) => this.get(call, kinds));
      return [[name, command] as const, [`${name}s`, command] as const];
    });
    const property = (name: string): Builtin => [1, 1, (_, [list]): string => this.propertyOf(list, name)];
    const getProperty = this.command("-quiet -object_type:text objects:text property:text", (call) =>
      this.propertyOf(call.text("objects") ?? "", call.text("property") ?? ""),
    );
    const without = this.query("all:text some:text", (call) => this.without(call));
    return {
      ...Object.fromEntries(getters),
      current_design: [0, 1, (): string => handleOf({ kind: "design", index: 0 })],
      all_clocks: this.query("", () => objectsOf("clock", this.clocks.all)),
      all_inputs: this.query("-no_clocks", (call) => this.ports("isInput", call.has("no_clocks"))),
      all_outputs: this.query("", () => this.ports("isOutput", false)),
      all_registers: this.query(REGISTERS, (call) => this.registers(call)),
      get_name: property("name"),
      get_full_name: property("full_name"),
      get_object_name: property("full_name"),
      get_property: getProperty,
      get_attribute: getProperty,
      remove_from_collection: without,
      delete_from_list: without,
      add_to_collection: this.query("-unique all:text more:text", (call) =>
        this.any(`${call.text("all")} ${call.text("more")}`),
      ),
      append_to_collection: this.command("-unique variable:text more:text", (call) => {
        const name = call.text("variable") ?? "";
        return tcl.frame.set(name, this.listOf(this.any(`${tcl.frame.find(name) ?? ""} ${call.text("more")}`)));
      }),
      filter_collection: this.query("all:text filter:text", (call) => this.filtered(call, this.any(call.text("all")))),
      sizeof_collection: [1, 1, (_, [list]): string => String(tcl.itemsOf(list).length)],
      index_collection: [
        2,
        2,
        (_, [list, index]): string => tcl.itemsOf(list)[indexIn(index, tcl.itemsOf(list).length)] ?? "",
      ],
      foreach_in_collection: [3, 3, forEach],
    };
  }

  private command(signature: string, run: (call: Call) => string): Builtin {
    return [0, MANY, (_, words): string => run(new Call(this.session, "", signature, words))];
  }

  private query(signature: string, find: (call: Call) => DesignObject[]): Builtin {
    return this.command(signature, (call) => this.listOf(find(call)));
  }

  private listOf(objects: readonly DesignObject[]): string {
    return this.session.tcl.listOf([...new Set(objects.map(handleOf))]);
  }

  private any(list = ""): DesignObject[] {
    return this.session.find(list, ROLES.any);
  }

  private propertyOf(list: string, name: string): string {
    const values = this.any(list).map((object) => this.properties.of(object, name));
    return values.length === 1 ? values[0] : this.session.tcl.listOf(values);
  }

  private filtered(call: Call, objects: DesignObject[]): DesignObject[] {
    const expression = call.text("filter");
    return expression ? objects.filter(this.properties.filter(expression)) : objects;
  }

  private get(call: Call, kinds: readonly Kind[]): DesignObject[] {
    const { session } = this;
    const search = {
      isAnyDepth: call.has("hierarchical"),
      isRegexp: call.has("regexp") && call.has("patterns"),
      ignoresCase: call.has("nocase"),
      isQuiet: call.has("quiet") || !call.has("patterns"),
    };
    const owners = call.text("of_objects");
    const related = (object: DesignObject): DesignObject[] => this.related(object, kinds[0]);
    // An object of another kind stands for its name, as in `get_clocks [get_ports clk]`.
    const byName = (object: DesignObject): DesignObject[] =>
      kinds.includes(object.kind)
        ? [object]
        : session.find(session.tcl.listOf([session.objects.nameOf(object)]), [kinds], search);
    const found =
      owners === undefined
        ? session.find(call.text("patterns") ?? "*", [kinds], search).flatMap(byName)
        : session.find(owners, [["instance", "module"], ["pin", "modulePin"], ["net"], ["port"]]).flatMap(related);
    return this.filtered(call, found);
  }

  /** For `-of_objects`. */
  private related({ kind, index }: DesignObject, wanted: Kind): DesignObject[] {
    const { wiring, objects, tcl } = this.session;
    const { netOf, ports } = wiring.circuit;
    const of = (found: DesignObject[]): DesignObject[] => found.flatMap((object) => this.related(object, wanted));
    tcl.spend(1);
    switch (`${wanted} of ${kind}`) {
      case "pin of instance":
        return objectsOf("pin", wiring.pinsOf(index));
      case "pin of module":
        return objectsOf("modulePin", objects.pinsOfModule(index));
      case "pin of net":
        return objectsOf("pin", wiring.pinsOn(objects.netAt(index)));
      case "port of net":
        return objectsOf("port", wiring.portsOn(objects.netAt(index)));
      case "instance of pin":
        return objectsOf("instance", [wiring.instanceOf(index)]);
      case "instance of modulePin":
        return objectsOf("module", [objects.modulePinAt(index).module]);
      case "instance of net":
        return of(objectsOf("pin", wiring.pinsOn(objects.netAt(index))));
      case "instance of port":
        return of(objectsOf("pin", wiring.pinsOn(ports[index].net)));
      case "net of pin":
        return objects.netNamed(netOf[index]);
      case "net of modulePin":
        return objects.netNamed(objects.modulePinAt(index).net);
      case "net of port":
        return objects.netNamed(ports[index].net);
      case "net of instance":
        return of(objectsOf("pin", wiring.pinsOf(index)));
      case "libraryCell of instance":
        return objects.matching("libraryCell", wiring.cellOf(index).name);
      case "libraryPin of libraryCell":
        return objects.matching("libraryPin", `${objects.nameOf({ kind, index })}/*`);
      case "clock of port":
        return objectsOf("clock", this.clocks.definedAt("port", index));
      case "clock of pin":
        return objectsOf(
          "clock",
          this.clocks.reaching(index, RISE).map(({ clock }) => clock),
        );
      default:
        return unsupported(`asking for each ${NOUNS[wanted]} of a ${NOUNS[kind]}`);
    }
  }

  /** A bare name in the second list is that of an object of the first. */
  private without(call: Call): DesignObject[] {
    const all = this.any(call.text("all"));
    const kinds = [...new Set(all.map(({ kind }) => kind))];
    const dropped = new Set(kinds.length > 0 ? this.session.find(call.text("some") ?? "", [kinds]).map(handleOf) : []);
    return all.filter((object) => !dropped.has(handleOf(object)));
  }

  private ports(way: "isInput" | "isOutput", leavesClocks: boolean): DesignObject[] {
    const { ports } = this.session.wiring.circuit;
    const sources = new Set(
      leavesClocks ? this.clocks.all.flatMap((clock) => this.clocks.definitions[clock].ports) : [],
    );
    this.session.tcl.spendOn(ports.length);
    return objectsOf(
      "port",
      indices(ports.length).filter((port) => ports[port][way] && !sources.has(port)),
    );
  }

  private registers(call: Call): DesignObject[] {
    const { wiring, tcl } = this.session;
    const { instances, firstPin } = wiring.circuit;
    const wanted = call.withEdges("clock");
    const isClocked = (instance: number): boolean =>
      wiring
        .cellOf(instance)
        .arcs.some(
          ({ kind, from, fromEdge }) =>
            kind === "launch" &&
            this.clocks
              .reaching(firstPin[instance] + from, fromEdge)
              .some(({ clock, edge }) =>
                wanted.some((each) => each.selection.clock.includes(clock) && (each.edge ?? edge) === edge),
              ),
        );
    const pinKinds = Object.keys(REGISTER_PINS).filter(call.has);
    tcl.spend(instances.length / 4);
    return indices(instances.length).flatMap((instance) => {
      const cell = wiring.cellOf(instance);
      const isOfKind =
        cell.kind === "latch"
          ? call.covers("level_sensitive", "edge_triggered")
          : call.covers("edge_triggered", "level_sensitive");
      if (!isRegister(cell) || !isOfKind || (wanted.length > 0 && !isClocked(instance))) return [];
      if (pinKinds.length === 0) return objectsOf("instance", [instance]);
      return objectsOf(
        "pin",
        pinKinds.flatMap((kind) => REGISTER_PINS[kind](cell)).map((at) => firstPin[instance] + at),
      );
    });
  }
}

/** Data is checked on both its edges, and a set or a reset only where it is released. */
const checkedPins = ({ checks }: Cell, isData: boolean): number[] =>
  checks
    .map(({ pin }) => pin)
    .filter(
      (pin) =>
        [RISE, FALL].every((edge) => checks.some((check) => check.pin === pin && check.edge === edge)) === isData,
    );

const REGISTER_PINS: Readonly<Record<string, (cell: Cell) => number[]>> = {
  clock_pins: ({ arcs }) => arcs.flatMap(({ kind, from }) => (kind === "launch" ? from : [])),
  output_pins: ({ arcs }) => arcs.flatMap(({ kind, to }) => (kind === "launch" ? to : [])),
  data_pins: (cell) => checkedPins(cell, true),
  async_pins: (cell) => checkedPins(cell, false),
};
