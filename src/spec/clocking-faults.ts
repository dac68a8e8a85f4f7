/** The ways in which a spec's clocking can fail to fit itself or its design. */
import { quote, suggestion } from "../base/names.js";
import { type Clocking, pairKey } from "../model/clocking.js";
import { findConnections } from "../model/connections.js";
import type { Design } from "../model/design.js";
import type { PartialSpec, SpecFault } from "../model/spec.js";

/** `untimedNets` are those in force, by index. */
export function* clockingFaults(
  design: Design,
  spec: PartialSpec,
  untimedNets: readonly number[],
): Generator<SpecFault> {
  const { clocking } = spec;
  if (!clocking) return;
  if (!(clocking.clocks instanceof Map) || clocking.clocks.size === 0) {
    const remedy = 'List at least one, as in "clk": { "rise": 0, "width": 0 }. A script gives them as a Map';
    yield { path: ["clocking", "clocks"], cause: "the clocking has no clocks", remedy };
    return;
  }
  yield* clockFaults(clocking);
  const nameOf = (block: number): string => design.blocks[block].name;
  const names = new Set(design.blocks.map(({ name }) => name));
  const connected = new Set(
    findConnections(design, untimedNets).map(({ driver, sink }) => pairKey(nameOf(driver.index), nameOf(sink.index))),
  );
  const untimed = new Set(spec.registered?.map((pair) => pairKey(...pair)));

  for (const key of ["registers", "padding"] as const) {
    const what = key === "registers" ? "register" : key;
    const seen = new Set<string>();
    for (const [at, { driver, sink }] of (clocking[key] ?? []).entries()) {
      const path = ["clocking", key, at];
      const pair = pairKey(driver, sink);
      const subject = `the ${what} from ${quote(driver)} to ${quote(sink)}`;
      const unknown = [driver, sink].find((name) => !names.has(name));
      if (unknown !== undefined) {
        yield {
          path,
          cause: `the design has no block ${quote(unknown)}`,
          remedy: `${suggestion(unknown, names)}Correct the name`,
        };
      } else if (!connected.has(pair)) {
        const remedy = connected.has(pairKey(sink, driver))
          ? "The connection runs the other way: exchange the driver and the sink"
          : "Name the driver of a timed net and a block on it, or remove it";
        yield { path, cause: `${subject} is on no connection`, remedy };
      } else if (untimed.has(pair)) {
        yield {
          path,
          cause: `${subject} is on a pair that "registered" leaves untimed`,
          remedy: 'Take the pair out of "registered"',
        };
      } else if (seen.has(pair)) yield { path, cause: `${subject} is listed twice`, remedy: "Remove one of the two" };
      seen.add(pair);
    }
  }
}

function* clockFaults({ clocks, registers, skew = {} }: Clocking): Generator<SpecFault> {
  for (const [name, clock] of clocks) {
    for (const key of ["rise", "width"] as const) {
      if (clock[key] >= 0 && clock[key] <= 1) continue;
      yield {
        path: ["clocking", "clocks", name, key],
        cause: `the ${key} of the clock ${quote(name)} is ${clock[key]}`,
        remedy: "Give it as a share of the cycle, from 0 to 1",
      };
    }
  }
  for (const [at, { clock }] of registers.entries()) {
    if (clocks.has(clock)) continue;
    const remedy = `${suggestion(clock, clocks.keys())}Choose from ${[...clocks.keys()].map(quote).join(", ")}, or add it to "clocks"`;
    yield { path: ["clocking", "registers", at, "clock"], cause: `there is no clock ${quote(clock)}`, remedy };
  }
  if (skew.follows === "floorplan" && (skew.local ?? 0) > (skew.global ?? 0)) {
    yield {
      path: ["clocking", "skew"],
      cause: "the skew follows the floorplan, and is larger within an island than across",
      remedy: 'Give a "global" of at least "local"',
    };
  }
}
