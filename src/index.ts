/** The library. It neither prints nor exits. Everything exported here keeps working in later releases. */
export { verify, type Verdict } from "./check/verify.js";
export type { Violation, ViolationKind } from "./check/violation.js";
export type {
  Clock,
  Clocking,
  Padding,
  Performance,
  PulsedLatches,
  Register,
  Skew,
  SkewModel,
} from "./model/clocking.js";
export type {
  Constraints,
  FixedBlock,
  Halo,
  PadSupply,
  PadTime,
  Region,
  Side,
  SwitchableDomain,
} from "./model/constraints.js";
export type { Block, Design, HardBlock, Net, Pad, Pin, Placement, SoftBlock } from "./model/design.js";
export { type Diagnostic, InputError } from "./base/errors.js";
export type {
  Floorplan,
  Metrics,
  Orientation,
  PadMode,
  PinMode,
  PlacedBlock,
  PlacedDomain,
  PlacedShifter,
  Proof,
} from "./model/floorplan.js";
export type { Point, Rect, Size } from "./base/geometry.js";
export type {
  BlockSpec,
  CellFigures,
  Curve,
  PartialSpec,
  ShifterSpec,
  Spec,
  SpecOverrides,
  Units,
  Variant,
} from "./model/spec.js";
export type { Trace, TraceSample } from "./model/trace.js";
export { type CompletedSpec, completeSpec } from "./spec/complete.js";
export type { Effort, PlanOptions, PulseGoal, Weights } from "./floorplan/setup/options.js";
export { describeDesign, type DesignFacts } from "./api/info.js";
export {
  exportFiles,
  type OutputKind,
  outputWarnings,
  renderHtml,
  renderReport,
  renderSvg,
  type Subject,
  writeOutputs,
} from "./api/outputs.js";
export { assign, type AssignOptions, type Infeasible, plan, type Planned, type PlanOutcome } from "./api/plan.js";
export { chooseRails, type RailsOptions, type RailsOutcome, type RailsRow } from "./api/rails.js";
export { type DesignOnDisk, readDesign, readResult, readSpec } from "./api/read.js";
export type {
  ChipRunOptions,
  ChipSweepOptions,
  CycleTime,
  RunOptions,
  SweepInput,
  SweepOptions,
} from "./sweep/options.js";
export type { ChipSweepRow } from "./sweep/chips/rows.js";
export type { SweepRow } from "./sweep/rows.js";
export { mergeSweep, resumeSweep, sweep, type SweepOutcome } from "./sweep/sweep.js";
export type { CellOptions, ReadOptions } from "./api/read-options.js";
export type { CellGroups, CellSettings, InternalPowerRule } from "./model/cell-groups.js";
export {
  readDataflow,
  readSchedule,
  readUnitLibrary,
  schedule,
  type Scheduled,
  type ScheduleOutcome,
  writeSchedule,
} from "./api/schedule.js";
export { type ScheduleVerdict, verifySchedule } from "./check/schedule.js";
export type { Dataflow, DataflowPort, Dependency, Operation, UnitLibrary, UnitType } from "./model/dataflow.js";
export type {
  Schedule,
  ScheduledOperation,
  ScheduledUnit,
  ScheduleGoal,
  ScheduleLimits,
  ScheduleMetrics,
  Transfer,
} from "./model/schedule.js";
export type { FrontPoint } from "./schedule/front.js";
export type { ScheduleOptions } from "./schedule/options.js";
export type { NoSchedule, RailSet } from "./schedule/pipeline.js";
export type { LoopFigures } from "./schedule/with-floorplan.js";
export { cellsOfBlock, readCells } from "./api/row-netlist.js";
export { type PlacedRows, placeRows, readRows, type RowsOutcome, writeRows } from "./api/rows.js";
export { type RowsVerdict, verifyRows } from "./check/rows/verify.js";
export type {
  BenchCell,
  BenchNetlist,
  LibraryNetlist,
  RowCell,
  RowMetrics,
  RowNetlist,
  RowPlacement,
  RowSupply,
} from "./model/rows.js";
export type { RowOptions } from "./rows/options.js";
export type { NoRows, RowAlternative } from "./rows/pipeline.js";
export {
  type ChipOnDisk,
  type ChipOutcome,
  type ChipReadOptions,
  type ChipWriteOptions,
  placeChip,
  type PlacedChip,
  readChip,
  readPlacement,
  writePlacement,
} from "./api/chip.js";
export type { ChipOutputKind } from "./api/chip-outputs.js";
export type { ChipOptions } from "./chip/floor/options.js";
export type { NoChip } from "./chip/task.js";
export { type ChipVerdict, verifyPlacement } from "./check/chip/verify.js";
export type {
  ChipCell,
  ChipDomain,
  ChipFence,
  ChipMetrics,
  ChipNetlist,
  ChipPin,
  ChipPlacement,
  ChipRow,
  SingleSupplyChip,
} from "./model/placed-chip.js";
