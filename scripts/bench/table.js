// Prints Markdown tables.
export const whole = (value) => Math.round(value).toLocaleString("en-US");
export const percent = (share, digits) => (100 * share).toFixed(digits);
export const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
export const header = (...titles) =>
  [titles, titles.map((_, at) => (at === 0 ? "---" : "--:"))].forEach((cells) => row(...cells));

/** The title of the column that `medianAndWorst` puts after the labels. */
export const SEEDS_TITLE = "Of the seeds";

/** Prints a row of medians and one of the worst figures. `cellsOf` is given those figures for each of the cases. */
export function medianAndWorst(labels, cases, cellsOf) {
  row(...labels, "median", ...cellsOf(...cases.map(({ median }) => median)));
  row(...labels.map(() => ""), "worst", ...cellsOf(...cases.map(({ worst }) => worst)));
}
