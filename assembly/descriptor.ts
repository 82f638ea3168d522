// A kernel that needs more than four numbers takes a descriptor: the address of an array with a float64 for each field.
// An exported enum, named `...Fields`, numbers the fields. TypeScript fills them in by name: see
// src/engine/descriptor.ts.

export function realField(descriptor: usize, field: i32): f64 {
  return load<f64>(descriptor + ((<usize>field) << 3));
}

export function wholeField(descriptor: usize, field: i32): i32 {
  return <i32>realField(descriptor, field);
}

export function addressField(descriptor: usize, field: i32): usize {
  return <usize>realField(descriptor, field);
}
