import { describe, expect, it } from "vitest";
import { times } from "../support/designs.js";
import { CHAIN_AREA, chainDef, chains, defRows, RAM, SITE, taskOf } from "../support/floors.js";

const SLACK = 1e-6;
const right = ({ x, width }) => x + width;
const top = ({ y, height }) => y + height;
/** The larger of the gaps along x and y. It is negative if the two overlap. */
const gap = (a, b) => Math.max(a.x - right(b), b.x - right(a), a.y - top(b), b.y - top(a));
const holds = (outer, inner) =>
  Math.min(inner.x - outer.x, inner.y - outer.y, right(outer) - right(inner), top(outer) - top(inner)) > -SLACK;
const isMultiple = (length, pitch) => Math.abs(length / pitch - Math.round(length / pitch)) < SLACK;

/** Every site on which a cell may stand, one by one. */
function freeSites({ origin, rowCount, sites, cutOuts, obstacles }) {
  const all = times(rowCount * sites, (at) => ({
    x: origin.x + (at % sites) * SITE.width,
    y: origin.y + Math.floor(at / sites) * SITE.height,
    ...SITE,
  }));
  return all.filter((site) => [...cutOuts, ...obstacles].every((rect) => gap(rect, site) > -SLACK));
}
const areaOf = (sites) => sites.length * SITE.width * SITE.height;

async function floorOf(text, options, rowArea = 500) {
  const prepared = await taskOf(text, options);
  expect(prepared.message).toBeUndefined();
  return prepared.task.floorFor(rowArea);
}
const constrained = (constraints, options) => ({ spec: { constraints }, ...options });
const fenceOf = ({ fences }, name) => fences.find(({ block }) => block === name);

describe("a free die", () => {
  it("has the area that is asked for, is about square, and has a margin", async () => {
    const { task } = await taskOf(chains());
    for (const area of [400, 3000, 20_000]) {
      const floor = task.floorFor(area);
      const sites = freeSites(floor);
      expect(areaOf(sites) / area).toSatisfy((ratio) => ratio >= 1 && ratio < 1.03);
      expect(Math.abs(Math.log(floor.die.width / floor.die.height))).toBeLessThan(0.15);
      const inside = { x: 2.4, y: 2.4, width: floor.die.width - 4.8, height: floor.die.height - 4.8 };
      expect(sites.every((site) => holds(inside, site))).toBe(true);
    }
  });

  it("takes an aspect", async () => {
    const { sites, rowCount } = await floorOf(chains(), { aspect: 3 }, 10_000);
    expect((sites * SITE.width) / (rowCount * SITE.height)).toBeCloseTo(3, 0);
  });

  it("has its slots in order around the edge, on every other track above the rails' layer", async () => {
    const { die, pinSlots } = await floorOf(chains());
    const angles = pinSlots.map(({ x, y }) => {
      const turn = Math.atan2(y / die.height - 0.5, x / die.width - 0.5) + 0.75 * Math.PI;
      return (turn + 2 * Math.PI) % (2 * Math.PI);
    });
    expect(angles).toEqual(angles.toSorted((a, b) => a - b));
    pinSlots.forEach(({ x, y, layer }, at) => {
      const isAtSide = x === 0 || x === die.width;
      expect(isAtSide || y === 0 || y === die.height).toBe(true);
      expect(layer).toBe(isAtSide ? "metal3" : "metal2");
      expect(isMultiple((isAtSide ? y : x) - 0.2, 0.4)).toBe(true);
      const last = pinSlots.at(at - 1);
      expect(Math.hypot(x - last.x, y - last.y)).toBeGreaterThan(0.8 - SLACK);
    });
  });

  it("grows until each port has a slot", async () => {
    const wide = `module top (a, z); input [149:0] a; output [149:0] z;
      ${times(150, (at) => `INV g${at} (.A(a[${at}]), .Y(z[${at}]));`).join("\n")} endmodule`.replace(
      "(a, z);",
      "(clk, a, z); input clk;",
    );
    expect((await floorOf(wide)).pinSlots.length).toSatisfy((count) => count >= 301 && count < 320);
    expect((await taskOf(wide, { outline: { width: 40, height: 40 } })).message).toMatch(/room for 176 pins, and 301/);
  });

  it("grows around keep-outs", async () => {
    const keepOut = { x: 5, y: 5, width: 15, height: 12 };
    const sites = freeSites(await floorOf(chains(), constrained({ keepOuts: [keepOut] })));
    expect(areaOf(sites)).toBeGreaterThanOrEqual(500);
    expect(sites.every((site) => gap(site, keepOut) > -SLACK)).toBe(true);
  });
});

describe("a fixed die", () => {
  it("is the same for any area, and on the manufacturing grid", async () => {
    const { task, warnings } = await taskOf(chains(), { outline: { width: 50.0004, height: 30 } });
    expect(task.floorFor(10).die).toEqual({ width: 50, height: 30 });
    expect(task.floorFor(1e6)).toEqual(task.floorFor(10));
    expect(warnings.map(({ cause }) => cause)).toEqual(["the outline is not on the manufacturing grid of 0.001 µm"]);
  });

  it("has rows only in the spec's core", async () => {
    const core = { x: 10, y: 6, width: 30, height: 20 };
    const floor = await floorOf(chains(), constrained({ core }));
    expect(floor.die).toEqual({ width: 50, height: 32 });
    expect(freeSites(floor)).toHaveLength(7 * 75);
    expect(freeSites(floor).every((site) => holds(core, site))).toBe(true);
  });

  it("says so if it is too small", async () => {
    const { message } = await taskOf(chains(), { outline: { width: 20, height: 20 } });
    expect(message).toMatch(/^The cells take 288 µm², and their rows have only 218.88 µm²/);
  });
});

describe("macros and fences", () => {
  it("places movable macros on the grid, apart from each other and from the rows", async () => {
    const floor = await floorOf(chains(3));
    const macros = [...floor.fixed.values()];
    const sites = freeSites(floor);
    expect(macros).toHaveLength(3);
    for (const macro of macros) {
      expect(macro).toMatchObject(RAM);
      expect(holds({ x: 0, y: 0, ...floor.die }, macro) && isMultiple(macro.x, 0.001)).toBe(true);
      const others = [...sites, ...macros.filter((other) => other !== macro)];
      expect(Math.min(...others.map((other) => gap(macro, other)))).toBeGreaterThan(4.8 - SLACK);
    }
    expect(areaOf(sites)).toBeGreaterThan((3 * CHAIN_AREA) / 0.7);
  });

  it("keeps a fixed macro with its halo, and puts another on an edge", async () => {
    const fixed = [{ block: "ram0", x: 40, y: 3, orientation: "FS" }];
    const halos = [{ block: "ram0", left: 7, bottom: 6 }];
    const floor = await floorOf(chains(2), constrained({ fixed, halos, onEdge: [{ block: "ram1", side: "top" }] }));
    const [first, second] = floor.fixed.values();
    expect(first).toEqual({ x: 40, y: 3, ...RAM, orientation: "FS" });
    expect(floor.cutOuts).toContainEqual({ x: 33, y: 3, width: 19, height: 14 });
    expect(top(second)).toBeCloseTo(floor.die.height, 6);
    expect(floor.pinSlots.some((slot) => holds(second, { ...slot, width: 0, height: 0 }))).toBe(false);
  });

  it("fences only the modules that placement constraints name, with room for their cells", async () => {
    const rect = { x: 30, y: 10, width: 20, height: 20 };
    const constraints = { regions: [{ blocks: ["v"], rects: [rect], exclusive: true }], sameSupply: [["u", "w"]] };
    const { task } = await taskOf(chains(), constrained(constraints));
    const floor = task.floorFor(0);
    const [fence, ...others] = floor.fences;
    expect(others).toEqual([]);
    expect(fence.cells.map((cell) => task.gates.instances[cell][0])).toEqual(Array(42).fill("v"));
    expect(holds(rect, fence)).toBe(true);
    const inRegion = freeSites(floor).filter((site) => gap(site, rect) < -SLACK);
    expect(inRegion.every((site) => holds(fence, site))).toBe(true);
    expect(areaOf(inRegion)).toBeGreaterThan(CHAIN_AREA / 0.7);
  });

  it("honours together, sameShape, a fixed size and a module's halo", async () => {
    const floor = await floorOf(
      chains(),
      constrained({
        together: [["u", "v"]],
        sameShape: [["u", "v"]],
        fixed: [{ block: "w", x: 2.4, y: 2.4, width: 12, height: 9.6 }],
        halos: [{ block: "w", right: 3 }],
      }),
    );
    const [u, v, w] = ["u", "v", "w"].map((name) => fenceOf(floor, name));
    expect(gap(u, v)).toBeCloseTo(0, 6);
    expect([u.width - v.width, u.height - v.height]).toEqual([expect.closeTo(0, 6), expect.closeTo(0, 6)]);
    const straddles = (site) => [u, v].some((fence) => gap(site, fence) < -SLACK && !holds(fence, site));
    expect(freeSites(floor).filter(straddles)).toEqual([]);
    expect(w).toMatchObject({ x: 2.4, y: 2.4, width: 12, height: 9.6 });
    expect(floor.cutOuts).toEqual([{ x: 14.4, y: 2.4, width: 3, height: 9.6 }]);
  });

  it("fills a tight region more densely, and says so if that is not enough", async () => {
    const inRegion = (width) =>
      constrained({ regions: [{ blocks: ["u"], rects: [{ x: 2.4, y: 2.4, width, height: 4.8 }] }] });
    expect(fenceOf(await floorOf(chains(), inRegion(24)), "u").height).toBeCloseTo(4.8, 6);
    expect((await taskOf(chains(), inRegion(18))).message).toMatch(/^The cells of "u" take 96 µm²/);
  });
});

describe("a DEF's floor", () => {
  it("gives the rows, the taps, the blockages, the fixed cells, the pins and the tracks", async () => {
    const { task, warnings } = await taskOf(
      chainDef({
        head: [...defRows(16, 96), "TRACKS Y 300 DO 60 STEP 600 LAYER metal3 ;"],
        places: { g3: "+ FIXED ( 8000 7200 ) FN", d: "+ FIXED ( 0 9900 ) N" },
        cells: ["tap TAP + FIXED ( 6000 4800 ) FS"],
        tail: "BLOCKAGES 1 ;\n- PLACEMENT RECT ( 4800 36000 ) ( 12000 43200 ) ;\nEND BLOCKAGES",
      }),
    );
    const floor = task.floorFor(0);
    const [g3, ram] = ["g3", "ram"].map((name) => task.gates.instances.indexOf(name));
    expect(floor).toMatchObject({ origin: { x: 4.8, y: 4.8 }, rowCount: 16, sites: 96, isFirstRowFlipped: true });
    expect(floor.obstacles).toEqual([{ x: 6, y: 4.8, ...SITE }]);
    expect(floor.cutOuts).toEqual([
      { x: 4.8, y: 36, width: 7.2, height: 7.2 },
      { x: 19.2, y: 19.2, width: 21.6, height: 17.6 },
    ]);
    expect(floor.fixed.get(ram)).toEqual({ x: 24, y: 24, ...RAM, orientation: "N" });
    expect(floor.fixed.get(g3)).toEqual({ x: 8, y: 7.2, width: 0.8, height: 2.4, orientation: "FN" });
    expect([...task.untouchable]).toEqual([g3]);
    expect([...floor.pins]).toEqual([[1, { x: 0, y: 9.9 }]]);
    const atLeft = floor.pinSlots.filter(({ x }) => x === 0).map(({ y }) => y);
    expect(atLeft.every((y) => isMultiple(y - 0.3, 0.6) && y < 36 && Math.abs(y - 9.9) > 1)).toBe(true);
    expect(atLeft.length).toBeGreaterThan(20);
    expect(task.gates.bufferTypes).toHaveLength(1);
    expect(JSON.stringify(warnings)).not.toMatch(/places are not kept/);
  });

  it("keeps rows that were cut round a macro, and leaves strays empty", async () => {
    const head = [
      ...defRows(4, 96),
      "ROW short core 4800 14400 FS DO 40 BY 1 STEP 400 0 ;",
      "ROW stray core 4900 16800 N DO 40 BY 1 STEP 400 0 ;",
    ];
    const { task, warnings } = await taskOf(chainDef({ head, places: { ram: "+ FIXED ( 21000 14400 ) N" } }));
    expect(freeSites(task.floorFor(0))).toHaveLength(4 * 96 + 40);
    expect(warnings.at(-1).cause).toMatch(/^of the DEF's rows, 1 are left empty/);
  });

  it("fences a region's cells among the taps", async () => {
    const cells = times(16, (at) => `tap${at} TAP + FIXED ( 10000 ${4800 + 2400 * at} ) ${at % 2 ? "N" : "FS"}`);
    const tail = `REGIONS 1 ;\n- left ( 4800 4800 ) ( 16800 19200 ) ;\nEND REGIONS
      GROUPS 1 ;\n- gates g* + REGION left ;\nEND GROUPS`;
    const [fence] = (await floorOf(chainDef({ cells, tail }))).fences;
    expect(fence.cells).toHaveLength(40);
    expect(holds({ x: 4.8, y: 4.8, width: 12, height: 14.4 }, fence)).toBe(true);
  });

  it("moves a macro that is not fixed, off the fixed cells", async () => {
    const places = { ram: "", g39: "+ FIXED ( 20000 21600 ) N", q: "+ FIXED ( 20000 21000 ) N" };
    const floor = await floorOf(chainDef({ places }));
    const [ram, cell] = floor.fixed.values();
    expect(gap(ram, cell)).toBeGreaterThan(4.8 - SLACK);
  });

  it.each([
    [{ g3: "+ FIXED ( 8100 7200 ) N" }, {}, /"g3" does not lie on the sites/],
    [{ g3: "+ FIXED ( 8000 7200 ) FS" }, {}, /"g3" is not its row's way up/],
    [{}, { outline: { width: 60, height: 60 } }, /the DEF file has a die of 48 x 48/],
  ])("refuses what cannot be honoured: %j %j", async (places, options, message) => {
    await expect(taskOf(chainDef({ places }), options)).rejects.toThrow(message);
  });
});
