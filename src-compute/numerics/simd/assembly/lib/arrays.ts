// Elements of arrays, by address and index. Nothing checks the bounds.

// @inline
export function f64At(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}

// @inline
export function setF64(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}

// @inline
export function i32At(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

// @inline
export function setI32(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

/** The doubles at `index` and the next. */
// @inline
export function pairAt(array: usize, index: i32): v128 {
  return v128.load(array + ((index as usize) << 3));
}

// @inline
export function setPair(array: usize, index: i32, value: v128): void {
  v128.store(array + ((index as usize) << 3), value);
}

/** The double at `index`, in both lanes. */
// @inline
export function splatAt(array: usize, index: i32): v128 {
  return v128.load64_splat(array + ((index as usize) << 3));
}

/** The address of the double at `index`. */
// @inline
export function f64Address(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}
