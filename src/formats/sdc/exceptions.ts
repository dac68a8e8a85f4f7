/** False paths, multicycle paths, maximum delays and clock groups. */
import type { GateConstraints, PathEnds, PathException } from "../../model/gate-constraints.js";
import type { Call, Subject } from "./call.js";
import type { Clocks } from "./clocks.js";
import type { Session } from "./session.js";
import { fail, unsupported } from "./tcl/errors.js";

const withEdges = (name: string, role: string): string =>
  ["", "rise_", "fall_"].map((edge) => `-${edge}${name}:${role}`).join(" ");
export const PATHS = `${withEdges("from", "starts")} ${withEdges("through", "passes")} ${withEdges("to", "ends")} -rise -fall`;
const EXCEPTION = `${PATHS} -reset_path -comment:text`;
const DELAY = `${EXCEPTION} -ignore_clock_latency -probe delay:time`;
const RELATIONS = "-asynchronous -logically_exclusive -physically_exclusive";

type Paths = Pick<PathException, "from" | "through" | "to">;

interface ClockGroups {
  readonly name?: string;
  readonly relation?: string;
  readonly groups: readonly (readonly number[])[];
}

const NO_ENDS: PathEnds = { clocks: [], ports: [], instances: [], pins: [] };
const KINDS = ["clocks", "ports", "instances", "pins"] as const;

export class Exceptions implements Subject {
  private exceptions: PathException[] = [];
  private clockGroups: ClockGroups[] = [];

  readonly commands: Subject["commands"] = {
    set_false_path: [`${EXCEPTION} -setup -hold`, (call): void => this.add(call, () => ({ cycles: 0 }))],
    set_multicycle_path: [
      `${EXCEPTION} -setup -hold -start -end cycles:number`,
      (call): void => this.add(call, multicycle),
    ],
    set_max_delay: [DELAY, (call): void => this.add(call, maxDelay)],
    set_min_delay: [DELAY, (call): void => call.ignore()],
    unset_path_exceptions: [
      `${PATHS} -setup -hold`,
      (call): void => (call.covers("setup", "hold") ? this.reset(call, pathsOf(call)) : call.ignore()),
    ],
    set_clock_groups: [
      `-name:text ${RELATIONS} -allow_paths -comment:text -group:clocks?`,
      (call): void => this.separate(call),
    ],
    unset_clock_groups: [`-name:text ${RELATIONS} -all`, (call): void => this.rejoin(call)],
  };

  constructor(
    private readonly session: Session,
    private readonly clocks: Clocks,
  ) {}

  constraints(): Partial<GateConstraints> {
    const { clocks } = this;
    const betweenGroups = this.clockGroups.flatMap(({ groups }) => {
      const rest = clocks.all.filter((clock) => !groups[0].includes(clock));
      const all = groups.length === 1 ? [groups[0], rest] : groups;
      return all.map((group): PathException => {
        const others = [...new Set(all.filter((other) => other !== group).flat())].filter(
          (clock) => !group.includes(clock),
        );
        return { cycles: 0, from: { ...NO_ENDS, clocks: group }, to: { ...NO_ENDS, clocks: others } };
      });
    });
    const numbered = (ends: PathEnds): PathEnds => ({ ...ends, clocks: clocks.numbered(ends.clocks) });
    const exceptions = [...this.exceptions, ...betweenGroups].map(({ from, to, ...rest }) => ({
      ...rest,
      ...(from && { from: numbered(from) }),
      ...(to && { to: numbered(to) }),
    }));
    const hasLostEnd = (ends: PathEnds | undefined): boolean => ends !== undefined && isBare(ends);
    return { exceptions: exceptions.filter(({ from, to }) => !hasLostEnd(from) && !hasLostEnd(to)) };
  }

  private add(call: Call, ruleOf: (call: Call) => PathException): void {
    if (!call.covers("setup", "hold")) return call.ignore();
    const paths = pathsOf(call);
    const rule = ruleOf(call);
    if (rule.cycles === 0 && Object.keys(paths).length === 0) fail("it names no path");
    if (call.has("reset_path")) this.reset(call, paths);
    this.exceptions.push({ ...rule, ...paths });
  }

  /** Removes the exceptions that name just these paths. */
  private reset(call: Call, paths: Paths): void {
    const keyOf = ({ from, through, to }: Paths): string => JSON.stringify([from, through, to]);
    const key = keyOf(paths);
    this.session.tcl.spend(this.exceptions.length);
    this.exceptions = this.exceptions.filter((exception) => keyOf(exception) !== key);
    const meets = (given?: Partial<PathEnds>, other?: Partial<PathEnds>): boolean =>
      !given || KINDS.some((kind) => given[kind]?.some((index) => other?.[kind]?.includes(index)));
    const overlaps = ({ from, through, to }: Paths): boolean =>
      meets(paths.from, from) &&
      meets(paths.to, to) &&
      (paths.through ?? []).every((points, at) => meets(points, through?.[at]));
    if (this.exceptions.some(overlaps)) call.lose("in resetting exceptions that name other objects as well");
  }

  private separate(call: Call): void {
    const groups = call
      .withEdges("group")
      .map(({ selection }) => selection.clock)
      .filter(({ length }) => length > 0);
    if (groups.length === 0) fail("it names no clock");
    this.session.tcl.spend(groups.length * groups.flat().length);
    const name = call.text("name");
    const relation = relationOf(call);
    if (!relation) call.addFlag("asynchronous");
    if (name !== undefined) this.clockGroups = this.clockGroups.filter((other) => other.name !== name);
    if (!call.has("allow_paths")) this.clockGroups.push({ name, relation, groups });
  }

  private rejoin(call: Call): void {
    const names = this.session.tcl.itemsOf(call.text("name") ?? "");
    const isNamed = ({ name = "", relation }: ClockGroups): boolean =>
      relation === relationOf(call) && (call.has("all") || names.includes(name));
    this.clockGroups = this.clockGroups.filter((groups) => !isNamed(groups));
  }
}

const relationOf = (call: Call): string | undefined => RELATIONS.split(" ").find((flag) => call.has(flag.slice(1)));
const isBare = (ends: PathEnds): boolean => KINDS.every((kind) => ends[kind].length === 0);

function multicycle(call: Call): PathException {
  const cycles = call.figure("cycles");
  if (!Number.isInteger(cycles)) fail("it needs a whole number of cycles");
  if (cycles < 1) unsupported("a path of less than one cycle");
  return { cycles, countsLaunches: call.has("start"), isSetupOnly: call.has("setup") && !call.has("hold") };
}

function maxDelay(call: Call): PathException {
  return { cycles: 1, maxDelay: call.figure("delay"), ignoresClockLatency: call.has("ignore_clock_latency") };
}

function pathsOf(call: Call): Paths {
  const [from, through, to] = ["from", "through", "to"].map((name) =>
    call.withEdges(name).map(({ selection, edge }): PathEnds => ({
      clocks: selection.clock,
      ports: selection.port,
      instances: selection.instance,
      pins: selection.pin,
      ...(edge !== undefined && { edge }),
    })),
  );
  if (from.length > 1 || to.length > 1) fail("it has -from or -to twice");
  if (call.edges.length === 1) {
    // These flags go by the edge of the data, which the model can only say of ports and pins.
    if (to.length === 0 || to[0].clocks.length > 0 || to[0].edge !== undefined)
      unsupported("-rise or -fall without -to a pin or a port");
    to[0] = { ...to[0], edge: call.edges[0] };
  }
  return {
    ...(from.length > 0 && { from: from[0] }),
    ...(through.length > 0 && {
      through: through.map(({ ports, pins, edge }) => ({ ports, pins, ...(edge !== undefined && { edge }) })),
    }),
    ...(to.length > 0 && { to: to[0] }),
  };
}
