/** Milliseconds that never go back. `performance` would do, but takes 2 ms to load. */
export function now(): number {
  return process.uptime() * 1000;
}
