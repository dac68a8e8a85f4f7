/** Loads the WebAssembly that the build compiles from `kernel/`, and types its exports. */
import { readFileSync } from "node:fs";
import { inputError } from "../../base/errors.js";
import { packageFile } from "../../base/package-files.js";

/** What the kernel asks about a move before it keeps it. See `kernel/host.ts`. */
export interface KernelHost {
  readonly wireChanged: (wire: number, length: number) => void;
  readonly levelChanged?: (block: number, level: number) => void;
  readonly confirm: (margin: number) => boolean;
}

/** See `kernel/index.ts`. Booleans come back as 0 or 1. */
export interface KernelExports {
  readonly memory: { readonly buffer: ArrayBuffer };
  seedRandom(high: number, low: number): void;
  prepare(blocks: number, pins: number, padBoxes: number, nets: number, regions: number): void;
  preparePacking(blocks: number, overflowThreshold: number): void;
  prepareFields(binsPerSide: number, levelSlots: number): number;
  setShapes(block: number, area: number, minW: number, maxW: number, minH: number, maxH: number): void;
  setPins(block: number, firstTerminal: number, terminalCount: number, isCentred: boolean, degree: number): void;
  setPinOffset(terminal: number, dx: number, dy: number): void;
  setPadBox(box: number, isScaled: boolean, minX: number, minY: number, maxX: number, maxY: number): void;
  setBlockNet(block: number, position: number, net: number): void;
  setNet(net: number, degree: number, wire: number): void;
  setNetTerminal(net: number, position: number, terminal: number): void;
  setNetWeight(net: number, weight: number): void;
  setSupplyCost(block: number, level: number, cost: number): void;
  supplyOf(block: number): number;
  setLevelCost(block: number, level: number, cost: number): void;
  setRules(block: number, orientations: number, padX: number, padY: number, turnedX: number, turnedY: number): void;
  tieBlock(block: number, walls: number, mostBarred: number, x: number, y: number, width: number, height: number): void;
  barBlock(block: number, x: number, y: number, width: number, height: number): void;
  setPitch(x: number, y: number): void;
  fixBlock(block: number, x: number, y: number, width: number, height: number, orientation: number): void;
  prepareRegion(region: number, capacity: number, level: number, mostObstacles: number): void;
  placeRegion(region: number, x: number, y: number, width: number, height: number): void;
  addObstacle(region: number, x: number, y: number, width: number, height: number): void;
  appendNode(region: number, block: number, depth: number, orientation: number, width: number): void;
  setDie(width: number, height: number): void;
  setMoveRules(reach: number, screeningMargin: number): void;
  setHostConfirms(confirms: boolean): void;
  setPressure(region: number, overflowWeight: number, heat: number): void;
  anneal(moves: number, temperature: number): number;
  setLane(region: number, lane: number): void;
  laneOf(region: number): number;
  annealLane(lane: number, movesPerBlock: number, temperature: number, dieWidth: number, dieHeight: number): void;
  nodeAddress(region: number, slot: number): number;
  nodeCountAddress(region: number): number;
  prepareBodies(mostBodies: number, dieWidth: number, dieHeight: number): void;
  loosenBlock(block: number, x: number, y: number, orientation: number): void;
  addFixedBody(x: number, y: number, width: number, height: number): void;
  setLooseMoves(temperature: number, reach: number, screeningMargin: number): void;
  setOverlapRules(cost: number, threshold: number, tolerated: number, weightStep: number, heaviest: number): void;
  setClearance(x: number, y: number): void;
  cutIntoLanes(laneCount: number, isAlongX: boolean, offset: number): void;
  annealLoose(lane: number, movesPerBlock: number, dieWidth: number, dieHeight: number): void;
  stretchBodies(dieWidth: number, dieHeight: number): void;
  bodyAddress(index: number): number;
  adoptBodies(): void;
  looseOverlap(): number;
  regionLoad(region: number): number;
  overflow(region: number): number;
  netLength(net: number): number;
  wireCost(): number;
  blockAddress(block: number, best: boolean): number;
}

/** The part of the WebAssembly API that is used here. Node's type declarations leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: { host: Required<KernelHost> }) => { exports: KernelExports };
};

// eslint-disable-next-line no-restricted-syntax -- Compiled code holds no state, and is the same for every plan.
let compiled: object | undefined;

export function instantiateKernel(host: Required<KernelHost>): KernelExports {
  compiled ??= new WebAssembly.Module(readFileSync(packageFile("dist/place/anneal/kernel.wasm")));
  try {
    return new WebAssembly.Instance(compiled, { host }).exports;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const remedy =
      "Raise or remove the limit of ulimit -v, use fewer jobs, or start Node with --disable-wasm-trap-handler";
    throw inputError("there is too little address space for WebAssembly", remedy);
  }
}
