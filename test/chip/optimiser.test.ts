import { describe, expect, it } from "vitest";
import { chipTask } from "../../src/api/chip-task.js";
import { readChip } from "../../src/api/chip.js";
import { Draft } from "../../src/chip/draft.js";
import { firstPlacement } from "../../src/chip/one-supply.js";
import { settingFor } from "../../src/chip/setting.js";
import { UNHURRIED } from "../../src/floorplan/setup/pace.js";
import { times } from "../support/designs.js";
import { taskOf } from "../support/floors.js";
import { CELL_LEF, LIBERTY, MAC } from "../support/gates.js";
import { inRepo } from "../support/process.js";

async function placedMac() {
  const { netlist } = await readChip(MAC, { liberty: LIBERTY, lef: [CELL_LEF], sdc: inRepo("data/mac/mac.sdc") });
  const { task } = await chipTask(netlist, { effort: "quick" });
  return firstPlacement(settingFor(task, UNHURRIED), 0);
}

describe("a draft", () => {
  it("prices a load at what it truly adds to the priced delays and the power", async () => {
    const prices = (await placedMac()).prices();
    const { draft, multipliers } = prices;
    const { delays } = draft;
    const pricedDelay = () =>
      delays.update().arcDelay.reduce((total, delay, arc) => total + multipliers.arcs[arc] * delay, 0) +
      delays.setup.reduce((total, setup, end) => total + multipliers.ends[end] * setup, 0);
    const dearest = draft.nets.toSorted((a, b) => prices.load[b.net] - prices.load[a.net]).slice(0, 25);
    const step = 1e-5;
    for (const { net } of dearest) {
      const before = pricedDelay();
      delays.setWireLoad(net, delays.wireLoad[net] + step);
      const found = (pricedDelay() - before) / step + prices.chargingPrice(net);
      expect(prices.load[net] / found).toSatisfy((ratio) => Math.abs(ratio - 1) < 0.15);
    }
  });

  it("is timed after changes of strength and load as it would be from scratch", async () => {
    const optimiser = await placedMac();
    const { draft } = optimiser;
    const before = draft.timer.shortestPeriod();
    await optimiser.placeGlobally(0.5);
    for (const instance of draft.live) {
      const strongest = draft.setting.models.strengthsOf(draft.delays.typeOf[instance]).at(-1);
      draft.delays.setType(instance, strongest ?? draft.delays.typeOf[instance]);
    }
    expect([...draft.delays.typeOf]).not.toEqual(draft.graph.circuit.typeOf);
    expect(draft.timer.shortestPeriod()).not.toBe(before);
    expect(draft.timer.shortestPeriod()).toBe(new Draft(draft.setting, draft.cells).timer.shortestPeriod());
  });
});

describe("a tree of buffers", () => {
  /** A register drives one long chain, and so many other registers. */
  const fanOut = (
    count,
  ) => `module top (clk, a, z); input clk, a; output z; wire hub, ${times(13, (at) => `n${at}`).join(", ")};
DFF source (.CK(clk), .D(a), .Q(hub));
${times(13, (at) => `INV g${at} (.A(${at ? `n${at - 1}` : "hub"}), .Y(n${at}));`).join("\n")}
DFF last (.CK(clk), .D(n12), .Q(z));
${times(count, (at) => `DFF side${at} (.CK(clk), .D(hub), .Q());`).join("\n")}
endmodule`;

  async function tuned(count, worth) {
    const { task } = await taskOf(fanOut(count), { effort: "quick" });
    const optimiser = firstPlacement(settingFor(task, UNHURRIED), 0);
    optimiser.goal = { deadline: 1e6, leastWorth: worth, mostWorth: worth };
    await optimiser.improve(5, 1);
    return optimiser.draft;
  }
  const addedTo = (draft) => draft.live.filter((instance) => draft.isAdded(instance));

  it("keeps the loads that have slack off the critical path", async () => {
    const { graph } = await tuned(40, 3);
    const { netOf, firstPin, instances } = graph.circuit;
    const netInto = (name) => {
      const instance = instances.indexOf(name);
      const pin = graph.shapes[graph.circuit.typeOf[instance]].pins.findIndex((own) => ["A", "D"].includes(own.name));
      return netOf[firstPin[instance] + pin];
    };
    expect(times(40, (at) => netInto(`side${at}`)).filter((net) => net === netInto("g0")).length).toBeLessThan(5);
  });

  it("is not built where neither time nor a limit asks for it", async () => {
    expect(addedTo(await tuned(4, 0))).toEqual([]);
  });
});
