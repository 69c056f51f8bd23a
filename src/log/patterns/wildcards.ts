// Matches a message against a pattern with `<*>` wildcards.

/** A wildcard for one or more characters. */
export const WILDCARD = '<*>';

/**
 * Returns the value of each wildcard, or undefined if the text does not match. `pieces` are the pattern's
 * literal parts. Each wildcard matches as little as it can, and the last piece must end the text.
 */
export function wildcardValues(pieces: readonly string[], text: string): string[] | undefined {
  if (!text.startsWith(pieces[0])) return undefined;
  const values: string[] = [];
  let at = pieces[0].length;
  for (let index = 1; index < pieces.length; index++) {
    const next = pieces[index];
    const isLast = index === pieces.length - 1;
    const end = isLast ? text.length - next.length : text.indexOf(next, at + 1);
    if (end <= at || !text.startsWith(next, end)) return undefined;
    values.push(text.slice(at, end));
    at = end + next.length;
  }
  return at === text.length ? values : undefined;
}
