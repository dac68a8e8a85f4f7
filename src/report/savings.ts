/** What a floorplan saves against running on a single supply, as the JSON outputs and the summary state it. */
import { type Analysis, savingAgainst } from "./analysis.js";
import { percent, quantity, volts } from "./wording.js";

/** A saving is a share of the other power, and may be negative. All are absent if no single supply meets timing. */
export interface Savings {
  /** The best of the given supplies. */
  readonly singleSupply?: number;
  readonly singleSupplyPower?: number;
  readonly singleSupplySaving?: number;
  /** One supply trimmed to just meet timing, within the range of the given ones. */
  readonly trimmedSupply?: number;
  readonly trimmedSupplyPower?: number;
  readonly trimmedSupplySaving?: number;
}

export function savingsOf({ singleSupply, trimmedSupply, floorplan }: Analysis): Savings {
  if (!singleSupply) return {};
  const trimmed = trimmedSupply ?? singleSupply;
  return {
    singleSupply: singleSupply.supply,
    singleSupplyPower: singleSupply.power,
    singleSupplySaving: savingAgainst(singleSupply, floorplan),
    trimmedSupply: trimmed.supply,
    trimmedSupplyPower: trimmed.power,
    trimmedSupplySaving: savingAgainst(trimmed, floorplan),
  };
}

/** For the summary, below its line on power. */
export function trimmedLines({ trimmedSupply, floorplan }: Analysis): string[] {
  if (!trimmedSupply) return [];
  const saving = savingAgainst(trimmedSupply, floorplan);
  const comparison = `${percent(Math.abs(saving))} ${saving < 0 ? "above" : "below"}`;
  return [`            ${comparison} one supply trimmed to just meet timing (${volts(trimmedSupply.supply)})`];
}

/** For the report, after its sentence on the best single supply. */
export function trimmedSentences({ trimmedSupply, units }: Analysis): string[] {
  if (!trimmedSupply) return [];
  return [
    `One supply trimmed to just meet timing would be ${volts(trimmedSupply.supply)}, with ${quantity(trimmedSupply.power, units.power)}.`,
    "Those two figures are interpolated between the given supplies.",
  ];
}
