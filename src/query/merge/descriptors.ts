// Keeps the files of a merge within the process's limit on descriptors.
import { readFileSync } from 'node:fs';
import { UserError } from '../../system/errors';
import type { FileCursor } from './file-cursor';

/** Descriptors kept for Node, Tk and the workers. */
const RESERVED = 56;
/** A file that a program unpacks has three pipes besides its own descriptor. */
const MOST_PER_FILE = 4;
const USUAL_LIMIT = 1024;

function descriptorLimit(): number {
  try {
    const [, limit] =
      /^Max open files +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1')) ?? [];
    return Number(limit ?? USUAL_LIMIT);
  } catch {
    return USUAL_LIMIT;
  }
}

export class Descriptors {
  private readonly spare = descriptorLimit() - RESERVED;
  private readonly open = new Set<FileCursor>();

  /**
   * Throws if there are too few descriptors. A followed file stays open, or a rotation would lose its last
   * lines.
   */
  checkFollowing(files: number): void {
    if (files > Math.max(2, this.spare))
      throw new UserError(
        `Following ${files} files needs a descriptor for each. Raise "ulimit -n" to ${2 * files + RESERVED}.`,
      );
  }

  /** Closes another file if too many are open. A plain file is preferred, since it is cheap to open again. */
  makeRoomFor(cursor: FileCursor): void {
    if (!cursor.canSuspend || this.open.has(cursor)) return;
    if (this.open.size >= Math.max(2, this.spare / MOST_PER_FILE)) {
      const all = [...this.open];
      const other = all.findLast(({ source }) => !source?.isReading) ?? all[all.length - 1];
      other.suspend();
      this.open.delete(other);
    }
    this.open.add(cursor);
  }

  close(cursor: FileCursor): void {
    cursor.close();
    this.open.delete(cursor);
  }
}
