// A legal placement that owes nothing to the placer, so that the tests of the hand-off stay as they are when that is tuned.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { placementFiles } from "../../src/export/placed/index.js";
import { anyCell } from "../../src/model/gates.js";
import { times } from "./designs.js";

const tidy = (length) => Number(length.toFixed(6));

/** The cells with their supplies, after buffers have been removed and trees of new ones and of shifters have been built. */
function rewired({ gates }, { coreSupply, supplyOf, removes, buffers, masterOf }) {
  const cells = gates.instances.map((name, at) => {
    const cell = anyCell(gates, gates.typeOf[at]);
    const pins = cell.pins.map((pin, step) => ({ ...pin, net: gates.netOf[gates.firstPin[at] + step] }));
    return { name, master: masterOf(name, cell.name), pins, supply: supplyOf(name) };
  });
  const netOf = ({ pins }, way) => pins.find((pin) => pin[way]).net;
  const removed = new Set(cells.filter(({ name, master }) => removes(name, master)));
  const feeds = new Map([...removed].map((cell) => [netOf(cell, "isOutput"), netOf(cell, "isInput")]));
  const signals = times(gates.netCount, () => ({ loads: [], ports: [] }));
  const signalOf = (net) => (feeds.has(net) ? signalOf(feeds.get(net)) : (signals[net] ?? { loads: [], ports: [] }));
  const kept = cells.filter((cell) => !removed.has(cell));
  for (const cell of kept)
    for (const { name, net, isOutput } of cell.pins) {
      if (isOutput) signalOf(net).driver = cell;
      else signalOf(net).loads.push({ path: `${cell.name}/${name}`, supply: cell.supply });
    }
  for (const { name, net, isInput } of gates.ports) if (!isInput) signalOf(net).ports.push(name);

  const added = [];
  function add({ name: master, pins }, supply, loads, drivesPorts = []) {
    const name = `new${added.length}`;
    added.push({ name, master, supply, drives: loads.map(({ path }) => path), drivesPorts });
    return { path: `${name}/${pins.find(({ isInput }) => isInput).name}`, supply };
  }
  const corner = (supply) => gates.supplies.indexOf(supply);
  const buffer = anyCell(gates, gates.bufferTypes[0]);
  for (const signal of signals) {
    const { driver, ports } = signal;
    const from = driver?.supply ?? Math.max(coreSupply, ...signal.loads.map(({ supply }) => supply));
    const isBuffered = buffers(signal);
    const direct = signal.loads.filter(({ supply }) => supply <= from);
    for (const to of new Set(signal.loads.map(({ supply }) => supply).filter((supply) => supply > from))) {
      const loads = signal.loads.filter(({ supply }) => supply === to);
      direct.push(add(gates.shifters[corner(from)][corner(to)], to, isBuffered ? [add(buffer, to, loads)] : loads));
    }
    if (isBuffered && direct.length + ports.length > 0)
      add(buffer, from, direct.slice(ports.length > 0 ? 1 : Math.floor(direct.length / 2)), ports);
  }
  return [...kept, ...added];
}

/**
 * `domains` are rectangles of sites and rows, as [supply, first site, first row, sites, rows], in a core of `size`, which
 * is [sites, rows]. `macros` has the first site and row of each. Cells fill the rows of their supply from the bottom.
 */
export function placeByHand({ design }, options) {
  const { coreSupply, domains = [], size, macros = {}, cycleTime = 5000, skip = [] } = options;
  const { site, masters, layers } = design.originals;
  const given = { supplyOf: () => coreSupply, removes: () => false, buffers: () => false, ...options };
  const cells = rewired(design, { masterOf: (_, master) => master, ...given });
  const margin = Math.ceil(site.height / site.width);
  const at = (column, row) => ({ x: tidy((column + margin) * site.width), y: tidy((row + 1) * site.height) });
  const sizeOf = (master) => {
    const { width, height } = masters.find(({ name }) => name === master);
    return [Math.ceil(tidy(width / site.width)), Math.ceil(tidy(height / site.height))];
  };
  const holes = cells.flatMap(({ name, master }) => (name in macros ? [[...macros[name], ...sizeOf(master)]] : []));
  const isIn = ([left, bottom, sites, rows], column, row, gap = 0) =>
    column >= left - gap * margin &&
    column < left + sites + gap * margin &&
    row >= bottom - gap &&
    row < bottom + rows + gap;
  function supplyAt(column, row) {
    if (holes.some((hole) => isIn(hole, column, row, 1))) return undefined;
    const domain = domains.find(([, ...area]) => isIn(area, column, row));
    return domain?.[0] ?? (domains.some(([, ...area]) => isIn(area, column, row, 2)) ? undefined : coreSupply);
  }
  const free = times(size[1], (row) => times(size[0], (column) => supplyAt(column, row)));
  const rows = free.flatMap((supplies, row) =>
    supplies.flatMap((supply, column) => {
      if (!supply || supplies[column - 1]) return [];
      const sites = [...supplies.slice(column), undefined].indexOf(undefined);
      return { ...at(column, row), sites, isFlipped: row % 2 === 1 };
    }),
  );
  for (const [column, row] of skip) free[row][column] = undefined;

  const firstRows = new Map();
  function take(supply, [sites, height]) {
    const key = [supply, sites, height].join();
    for (let row = firstRows.get(key) ?? 0; row + height <= size[1]; row += height) {
      firstRows.set(key, row);
      const levels = free.slice(row, row + height);
      for (let column = 0, run = 0; column < size[0]; column++) {
        run = levels.every((level) => level[column] === supply) ? run + 1 : 0;
        if (run < sites) continue;
        for (const level of levels) level.fill(undefined, column + 1 - sites, column + 1);
        return { ...at(column + 1 - sites, row), orientation: row % 2 === 0 ? "N" : "FS" };
      }
    }
    throw new Error(`No room is left on ${supply} V.`);
  }
  const places = new Map(
    cells
      .filter(({ name }) => !(name in macros))
      .sort((a, b) => sizeOf(b.master)[1] - sizeOf(a.master)[1])
      .map((cell) => [cell, take(cell.supply, sizeOf(cell.master))]),
  );
  const corner = at(size[0] + margin, size[1] + 1);
  const { name: layer, pitch } = layers.findLast(({ isHorizontal }, level) => !isHorizontal && level < 3) ?? layers[0];
  return {
    cycleTime,
    coreSupply,
    domains: domains.map(([supply, left, bottom, sites, count], index) => ({
      name: `PD_${index}`,
      supply,
      ...at(left, bottom),
      width: tidy(sites * site.width),
      height: tidy(count * site.height),
    })),
    wireCapacitance: 0.17,
    supplyUncertainty: 0,
    die: { width: corner.x, height: corner.y },
    rows,
    pins: design.gates.ports.map(({ name }, index) => ({ name, x: tidy((2 * index + 6.5) * pitch), y: 0, layer })),
    cells: cells.map((cell) => {
      const { name, master, supply, drives, drivesPorts } = cell;
      const place = places.get(cell) ?? { ...at(...macros[name]), orientation: "N", supply };
      return { name, master, ...place, ...(drives && { drives, drivesPorts }) };
    }),
  };
}

/** Returns the texts by name, and the causes of the warnings. */
export function writeHandOff(folder, netlist, placement) {
  const warnings = [];
  const files = placementFiles(netlist, placement, { warn: ({ cause }) => warnings.push(cause) });
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of files) writeFileSync(join(folder, name), text);
  return { files: Object.fromEntries(files), warnings };
}
