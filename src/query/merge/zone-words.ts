import type { Operand } from './gather';

/** The words before an operand. A zone holds for all the files after it, so the local one may have to be named. */
export function zoneWords(operands: readonly Operand[], index: number): string[] {
  const { zone } = operands[index];
  if (zone === operands[index - 1]?.zone) return [];
  return ['--zone', zone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone];
}
