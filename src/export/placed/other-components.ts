/** The components of a user's DEF that are no cells of the netlist: taps, end caps, fillers, pads and the like. */
import { contains, type Rect } from "../../base/geometry.js";
import { groupedBy } from "../../base/grouping.js";
import { listSome, quote } from "../../base/names.js";
import { indices } from "../../base/numbers.js";
import type { Def } from "../../formats/lefdef/def-records.js";
import { counted } from "../../report/wording.js";
import { disconnect, type Instance } from "../chip.js";
import { type HandOff, TOLERANCE } from "./hand-off.js";

const MOST_NAMED = 3;
/** A component that is higher than so many rows is no standard cell. */
const TALLEST_CELL = 2;

/**
 * A tap gets its place, and so the supply of its row. It is dropped if no row is left under it, and so is a filler, whose
 * site may have been taken. All others get no place, which leaves their records as they are.
 */
export function keepOtherComponents(handOff: HandOff, { components }: Def): void {
  const { chip, originals, site, units, warn } = handOff;
  const tapAt = new Map(originals.floor?.taps.map((tap) => [units.point(tap).join(), tap]));
  const isOnRows = rowTest(handOff);
  const stranded: Instance[] = [];
  const fillers: Instance[] = [];
  components.forEach(({ placement }, at) => {
    const instance = chip.instances[at];
    const hasSignals = [...instance.nets.values()].some(({ use }) => !use);
    if (instance.block !== undefined || hasSignals) return;
    const tap = placement && tapAt.get([placement.x, placement.y].join());
    if (tap && isOnRows(tap)) instance.place = { ...tap, orientation: placement.orientation };
    else if (tap) stranded.push(instance);
    else if (!placement?.isFixed && instance.master.height <= TALLEST_CELL * site.height + TOLERANCE)
      fillers.push(instance);
  });

  const dropped = new Set([...stranded, ...fillers]);
  dropped.forEach(disconnect);
  chip.dropInstances(dropped);
  const listOf = (some: readonly Instance[]): string =>
    listSome(
      some.map(({ name }) => quote(name.base)),
      MOST_NAMED,
    );
  if (stranded.length > 0)
    warn({
      cause: `placed.def lacks ${counted(stranded.length, "fixed cell")} of the DEF that no row is left under: ${listOf(stranded)}`,
      remedy: "Insert taps and end caps again along the borders of the domains",
    });
  if (fillers.length > 0)
    warn({
      cause: `placed.def lacks ${counted(fillers.length, "cell")} of the DEF with no signals and no fixed place: ${listOf(fillers)}`,
      remedy: "Insert fillers after routing, and make other such cells FIXED",
    });
}

/** Whether the placement has rows under all of a rectangle. */
function rowTest({ core, fenced, site, units }: HandOff): (rect: Rect) => boolean {
  const levelOf = (rect: Rect): number => units.point(rect)[1];
  const rows = [core, ...fenced].flatMap((domain) => domain.rows);
  const rowsAt = new Map(groupedBy(rows, levelOf).map((level) => [levelOf(level[0]), level]));
  return (rect) =>
    indices(Math.round(rect.height / site.height))
      .map((step) => ({ ...rect, y: rect.y + step * site.height, height: site.height }))
      .every((part) => rowsAt.get(levelOf(part))?.some((row) => contains(row, part, TOLERANCE)));
}
