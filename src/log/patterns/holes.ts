// The `<*>`s of a pattern, and what a message has in them.

/** A wildcard for one or more characters. */
export const HOLE = '<*>';

/**
 * `pieces` are a pattern's text around its holes. Each value is as short as lets the next piece
 * follow, and the last piece ends the text. It gives undefined for a text that does not fit.
 */
export function valuesInHoles(pieces: readonly string[], text: string): string[] | undefined {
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
