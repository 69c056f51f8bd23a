/**
 * Binary search: returns the first index in [low, high) for which `holds` is true, or `high` if there is
 * none. `holds` must be false up to some index and true from there on.
 */
export function firstWhere(low: number, high: number, holds: (index: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
