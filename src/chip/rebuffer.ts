/** Gives each signal of a draft the tree that is cheapest at the present prices, unless its own is nearly as good. */
import { type Bounds, type Point } from "../base/geometry.js";
import { groupOf } from "../base/grouping.js";
import { largest, leastBy } from "../base/numbers.js";
import { NONE } from "../gates/connectivity.js";
import type { SignalLimits } from "../model/gate-constraints.js";
import { OPEN } from "../model/gates.js";
import { type Branch, fork, Repeater } from "./branches.js";
import { type Home, type Source, TreeBuilder } from "./buffer-tree.js";
import { stageDelay } from "./cell-models.js";
import { addRepeater, type DraftCells, withoutAddedCells } from "./draft.js";
import type { Prices } from "./prices.js";
import type { Signal } from "./signals.js";

/** A tree is replaced if it lacks a shifter, has one too many, or costs `inertia` more than the best. */
export function rebuffered(prices: Prices, home: Home, inertia: number, { addsShifters = true } = {}): DraftCells {
  const { draft } = prices;
  const { signals, models } = draft.setting;
  const cells = withoutAddedCells(draft.setting, draft.cells);
  const trees = new Trees(prices);
  const faulty = new Set(draft.limitFaults({ alsoWaived: true }).map(({ net }) => draft.sourceOf[net]));
  // A net's loads are a chain of forks, which for a clock is too long for recursion.
  function wire(tree: Branch, source: number): void {
    const pending: [Branch, number][] = [[tree, source]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [{ makeUp }, net] = next;
      if (makeUp.kind === "fork") pending.push([makeUp.parts[1], net], [makeUp.parts[0], net]);
      else if (makeUp.kind !== "repeater") cells[makeUp.kind === "pin" ? "netOf" : "portNets"][makeUp.index] = net;
      else if (!addsShifters && models.isShifter(makeUp.model.type)) pending.push([makeUp.behind, net]);
      else pending.push([makeUp.behind, addRepeater(cells, makeUp.model, makeUp.at, net)]);
    }
  }
  for (const signal of signals.all) {
    if (signal.pins.length + signal.ports.length === 0) continue;
    const loads = trees.loadsOf(signal);
    const source = trees.sourceOf(signal, loads);
    const builder = new TreeBuilder(prices, source, home, signal.takesBuffers ? models.bufferTypes : []);
    const own = trees.presentTree(signal.net, source.corner);
    const enough = own ? (1 - inertia) * builder.totalCost(own) : Infinity;
    const isBestAsItIs = own?.cost === 0 && !builder.mayGainByBuffers(own);
    const breaksLimit = own !== undefined && faulty.has(signal.net);
    const isBetter = (tree: Branch): boolean =>
      !own || (builder.totalCost(tree) < enough && (breaksLimit || builder.dueAtSource(tree) >= 0));
    const others = isBestAsItIs ? [] : builder.treesFor(loads).filter(isBetter);
    wire(leastBy(others, (tree) => builder.totalCost(tree)) ?? (own as Branch), signal.net);
  }
  return cells;
}

/** Reads signals off a draft, in the terms of the tree builder. */
class Trees {
  /** By net of the draft. */
  private readonly portsOn = new Map<number, number[]>();
  private readonly portLimits: ReadonlyMap<number, SignalLimits>;
  /** By net: how long its signal takes to get there from the start of its driver, by the cells' linear models. */
  private readonly lag: Float64Array;

  constructor(private readonly prices: Prices) {
    const { ports, constraints } = prices.draft.graph.circuit;
    ports.forEach(({ net }, port) => this.portsOn.set(net, [...(this.portsOn.get(net) ?? []), port]));
    this.portLimits = new Map(constraints.portLimits?.map((limits) => [limits.port, limits]));
    const { draft } = prices;
    const { firstPin, netOf } = draft.graph.circuit;
    this.lag = Float64Array.from(draft.sourceOf, (_, net) => this.delayPerLoad(net) * draft.delays.load[2 * net]);
    // An added cell comes after the one that drives it.
    for (const instance of draft.live.filter((each) => draft.isAdded(each))) {
      const model = draft.modelOf(instance);
      const output = netOf[firstPin[instance] + model.cell.arcs[0].to];
      const input = netOf[firstPin[instance] + model.cell.arcs[0].from];
      this.lag[output] = this.lag[input] + stageDelay(model, draft.delays.load[2 * output]);
    }
  }

  loadsOf({ pins, ports }: Signal): Branch[] {
    return [...pins.map((pin) => this.pinLoad(pin)), ...ports.map((port) => this.portLoad(port))];
  }

  sourceOf({ net }: Signal, loads: readonly Branch[]): Source {
    const { prices } = this;
    const { graph, delays, centres, pinPlaces } = prices.draft;
    const pin = graph.driverOf[net];
    const port = this.portsOn.get(net)?.find((each) => graph.circuit.ports[each].isInput) ?? NONE;
    const limits = pin === OPEN ? this.portLimits.get(port) : prices.cellPinAt(pin);
    const slewPerLoad = prices.slewPerLoad[net];
    const slew = largest(delays.slew.subarray(2 * net, 2 * net + 2));
    // A port has no supply, so its buffers are on the highest that it reaches.
    const { corner: highest, minX, minY } = loads.reduce(fork);
    const anyCorner = delays.cornerOf[prices.draft.live[0]];
    return {
      net,
      at: (pin === OPEN ? pinPlaces[port] : centres[graph.instanceOf[pin]]) ?? { x: minX, y: minY },
      corner: pin !== OPEN ? prices.driverCorner(net) : highest < Infinity ? highest : anyCorner,
      loadPrice: prices.driverLoad[net] + prices.chargingPrice(net),
      slewBase: slew - slewPerLoad * delays.load[2 * net],
      slewPerLoad,
      worstSlewPerLoad: slew / (delays.load[2 * net] || 1),
      delayPerLoad: this.delayPerLoad(net),
      slewLimit: prices.limit("maxTransition", limits),
      loadLimit: prices.limit("maxCapacitance", limits),
    };
  }

  /** What lies on a net that is driven from this corner. It is undefined if the shifters do not suit the supplies. */
  presentTree(net: number, corner: number): Branch | undefined {
    const { graph } = this.prices.draft;
    const drivers = groupOf(graph.driversOf, net);
    const ports = this.portsOn.get(net)?.filter((port) => !graph.circuit.ports[port].isInput) ?? [];
    const parts = ports.map((port) => this.portLoad(port));
    for (const pin of groupOf(graph.sinksOf, net)) {
      if (drivers.includes(pin)) continue;
      const instance = graph.instanceOf[pin];
      const part = this.prices.draft.isAdded(instance) ? this.presentRepeater(instance, corner) : this.pinLoad(pin);
      if (!part || part.corner < corner) return undefined;
      parts.push(part);
    }
    return parts.reduce(fork);
  }

  private presentRepeater(instance: number, from: number): Branch | undefined {
    const { draft } = this.prices;
    const { models } = draft.setting;
    const { firstPin, netOf } = draft.graph.circuit;
    const model = draft.modelOf(instance);
    const isShifter = models.isShifter(model.type);
    if (isShifter && models.shifterTypes[from][model.corner] !== model.type) return undefined;
    const output = netOf[firstPin[instance] + model.cell.arcs[0].to];
    const behind = this.presentTree(output, model.corner);
    if (!behind || (isShifter && behind.corner !== model.corner)) return undefined;
    return new Repeater(this.prices, output, model, isShifter ? from : model.corner).before(
      [behind],
      draft.centres[instance],
    );
  }

  private delayPerLoad(net: number): number {
    const { graph, delays } = this.prices.draft;
    const pin = graph.driverOf[net];
    if (pin === OPEN) return delays.driveDelay[2 * net] / (delays.load[2 * net] || 1);
    const model = this.prices.draft.modelOf(graph.instanceOf[pin]);
    return stageDelay(model, 1) - stageDelay(model, 0);
  }

  private pinLoad(pin: number): Branch {
    const { prices } = this;
    const instance = prices.draft.graph.instanceOf[pin];
    const cellPin = prices.cellPinAt(pin);
    return leafAt(prices.draft.centres[instance], {
      pinLoad: Math.max(...cellPin.capacitance),
      delayPrice: prices.pinDelay[pin],
      slewPrice: prices.pinSlew[pin],
      slewLimit: prices.limit("maxTransition", cellPin),
      due: this.lag[prices.draft.graph.circuit.netOf[pin]] + prices.allowance(prices.pinSlack[pin]),
      corner: prices.draft.delays.cornerOf[instance],
      makeUp: { kind: "pin", index: pin },
    });
  }

  private portLoad(port: number): Branch {
    const { prices } = this;
    return leafAt(prices.draft.pinPlaces[port] as Point, {
      pinLoad: prices.draft.graph.circuit.constraints.loads[port],
      delayPrice: prices.portDelay[port],
      slewPrice: 0,
      slewLimit: prices.limit("maxTransition", this.portLimits.get(port)),
      due: this.lag[prices.draft.graph.circuit.ports[port].net] + prices.allowance(prices.portSlack[port]),
      corner: Infinity,
      makeUp: { kind: "port", index: port },
    });
  }
}

type Leaf = Omit<Branch, keyof Bounds | "cost">;

/** Its keys are in the order of every other branch's, which keeps the code that reads them fast. */
function leafAt({ x, y }: Point, { pinLoad, delayPrice, slewPrice, slewLimit, due, corner, makeUp }: Leaf): Branch {
  return {
    minX: x,
    minY: y,
    maxX: x,
    maxY: y,
    cost: 0,
    pinLoad,
    delayPrice,
    slewPrice,
    slewLimit,
    due,
    corner,
    makeUp,
  };
}
