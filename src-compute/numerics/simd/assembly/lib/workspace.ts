// Each thread has its own copy of a module's variables.
let start: usize = 0;
let size: usize = 0;
let claimed: usize = 0;

export function setWorkspace(address: usize, bytes: usize): void {
  start = address;
  size = bytes;
  claimed = 0;
}

/** The bytes that this thread has to itself during a parallel loop. */
export function workspace(): usize {
  return start;
}

/** The next part of the workspace, until the kernel returns. It traps if there is too little. */
export function claim(bytes: usize): usize {
  const address = start + claimed;
  claimed += (bytes + 15) & ~15;
  if (claimed > size) unreachable();
  return address;
}
