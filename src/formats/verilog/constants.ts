/** The bits of a Verilog number, such as `4'b10x1`. */
import { OPEN, TIED_HIGH, TIED_LOW } from "../../model/gates.js";

const RADIX_BITS: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };

/** From the most significant bit. An `x` or a `z` is open. `checked` sees each width before so many bits are made. */
export function constantBits(text: string, checked: (width: number) => number): number[] {
  const [, size, radix = "d", digits] = /^(?:(\d*)'s?(.))?(.*)$/.exec(text.replace(/[\s_]/g, "").toLowerCase()) ?? [];
  checked(digits.length);
  const each = RADIX_BITS[radix];
  const bitsOfDigit = (digit: string): string =>
    /[xz?]/.test(digit) ? "x".repeat(each) : parseInt(digit, 16).toString(2).padStart(each, "0");
  const binary = each ? [...digits].map(bitsOfDigit).join("") : /^\d+$/.test(digits) ? BigInt(digits).toString(2) : "x";
  const width = checked(Number(size) || binary.length);
  return [...binary.padStart(width, binary[0] === "x" ? "x" : "0").slice(-width)].map((bit) =>
    bit === "x" ? OPEN : bit === "0" ? TIED_LOW : TIED_HIGH,
  );
}
