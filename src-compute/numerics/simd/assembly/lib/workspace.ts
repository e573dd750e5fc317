/** Each thread has its own copy of a module's variables. */
let start: usize = 0;

export function setWorkspace(address: usize): void {
  start = address;
}

/** The bytes that this thread has to itself during a parallel loop. */
export function workspace(): usize {
  return start;
}
