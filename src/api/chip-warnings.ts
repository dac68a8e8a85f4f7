/** Warnings about what a spec or an option asks of a placed chip, and the placer cannot honour. */
import type { Diagnostic } from "../base/errors.js";
import { listSome, quote } from "../base/names.js";
import { formatNumber, sum } from "../base/numbers.js";
import type { ChipOptions } from "../chip/floor/options.js";
import type { ChipNetlist, ChipPlacement } from "../model/placed-chip.js";

export function unhonouredWarnings({ design, spec }: ChipNetlist, options: ChipOptions): Diagnostic[] {
  const { constraints = {} } = spec;
  const { grid, gridX, gridY, channel, channelX, channelY, upright = [], orientations = [], fixed = [] } = constraints;
  const modules = new Set(design.blocks.filter(({ kind }) => kind === "soft").map(({ name }) => name));
  const turned = [...orientations, ...fixed.filter(({ orientation = "N" }) => orientation !== "N")];
  const oriented = [...new Set([...upright, ...turned.map(({ block }) => block)])].filter((name) => modules.has(name));
  const warnings: [isDue: unknown, cause: string, remedy: string][] = [
    [
      spec.wireDelay !== undefined && !spec.synthetic?.includes("wireDelay"),
      'the spec\'s "wireDelay" does not count for placed cells',
      'Wires load their drivers, by "wireCapacitance" or --wire-capacitance',
    ],
    [
      spec.netWeights?.length,
      'the spec\'s "netWeights" do not count for placed cells',
      "Nets are weighted by their slack; tighten the SDC file to shorten one",
    ],
    [
      design.nets.some(({ weight = 1 }) => weight !== 1),
      "the weights of the DEF's nets do not count for placed cells",
      "Nets are weighted by their slack; tighten the SDC file to shorten one",
    ],
    [
      constraints.cellArea,
      'the spec\'s "cellArea" does not count for placed cells',
      "Their own area does; to leave room for more, lower --utilisation",
    ],
    [grid ?? gridX ?? gridY, "the spec's grid holds only for macros and fences", "Cells and shifters lie on the sites"],
    [
      channel ?? channelX ?? channelY,
      "the spec's channel holds only between macros and fences, and other cells may lie in it",
      'To keep it empty, give those blocks "halos"',
    ],
    [
      oriented.length,
      `the orientation of ${listSome(oriented.map(quote))} does not count`,
      "A module's cells are placed one by one, each its row's way up",
    ],
    [
      options.aspect !== undefined && (design.outline ?? constraints.core),
      "the aspect does not count, since the DEF file or the spec's core gives the die",
      "Leave it out",
    ],
  ];
  return warnings.flatMap(([isDue, cause, remedy]) => (isDue ? { cause, remedy } : []));
}

/** A utilisation that was asked for cannot size a die that is given. */
export function fullnessWarnings(netlist: ChipNetlist, options: ChipOptions, placement: ChipPlacement): Diagnostic[] {
  const { design, spec } = netlist;
  const wanted = options.utilisation ?? spec.cells?.utilisation;
  const isFixed = typeof options.outline === "object" || (design.outline ?? spec.constraints?.core) !== undefined;
  const { width = 0, height = 0 } = design.originals?.site ?? {};
  const reached = placement.metrics.cellArea / (width * height * sum(placement.rows.map(({ sites }) => sites)));
  if (wanted === undefined || !isFixed || reached <= wanted) return [];
  return [
    {
      cause: `the cells take ${(100 * reached).toFixed(1)}% of the given die's rows, and the utilisation is to be ${formatNumber(100 * wanted)}%`,
      remedy: "Give a larger die, or leave it free",
    },
  ];
}
