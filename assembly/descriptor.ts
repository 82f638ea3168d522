// A kernel that needs many numbers takes one descriptor: the address of an array of float64, one for each field.
// An exported enum, named `...Fields`, numbers the fields. TypeScript fills them in by name: see src/engine/descriptor.ts.

export function realField(descriptor: usize, field: i32): f64 {
  return load<f64>(descriptor + ((<usize>field) << 3));
}

export function wholeField(descriptor: usize, field: i32): i32 {
  return <i32>realField(descriptor, field);
}

export function addressField(descriptor: usize, field: i32): usize {
  return <usize>realField(descriptor, field);
}
