/**
 * The commands that a user's SDC file ran, hold side and all, with its loops unrolled and its names resolved. They are
 * kept to write the file back. It is plain data that JSON can hold.
 */

/** Ports, instances and pins are indices into the netlist's. */
export interface SdcObjects {
  readonly clocks?: readonly string[];
  readonly ports?: readonly number[];
  readonly instances?: readonly number[];
  readonly pins?: readonly number[];
  /** Nets, each by one of its pins. */
  readonly netsAt?: readonly number[];
  readonly libraryCells?: readonly string[];
  readonly libraryPins?: readonly (readonly [cell: string, pin: string])[];
  readonly isDesign?: boolean;
}

export type SdcWord =
  /** A figure is in the units of the first library. */
  | string
  /** A period or edges, in ps. They change with the cycle time. */
  | { readonly clockTimes: readonly number[] }
  | { readonly drivingCell: string }
  | { readonly objects: SdcObjects };

export interface SdcStatement {
  readonly command: string;
  readonly words: readonly SdcWord[];
  /** Whether some timing tools lack the command. */
  readonly isOptional?: boolean;
}
