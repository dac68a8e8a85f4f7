/** A finished draft, as users get it. */
import type { Rect } from "../base/geometry.js";
import { groupOf } from "../base/grouping.js";
import { pinAt } from "../gates/connectivity.js";
import type { ChipCell, ChipDomain, ChipPin, ChipRow, SingleSupplyChip } from "../model/placed-chip.js";
import type { Draft, PinPlace } from "./draft.js";
import { metricsOf } from "./measure.js";
import type { FoundChip } from "./task.js";
import { coreCornerOf, type Zoning } from "./zoning.js";

/** Lengths are rounded to a millionth of a µm, which drops the error of adding up sites. */
const tidy = (length: number): number => Math.round(length * 1e6) / 1e6;
const tidyRect = ({ x, y, width, height }: Rect): Rect => ({
  x: tidy(x),
  y: tidy(y),
  width: tidy(width),
  height: tidy(height),
});

export function placementOf(
  draft: Draft,
  zoning: Zoning,
  singleSupply: SingleSupplyChip | undefined,
): FoundChip["placement"] {
  const { gates, cycleTime, wireCapacitance, supplyUncertainty } = draft.setting.task;
  const { floor } = zoning.grid;
  const core = coreCornerOf(zoning.tiles);
  const fences = floor.fences.map(({ block, x, y, width, height }) => ({ block, x, y, width, height }));
  return {
    cycleTime,
    coreSupply: gates.supplies[core],
    domains: domainsOf(zoning, gates.supplies, core),
    metrics: metricsOf(draft, floor),
    ...(singleSupply && { singleSupply }),
    wireCapacitance,
    supplyUncertainty,
    die: floor.die,
    rows: rowsOf(zoning),
    ...(fences.length > 0 && { fences }),
    pins: gates.ports.map(({ name }, port): ChipPin => ({ name, ...(draft.pinPlaces[port] as PinPlace) })),
    cells: cellsOf(draft, zoning),
  };
}

/** They are called PD_1V35, and from the second on one supply PD_1V35_2. */
function domainsOf({ tiles, grid }: Zoning, supplies: readonly number[], core: number): ChipDomain[] {
  const sorted = tiles.filter(({ corner }) => corner !== core).sort((a, b) => a.corner - b.corner);
  return sorted.map(({ corner, patch }, at) => {
    const supply = supplies[corner];
    const number = at + 1 - sorted.findIndex((tile) => tile.corner === corner);
    const name = `PD_${String(supply).replace(/\.|$/, "V")}${number > 1 ? `_${number}` : ""}`;
    return { name, supply, ...tidyRect(grid.rectOf(patch)) };
  });
}

function rowsOf(zoning: Zoning): ChipRow[] {
  return zoning.rows().map((row) => {
    const { x, y } = tidyRect(zoning.grid.rectOf(row));
    return { x, y, sites: row.width, isFlipped: row.y % 2 === 1 };
  });
}

function cellsOf(draft: Draft, { grid }: Zoning): ChipCell[] {
  const { graph, delays, setting, centres } = draft;
  const { gates, site } = setting.task;
  const { firstPin, netOf, ports } = graph.circuit;
  const names = [...gates.instances, ...addedNames(draft)];
  return draft.live.map((instance): ChipCell => {
    const cell = delays.cellAt(instance);
    const common = { name: names[instance], master: cell.name };
    const fixed = grid.floor.fixed.get(instance);
    if (fixed) {
      const supply = cell.kind === "macro" && { supply: gates.supplies[delays.cornerOf[instance]] };
      return { ...common, x: fixed.x, y: fixed.y, orientation: fixed.orientation, ...supply };
    }
    const size = setting.models.sizes[delays.typeOf[instance]];
    const x = centres[instance].x - size.width / 2;
    const y = centres[instance].y - size.height / 2;
    const isFlipped = Math.round((y - grid.origin.y) / site.height) % 2 === 1;
    const placed = { ...common, x: tidy(x), y: tidy(y), orientation: isFlipped ? "FS" : "N" } as const;
    if (!draft.isAdded(instance)) return placed;
    const net = netOf[firstPin[instance] + cell.arcs[0].to];
    const drives = Array.from(
      groupOf(graph.sinksOf, net),
      (pin) => `${names[graph.instanceOf[pin]]}/${pinAt(graph, pin).name}`,
    );
    const drivesPorts = ports.flatMap((port) => (port.net === net ? port.name : []));
    return { ...placed, drives, ...(drivesPorts.length > 0 && { drivesPorts }) };
  });
}

/** As `buffer_12` and `shifter_3`, with as many underscores before them as keep them apart from the given names. */
function addedNames({ setting: { task, models }, delays }: Draft): string[] {
  const { instances, ports, modules } = task.gates;
  const given = [...instances, ...modules, ...ports.map(({ name }) => name)];
  const clashing = given.flatMap((name) => /(?:^|\/)(_*)(?:buffer|shifter)_\d+$/.exec(name)?.[1].length ?? []);
  const prefix = "_".repeat(clashing.reduce((most, count) => Math.max(most, count + 1), 0));
  const counts = { buffer: 0, shifter: 0 };
  return Array.from(delays.typeOf.subarray(instances.length), (type) => {
    const kind = models.isShifter(type) ? "shifter" : "buffer";
    return `${prefix}${kind}_${++counts[kind]}`;
  });
}
