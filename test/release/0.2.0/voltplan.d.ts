// The declarations of release 0.2.0, as api-extractor rolled them up, without their comments. Never edit them.
export declare function assign(design: Design, given?: PartialSpec, options?: AssignOptions): Promise<PlanOutcome>;
declare const ASSIGN_MODES: readonly [
    "during",
    "after"
];
declare type AssignMode = (typeof ASSIGN_MODES)[number];
export declare type AssignOptions = Omit<PlanOptions, "domains" | "domainGap" | "assign">;
export declare interface BenchCell {
    readonly name: string;
    readonly isRegister: boolean;
    readonly inputs: readonly string[];
}
export declare interface BenchNetlist {
    readonly kind: "bench";
    readonly name: string;
    readonly cells: readonly BenchCell[];
    readonly outputs: readonly string[];
}
export declare type Block = HardBlock | SoftBlock;
declare type BlockPair = readonly [
    string,
    string
];
export declare interface BlockSpec extends Partial<Curve> {
    readonly supply?: number;
    readonly barred?: readonly number[];
    readonly variants?: readonly Variant[];
}
declare interface BlockTraits {
    readonly name: string;
    readonly master?: string;
    readonly upright?: boolean;
    readonly placement?: Placement;
}
export declare interface CellFigures {
    readonly delay?: number;
    readonly power?: number;
}
export declare interface CellGroups {
    readonly instances: readonly string[];
    readonly blockOf: readonly number[];
    readonly settings: CellSettings;
}
export declare interface CellOptions extends CellSettings {
    readonly liberty?: readonly string[];
    readonly sdc?: string;
    readonly verilog?: readonly string[];
    readonly blocks?: number;
    readonly cells?: string;
    readonly spec?: string;
    readonly cycleTime?: number;
    readonly supplies?: readonly number[];
    readonly timeLimit?: number;
}
export declare interface CellSettings {
    readonly top?: string;
    readonly shifterCell?: string;
    readonly activity?: number;
    readonly utilisation?: number;
    readonly internalPower?: InternalPowerRule;
}
export declare function cellsOfBlock({ design, spec, floorplan }: Subject, block: string): RowNetlist;
export declare function chooseRails(design: Design, given?: PartialSpec, options?: RailsOptions): Promise<RailsOutcome>;
export declare interface Clock {
    readonly rise: number;
    readonly width: number;
    readonly domain?: string;
}
export declare interface Clocking {
    readonly clocks: ReadonlyMap<string, Clock>;
    readonly skew?: Skew;
    readonly setup?: number;
    readonly delay?: number;
    readonly hold?: number;
    readonly registers: readonly Register[];
    readonly padding?: readonly Padding[];
}
declare interface Common {
    readonly design: Design;
    readonly spec: Spec;
    readonly warnings: readonly Diagnostic[];
    readonly hurried: boolean;
}
export declare interface CompletedSpec {
    readonly spec: Spec;
    readonly warnings: readonly Diagnostic[];
}
export declare function completeSpec(design: Design, given?: PartialSpec, overrides?: SpecOverrides): CompletedSpec;
export declare interface Constraints {
    readonly fixed?: readonly FixedBlock[];
    readonly keepOuts?: readonly Rect[];
    readonly upright?: readonly string[];
    readonly orientations?: readonly {
        readonly block: string;
        readonly allowed: readonly Orientation[];
    }[];
    readonly core?: Rect;
    readonly halos?: readonly Halo[];
    readonly regions?: readonly Region[];
    readonly cellArea?: number;
    readonly onEdge?: readonly {
        readonly block: string;
        readonly side?: Side;
    }[];
    readonly channel?: number;
    readonly channelX?: number;
    readonly channelY?: number;
    readonly grid?: number;
    readonly gridX?: number;
    readonly gridY?: number;
    readonly gridOrigin?: Point;
    readonly sameSupply?: readonly (readonly string[])[];
    readonly padTimes?: readonly PadTime[];
    readonly padSupplies?: readonly PadSupply[];
    readonly switchable?: readonly SwitchableDomain[];
}
export declare interface Curve {
    readonly delay: readonly number[];
    readonly power: readonly number[];
    readonly leakage?: readonly number[];
    readonly minDelay?: readonly number[];
}
export declare type CycleTime = number | {
    readonly timesFastest: number;
};
export declare interface Dataflow {
    readonly name: string;
    readonly file?: string;
    readonly operations: readonly Operation[];
    readonly dependencies: readonly Dependency[];
    readonly ports?: readonly DataflowPort[];
}
export declare interface DataflowPort {
    readonly name: string;
    readonly isInput: boolean;
    readonly bits?: number;
    readonly operations: readonly number[];
}
export declare interface Dependency {
    readonly from: number;
    readonly to: number;
    readonly least?: number;
    readonly most?: number;
    readonly isOrderOnly?: boolean;
}
export declare function describeDesign(design: Design, given?: PartialSpec): Promise<DesignFacts>;
export declare interface Design {
    readonly name: string;
    readonly blocks: readonly Block[];
    readonly pads: readonly Pad[];
    readonly nets: readonly Net[];
    readonly outline?: Size;
    readonly rules?: Constraints;
    readonly dieRules?: Constraints;
    readonly cellsLeftOut?: number;
    readonly cells?: CellGroups;
    readonly def?: {
        readonly name: string;
        readonly unitsPerMicron: number;
        readonly origin: Point;
        readonly busBits?: string;
    };
}
export declare interface DesignFacts {
    readonly hardBlocks: number;
    readonly softBlocks: number;
    readonly fixedBlocks: number;
    readonly blockArea: number;
    readonly pads: number;
    readonly nets: number;
    readonly pins: number;
    readonly connections: number;
    readonly untimedNets: number;
    readonly registeredPairs: number;
    readonly cellsLeftOut: number;
    readonly cells?: number;
    readonly singleSupplies?: readonly {
        readonly supply: number;
        readonly wireFreeCycleTime: number;
        readonly power: number;
    }[];
    readonly clocks?: number;
    readonly registers?: number;
    readonly timingDepth: number;
    readonly cycleTime: number;
    readonly wireFreeCycleTime: number;
    readonly fastestCycleTime?: number;
    readonly assumptions: readonly string[];
    readonly warnings: readonly Diagnostic[];
}
export declare interface DesignOnDisk extends DesignReading {
    readonly files: readonly string[];
}
declare interface DesignReading {
    readonly design: Design;
    readonly format: string;
    readonly warnings: readonly Diagnostic[];
}
export declare interface Diagnostic {
    readonly file?: string;
    readonly line?: number;
    readonly cause: string;
    readonly remedy: string;
}
export declare type Effort = (typeof EFFORTS)[number];
declare const EFFORTS: readonly [
    "quick",
    "normal",
    "thorough"
];
export declare function exportFiles(folder: string, subject: Subject, kinds: readonly OutputKind[]): Promise<string[]>;
declare type Failure = TimingFailure | OutlineFailure | PowerFailure;
export declare interface FixedBlock extends Point, Partial<Size> {
    readonly block: string;
    readonly orientation?: Orientation;
}
declare type FixedOptions = Omit<PlanOptions, "cycleTime" | "maxPower" | "maxSupplies" | "maxIslands" | "whitespace" | "seed" | "jobs" | "signal" | "onProgress">;
export declare interface Floorplan {
    readonly cycleTime: number;
    readonly supplies: readonly number[];
    readonly pads: PadMode;
    readonly pins: PinMode;
    readonly die: Size;
    readonly blocks: readonly PlacedBlock[];
    readonly shifters: readonly PlacedShifter[];
    readonly domains?: readonly PlacedDomain[];
    readonly domainGap?: number;
    readonly maxIslands?: number;
    readonly skew?: SkewModel;
    readonly pulsedLatches?: PulsedLatches;
    readonly metrics: Metrics;
    readonly proof?: Proof;
}
export declare interface FrontPoint {
    readonly latency: number;
    readonly area: number;
    readonly energy: number;
    readonly switching: boolean;
}
declare interface GridOptions extends FixedOptions {
    readonly cycleTime?: readonly CycleTime[];
    readonly maxSupplies?: readonly number[];
    readonly maxIslands?: readonly number[];
    readonly whitespace?: readonly number[];
    readonly seed?: readonly number[];
}
export declare interface Halo extends Partial<Record<Side, number>> {
    readonly block: string;
}
export declare interface HardBlock extends BlockTraits {
    readonly kind: "hard";
    readonly width: number;
    readonly height: number;
    readonly shape?: readonly Rect[];
}
export declare type Infeasible = Common & {
    readonly status: "infeasible";
} & Failure;
export declare class InputError extends Error {
    readonly diagnostics: readonly Diagnostic[];
    readonly name = "InputError";
    constructor(diagnostics: readonly Diagnostic[]);
}
declare const INTERNAL_POWER_RULES: readonly [
    "opensta",
    "liberty"
];
export declare type InternalPowerRule = (typeof INTERNAL_POWER_RULES)[number];
declare const LENGTH_UNITS: readonly [
    "nm",
    "um",
    "mm"
];
export declare interface LibraryNetlist {
    readonly kind: "library";
    readonly name: string;
    readonly design: Design;
    readonly chip?: {
        readonly spec: Spec;
        readonly floorplan: Floorplan;
        readonly block: string;
    };
}
export declare interface LoopFigures {
    readonly rounds: number;
    readonly lateTransfers: number;
    readonly slowedClock: number;
    readonly stretchedLatency: number;
    readonly firstEnergy: number;
    readonly firstLatency: number;
}
declare interface Merged {
    readonly rows: readonly SweepRow[];
    readonly files: readonly string[];
}
export declare function mergeSweep(options: Pick<RunOptions, "out" | "write">): Promise<SweepOutcome>;
export declare interface Metrics {
    readonly area: number;
    readonly deadSpace: number;
    readonly hpwl: number;
    readonly wirelength: number;
    readonly ilo: number;
    readonly power: number;
    readonly criticalDelay: number;
    readonly shifters: number;
    readonly islands: number;
    readonly powerNetwork: number;
    readonly weightedHpwl?: number;
}
export declare interface Net {
    readonly name?: string;
    readonly pins: readonly Pin[];
    readonly untimed?: "power" | "undriven";
    readonly weight?: number;
    readonly isTraced?: boolean;
}
declare interface NetWeight<Reference> {
    readonly net: Reference;
    readonly weight: number;
}
export declare interface NoRows {
    readonly status: "infeasible";
    readonly message: string;
    readonly workableCycleTime?: number;
    readonly workableUtilisation?: number;
}
export declare interface NoSchedule {
    readonly status: "infeasible";
    readonly message: string;
    readonly workableLatency?: number;
}
export declare interface Operation {
    readonly name: string;
    readonly kind: string;
    readonly bits?: number;
    readonly line?: number;
}
export declare type Orientation = (typeof ORIENTATIONS)[number];
declare const ORIENTATIONS: readonly [
    "N",
    "W",
    "S",
    "E",
    "FN",
    "FW",
    "FS",
    "FE"
];
declare interface OutlineFailure {
    readonly cause: "outline";
    readonly message: string;
    readonly block?: string;
    readonly fewestIslands?: number;
}
declare const OUTPUT_KINDS: readonly [
    "result",
    "svg",
    "report",
    "html",
    "pl",
    "def",
    "verilog",
    "upf",
    "upf-openroad",
    "macros",
    "sdc",
    "sta"
];
export declare type OutputKind = (typeof OUTPUT_KINDS)[number];
export declare function outputWarnings(subject: Subject, kinds: readonly OutputKind[]): Diagnostic[];
export declare interface Pad {
    readonly name: string;
    readonly position?: Point;
    readonly size?: Size;
    readonly isCellPin?: boolean;
}
declare const PAD_MODES: readonly [
    "scaled",
    "fixed",
    "ignore"
];
export declare interface Padding {
    readonly driver: string;
    readonly sink: string;
    readonly delay: number;
}
export declare type PadMode = (typeof PAD_MODES)[number];
export declare interface PadSupply {
    readonly pad?: string;
    readonly supply: number;
}
export declare interface PadTime {
    readonly pad: string;
    readonly arrival?: number;
    readonly required?: number;
}
export declare interface PartialSpec extends Partial<Omit<Spec, "shifter" | "untimedNets" | "netWeights" | "blocks">> {
    readonly shifter?: Partial<ShifterSpec>;
    readonly untimedNets?: readonly (number | string)[];
    readonly netWeights?: readonly NetWeight<number | string>[];
    readonly blocks?: ReadonlyMap<string, BlockSpec>;
}
export declare interface Performance {
    readonly cycleTime: number;
    readonly power: number;
}
export declare interface Pin {
    readonly on: "block" | "pad";
    readonly index: number;
    readonly dx: number;
    readonly dy: number;
    readonly output: boolean;
    readonly name?: string;
}
declare const PIN_MODES: readonly [
    "center",
    "offset"
];
export declare type PinMode = (typeof PIN_MODES)[number];
export declare interface PlacedBlock extends Rect {
    readonly name: string;
    readonly orientation: Orientation;
    readonly supply: number;
    readonly variant?: string;
}
export declare interface PlacedDomain extends Rect {
    readonly supply: number;
}
export declare interface PlacedRows {
    readonly status: "ok";
    readonly netlist: RowNetlist;
    readonly placement: RowPlacement;
    readonly site: Size;
    readonly sizes: readonly Size[];
    readonly alternatives: readonly RowAlternative[];
    readonly variant?: Variant;
    readonly hurried: boolean;
}
export declare interface PlacedShifter extends Rect {
    readonly net: number;
    readonly driver: string;
    readonly sink: string;
    readonly pad?: number;
    readonly isolates?: boolean;
}
export declare interface Placement extends Point {
    readonly orientation: Orientation;
    readonly size?: Size;
    readonly isFixed?: boolean;
}
export declare function placeRows(netlist: RowNetlist, options?: RowOptions): Promise<RowsOutcome>;
export declare function plan(design: Design, given?: PartialSpec, options?: PlanOptions): Promise<PlanOutcome>;
export declare type Planned = Common & {
    readonly status: "ok";
    readonly floorplan: Floorplan;
    readonly trace: Trace;
};
export declare interface PlanOptions extends SpecOverrides {
    readonly outline?: Size | "free";
    readonly whitespace?: number;
    readonly aspect?: number;
    readonly maxSupplies?: number;
    readonly maxIslands?: number;
    readonly domains?: number;
    readonly domainGap?: number;
    readonly maxPower?: number;
    readonly exact?: boolean;
    readonly skew?: SkewModel;
    readonly pulsedLatches?: PulseGoal;
    readonly pads?: PadMode;
    readonly pins?: PinMode;
    readonly wirelength?: WirelengthMeasure;
    readonly weights?: Partial<Weights>;
    readonly assign?: AssignMode;
    readonly effort?: Effort;
    readonly seed?: number;
    readonly jobs?: number;
    readonly timeLimit?: number;
    readonly signal?: AbortSignal;
    readonly onProgress?: (share: number) => void;
}
export declare type PlanOutcome = Planned | Infeasible;
export declare interface Point {
    readonly x: number;
    readonly y: number;
}
declare const POWER_UNITS: readonly [
    "nW",
    "uW",
    "mW",
    "W"
];
declare interface PowerFailure {
    readonly cause: "power";
    readonly message: string;
    readonly workablePower: number;
}
export declare interface Proof {
    readonly lowerBound: number;
    readonly optimal: boolean;
}
declare const PULSE_GOALS: readonly [
    "power",
    "speed"
];
export declare interface PulsedLatches {
    readonly width: number;
    readonly latches: readonly (readonly [
        driver: string,
        sink: string
    ])[];
    readonly flipFlops?: Performance;
    readonly padded?: Performance & {
        readonly padding: readonly Padding[];
    };
}
export declare type PulseGoal = (typeof PULSE_GOALS)[number];
export declare interface RailSet {
    readonly supplies: readonly number[];
    readonly value?: number;
}
export declare interface RailsOptions {
    readonly range?: readonly [
        number,
        number
    ];
    readonly maxRails?: number;
    readonly alpha?: number;
    readonly threshold?: number;
    readonly cycleTime?: number;
    readonly efficiency?: number;
    readonly wires?: boolean;
}
export declare type RailsOutcome = {
    readonly warnings: readonly Diagnostic[];
} & ({
    readonly status: "ok";
    readonly cycleTime: number;
    readonly continuous: {
        readonly power: number;
        readonly bound: number;
    };
    readonly rows: readonly RailsRow[];
} | {
    readonly status: "infeasible";
    readonly cause: "timing";
    readonly message: string;
    readonly workableCycleTime: number;
});
export declare interface RailsRow {
    readonly count: number;
    readonly rails: readonly number[];
    readonly power: number;
    readonly roundedPower: number;
    readonly spec: () => Spec;
}
export declare function readCells(path: string, options?: ReadOptions): Promise<{
    netlist: RowNetlist;
    warnings: readonly Diagnostic[];
}>;
export declare function readDataflow(path: string, options?: ReadOptions): Promise<{
    graph: Dataflow;
    warnings: Diagnostic[];
}>;
export declare function readDesign(path: string, options?: ReadOptions): Promise<DesignOnDisk>;
export declare interface ReadOptions extends CellOptions {
    readonly encoding?: string;
    readonly lef?: readonly string[];
}
export declare function readResult(path: string): Promise<Floorplan>;
export declare function readRows(path: string): Promise<RowPlacement>;
export declare function readSchedule(path: string): Promise<Schedule>;
export declare function readSpec(path: string, design: Design, options?: ReadOptions): Promise<PartialSpec>;
export declare function readUnitLibrary(path: string): Promise<UnitLibrary>;
export declare interface Rect extends Point, Size {
}
export declare interface Region {
    readonly blocks: readonly string[];
    readonly rects: readonly Rect[];
    readonly exclusive?: boolean;
}
export declare interface Register {
    readonly driver: string;
    readonly sink: string;
    readonly clock: string;
}
export declare function renderHtml(subject: Subject): Promise<string>;
export declare function renderReport(subject: Subject): string;
export declare function renderSvg(subject: Subject): Promise<string>;
export declare function resumeSweep(options: RunOptions): Promise<SweepOutcome>;
declare const ROW_SUPPLIES: readonly [
    "high",
    "low"
];
export declare interface RowAlternative {
    readonly name: "mixed rows" | "one supply" | "two regions";
    readonly power: number;
    readonly hpwl?: number;
}
export declare interface RowCell {
    readonly name: string;
    readonly row: number;
    readonly site: number;
    readonly supply: RowSupply | "converting";
    readonly shifts?: string;
}
export declare interface RowMetrics {
    readonly hpwl: number;
    readonly power: number;
    readonly criticalDelay: number;
    readonly utilisation: number;
}
export declare type RowNetlist = BenchNetlist | LibraryNetlist;
export declare interface RowOptions {
    readonly utilisation?: number;
    readonly maxSupplies?: number;
    readonly cycleTime?: number;
    readonly supplies?: readonly number[];
    readonly highOutputs?: boolean;
    readonly effort?: Effort;
    readonly seed?: number;
    readonly timeLimit?: number;
    readonly signal?: AbortSignal;
    readonly onProgress?: (share: number) => void;
}
export declare interface RowPlacement {
    readonly sites: number;
    readonly rows: readonly RowSupply[];
    readonly metrics: RowMetrics;
    readonly cells: readonly RowCell[];
    readonly cycleTime?: number;
    readonly supplies?: readonly number[];
    readonly settings?: CellSettings;
    readonly block?: string;
    readonly highOutputs?: boolean;
}
export declare type RowsOutcome = PlacedRows | NoRows;
export declare type RowSupply = (typeof ROW_SUPPLIES)[number];
export declare interface RowsVerdict {
    readonly violations: readonly Violation[];
    readonly metrics: RowMetrics | undefined;
}
export declare interface RunOptions {
    readonly out: string;
    readonly jobs?: number;
    readonly shard?: {
        readonly index: number;
        readonly count: number;
    };
    readonly slurm?: {
        readonly tasks?: number;
        readonly sbatchOptions?: readonly string[];
    };
    readonly write?: readonly OutputKind[];
    readonly signal?: AbortSignal;
    readonly onProgress?: (share: number) => void;
}
export declare interface Schedule {
    readonly metrics: ScheduleMetrics;
    readonly units: readonly ScheduledUnit[];
    readonly operations: readonly ScheduledOperation[];
    readonly limits?: ScheduleLimits;
    readonly minimises?: ScheduleGoal;
    readonly lowerBound?: number;
    readonly switching?: boolean;
    readonly stepLengths?: readonly number[];
    readonly dutyCycle?: number;
    readonly transfers?: readonly Transfer[];
}
export declare function schedule(graph: Dataflow, library?: UnitLibrary, options?: ScheduleOptions): Promise<ScheduleOutcome>;
declare const SCHEDULE_GOALS: readonly [
    "energy",
    "latency",
    "area",
    "peak",
    "gradient",
    "cpf",
    "edp"
];
export declare interface Scheduled {
    readonly status: "ok";
    readonly graph: Dataflow;
    readonly library: UnitLibrary;
    readonly schedule: Schedule;
    readonly rails?: readonly RailSet[];
    readonly front?: readonly FrontPoint[];
    readonly loop?: LoopFigures;
    readonly datapath?: Subject;
    readonly warnings: readonly Diagnostic[];
}
export declare interface ScheduledOperation {
    readonly name: string;
    readonly start: number;
    readonly supply: number;
    readonly unit: string;
}
export declare interface ScheduledUnit {
    readonly name: string;
    readonly type: string;
    readonly supply: number;
}
export declare type ScheduleGoal = (typeof SCHEDULE_GOALS)[number];
export declare interface ScheduleLimits {
    readonly latency?: number;
    readonly units?: Readonly<Record<string, number>>;
    readonly peakPower?: number;
    readonly area?: number;
}
export declare interface ScheduleMetrics {
    readonly latency: number;
    readonly energy: number;
    readonly area: number;
    readonly peakPower: number;
    readonly gradient?: number;
    readonly cpf?: number;
}
export declare interface ScheduleOptions {
    readonly latency?: number | {
        readonly timesFastest: number;
    };
    readonly units?: Readonly<Record<string, number>>;
    readonly minimise?: ScheduleGoal;
    readonly maxPeak?: number;
    readonly maxArea?: number;
    readonly exact?: boolean;
    readonly maxSupplies?: number;
    readonly range?: readonly [
        lowest: number,
        highest: number
    ];
    readonly alpha?: number;
    readonly threshold?: number;
    readonly efficiency?: number;
    readonly switching?: boolean;
    readonly dividedClock?: boolean;
    readonly latches?: boolean;
    readonly dutyCycle?: number;
    readonly front?: boolean;
    readonly floorplan?: boolean;
    readonly effort?: Effort;
    readonly seed?: number;
    readonly timeLimit?: number;
    readonly signal?: AbortSignal;
}
export declare type ScheduleOutcome = Scheduled | NoSchedule;
export declare interface ScheduleVerdict {
    readonly violations: readonly Violation[];
    readonly metrics: ScheduleMetrics | undefined;
}
export declare interface ShifterSpec extends Curve {
    readonly width: number;
    readonly height: number;
    readonly shared?: boolean;
    readonly down?: CellFigures;
    readonly pad?: CellFigures;
    readonly isolation?: CellFigures;
}
export declare type Side = (typeof SIDES)[number];
declare const SIDES: readonly [
    "left",
    "right",
    "bottom",
    "top"
];
export declare interface Size {
    readonly width: number;
    readonly height: number;
}
export declare interface Skew {
    readonly local?: number;
    readonly global?: number;
    readonly follows?: (typeof SKEW_SOURCES)[number];
}
declare const SKEW_MODELS: readonly [
    "exact",
    "domains",
    "single"
];
declare const SKEW_SOURCES: readonly [
    "clocks",
    "floorplan"
];
export declare type SkewModel = (typeof SKEW_MODELS)[number];
export declare interface SoftBlock extends BlockTraits {
    readonly kind: "soft";
    readonly area: number;
    readonly minAspect: number;
    readonly maxAspect: number;
}
export declare interface Spec {
    readonly supplies: readonly number[];
    readonly cycleTime: number;
    readonly wireDelay: number;
    readonly shifter: ShifterSpec;
    readonly untimedNets: readonly number[];
    readonly registered: readonly BlockPair[];
    readonly blocks: ReadonlyMap<string, BlockSpec & Curve>;
    readonly synthetic: readonly string[];
    readonly netWeights?: readonly NetWeight<number>[];
    readonly constraints?: Constraints;
    readonly clocking?: Clocking;
    readonly units?: Units;
    readonly wireCapacitance?: number;
    readonly cells?: CellSettings;
}
export declare interface SpecOverrides {
    readonly cycleTime?: number;
    readonly supplies?: readonly number[];
    readonly shareShifters?: boolean;
}
export declare interface Subject {
    readonly design: Design;
    readonly spec: Spec;
    readonly floorplan: Floorplan;
    readonly trace?: Trace;
}
export declare function sweep(inputs: readonly SweepInput[], options: SweepOptions): Promise<SweepOutcome>;
export declare interface SweepInput {
    readonly design: Design;
    readonly spec?: PartialSpec;
}
export declare interface SweepOptions extends GridOptions, RunOptions {
    readonly replace?: boolean;
}
export declare interface SweepOutcome extends Merged {
    readonly planned: number;
    readonly reused: number;
    readonly missing: number;
    readonly warnings: readonly Diagnostic[];
}
export declare interface SweepRow {
    readonly design: string;
    readonly cycleTime: number;
    readonly maxSupplies: number;
    readonly maxIslands?: number;
    readonly whitespace?: number;
    readonly seed: number;
    readonly status: "ok" | "infeasible" | "missing";
    readonly cause?: string;
    readonly message?: string;
    readonly metrics?: Metrics;
    readonly supplies?: readonly number[];
    readonly singleSupplyPower?: number;
    readonly pareto: boolean;
    readonly result?: string;
    readonly takenFrom?: string;
    readonly plannedBy?: string;
}
export declare interface SwitchableDomain {
    readonly name: string;
    readonly blocks: readonly string[];
    readonly clamp?: 0 | 1;
}
declare const TIME_UNITS: readonly [
    "ps",
    "ns"
];
declare interface TimingFailure {
    readonly cause: "timing";
    readonly message: string;
    readonly criticalPath: readonly string[];
    readonly workableCycleTime: number;
    readonly loop?: readonly string[];
    readonly padding?: readonly Padding[];
}
export declare type Trace = readonly TraceSample[];
export declare interface TraceSample {
    readonly progress: number;
    readonly wirelength: number;
    readonly power?: number;
    readonly overflow: number;
}
export declare interface Transfer {
    readonly driver: string;
    readonly sink: string;
    readonly steps: number;
}
export declare interface UnitLibrary {
    readonly supplies: readonly number[];
    readonly units: Readonly<Record<string, UnitType>>;
    readonly clock?: number;
    readonly shifterEnergy?: number;
    readonly switchEnergy?: number;
    readonly dividers?: readonly number[];
    readonly wireDelay?: number;
    readonly shifterDelay?: number;
    readonly registerArea?: number;
    readonly multiplexerArea?: number;
}
export declare interface Units {
    readonly length?: (typeof LENGTH_UNITS)[number];
    readonly time?: (typeof TIME_UNITS)[number];
    readonly power?: (typeof POWER_UNITS)[number];
}
export declare interface UnitType {
    readonly operations: readonly string[];
    readonly area: number;
    readonly energy: readonly number[];
    readonly cycles?: readonly number[];
    readonly delay?: readonly number[];
}
export declare interface Variant extends Curve {
    readonly name: string;
    readonly rails?: readonly [
        high: number,
        low: number
    ];
}
export declare interface Verdict {
    readonly violations: readonly Violation[];
    readonly metrics: Metrics | undefined;
}
export declare function verify(design: Design, spec: Spec, floorplan: Floorplan, skew?: SkewModel): Verdict;
export declare function verifyRows(netlist: RowNetlist, placement: RowPlacement): RowsVerdict;
export declare function verifySchedule(graph: Dataflow, library: UnitLibrary, schedule: Schedule): ScheduleVerdict;
export declare interface Violation {
    readonly kind: ViolationKind;
    readonly message: string;
}
export declare type ViolationKind = "blocks" | "shape" | "outside" | "overlap" | "supply" | "shifter" | "timing" | "constraint" | "domain" | "metric";
export declare interface Weights {
    readonly area: number;
    readonly wirelength: number;
    readonly power: number;
    readonly network: number;
    readonly shifters: number;
}
declare const WIRELENGTH_MEASURES: readonly [
    "hpwl",
    "connections"
];
declare type WirelengthMeasure = (typeof WIRELENGTH_MEASURES)[number];
export declare function writeOutputs(folder: string, subject: Subject, kinds?: readonly OutputKind[]): Promise<string[]>;
export declare function writeRows(folder: string, placed: PlacedRows): Promise<string[]>;
export declare function writeSchedule(folder: string, scheduled: Scheduled): Promise<string[]>;
export {};
