/**
 * The power grid of a placed chip. Each domain has rails along its rows and vertical stripes of its own. Horizontal straps
 * of all supplies cross the whole core above those, and join the stripes of each supply into one net.
 */
import { type Axis, boxAroundRects, endOf, overlap, type Rect, X_AXIS, Y_AXIS } from "../../base/geometry.js";
import { groupedBy } from "../../base/grouping.js";
import { roundUp } from "../../base/rounding.js";
import { USUAL_GRID } from "../../chip/floor/process.js";
import type { Originals, RoutingLayer } from "../../model/originals.js";
import { railOf } from "../build/rails.js";
import type { Instance, Wire } from "../chip.js";
import { type HandOff, isMacro, type RowDomain, TOLERANCE } from "./hand-off.js";
import { type Need, planStripes, type Span, type Stripe, type StripeSizes } from "./stripes.js";
import { domainAt } from "./supplies.js";

export interface GridLayer extends StripeSizes {
  readonly name: string;
}

export interface DomainGrid {
  readonly domain: RowDomain;
  /** Its region, or for the core the box around all rows. */
  readonly area: Rect;
  /** The other supplies that its shifters and macros need. */
  readonly secondary: readonly Wire[];
  readonly stripes: readonly Stripe<Wire>[];
}

export interface PowerGrid {
  /** A process with few layers may lack one, or both. */
  readonly stripeLayer?: GridLayer;
  readonly strapLayer?: GridLayer;
  /** The core comes first. */
  readonly domains: readonly DomainGrid[];
  readonly straps: readonly Stripe<Wire>[];
  /** The rails that some piece of a row, a stripe or a macro is too narrow for. */
  readonly unreached: readonly Wire[];
}

/** A stripe feeds many rails, and is at least as wide as so many of them. */
const RAILS_PER_STRIPE = 3;

const spanOf = (rect: Rect, axis: Axis): Span => ({ from: rect[axis.start], to: endOf(rect, axis) });
const railsOf = ({ nets }: Instance): Wire[] => [...new Set([...nets.values()].filter(({ use }) => use))];

export function planPowerGrid(handOff: HandOff): PowerGrid {
  const { chip, core, fenced, originals } = handOff;
  const { stripeLayer, strapLayer } = gridLayers(originals);
  const ground = railOf(chip, 0);
  const rails = [...chip.rails.values()];
  const coreArea = boxAroundRects([core, ...fenced].flatMap(({ rows }) => rows));
  const cells = [...chip.instances, ...chip.shifters].filter(
    (cell): cell is PlacedInstance => cell.place !== undefined,
  );
  const macros = cells.filter(isMacro);
  const needsOf = (some: readonly PlacedInstance[], axis: Axis): Need<Wire>[] =>
    some.flatMap((macro) => railsOf(macro).map((net) => ({ net, ...spanOf(macro.place, axis) })));
  const unreached = new Set<Wire>();
  function plan(layer: GridLayer | undefined, nets: Wire[], needs: Need<Wire>[], extent: Span): Stripe<Wire>[] {
    if (!layer) return [];
    const ours = needs.filter(({ net }) => nets.includes(net));
    const { stripes, unmet } = planStripes(nets, ours, extent, layer);
    for (const { net } of unmet) unreached.add(net);
    return stripes;
  }

  const domains = [core, ...fenced].map((domain): DomainGrid => {
    const area = domain.region ?? coreArea;
    const inside = cells.filter(({ place }) => domainAt(handOff, place) === domain);
    const used = new Set(inside.flatMap(railsOf));
    const own = [ground, domain.rail];
    const secondary = rails.filter((rail) => used.has(rail) && !own.includes(rail));
    const spans = groupedBy(domain.rows, ({ x, width }) => `${x} ${width}`).map(([row]) => spanOf(row, X_AXIS));
    const needs = [
      ...spans.flatMap((span) => own.map((net) => ({ net, ...span }))),
      ...needsOf(inside.filter(isMacro), X_AXIS),
    ];
    return { domain, area, secondary, stripes: plan(stripeLayer, [...own, ...secondary], needs, spanOf(area, X_AXIS)) };
  });

  const strapNeeds = domains.flatMap(({ domain, area, stripes }) => {
    const obstacles = [
      ...macros.map(({ place }) => place),
      ...(domain === core ? fenced.map(({ region }) => region) : []),
    ];
    const feeding = stripes.filter(({ net }) => net === ground || net === domain.rail);
    return feeding.flatMap(({ net, centre }) => {
      const { width = 0 } = stripeLayer ?? {};
      const pieces = piecesOf({ ...area, x: centre - width / 2, width }, obstacles);
      const needed = pieces.filter((piece) => domain.rows.some((row) => overlap(row, piece, TOLERANCE)));
      return needed.map((piece) => ({ net, ...spanOf(piece, Y_AXIS) }));
    });
  });
  const secondaryNeeds = domains.flatMap(({ area, secondary }) =>
    secondary.map((net) => ({ net, ...spanOf(area, Y_AXIS) })),
  );
  const needs = [...strapNeeds, ...secondaryNeeds, ...needsOf(macros, Y_AXIS)];
  const straps = plan(strapLayer, rails, needs, spanOf(coreArea, Y_AXIS));
  return { stripeLayer, strapLayer, domains, straps, unreached: [...unreached] };
}

type PlacedInstance = Instance & Required<Pick<Instance, "place">>;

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
function gridLayers({
  layers = [],
  rail,
  manufacturingGrid = USUAL_GRID,
}: Originals): Pick<PowerGrid, "stripeLayer" | "strapLayer"> {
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
  return { stripeLayer: sized(stripes), strapLayer: sized(straps) };
}
