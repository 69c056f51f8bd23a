// Words the figures of a syntax's evidence.

/** A sentence such as "98% of the sampled lines are JSON objects." Only all or none is 100% or 0%. */
export function shareOfLines(share: number, predicate: string): string {
  const percent = share <= 0 || share >= 1 ? share * 100 : Math.min(99, Math.max(1, share * 100));
  return `${Math.round(percent)}% of the sampled lines ${predicate}.`;
}

/** A count and its noun, such as "1 row" or "2 rows". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
