/** The numbers by which the model names edges and the lack of a clock. The verifier imports only types from there. */

export const RISE = 0;
export const FALL = 1;
export const EDGES = [RISE, FALL] as const;
export const NO_GATE_CLOCK = -1;
