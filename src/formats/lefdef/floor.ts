/** What a DEF file says about the floor that its cells are to be placed on. */
import type { DefFloor } from "../../model/originals.js";
import { unescaped } from "./cells.js";
import type { Component, DefContext } from "./components.js";
import { keptFreeBy, notchesOf, siteRows } from "./rules.js";

export function floorIn(context: DefContext, components: ReadonlyMap<string, Component>): DefFloor {
  const { def, inMicrons, perMicron } = context;
  const all = [...components.values()];
  return {
    rows: siteRows(context).map(({ x, y, width, height, isFlipped }) => ({ x, y, width, height, isFlipped })),
    tracks: def.tracks.flatMap(({ isHorizontal, start, count, step, layers }) => {
      const offset = inMicrons({ x: start, y: start })[isHorizontal ? "y" : "x"];
      return layers.map((layer) => ({ layer, isHorizontal, offset, pitch: step / perMicron, count }));
    }),
    notches: notchesOf(context),
    taps: all.filter(standsInRows).flatMap((cell) => keptFreeBy(context, cell)),
    fixedCells: all.flatMap(({ name, isGrouped, placement }) =>
      isGrouped && placement?.isFixed
        ? { name: unescaped(name), ...inMicrons(placement), orientation: placement.orientation }
        : [],
    ),
  };
}

const standsInRows = ({ macro }: Component): boolean => /^(CORE|ENDCAP)$/.test(macro?.class ?? "CORE");
