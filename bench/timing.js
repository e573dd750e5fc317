export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { seconds: (performance.now() - start) / 1000, result };
}

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
