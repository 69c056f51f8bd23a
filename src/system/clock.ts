/** A monotonic clock, in milliseconds. `performance` would do, but takes 2 ms to load. */
export function now(): number {
  return process.uptime() * 1000;
}
