/** A computation before it has hardware: operations, what depends on what, and the units that could do them. */

/** A node of a data-flow graph. */
export interface Operation {
  readonly name: string;
  /** In lower case, such as "mul". */
  readonly kind: string;
  /** The width of its result. Default 16. */
  readonly bits?: number;
  /** Where its file has it. */
  readonly line?: number;
}

/** An edge between two operations, by their indices. Separations count the steps from the first one's finish to the other's start. */
export interface Dependency {
  readonly from: number;
  readonly to: number;
  /** Default 0. */
  readonly least?: number;
  readonly most?: number;
  /** Whether it only orders the two, and so has no wire and no shifter. */
  readonly isOrderOnly?: boolean;
}

/** An input or an output of the computation. It takes no step and no unit. */
export interface DataflowPort {
  readonly name: string;
  readonly isInput: boolean;
  readonly bits?: number;
  /** Those that it feeds, or is fed by. */
  readonly operations: readonly number[];
}

/** A data-flow graph. It has no cycle. */
export interface Dataflow {
  readonly name: string;
  readonly file?: string;
  readonly operations: readonly Operation[];
  readonly dependencies: readonly Dependency[];
  readonly ports?: readonly DataflowPort[];
}

/** A kind of functional unit. Its lists follow the library's supplies, and it has `cycles` or `delay`. */
export interface UnitType {
  /** The kinds of operation that it does. "*" stands for all that no other unit names. */
  readonly operations: readonly string[];
  readonly area: number;
  readonly energy: readonly number[];
  readonly cycles?: readonly number[];
  readonly delay?: readonly number[];
}

/** The units that a schedule may use. */
export interface UnitLibrary {
  readonly supplies: readonly number[];
  readonly units: Readonly<Record<string, UnitType>>;
  /** The length of a step, in the unit of the delays. */
  readonly clock?: number;
  /** For each edge from a lower supply to a higher one, and for each time that a unit changes its supply. Default 0. */
  readonly shifterEnergy?: number;
  readonly switchEnergy?: number;
  /** What a divided clock may be divided by. Default: any whole number. */
  readonly dividers?: readonly number[];
  /** For the floorplan: the delay of a unit of wire and of a shifter, and the area of a register and of an input of a multiplexer. */
  readonly wireDelay?: number;
  readonly shifterDelay?: number;
  readonly registerArea?: number;
  readonly multiplexerArea?: number;
}

/** The figures of Chang and Pedram (1997) in pJ, for steps of 20 ns. The areas and the shifter's energy are round guesses. */
export const DEFAULT_LIBRARY: UnitLibrary = {
  supplies: [5, 3.3, 2.4],
  clock: 20,
  shifterEnergy: 20,
  units: {
    mul: { operations: ["mul", "div"], area: 16, cycles: [5, 9, 15], energy: [2504, 1090, 576.9] },
    alu: { operations: ["*"], area: 1, cycles: [1, 2, 3], energy: [118, 51.4, 27.2] },
  },
};

export const USUAL_BITS = 16;

/** The name of the type that does this kind of operation. */
export function typeServing({ units }: UnitLibrary, kind: string): string | undefined {
  const naming = (wanted: string): string | undefined =>
    Object.keys(units).find((type) => units[type].operations.some((operation) => operation.toLowerCase() === wanted));
  return naming(kind) ?? naming("*");
}
