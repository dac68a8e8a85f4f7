// What OpenROAD's pdngen was seen to need of a grid, judged from the script's text.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { planStripes } from "../../src/export/placed/stripes.js";
import { times } from "../support/designs.js";
import { CELL_LEF } from "../support/gates.js";
import { handedOff, NESTED, NESTED_BY_HAND, OWN_DEF, OWN_DEF_BY_HAND } from "../support/hand-offs.js";
import { scratch } from "../support/process.js";

const railName = (supply) => `VDD_${supply.toFixed(1).replace(".", "V")}`;
const withDomain = (domain) => ({ ...NESTED_BY_HAND, domains: [...NESTED_BY_HAND.domains, domain] });

/** In order. `edge` is that of the core. */
function stripesOn(script, layer, edge) {
  const commands = [...script.matchAll(/^add_stripes PD_CORE (\S+) (\S+) \S+ (\S+) \{(.*)\}/gm)];
  return commands
    .filter(([, name]) => name === layer)
    .flatMap(([, , width, net, offsets]) =>
      offsets.split(" ").map((offset) => ({ net, from: edge + +offset - width / 2, to: edge + +offset + width / 2 })),
    )
    .sort((a, b) => a.from - b.from);
}
const netsWithin = (stripes, from, to) =>
  stripes.filter((each) => each.from >= from && each.to <= to).map(({ net }) => net);

async function gridWithNarrowDomain() {
  const chip = await handedOff(NESTED, withDomain([0.8, 100, 12, 20, 2]));
  const script = chip.files["openroad-pdn.tcl"];
  return { ...chip, script, vertical: stripesOn(script, "metal4", 2.4), horizontal: stripesOn(script, "metal5", 2.4) };
}

describe("the power grid", () => {
  it("crosses each piece of a row with its own supply and with ground, also in a narrow domain", async () => {
    const { placement, vertical, warnings } = await gridWithNarrowDomain();
    for (const { x, y, sites } of placement.rows) {
      const holds = (area) => x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height - 1;
      const { supply = placement.coreSupply } = placement.domains.find(holds) ?? {};
      expect(netsWithin(vertical, x, x + 0.4 * sites)).toEqual(expect.arrayContaining(["VSS", railName(supply)]));
    }
    expect(warnings).toEqual([]);
  });

  it("joins the stripes of each supply above, and has none in a region, where pdngen would cut the others", async () => {
    const { placement, horizontal, script } = await gridWithNarrowDomain();
    expect(new Set(horizontal.map(({ net }) => net))).toEqual(new Set(["VSS", "VDD_0V8", "VDD_1V0", "VDD_1V2"]));
    expect(script).not.toMatch(/^add_stripes PD_\d/m);
    for (const { name, supply } of placement.domains) {
      expect(script).toContain(`set_voltage_domain -region ${name} -power ${railName(supply)} -ground VSS`);
      expect(script).toContain(`add_pdn_stripe -grid ${name} -followpins -layer metal1 -width 0.4`);
      expect(script).toContain(`add_pdn_connect -grid ${name}_feed -layers {metal1 metal4}`);
    }
  });

  it("keeps more than twice a layer's spacing between stripes", async () => {
    const { vertical, horizontal } = await gridWithNarrowDomain();
    const leastGap = (stripes) => Math.min(...stripes.slice(1).map(({ from }, at) => from - stripes[at].to));
    expect(leastGap(vertical)).toBeGreaterThan(0.8001);
    expect(leastGap(horizontal)).toBeGreaterThan(1.6001);
  });

  it("names a second supply only where shifters need it", async () => {
    const { script } = await gridWithNarrowDomain();
    expect(script).toContain("-region PD_1 -power VDD_1V2 -ground VSS -secondary_power {VDD_0V8 VDD_1V0}\n");
    expect(script).toContain("-region PD_0 -power VDD_0V8 -ground VSS\n");
  });

  it("crosses a macro with its own supply", async () => {
    const text = (await handedOff(OWN_DEF, OWN_DEF_BY_HAND)).files["openroad-pdn.tcl"];
    expect(netsWithin(stripesOn(text, "metal5", 2.4), 7.2, 26.4)).toEqual(expect.arrayContaining(["gnd", "VDD_1V0"]));
    expect(text).toContain("add_macro_grid macro0 ram {metal4 metal5}");
  });

  it("warns of a row that no stripe fits across", async () =>
    expect((await handedOff(NESTED, withDomain([0.8, 116, 2, 4, 1]))).warnings).toEqual([
      expect.stringContaining("too narrow"),
    ]));

  it("warns of a process with too few layers", async () => {
    const flat = readFileSync(CELL_LEF, "utf8").replace(/^(LAYER metal[3-5]|VIARULE).*\n/gm, "");
    const chip = await handedOff(NESTED, NESTED_BY_HAND, { lef: join(scratch({ "flat.lef": flat }), "flat.lef") });
    expect(chip.warnings).toEqual([expect.stringContaining("is not whole")]);
    expect(chip.files["openroad-pdn.tcl"]).toContain("-layers {metal1 metal2}");
  });
});

it("meets each need that has room for all nets, and keeps a width from the far edge", () => {
  const random = randomStream(1, "needs");
  for (let trial = 0; trial < 200; trial++) {
    const needs = times(8, () => {
      const from = 90 * random();
      return { net: Math.floor(4 * random()), from, to: from + 1 + 25 * random() };
    });
    const stripes = planStripes([0, 1, 2, 3], needs, { from: 0, to: 100 }, { width: 2, spacing: 1 });
    const isMet = ({ net, from, to }) =>
      stripes.some((each) => each.net === net && each.centre - 1 >= from && each.centre + 1 <= to);
    const unmet = needs.filter((need) => !isMet(need));
    expect(unmet.filter(({ from, to }) => Math.min(to, 99) - from > 15)).toEqual([]);
    expect(stripes.at(-1).centre).toBeLessThanOrEqual(98);
  }
});
