// AssemblyScript: lets a test call the vector functions on the 32 bytes at `lanes`.

import { Vector } from "../../assembly/maths";
import { deepen as deepenLanes } from "../../assembly/scintillation/deepening";

export const lanes = memory.data(32, 16);

export function exp2Rough(): void {
  v128.store(lanes, Vector.exp2Rough(v128.load(lanes)));
}

export function exp2(): void {
  v128.store(lanes, Vector.exp2(v128.load(lanes)));
}

export function log2(): void {
  v128.store(lanes, Vector.log2(v128.load(lanes)));
}

export function sinPi(): void {
  v128.store(lanes, Vector.sinPi(v128.load(lanes)));
}

export function deepen(): void {
  v128.store(lanes, deepenLanes(v128.load(lanes)));
}

export function atanDeg(): void {
  v128.store(lanes, Vector.atanDeg(v128.load(lanes), v128.load(lanes, 16)));
}
