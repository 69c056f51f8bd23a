/** Sorts files in the order in which a folder is walked, so that `a/b` comes before `a.log`. */
export function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return a.path.replaceAll('/', '\0') < b.path.replaceAll('/', '\0') ? -1 : 1;
}
