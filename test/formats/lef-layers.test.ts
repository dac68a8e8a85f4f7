import { expect, it } from "vitest";
import { readLibrary } from "../../src/formats/lefdef/library.js";
import { Faults } from "../../src/formats/text/source.js";

const layersOf = (...texts) =>
  readLibrary(
    texts.map((text) => ({ file: "a.lef", text })),
    "[]",
    new Faults(),
  ).layers;

it("reads the routing layers of a real technology's LEF", () => {
  const text = `PROPERTYDEFINITIONS LAYER LEF58_TYPE STRING ; END PROPERTYDEFINITIONS
    LAYER well TYPE MASTERSLICE ; PROPERTY LEF58_TYPE "TYPE NWELL ;" ; END well
    LAYER m1 TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 0.46 0.34 ; OFFSET 0.23 0.17 ;
      PROPERTY LEF58_SPACING "SPACING 9 ; WIDTH 9 ; END" ;
      ACCURRENTDENSITY PEAK FREQUENCY 1 2 ; WIDTH 5 ; TABLEENTRIES 1 2 ;
      WIDTH 0.17 ; # SPACING 9 ;
      SPACINGTABLE PARALLELRUNLENGTH 0 1 WIDTH 0 0.18 0.19 WIDTH 3 0.28 0.29 ;
    END m1
    LAYER v1 TYPE CUT ; WIDTH 0.15 ; END v1
    layer m2 type routing ; direction horizontal ; pitch 0.46 0.34 ; offset 0.23 0.17 ; width 0.14 ;
      SPACING 0.28 RANGE 3 100 ; SPACING 0.15 ; END m2
    LAYER m3 TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 1 ; WIDTH 0.3 ;
      SPACINGTABLE TWOWIDTHS WIDTH 0 PRL 0 0.31 0.4 WIDTH 1 0.4 0.5 ; END m3
    LAYER slant TYPE ROUTING ; DIRECTION DIAG45 ; PITCH 1 ; WIDTH 0.3 ; END slant
    VIA v DEFAULT LAYER m1 ; RECT 0 0 1 1 ; END v
    NONDEFAULTRULE wide LAYER m2 WIDTH 2 ; END m2 END wide`;
  expect(layersOf(text)).toEqual([
    { name: "m1", isHorizontal: false, pitch: 0.46, width: 0.17, offset: 0.23, spacing: 0.18 },
    { name: "m2", isHorizontal: true, pitch: 0.34, width: 0.14, offset: 0.17, spacing: 0.15 },
    { name: "m3", isHorizontal: false, pitch: 1, width: 0.3, spacing: 0.31 },
  ]);
});

it("takes a layer from the first file that has it", () => {
  const layer = (name, pitch) =>
    `LAYER ${name} TYPE ROUTING ; DIRECTION VERTICAL ; PITCH ${pitch} ; WIDTH 0.1 ; END ${name}\n`;
  const layers = layersOf(layer("m1", 1), layer("m1", 2) + layer("m2", 3));
  expect(layers.map(({ name, pitch }) => `${name} ${pitch}`)).toEqual(["m1 1", "m2 3"]);
});
