// Tiny Liberty libraries, in ps, pF and pJ, whose tables have one value unless a test gives more.
import { Libraries } from "../../src/formats/liberty/index.js";

export const library = (cells, { volts = 1.2, head = "" } = {}) =>
  `library (l) { time_unit : "1ps"; leakage_power_unit : "1mW"; capacitive_load_unit (1, pf); nom_voltage : ${volts};
${head}\n${cells}\n}`;

export const scalar = (type, value) => `${type} (scalar) { values ("${value}"); }`;

export const timing = (from, more = "", delay = 10) =>
  `timing () { related_pin : "${from}"; ${more} ${scalar("cell_rise", delay)} ${scalar("cell_fall", delay)}
${scalar("rise_transition", 5)} ${scalar("fall_transition", 5)} }`;

export const input = (name, more = "") => `pin (${name}) { direction : input; ${more} }`;
export const output = (name, logic, more = "") =>
  `pin (${name}) { direction : output; ${logic ? `function : "${logic}";` : ""} ${more} }`;
export const cell = (name, body, area = 1) => `cell (${name}) { area : ${area}; ${body} }`;

export const buffer = (name, more = "", area = 1, delay = 10) =>
  cell(name, `${more} ${input("A")} ${output("Y", "A", timing("A", "", delay))}`, area);

export const librariesOf = (...texts) => new Libraries(texts.map((text, at) => ({ file: `${at}.lib`, text })));
