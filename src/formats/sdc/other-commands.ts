/** The commands that are known, but not acted on. Most of them are still written back. */
import type { Call, SdcCommand } from "./call.js";
import { PATHS } from "./exceptions.js";
import { unsupported } from "./tcl/errors.js";

export const FOR_OPTIMISATION = "it only guides synthesis, layout or reports";
const IDEAL = "clocks are ideal unless they are propagated, and no wire is loaded";

const ignored = (signature: string, reason = FOR_OPTIMISATION): SdcCommand => [
  signature,
  (call): void => call.ignore(reason),
];
const forLayout = (signature: string, reason = FOR_OPTIMISATION): SdcCommand => [
  signature,
  (call): void => call.leaveToLayout(reason),
];
/** Placed wires are loaded by their length, so they need no model. */
const ofWireLoads = ([signature, run]: SdcCommand): SdcCommand => [
  signature,
  (call): void => (call.isForPlacement ? call.ignore("wires are loaded by their length") : run(call)),
];
const lost = (signature: string, what: string): SdcCommand => [signature, (): void => unsupported(what)];
const lostForSetup = (signature: string, what: string): SdcCommand => [
  signature,
  (call): void => (call.covers("setup", "hold") && call.covers("max", "min") ? unsupported(what) : call.ignore()),
];

function setConditions(call: Call): void {
  if ((call.text("analysis_type") ?? "on_chip_variation") !== "on_chip_variation")
    unsupported("an analysis without on-chip variation");
  call.ignore("each library is taken at its own conditions");
}

const SENSE = "-positive -negative -pulse:text -stop_propagation";
const CHECKED =
  "-from:terminals -rise_from:terminals -fall_from:terminals -to:terminals -rise_to:terminals -fall_to:terminals";

export const OTHER_COMMANDS: Readonly<Record<string, SdcCommand>> = {
  group_path: ignored(`-name:text -weight:number -critical_range:time -default -comment:text ${PATHS}`),
  set_max_fanout: forLayout("fanout:number objects:any"),
  set_min_capacitance: forLayout("limit:load objects:any"),
  set_max_area: forLayout("area:number"),
  set_min_pulse_width: ignored("-low -high width:time objects:any?", "only setup is timed"),
  set_ideal_network: forLayout("-no_propagation objects:cells", IDEAL),
  set_wire_load_mode: ofWireLoads(ignored("mode:text", "no wire is loaded")),
  set_operating_conditions: [
    "-analysis_type:text -library:text -min:text -max:text -min_library:text -max_library:text condition:text?",
    setConditions,
  ],
  set_wire_load_model: ofWireLoads(lost("-name:text -library:text -min -max objects:any?", "a load on wires")),
  set_resistance: lostForSetup("-min -max resistance:resistance nets:loaded", "a resistance of wires"),
  set_ideal_latency: lostForSetup(
    "-rise -fall -min -max delay:time objects:terminals",
    "a latency of an ideal network",
  ),
  set_ideal_transition: lostForSetup(
    "-rise -fall -min -max transition:time objects:terminals",
    "a slew of an ideal network",
  ),
  set_max_time_borrow: lost("limit:time objects:any", "a limit on borrowing"),
  set_data_check: lostForSetup(`${CHECKED} -setup -hold -clock:clocks margin:time`, "a check between data pins"),
  set_path_margin: lostForSetup(`${PATHS} -setup -hold -comment:text margin:time`, "a margin on paths"),
  set_sense: lost(`-type:text ${SENSE} -clocks:clocks pins:terminals`, "choosing the sense of a clock"),
  set_clock_sense: lost(`${SENSE} -clock:clocks pins:terminals`, "choosing the sense of a clock"),
};

/** These take any words, since tools differ in them. */
export const OPTIMISATION_COMMANDS = `create_voltage_area set_clock_gating_style set_cost_priority set_critical_range
  set_dont_touch set_dont_touch_network set_dont_use set_fanout_load set_fix_hold set_fix_multiple_port_nets set_ideal_net
  set_level_shifter_strategy set_level_shifter_threshold set_max_dynamic_power set_max_leakage_power set_port_fanout_number
  set_size_only set_wire_load_min_block_size unset_dont_touch unset_dont_use`.split(/\s+/);

/** Commands that only print or write, and are neither run nor written back. */
export const isReport = (name: string): boolean =>
  /^(report_|write_|check_)\w+$|^(echo|suppress_msg|unsuppress_msg)$/.test(name);

/** Not every timing tool has these, or can run them with the libraries under other names. */
export const OPTIONAL_COMMANDS = new Set(
  `delete_clock delete_generated_clock set_clock_sense set_disable_clock_gating_check set_ideal_latency set_ideal_transition
  set_operating_conditions set_path_margin set_sense set_wire_load_model unset_clock_groups unset_path_exceptions`.split(
    /\s+/,
  ),
);
