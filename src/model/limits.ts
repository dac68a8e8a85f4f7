/** The largest inputs that are taken. They lie far above any floorplanning benchmark, and keep reading to seconds. */

export const LIMITS = {
  /** Of one file, after unzipping. */
  bytes: 64 * 2 ** 20,
  /** Of a DEF, Verilog, Liberty, SAIF or VCD file. No longer text fits into one string. */
  defBytes: 500 * 2 ** 20,
  /** Of one line or statement. */
  characters: 2 ** 20,
  blocks: 50_000,
  pads: 200_000,
  /** Nets without pins count as one. */
  pins: 1_000_000,
  /** Of a gate netlist: its leaf cells, the bits of one signal, and the depth of its hierarchy. */
  cells: 3_000_000,
  bits: 2 ** 20,
  depth: 256,
  /** Of a Verilog netlist: the bits of all signals and connections, in its text or once it is flat, and those of its `assign`s. */
  netlistBits: 40_000_000,
  assignedBits: 3_000_000,
  /** How often its macros and included files are put in, and their length in all. */
  macroUses: 1_000_000,
  macroCharacters: 64 * 2 ** 20,
  /** Of its timing graph, with an arc counted once for each clock and each set of exceptions that pass it. */
  taggedArcs: 40_000_000,
  /** Of one library cell: the bits that its pin and bus groups describe, and the pairs of them that its timing relates. */
  cellPins: 65_536,
  cellArcs: 500_000,
  /** Of a SAIF or a VCD file: the bits that it names, and the bits of all its changes together. */
  recordedBits: 10_000_000,
  recordedChanges: 2_000_000_000,
  /** Of an SDC file: the steps that it may run, how deep its commands nest, the length of one value, and its clocks. */
  tclSteps: 3_000_000,
  tclDepth: 200,
  tclCharacters: 2 ** 26,
  gateClocks: 1000,
  supplies: 32,
  /** Of a data-flow graph, and of its schedule. */
  operations: 20_000,
  steps: 100_000,
  /** Of its DOT file: the edges, those of one statement, the elements of its syntax, and the depth of its subgraphs. */
  edges: 200_000,
  dotChain: 1000,
  dotElements: 1_000_000,
  subgraphDepth: 64,
  sweepPoints: 10_000,
} as const;
