/** A file in an archive. */
export interface Entry {
  readonly name: string;
  readonly size: number;
  readonly modifiedAt: number;
  /** Where its data starts. */
  readonly start: number;
  /** Why it cannot be read. */
  readonly obstacle?: string;
}

/** A name only labels a member, so it loses the parts that would lead out of its archive. */
export function innerName(name: string): string {
  return name
    .split('/')
    .filter((part) => !['', '.', '..'].includes(part))
    .join('/');
}
