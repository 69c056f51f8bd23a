// journalctl reads only files that have a name, so a packed journal is copied to a temporary folder.
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UserError, reasonOf } from '../../../system/errors';
import { startProgram } from '../../../system/programs';
import type { Chunks } from '../../../text/input/raw/input';

/** A script that removes the folder when its input closes, which happens even if xpg is killed. */
const REMOVER = `trap '' INT HUP TERM; read -r _; rm -rf -- "$1"`;

export class TemporaryCopies {
  private made?: { readonly folder: string; readonly release: () => void };
  private count = 0;

  /** Returns the path of the copy. */
  async add(bytes: Chunks): Promise<string> {
    const path = join((this.made ??= makeFolder()).folder, `${this.count++}.journal`);
    await pipeline(
      async function* () {
        // A chunk's memory may be used again before it has been written.
        for await (const chunk of bytes) yield Buffer.from(chunk);
      },
      createWriteStream(path, { mode: 0o600 }),
    );
    return path;
  }

  remove(): void {
    if (this.made) rmSync(this.made.folder, { recursive: true, force: true });
    this.made?.release();
  }
}

function makeFolder(): NonNullable<TemporaryCopies['made']> {
  const parent = process.env.TMPDIR || '/var/tmp';
  let folder: string;
  try {
    folder = mkdtempSync(join(parent, 'xpg-journal-'));
  } catch (error) {
    throw new UserError(`The file cannot be unpacked in ${parent}: ${reasonOf(error)}`);
  }
  const { child } = startProgram(['/bin/sh', '-c', REMOVER, 'xpg', folder], {
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  return { folder, release: () => child.stdin?.destroy() };
}
