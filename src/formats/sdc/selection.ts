/** Turns a list of names and handles into the clocks, ports and leaf pins that a command works on. */
import { listSome, quote } from "../../base/names.js";
import type { SdcObjects } from "../../model/sdc-statements.js";
import { type DesignObject, type Kind, objectsOf } from "./objects.js";
import { CORRECT_THE_NAME, type Session } from "./session.js";

/** A net here is one of the netlist, whatever its name was. */
export type Selection = Readonly<Record<Kind, readonly number[]>>;

const PINS: readonly Kind[] = ["pin", "modulePin"];
const INSTANCES: readonly Kind[] = ["instance", "module"];

/** For each role of an argument: the kinds that it takes, in the order in which a bare name is looked up. */
export const ROLES = {
  clocks: [["clock"]],
  ports: [["port"]],
  terminals: [["port"], PINS],
  clocking: [["clock"], ["port"], PINS],
  starts: [["clock"], ["port"], INSTANCES, PINS],
  ends: [["clock"], ["port"], INSTANCES, PINS],
  passes: [["port"], PINS, INSTANCES, ["net"]],
  loaded: [["port"], ["net"]],
  any: [["clock"], ["port"], INSTANCES, PINS, ["net"], ["libraryCell"], ["libraryPin"], ["design"]],
  frozen: [INSTANCES, ["net"], ["libraryCell"], ["design"]],
  cells: [["port"], INSTANCES, PINS, ["libraryCell"], ["libraryPin"], ["net"]],
} satisfies Record<string, readonly (readonly Kind[])[]>;
export type Role = keyof typeof ROLES;

export function select(session: Session, list: string, role: Role): Selection {
  const { objects } = session;
  const groups: readonly (readonly Kind[])[] = ROLES[role];
  const selection: Record<Kind, number[]> = {
    clock: [],
    port: [],
    instance: [],
    module: [],
    pin: [],
    modulePin: [],
    net: [],
    libraryCell: [],
    libraryPin: [],
    design: [],
  };
  const unfit: DesignObject[] = [];
  for (const object of session.find(list, groups)) {
    const leaves = groups.some((kinds) => kinds.includes(object.kind)) ? leavesOf(session, object, role) : undefined;
    if (!leaves) unfit.push(object);
    session.tcl.spend((leaves?.length ?? 0) / 4);
    for (const { kind, index } of leaves ?? []) selection[kind].push(kind === "net" ? objects.netAt(index) : index);
  }
  if (unfit.length > 0) {
    const names = listSome(
      unfit.map((object) => quote(objects.nameOf(object))),
      3,
    );
    if (role === "starts" || role === "ends") session.warn(`no path ${role} at ${names}`, WHERE_PATHS_END[role]);
    else session.warn(`this command cannot be applied to ${names}`, CORRECT_THE_NAME, "unchecked");
  }
  for (const kind of Object.keys(selection) as Kind[]) selection[kind] = [...new Set(selection[kind])];
  return selection;
}

export const WHERE_PATHS_END = {
  starts: "That is left out; name a clock, an input, a register or its clock pin, or use -through",
  ends: "That is left out; name a clock, an output, a register or its data pin, or use -through",
};

export const isEmpty = (selection: Selection): boolean => Object.values(selection).every(({ length }) => length === 0);

/** Undefined if the object cannot have this role. */
function leavesOf(session: Session, object: DesignObject, role: Role): DesignObject[] | undefined {
  const { wiring, objects } = session;
  const { kind, index } = object;
  const { ports } = wiring.circuit;
  if (kind === "clock" && objects.clockNames[index] === undefined) return undefined;
  if (role === "starts" || role === "ends") return canEnd(session, object, role === "starts") ? [object] : undefined;
  if (kind === "modulePin") {
    const beyond = wiring.beyond(objects.modulePinAt(index));
    return [...objectsOf("pin", beyond.pins), ...objectsOf("port", beyond.ports)];
  }
  if (kind === "module" && role === "frozen") return objectsOf("instance", session.instancesIn(index));
  if (role !== "passes") return kind === "module" ? undefined : [object];
  if (kind === "instance")
    return objectsOf(
      "pin",
      wiring.pinsOf(index).filter((pin) => wiring.pinAt(pin).isOutput),
    );
  if (kind === "module") {
    const outputs = objects.pinsOfModule(index).filter((pin) => objects.modulePinAt(pin).isOutput);
    return objectsOf("modulePin", outputs).flatMap((pin) => leavesOf(session, pin, role) ?? []);
  }
  if (kind !== "net") return [object];
  const net = objects.netAt(index);
  const inputs = wiring.portsOn(net).filter((port) => ports[port].isInput);
  return [...objectsOf("pin", wiring.driversOf(net)), ...objectsOf("port", inputs)];
}

function canEnd({ wiring }: Session, { kind, index }: DesignObject, isStart: boolean): boolean {
  if (kind === "port") return wiring.circuit.ports[index][isStart ? "isInput" : "isOutput"];
  if (kind === "pin")
    return wiring.isLatchData(index) || (isStart ? wiring.isClockPin(index) : wiring.isChecked(index));
  return kind === "clock" || kind === "instance";
}

/** As it is kept to be written back. */
export function recordOf({ objects, wiring }: Session, selection: Selection): SdcObjects {
  const namesOf = (kind: Kind): string[] => objectsOf(kind, selection[kind]).map((object) => objects.nameOf(object));
  const lists = {
    clocks: namesOf("clock"),
    ports: selection.port,
    instances: selection.instance,
    pins: selection.pin,
    netsAt: selection.net.flatMap((net) => [...wiring.driversOf(net), ...wiring.sinksOf(net)].slice(0, 1)),
    libraryCells: namesOf("libraryCell"),
    libraryPins: selection.libraryPin.map((pin) => objects.libraryPinAt(pin)),
  };
  return {
    ...Object.fromEntries(Object.entries(lists).filter(([, { length }]) => length > 0)),
    ...(selection.design.length > 0 && { isDesign: true }),
  };
}
