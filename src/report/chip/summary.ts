/** The short summary that ends a run of `place`. */
import { printable } from "../../base/names.js";
import type { ChipPlacement, SingleSupplyChip } from "../../model/placed-chip.js";
import { uncheckedIn } from "../../model/unchecked.js";
import { uncheckedLines, verdictOn } from "../verdict.js";
import { counted, dimensions, figure, percent, quantity, volts } from "../wording.js";
import { changesTo, type ChipSubject, gatesOf, shownCells, suppliesInUse, utilisationOf } from "./cells.js";
import { chipSavings } from "./savings.js";

const LABEL_WIDTH = 10;

export function chipSummary(subject: ChipSubject): string {
  const { netlist, placement } = subject;
  const { metrics, die, cycleTime } = placement;
  const unchecked = uncheckedIn(netlist.design, placement);
  const { removed, resized } = changesTo(subject, shownCells(subject));
  const topics = {
    die: [`${dimensions(die, "µm")}, cells take ${percent(utilisationOf(subject))} of its rows`],
    wires: [`HPWL ${quantity(metrics.hpwl, "µm")}, loaded with ${figure(placement.wireCapacitance)} fF a µm`],
    timing: [`${figure(metrics.criticalDelay)} of ${quantity(cycleTime, "ps")}, ${clockWords(subject)}`],
    supplies: [`${supplyWords(placement)}; ${counted(metrics.shifters, "shifter")}`],
    cells: [
      `${counted(metrics.buffers, "buffer")} added and ${figure(removed)} removed, ${counted(resized, "cell")} resized`,
    ],
    power: powerLines(subject),
    price: priceLines(placement),
  };
  return [
    `${printable(netlist.design.name)}: ${counted(placement.cells.length, "cell")} placed, ${verdictOn(unchecked)}`,
    ...uncheckedLines(unchecked),
    ...Object.entries(topics).flatMap(([topic, lines]) =>
      lines.map((line, at) => `  ${(at === 0 ? topic : "").padEnd(LABEL_WIDTH)}${line}`),
    ),
  ].join("\n");
}

export const hasOneSupply = (placement: ChipPlacement): boolean => suppliesInUse(placement).length === 1;

/** The SDC file may ask for a clock to be timed through the cells that the netlist has on it. */
export function hasPropagatedClock(subject: ChipSubject): boolean {
  return gatesOf(subject).constraints.clocks.some(({ isPropagated }) => isPropagated);
}

function clockWords(subject: ChipSubject): string {
  const { placement } = subject;
  const clock = hasPropagatedClock(subject) ? "with a propagated clock on ideal wires" : "with an ideal clock";
  if (hasOneSupply(placement)) return clock;
  return `${clock} and ${quantity(placement.supplyUncertainty, "ps")} of uncertainty between supplies`;
}

function supplyWords(placement: ChipPlacement): string {
  const { coreSupply, domains } = placement;
  if (hasOneSupply(placement)) return `${volts(coreSupply)} alone`;
  return suppliesInUse(placement)
    .map((supply) => {
      const count = domains.filter((domain) => domain.supply === supply).length;
      const places = [...(supply === coreSupply ? ["the core"] : []), ...(count > 0 ? [counted(count, "domain")] : [])];
      return `${volts(supply)} in ${places.join(" and ") || "macros"}`;
    })
    .join(", ");
}

/** As in "21.0% below". */
function belowOrAbove(saving: number): string {
  return `${percent(Math.abs(saving))} ${saving < 0 ? "above" : "below"}`;
}

const saveOrAdd = (saving: number): string => `${saving < 0 ? "add" : "save"} ${percent(Math.abs(saving))}`;
const moreOrLess = (growth: number): string => `${percent(Math.abs(growth))} ${growth < 0 ? "less" : "more"}`;
const supplyAndPower = (supply: number, power: number): string => `${volts(supply)}, ${quantity(power, "mW")}`;

export function powerLines(subject: ChipSubject): string[] {
  const { placement, rejected } = subject;
  const { metrics, singleSupply: single } = placement;
  const power = quantity(metrics.power, "mW");
  if (hasOneSupply(placement)) {
    return [
      `${power}, of which clock pins take ${percent(metrics.clockPower / (metrics.power || 1))}`,
      ...(rejected ? [`several supplies do not pay: ${whyRejected(rejected.power)}`] : []),
      ...(single ? [whatWouldDo(single, gatesOf(subject).supplies)] : []),
    ];
  }
  if (!single) return [`${power}; no single supply was found that the same chip could run on`];
  const { trimmedSupplySaving = 0, singleSupplySaving = 0, clockSaving = 0, dataSaving = 0 } = chipSavings(placement);
  return [
    `${power}: ${belowOrAbove(trimmedSupplySaving)} one supply trimmed to just meet timing (${supplyAndPower(single.trimmedSupply, single.trimmedPower)})`,
    `clock pins ${saveOrAdd(clockSaving)} of that supply's power, and data and leakage ${saveOrAdd(dataSaving)}`,
    `it is ${belowOrAbove(singleSupplySaving)} the best given single supply (${supplyAndPower(single.supply, single.power)})`,
  ];
}

function whyRejected(power: number | undefined): string {
  return power === undefined
    ? "no use of them was found that saves power and meets timing"
    : `the best placement with them took ${quantity(power, "mW")}`;
}

function whatWouldDo({ supply, trimmedSupply, trimmedPower }: SingleSupplyChip, supplies: readonly number[]): string {
  if (trimmedSupply < supply)
    return `one supply of ${volts(trimmedSupply)} would just meet timing, with ${quantity(trimmedPower, "mW")}`;
  return supply === supplies.at(-1)
    ? "no library has a lower supply"
    : "no lower voltage that it may use would meet timing";
}

export function priceLines(placement: ChipPlacement): string[] {
  const { extraArea, extraHpwl } = chipSavings(placement);
  if (hasOneSupply(placement) || extraArea === undefined || extraHpwl === undefined) return [];
  return [`${moreOrLess(extraArea)} area and ${moreOrLess(extraHpwl)} wire than the same chip on one supply`];
}
