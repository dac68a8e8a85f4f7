/** Reads an ISCAS `.bench` netlist. Each gate is a block of area 1. A flip-flop is cut into two pads. */
import { quote, suggestion } from "../../base/names.js";
import type { Pin } from "../../model/design.js";
import type { BenchCell, BenchNetlist } from "../../model/rows.js";
import { centrePin, DesignBuilder, type DesignReading } from "../design-builder.js";
import { Faults, type Line, linesOf, type Source } from "../text/source.js";

const PORT = /^(INPUT|OUTPUT)\s*\(\s*([^\s(),=]+)\s*\)$/i;
const GATE = /^([^\s(),=]+)\s*=\s*(AND|NAND|OR|NOR|XOR|XNOR|NOT|BUFF?|DFF)\s*\(([^()]*)\)$/i;

/** The reading also has the same file as `netlist`: cells for placement in rows, with the flip-flops among them. */
export function parseBench(name: string, source: Source): DesignReading & { readonly netlist: BenchNetlist } {
  const faults = new Faults();
  const builder = new DesignBuilder(faults);
  const nets = new Map<string, { readonly place: Line; readonly pins: Pin[] }>();
  const uses: { readonly place: Line; readonly signal: string; readonly pin: Pin }[] = [];
  const cells: BenchCell[] = [];
  const outputs: string[] = [];
  const newPad = (place: Line, padName: string, output: boolean): Pin =>
    centrePin("pad", builder.addUnlistedPad(place, padName), output);
  const use = (place: Line, signal: string, pin: Pin): void =>
    faults.limit(place, "pins", uses.push({ place, signal, pin }));

  function define(place: Line, signal: string, makeDriver: () => Pin): Pin | undefined {
    const earlier = nets.get(signal)?.place;
    if (earlier)
      return faults.error(
        place,
        `${quote(signal)} was already defined on line ${earlier.line}`,
        "Rename or remove one of the two",
      );
    const driver = makeDriver();
    nets.set(signal, { place, pins: [driver] });
    return driver;
  }

  for (const line of linesOf(source)) {
    const [, way, port] = PORT.exec(line.text) ?? [];
    const [, signal, kind, list] = GATE.exec(line.text) ?? [];
    const inputs = list?.split(",").map((input) => input.trim());
    if (signal) cells.push({ name: signal, isRegister: kind.toUpperCase() === "DFF", inputs });
    if (way?.toUpperCase() === "OUTPUT") outputs.push(port);
    if (way?.toUpperCase() === "INPUT") define(line, port, () => newPad(line, port, true));
    else if (way) use(line, port, newPad(line, port, false));
    else if (!signal)
      faults.error(line, `${quote(line.text)} is no port and no gate`, "Write: INPUT(a), OUTPUT(z) or z = NAND(a, b)");
    else if (kind.toUpperCase() === "DFF") {
      define(line, signal, () => newPad(line, signal, true));
      use(line, inputs[0], newPad(line, `${signal}/D`, false));
    } else {
      const gate = define(line, signal, () => {
        builder.addSoftBlock(line, signal, 1, [1, 1]);
        return centrePin("block", builder.blocks.length - 1, true);
      });
      if (gate) for (const input of inputs) use(line, input, { ...gate, output: false });
    }
  }
  faults.throwIfAny();
  for (const { place, signal, pin } of uses) {
    if (!nets.get(signal)?.pins.push(pin)) {
      faults.error(
        place,
        `nothing defines ${quote(signal)}`,
        `${suggestion(signal, nets.keys())}Correct the name, or check that the file is complete`,
      );
    }
  }
  if (builder.blocks.length === 0) faults.error(source, "the file has no gate", "Check that it is complete");
  for (const [signal, { place, pins }] of nets) builder.addNet(place, { name: signal, pins });
  return { ...builder.build(name, "ISCAS bench"), netlist: { kind: "bench", name, cells, outputs } };
}
