// Passes named arguments to a kernel in a descriptor, which is an array of float64 fields in WASM memory.
// assembly/descriptor.ts is the kernels' side.

import type { Kernels } from "./kernels.js";

type DescriptorName = Extract<keyof Kernels, `${string}Fields`>;

/** A number for each field of a descriptor. The names come from the kernels' own enum, so the compiler checks them. */
export type Fields<Name extends DescriptorName> = Readonly<Record<Extract<keyof Kernels[Name], string>, number>>;

/** The index of a field in its descriptor. WASM exports each member of an enum as a separate global. */
export function fieldPlace<Name extends DescriptorName>(
  kernels: Kernels,
  name: Name,
  field: keyof Fields<Name>,
): number {
  return (kernels[`${name}.${field}` as keyof Kernels] as WebAssembly.Global).value;
}

/** Writes a descriptor into the kernels' memory, where it stays, and returns its address. */
export function newDescriptor<Name extends DescriptorName>(kernels: Kernels, name: Name, values: Fields<Name>): number {
  const fields = Object.entries(values) as [keyof Fields<Name>, number][];
  const address = kernels.allocate(fields.length * Float64Array.BYTES_PER_ELEMENT);
  const numbers = new Float64Array(kernels.memory.buffer, address, fields.length);
  for (const [field, value] of fields) numbers[fieldPlace(kernels, name, field)] = value;
  return address;
}
