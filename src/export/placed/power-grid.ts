/**
 * The power grid of a placed chip: a mesh of every supply on two upper layers, over the whole core. Each row's rails are
 * joined to the stripes of its own supply. Since the mesh is cut nowhere at a domain, each supply is one piece of metal
 * however its domains lie, and a shifter has its second supply nearby wherever it is.
 */
import {
  type Axis,
  boxAroundRects,
  endOf,
  intersection,
  overlap,
  type Rect,
  X_AXIS,
  Y_AXIS,
} from "../../base/geometry.js";
import { groupedBy } from "../../base/grouping.js";
import { roundUp } from "../../base/rounding.js";
import { USUAL_GRID } from "../../chip/floor/process.js";
import type { Originals, RoutingLayer } from "../../model/originals.js";
import { railOf } from "../build/rails.js";
import type { Wire } from "../chip.js";
import { type HandOff, isMacro, TOLERANCE } from "./hand-off.js";
import { planStripes, type Span, type Stripe, type StripeSizes } from "./stripes.js";

interface GridLayer extends StripeSizes {
  readonly name: string;
}

/** The metal of one layer. */
export interface StripeSet extends GridLayer {
  /** The edge of the box around all rows, from which pdngen counts offsets. */
  readonly edge: number;
  readonly stripes: readonly Stripe<Wire>[];
}

/** A process with few layers may lack the horizontal set, or both. */
export interface PowerGrid {
  readonly vertical?: StripeSet;
  readonly horizontal?: StripeSet;
  /** The rails that some piece of a row or some macro is too narrow for. */
  readonly unreached: readonly Wire[];
}

/** A stripe feeds many rails, and is at least as wide as so many of them. */
const RAILS_PER_STRIPE = 3;

const spanOf = (rect: Rect, axis: Axis): Span => ({ from: rect[axis.start], to: endOf(rect, axis) });

export function planPowerGrid({ chip, core, fenced, originals }: HandOff): PowerGrid {
  const [lower, upper] = gridLayers(originals);
  if (!lower) return { unreached: [] };
  const ground = railOf(chip, 0);
  const rails = [ground, ...[...chip.rails.values()].filter((rail) => rail !== ground)];
  const rows = [core, ...fenced].flatMap(({ rows: own, rail }) => own.map((rect) => ({ rect, nets: [ground, rail] })));
  const macros = chip.instances.filter(isMacro).map(({ place, nets }) => {
    const used = new Set(nets.values());
    return { rect: place as Rect, nets: rails.filter((rail) => used.has(rail)) };
  });
  const area = boxAroundRects(rows.map(({ rect }) => rect));

  function stripesOn(layer: GridLayer, axis: Axis, consumers: readonly Consumer[]): StripeSet {
    const needs = consumers.flatMap(({ rect, nets }) => nets.map((net) => ({ net, ...spanOf(rect, axis) })));
    const distinct = groupedBy(needs, ({ net, from, to }) => `${net.name.def} ${from} ${to}`).map(([need]) => need);
    const stripes = planStripes(rails, distinct, spanOf(area, axis), layer);
    return { ...layer, edge: area[axis.start], stripes };
  }
  const vertical = stripesOn(lower, X_AXIS, [...rows, ...macros]);

  // A macro may cut a stripe. Each piece that feeds a row must then be reached by itself.
  const obstacles = macros.map(({ rect }) => rect);
  const pieces = vertical.stripes.flatMap(({ net, centre }) =>
    piecesOf({ ...area, x: centre - lower.width / 2, width: lower.width }, obstacles)
      .filter((piece) => rows.some(({ rect, nets }) => nets.includes(net) && overlap(rect, piece, TOLERANCE)))
      .map((rect) => ({ rect, nets: [net] })),
  );
  const horizontal = upper && stripesOn(upper, Y_AXIS, [...pieces, ...macros]);

  const isStrapped = (rect: Rect, net: Wire): boolean => !horizontal || crosses(horizontal, net, spanOf(rect, Y_AXIS));
  const live = pieces.filter(({ rect, nets }) => isStrapped(rect, nets[0]));
  const isFed = (row: Rect, net: Wire): boolean =>
    live.some(
      ({ rect, nets }) =>
        nets[0] === net && intersection(rect, row).width > lower.width - TOLERANCE && overlap(rect, row, TOLERANCE),
    );
  const unreached = new Set([
    ...rows.flatMap(({ rect, nets }) => nets.filter((net) => !isFed(rect, net))),
    ...macros.flatMap(({ rect, nets }) => nets.filter((net) => !isStrapped(rect, net))),
  ]);
  return { vertical, horizontal, unreached: [...unreached] };
}

function crosses({ stripes, width }: StripeSet, net: Wire, { from, to }: Span): boolean {
  const margin = width / 2 - TOLERANCE;
  return stripes.some((stripe) => stripe.net === net && stripe.centre >= from + margin && stripe.centre <= to - margin);
}

/** Something that a stripe of each of these nets must cross. */
interface Consumer {
  readonly rect: Rect;
  readonly nets: readonly Wire[];
}

/** What the obstacles leave of a vertical stripe. */
function piecesOf(stripe: Rect, obstacles: readonly Rect[]): Rect[] {
  const cuts = obstacles.filter((obstacle) => overlap(obstacle, stripe, TOLERANCE)).toSorted((a, b) => a.y - b.y);
  const pieces: Rect[] = [];
  let y = stripe.y;
  for (const cut of [...cuts, { ...stripe, y: endOf(stripe, Y_AXIS) }]) {
    if (cut.y > y) pieces.push({ ...stripe, y, height: cut.y - y });
    y = Math.max(y, endOf(cut, Y_AXIS));
  }
  return pieces;
}

/**
 * The highest pair above the rails of a vertical layer and a horizontal one over it. Their metal is equally wide, so that
 * a via of the coarser one fits where they cross.
 */
function gridLayers({ layers = [], rail, manufacturingGrid = USUAL_GRID }: Originals): (GridLayer | undefined)[] {
  const above = layers.slice(layers.findIndex(({ name }) => name === rail?.layer) + 1);
  const topAt = above.findLastIndex(({ isHorizontal }) => isHorizontal);
  const isVertical = ({ isHorizontal }: RoutingLayer): boolean => !isHorizontal;
  const underTop = above.slice(0, Math.max(0, topAt)).findLast(isVertical);
  const stripes = underTop ?? above.findLast(isVertical);
  const straps = underTop && above[topAt];
  // The centre of a stripe and both its edges must be on the manufacturing grid.
  const onGrid = (length: number): number => roundUp(length, 2 * manufacturingGrid);
  const width = onGrid(Math.max(stripes?.width ?? 0, straps?.width ?? 0, RAILS_PER_STRIPE * (rail?.width ?? 0)));
  // pdngen puts the least spacing around each of two stripes, and cuts one away if those margins so much as touch.
  const spacingOn = (layer: RoutingLayer): number =>
    2 * (layer.spacing ?? layer.pitch - layer.width) + manufacturingGrid;
  const sized = (layer: RoutingLayer | undefined): GridLayer | undefined =>
    layer && { name: layer.name, width, spacing: onGrid(spacingOn(layer)) };
  return [sized(stripes), sized(straps)];
}
