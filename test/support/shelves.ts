// A legal placement of any netlist of gates, made without the placer: a column of rows for each supply, filled in order.
import { times } from "./designs.js";

/**
 * `cornerOf` gives the corner of each instance. Returns the placement without its metrics, and its cells and ports with
 * what another tool needs: each cell's `corner`, the corner that it is `timedAt`, its `centre`, and its `nets` by pin.
 */
export function onShelves({ design: { gates, originals } }, cornerOf, figures) {
  const sizeOf = new Map(originals.masters.map((master) => [master.name, master]));
  const cells = wiredCells(gates, cornerOf);
  const { site } = originals;
  const sitesOf = ({ master }) => Math.round(sizeOf.get(master).width / site.width);
  const sites = 20 + Math.ceil(Math.sqrt((cells.length * 8 * site.height) / site.width / gates.supplies.length));
  const pitch = (sites + Math.ceil((2 * site.height) / site.width)) * site.width;
  // Each shelf is two rows high, so that a shifter fits anywhere.
  const ends = gates.supplies.map(() => ({ shelf: 0, site: 0 }));
  for (const cell of cells) {
    const end = ends[cell.corner];
    if (end.site + sitesOf(cell) > sites) Object.assign(end, { shelf: end.shelf + 1, site: 0 });
    const { width, height } = sizeOf.get(cell.master);
    const [x, y] = [cell.corner * pitch + end.site * site.width, 2 * end.shelf * site.height];
    Object.assign(cell, { x, y, orientation: "N", centre: { x: x + width / 2, y: y + height / 2 } });
    end.site += sitesOf(cell);
  }
  const rowCount = 2 * Math.max(...ends.map(({ shelf }) => shelf + 1));
  const column = { y: 0, width: sites * site.width, height: rowCount * site.height };
  const ports = gates.ports.map((port, at) => ({
    ...port,
    x: 0,
    y: at * site.height,
    layer: originals.layers.at(-1)?.name,
  }));
  const placement = {
    coreSupply: gates.supplies[0],
    domains: gates.supplies.slice(1).map((supply, at) => ({ name: `PD${at}`, supply, x: (at + 1) * pitch, ...column })),
    metrics: {},
    die: { width: gates.supplies.length * pitch, height: Math.max(column.height, ports.length * site.height) },
    rows: gates.supplies.flatMap((_, corner) =>
      times(rowCount, (at) => ({ x: corner * pitch, y: at * site.height, sites, isFlipped: at % 2 === 1 })),
    ),
    pins: ports,
    cells,
    ...figures,
  };
  return { placement, cells, ports };
}

/** With a shifter for each net and higher supply, and a buffer behind each register. */
function wiredCells(gates, cornerOf) {
  const pinsOf = (type) => gates.cells[type][0].pins;
  const cells = gates.instances.map((name, at) => ({
    name,
    master: gates.cells[gates.typeOf[at]][0].name,
    corner: cornerOf(at),
    timedAt: cornerOf(at),
    nets: Object.fromEntries(pinsOf(gates.typeOf[at]).map((pin, k) => [pin.name, gates.netOf[gates.firstPin[at] + k]])),
  }));
  const nets = times(gates.netCount, () => ({ sinks: [] }));
  cells.forEach((cell, at) => {
    for (const { name, isOutput } of pinsOf(gates.typeOf[at]).filter((pin) => cell.nets[pin.name] >= 0)) {
      const net = nets[cell.nets[name]];
      if (isOutput)
        Object.assign(net, { driver: cell, isOfRegister: gates.cells[gates.typeOf[at]][0].checks.length > 0 });
      else net.sinks.push([cell, name]);
    }
  });
  let netCount = gates.netCount;
  function insert({ name: master, pins }, net, sinks, corner, timedAt) {
    const output = netCount++;
    for (const [sink, pin] of sinks) sink.nets[pin] = output;
    cells.push({
      name: `added${output}`,
      master,
      corner,
      timedAt,
      drives: sinks.map(([sink, pin]) => `${sink.name}/${pin}`),
      nets: Object.fromEntries(pins.map(({ name, isOutput }) => [name, isOutput ? output : net])),
    });
  }
  nets.forEach(({ driver, sinks, isOfRegister }, net) => {
    const from = driver?.corner ?? 0;
    for (let to = 0; to < from; to++) {
      const higher = sinks.filter(([sink]) => sink.corner === to);
      if (higher.length > 0) insert(gates.shifters[from][to], net, higher, to, from);
    }
    const others = sinks.filter(([sink]) => sink.corner >= from);
    if (isOfRegister && others.length > 0) insert(gates.cells[gates.bufferTypes[0]][from], net, others, from, from);
  });
  return cells;
}
