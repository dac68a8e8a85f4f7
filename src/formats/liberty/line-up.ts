/** Gives the versions of a cell at several supplies the same arcs and checks, in the same order. */
import { addTo } from "../../base/grouping.js";
import type { Cell, CellArc, CellCheck } from "../../model/cells.js";

/** Two areas of one cell may differ by this share. */
const AREA_TOLERANCE = 1e-3;

/** How arcs, or checks, are told apart and put together. */
interface Kind<T> {
  readonly pinsOf: (item: T) => string;
  readonly edgesOf: (item: T) => string;
  readonly merged: (items: readonly T[]) => T;
}

const ARCS: Kind<CellArc> = {
  pinsOf: ({ from, to }) => `${to} ${from}`,
  edgesOf: ({ kind, from, fromEdge, to, toEdge }) => `${to} ${toEdge} ${from} ${fromEdge} ${kind}`,
  merged: (arcs) => ({ ...arcs[0], delay: arcs.flatMap(({ delay }) => delay), slew: arcs.flatMap(({ slew }) => slew) }),
};

const CHECKS: Kind<CellCheck> = {
  pinsOf: ({ pin, clock }) => `${pin} ${clock}`,
  edgesOf: ({ pin, edge, clock, clockEdge }) => `${pin} ${edge} ${clock} ${clockEdge}`,
  merged: (checks) => ({ ...checks[0], setup: checks.flatMap(({ setup }) => setup) }),
};

/** Between two pins whose conditions differ from one version to another, the conditions are dropped, and the worst counts. */
export function linedUp<T extends Cell>(versions: readonly T[]): T[] {
  const arcs = inOrder(
    versions.map((cell) => cell.arcs),
    ARCS,
  );
  const checks = inOrder(
    versions.map((cell) => cell.checks),
    CHECKS,
  );
  return versions.map((cell, at) => ({ ...cell, arcs: arcs[at], checks: checks[at] }));
}

function inOrder<T extends { when?: string }>(versions: readonly (readonly T[])[], kind: Kind<T>): T[][] {
  const keyOf = (item: T): string => `${kind.edgesOf(item)} ${item.when ?? ""}`;
  const keys = versions.map((items) => new Set(items.map(keyOf)));
  const uneven = new Set(
    versions
      .flat()
      .filter((item) => keys.some((own) => !own.has(keyOf(item))))
      .map(kind.pinsOf),
  );
  return versions.map((items) => {
    const alike = new Map<string, T[]>();
    for (const given of items) {
      const item = uneven.has(kind.pinsOf(given)) ? { ...given, when: undefined } : given;
      addTo(alike, keyOf(item), item);
    }
    return [...alike].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, own]) => kind.merged(own));
  });
}

/** What keeps two cells that have been lined up from being versions of each other. */
export function disagreement(a: Cell, b: Cell): string | undefined {
  const differ = (shape: (cell: Cell) => unknown): boolean => JSON.stringify(shape(a)) !== JSON.stringify(shape(b));
  if (differ(({ pins }) => pins.map(({ name, isInput, isOutput }) => [name, isInput, isOutput])))
    return "has other pins here";
  if (differ(({ pins }) => pins.map(({ truth, enable }) => [truth, enable]))) return "has another function here";
  if (differ(({ arcs, checks }) => [arcs.map(ARCS.edgesOf), checks.map(CHECKS.edgesOf)]))
    return "has other timing arcs here";
  return Math.abs(a.area - b.area) > AREA_TOLERANCE * a.area ? "has another area here" : undefined;
}

/** Whether one cell can take another's place in a netlist, so that only the figures change. */
export function isInterchangeable(a: Cell, b: Cell): boolean {
  const conditionsOf = ({ arcs, checks, pins }: Cell): string =>
    JSON.stringify([
      [...arcs, ...checks].map(({ when }) => when),
      pins.map(({ minPeriod }) => minPeriod === undefined),
    ]);
  return a.kind === b.kind && !disagreement({ ...a, area: b.area }, b) && conditionsOf(a) === conditionsOf(b);
}
