/** A file in an archive. */
export interface ArchiveEntry {
  readonly name: string;
  readonly size: number;
  readonly modifiedAt: number;
  /** The offset of the file's data in the archive. */
  readonly start: number;
  /** Why the file cannot be read, if it cannot. */
  readonly unreadableReason?: string;
}

/** Strips the empty, `.` and `..` parts of a member's name, so that it cannot point outside the archive. */
export function innerName(name: string): string {
  return name
    .split('/')
    .filter((part) => !['', '.', '..'].includes(part))
    .join('/');
}
