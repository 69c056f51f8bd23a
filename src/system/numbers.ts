// Formats numbers for people to read.

/** Gives `1,234,567` for a whole number, without the time that loading a locale takes. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, one: string, many: string): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

/** Formats a fraction as a whole percentage. Only exactly 1 gives 100%, and only exactly 0 gives 0%. */
export function percent(share: number): string {
  const isWhole = share <= 0 || share >= 1;
  return `${Math.round(isWhole ? share * 100 : Math.min(99, Math.max(1, share * 100)))}%`;
}
