/** What drives the input ports: a library cell, a resistance or a fixed transition. */
import { groupedBy } from "../../base/grouping.js";
import { quote } from "../../base/names.js";
import { type Cell, FALL, RISE, type Table } from "../../model/cells.js";
import { type Drive, fixedSlewDrive, type GateConstraints } from "../../model/gate-constraints.js";
import type { Call, Side, Subject } from "./call.js";
import type { Session } from "./session.js";
import { fail } from "./tcl/errors.js";

/** A cell goes before a resistance, and that before a transition, in whichever order they were given. */
interface Driver {
  cell?: Drive;
  resistance?: Drive;
  transition?: Drive;
}

/** A kilo-ohm and a picofarad make a nanosecond. */
const PS_IN_KILOOHM_PICOFARAD = 1000;
const WHEN = "-rise -fall -min -max";

const IDEAL = fixedSlewDrive(0);

export class Drives implements Subject {
  private readonly drivers = new Map<number, Record<Side, readonly [rise: Driver, fall: Driver]>>();

  readonly commands: Subject["commands"] = {
    set_input_transition: [
      `${WHEN} transition:time ports:ports`,
      (call): void => this.set(call, "transition", () => fixedSlewDrive(sizeOf(call, "transition"))),
    ],
    set_drive: [
      `${WHEN} resistance:resistance ports:ports`,
      (call): void => {
        const line = { x: [0], y: [0, 1], values: [0, PS_IN_KILOOHM_PICOFARAD * sizeOf(call, "resistance")] };
        this.set(call, "resistance", () => ({ delay: line, slew: line }));
      },
    ],
    set_driving_cell: [
      `${WHEN} -lib_cell:cell -library:text -pin:text -from_pin:text -input_transition_rise:time ` +
        "-input_transition_fall:time -multiply_by:number -dont_scale -no_design_rule ports:ports",
      (call): void => this.setCell(call),
    ],
  };

  constructor(private readonly session: Session) {}

  constraints(): Partial<GateConstraints> {
    const driveOf = ({ cell, resistance, transition }: Driver): Drive => cell ?? resistance ?? transition ?? IDEAL;
    const pairOf = ([rise, fall]: readonly Driver[]): [Drive, Drive] => [driveOf(rise), driveOf(fall)];
    const all = [...this.drivers].map(([port, { early, late }]) => ({
      port,
      drive: { early: pairOf(early), late: pairOf(late) },
    }));
    const alike = groupedBy(all, ({ drive }) => JSON.stringify(drive));
    return { drives: alike.map((some) => ({ ports: some.map(({ port }) => port), ...some[0].drive })) };
  }

  private set(call: Call, kind: keyof Driver, driveFor: (edge: number) => Drive): void {
    const { edges, sides } = call;
    const drives = new Map(edges.map((edge) => [edge, driveFor(edge)]));
    for (const port of call.objects("ports").port) {
      if (!this.session.wiring.circuit.ports[port].isInput) continue;
      const drivers = this.drivers.get(port) ?? { early: [{}, {}], late: [{}, {}] };
      this.drivers.set(port, drivers);
      for (const side of sides) for (const edge of edges) drivers[side][edge][kind] = drives.get(edge);
    }
  }

  private setCell(call: Call): void {
    const { objects } = this.session;
    const name = call.cellName(call.text("lib_cell") ?? fail("it lacks -lib_cell"));
    if (![...objects.library.names()].includes(name)) fail(`no library has the cell ${quote(name)}`);
    const cell = objects.library.cell(name);
    const to = pinNamed(cell, call.text("pin")) ?? cell.pins.findIndex(({ isOutput }) => isOutput);
    const from = pinNamed(cell, call.text("from_pin")) ?? cell.arcs.find((arc) => arc.to === to)?.from;
    const slews = { [RISE]: call.figures("input_transition_rise"), [FALL]: call.figures("input_transition_fall") };
    if (call.has("multiply_by") && call.figure("multiply_by") !== 1) call.lose("for -multiply_by");
    this.set(call, "cell", (edge) => {
      // Of several arcs and tables, OpenSTA takes the last.
      const arc = cell.arcs.findLast((each) => each.from === from && each.to === to && each.toEdge === edge);
      if (!arc?.delay.length) return fail(`the cell ${quote(name)} has no arc to that pin`);
      const [slew = 0] = slews[arc.fromEdge as keyof typeof slews];
      const delay = rowOf(arc.delay[arc.delay.length - 1], slew);
      const unloaded = interpolated(delay.y, delay.values, 0);
      return {
        delay: { ...delay, values: delay.values.map((value) => value - unloaded) },
        slew: rowOf(arc.slew.at(-1) ?? IDEAL.slew, slew),
      };
    });
    // Each library has the cell under another name where the command is written back, and each tool its own usual pins.
    call.replace("library", undefined);
    call.replace("pin", cell.pins[to].name);
    call.replace("from_pin", cell.pins[from as number].name);
  }
}

function sizeOf(call: Call, name: string): number {
  return call.figure(name) >= 0 ? call.figure(name) : fail(`a ${name} cannot be negative`);
}

function pinNamed(cell: Cell, name: string | undefined): number | undefined {
  if (!name) return undefined;
  const at = cell.pins.findIndex((pin) => pin.name === name);
  return at >= 0 ? at : fail(`the cell ${quote(cell.name)} has no pin ${quote(name)}`);
}

/** What is left of a table at one slew. */
function rowOf({ x, y, values }: Table, slew: number): Table {
  const column = (at: number): number[] => x.map((_, row) => values[row * y.length + at]);
  return { x: [0], y, values: y.map((_, at) => interpolated(x, column(at), slew)) };
}

function interpolated(points: readonly number[], values: readonly number[], at: number): number {
  if (points.length === 1) return values[0];
  const low = Math.min(
    points.length - 2,
    Math.max(
      0,
      points.findLastIndex((point) => point <= at),
    ),
  );
  return values[low] + ((at - points[low]) / (points[low + 1] - points[low])) * (values[low + 1] - values[low]);
}
