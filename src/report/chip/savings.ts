/** What a placed chip saves against the same chip on one supply, and what that costs. */
import type { ChipMetrics, ChipPlacement } from "../../model/placed-chip.js";
import { uncheckedIn, uncheckedKey } from "../../model/unchecked.js";
import type { Savings } from "../savings.js";
import { type ChipSubject, suppliesInUse } from "./cells.js";

/** All are absent if the chip cannot be built on one supply. */
export interface ChipSavings extends Savings {
  /** The two parts of `trimmedSupplySaving`, which add up to it. Leakage counts with the data. */
  readonly clockSaving?: number;
  readonly dataSaving?: number;
  /** What the die and the wires have grown by, as shares of those on one supply. */
  readonly extraArea?: number;
  readonly extraHpwl?: number;
}

/** What `--json` prints. */
export interface ChipFigures extends ChipMetrics, ChipSavings {
  readonly cycleTime: number;
  readonly supplyUncertainty: number;
  /** Those in use, from the highest down. */
  readonly supplies: readonly number[];
  readonly domains: number;
  /** Present if several supplies were tried, and did not pay. */
  readonly rejected?: ChipSubject["rejected"];
  readonly unchecked?: readonly string[];
}

const shareOf = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

export function chipSavings({ metrics, singleSupply: single }: ChipPlacement): ChipSavings {
  if (!single) return {};
  const saved = single.trimmedPower - metrics.power;
  const savedAtClocks = single.trimmedClockPower - metrics.clockPower;
  return {
    singleSupply: single.supply,
    singleSupplyPower: single.power,
    singleSupplySaving: shareOf(single.power - metrics.power, single.power),
    trimmedSupply: single.trimmedSupply,
    trimmedSupplyPower: single.trimmedPower,
    trimmedSupplySaving: shareOf(saved, single.trimmedPower),
    clockSaving: shareOf(savedAtClocks, single.trimmedPower),
    dataSaving: shareOf(saved - savedAtClocks, single.trimmedPower),
    extraArea: shareOf(metrics.area - single.area, single.area),
    extraHpwl: shareOf(metrics.hpwl - single.hpwl, single.hpwl),
  };
}

export function chipFigures({ netlist, placement, rejected }: ChipSubject): ChipFigures {
  return {
    ...placement.metrics,
    cycleTime: placement.cycleTime,
    supplyUncertainty: placement.supplyUncertainty,
    supplies: suppliesInUse(placement),
    domains: placement.domains.length,
    ...chipSavings(placement),
    ...(rejected && { rejected }),
    ...uncheckedKey(uncheckedIn(netlist.design, placement)),
  };
}
