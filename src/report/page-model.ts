/** From the analysis of a floorplan to the data of its page. */
import type { Point, Rect } from "../base/geometry.js";
import { groupByKey, groupOf } from "../base/grouping.js";
import { printable } from "../base/names.js";
import { roundTo } from "../base/numbers.js";
import type { Floorplan } from "../model/floorplan.js";
import { detourOf } from "../model/layout.js";
import type { Problem } from "../model/problem.js";
import type { Spec } from "../model/spec.js";
import type { Trace } from "../model/trace.js";
import { uncheckedIn } from "../model/unchecked.js";
import type { Analysis } from "./analysis.js";
import { clockedPathSection, clockSections } from "./clock-tables.js";
import { figureRows } from "./figures.js";
import { gateSections } from "./gate-tables.js";
import { type IslandShape, islandShapes } from "./island-shapes.js";
import { pathMarks } from "./long-paths.js";
import type { Box, PageDesign, PageLayout, ReportData } from "./page-data.js";
import { ruleShapes } from "./rule-shapes.js";
import { assumptions } from "./text.js";
import { uncheckedSections } from "./verdict.js";
import { waveform } from "./waveform.js";
import { symbolsOf } from "./wording.js";

/** More digits than any zoom shows would only make the file larger. */
const short = (value: number): number => roundTo(value, 7);
const boxOf = ({ x, y, width, height }: Rect): Box => [short(x), short(y), short(width), short(height)];
const polyline = (points: readonly Point[]): number[] => points.flatMap(({ x, y }) => [short(x), short(y)]);

export function reportPage(analysis: Analysis, islands: readonly IslandShape[], trace: Trace = []): ReportData {
  return {
    kind: "report",
    title: analysis.problem.design.name,
    design: pageDesign(analysis),
    layout: pageLayout(analysis, trace, islands),
  };
}

export function pageDesign({
  problem,
  spec,
  floorplan,
}: {
  readonly problem: Problem;
  readonly spec: Spec;
  readonly floorplan?: Floorplan;
}): PageDesign {
  const links = new Map<string, [number, number, number]>();
  for (const { driver, sink } of problem.connections.filter(({ pad }) => !pad)) {
    const key = `${driver.index} ${sink.index}`;
    links.set(key, [driver.index, sink.index, 1 + (links.get(key)?.[2] ?? 0)]);
  }
  const { name, blocks, cells } = problem.design;
  const members = cells && groupByKey(cells.blockOf, blocks.length);
  return {
    name: printable(name),
    blockNames: blocks.map((block) => printable(block.name)),
    cells:
      cells &&
      members &&
      blocks.map((_, block) => [...groupOf(members, block)].map((cell) => printable(cells.instances[cell]))),
    links: [...links.values()],
    units: symbolsOf(problem.design, spec),
    notes: assumptions({ problem, spec }),
    unchecked: uncheckedSections(uncheckedIn(problem.design, floorplan)).at(0),
  };
}

export function pageLayout(
  analysis: Analysis,
  trace: Trace,
  islands: readonly IslandShape[] = islandShapes(analysis),
): PageLayout {
  const { problem, floorplan, layout, clocks } = analysis;
  const { lines, dots } = pathMarks(analysis);
  const { keepOuts, halos, core, regions } = ruleShapes(analysis);
  return {
    die: floorplan.die,
    cycleTime: floorplan.cycleTime,
    blocks: analysis.blocks.map((b) => [
      ...boxOf(b),
      b.level,
      short(b.delay),
      short(b.power),
      short(b.start),
      short(b.slack),
    ]),
    shifters: [...layout.shifters].map(([at, rect]) => {
      const connection = problem.connections[at];
      const detour = detourOf(connection, layout.blocks, rect);
      return [...boxOf(rect), connection.driver.index, connection.sink.index, short(detour)];
    }),
    pads: analysis.pads.map(({ x, y }) => [short(x), short(y)]),
    domains: (layout.domains ?? []).map((domain) => [...boxOf(domain), domain.level]),
    keepOuts: keepOuts.map(boxOf),
    halos: halos.map(boxOf),
    bounds: [...core, ...regions].map(boxOf),
    parts: Object.fromEntries(
      analysis.blocks.flatMap(({ parts }, at) => (parts.length > 1 ? [[at, parts.map(boxOf)]] : [])),
    ),
    borders: islands.flatMap(({ border }) => border.map(polyline)),
    criticalLines: lines.map(polyline),
    criticalDots: dots.map((dot) => polyline([dot])),
    criticalPath: analysis.criticalPath,
    clocks: clocks && {
      waveform: waveform(analysis, clocks),
      path: clockedPathSection(analysis, clocks),
      sections: clockSections(analysis, clocks),
    },
    gates: analysis.gates && gateSections(analysis, analysis.gates),
    figures: figureRows(analysis),
    supplies: analysis.supplies.map(({ supply, blocks, blockPower, shifterPower }) => ({
      supply,
      blocks,
      power: blockPower + shifterPower,
    })),
    trace,
  };
}
