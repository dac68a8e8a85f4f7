/**
 * A placed chip as DEF 5.8. A design's own DEF keeps all but its rows, regions, groups and routing, and any other design is
 * written into an empty one.
 */
import { roundUp } from "../../base/rounding.js";
import type { RoutingLayer } from "../../model/originals.js";
import type { ChipPin } from "../../model/placed-chip.js";
import { isDesignDie } from "../../model/rules.js";
import { type Instance, type Wire, wireEnds } from "../chip.js";
import { type DefOptions, DefText } from "../def-text.js";
import { emptyDef, netEnds, netRecord, pinRecord, point, writeDie } from "../def.js";
import { groupOf } from "./groups.js";
import { type HandOff, isMacro } from "./hand-off.js";

/** A pin reaches so many wire widths into the die, which gives it the least area that a layer usually asks for. */
const PIN_DEPTH = 5;

/** The options of a user's records that give way to ours. */
const COMPONENT_PLACE = /^(PLACED|FIXED|COVER|UNPLACED|REGION)$/i;
const PIN_PLACE = /^(PLACED|FIXED|COVER|UNPLACED|PORT|LAYER|POLYGON|VIA)$/i;
const ROUTING = /^(ROUTED|FIXED|COVER|NOSHIELD|SHIELD|POLYGON|RECT|VIA|SUBNET|VPIN|SHAPE|STYLE|MASK)$/i;

export function formatPlacedDef(handOff: HandOff): string {
  const { chip, placement, originals, units, fenced } = handOff;
  const text =
    originals.def === undefined
      ? emptyDef(chip, "A placed chip", chip.name, units.perMicron)
      : new DefText(originals.def);
  writeDie(text, units, placement.die, isDesignDie(chip.design, placement.die));
  text.removeStatements("ROW");
  for (const statement of [...rowStatements(handOff), ...(text.has("TRACKS") ? [] : trackStatements(handOff))])
    text.addStatement(statement);

  const netOptions = new Map(["SPECIALNETS", "NETS"].flatMap((keyword) => [...text.optionsIn(keyword)]));
  warnOfLosses(handOff, text, [...netOptions.values()]);
  const wires = [...chip.wires].filter(({ use, ends, ports }) => use ?? ends.size + ports.length > 0);
  const regions = fenced.map(
    ({ name, region }) => `${name} ${units.corners(region).map(point).join(" ")} + TYPE FENCE`,
  );
  text.rewrite("REGIONS", regions);
  text.rewrite("COMPONENTS", componentRecords(handOff, text.optionsIn("COMPONENTS")));
  text.rewrite("PINS", pinRecords(handOff, text.optionsIn("PINS")));
  text.rewrite("SPECIALNETS", wires.filter(({ use }) => use).map(railRecord));
  text.rewrite(
    "NETS",
    wires
      .filter(({ use }) => !use)
      .map(
        (wire) =>
          netRecord(wire, netEnds(wire.ports, wireEnds(wire))) + optionsText(netOptions.get(wire.name.def), ROUTING),
      ),
  );
  text.rewrite("GROUPS", groupRecords(handOff));
  return text.toString();
}

/** As they follow the head of a record, without those that begin with one of the `dropped` keywords. */
function optionsText(options: DefOptions | undefined, dropped?: RegExp): string {
  const kept = options?.filter(([keyword]) => !dropped?.test(keyword)) ?? [];
  return kept.map((words) => ` + ${words.join(" ")}`).join("");
}

function warnOfLosses({ warn }: HandOff, text: DefText, nets: readonly DefOptions[]): void {
  if (nets.some((options) => options.some(([keyword]) => ROUTING.test(keyword))))
    warn({
      cause: "placed.def lacks the routing and the power grid of the DEF, which no longer fit the cells and supplies",
      remedy: "openroad-pdn.tcl builds a new grid",
    });
  if (text.recordsOf("REGIONS").length + text.recordsOf("GROUPS").length > 0)
    warn({
      cause: "placed.def lacks the regions and groups of the DEF, since a cell can be only in the group of its domain",
      remedy: "The placement has kept to them, but the next tool does not know of them",
    });
}

function rowStatements({ placement, site, units }: HandOff): string[] {
  return placement.rows.map(
    (row, at) =>
      `ROW ROW_${at} ${site.name} ${units.point(row).join(" ")} ${row.isFlipped ? "FS" : "N"} DO ${row.sites} BY 1 STEP ${units.size(site.width)} 0`,
  );
}

/** A router wants tracks in both directions on each layer. */
function trackStatements({ originals, placement: { die }, units }: HandOff): string[] {
  return (originals.layers ?? []).flatMap(({ name, pitch, offset = pitch / 2 }) =>
    [die.width, die.height].map((length, axis) => {
      const start = units.point({ x: offset, y: offset })[axis];
      const count = Math.floor((units.size(length) - units.size(offset)) / units.size(pitch)) + 1;
      return `TRACKS ${"XY"[axis]} ${start} DO ${count} STEP ${units.size(pitch)} LAYER ${name}`;
    }),
  );
}

function componentRecords(handOff: HandOff, given: ReadonlyMap<string, DefOptions>): string[] {
  const { chip, units, fenced } = handOff;
  const ungrouped = new Set(fenced.flatMap((domain) => groupOf(handOff, domain).fixed));
  function recordOf(instance: Instance): string {
    const { name, master, place, block } = instance;
    const options = given.get(name.def);
    const head = `${name.def} ${master.name.def}`;
    if (!place) return head + optionsText(options, /^REGION$/i);
    const wasFixed = options?.some(([keyword]) => /^(FIXED|COVER)$/i.test(keyword));
    const isTap = options && block === undefined;
    const isFixed = wasFixed || isTap || isMacro(instance) || ungrouped.has(instance);
    return `${head}${optionsText(options, COMPONENT_PLACE)} + ${isFixed ? "FIXED" : "PLACED"} ${point(units.point(place))} ${place.orientation}`;
  }
  return [...chip.instances, ...chip.shifters].map(recordOf);
}

/** The rails get no pins here, since those are the top stripes of the power grid. */
function pinRecords(handOff: HandOff, given: ReadonlyMap<string, DefOptions>): string[] {
  const { chip, gates, placement, originals, units } = handOff;
  const pinCalled = new Map(placement.pins.map((pin) => [pin.name, pin]));
  return gates.ports.map(({ name }, at) => {
    const port = chip.ports[at];
    const pin = pinCalled.get(name);
    const options = given.get(port.name.def);
    const net = (port.net ?? port).name.def;
    const own = options?.map((words) => (/^NET$/i.test(words[0]) && port.net ? ["NET", net] : words));
    const isPlaced = own?.some(([keyword]) => /^(PLACED|FIXED|COVER)$/i.test(keyword));
    if (!pin || isPlaced || port.net?.use) return port.name.def + optionsText(own);
    const layer = originals.layers?.find((candidate) => candidate.name === pin.layer);
    const head = own ? port.name.def + optionsText(own, PIN_PLACE) : pinRecord(port, port.net);
    return `${head}${layer ? pinShape(handOff, pin, layer) : ""} + FIXED ${point(units.point(pin))} N`;
  });
}

/** It points from the pin's place on the edge into the die. */
function pinShape({ placement: { die }, originals, units }: HandOff, { x, y }: ChipPin, layer: RoutingLayer): string {
  const grid = Math.max(1, units.size(originals.manufacturingGrid ?? 0));
  const half = roundUp(units.size(layer.width) / 2, grid);
  const depth = 2 * half * PIN_DEPTH;
  const toEdges = [x, die.width - x, y, die.height - y];
  const shapes = [
    [0, -half, depth, half],
    [-depth, -half, 0, half],
    [-half, 0, half, depth],
    [-half, -depth, half, 0],
  ];
  const shape = shapes[toEdges.indexOf(Math.min(...toEdges))];
  return ` + LAYER ${layer.name} ${point(shape.slice(0, 2))} ${point(shape.slice(2))}`;
}

function railRecord(rail: Wire): string {
  const givenPorts = rail.ports.filter(({ pad }) => pad !== undefined);
  return netRecord(rail, netEnds(givenPorts, wireEnds(rail)));
}

function groupRecords(handOff: HandOff): string[] {
  return handOff.fenced.map((domain) => {
    const members = groupOf(handOff, domain).grouped.map(({ name }) => name.def);
    return [domain.name, ...members, `+ REGION ${domain.name}`].join("\n    ");
  });
}
