// As Tk starts, Xlib parses the locale's table of compose keys three times, which is an eighth of
// the launch. Given a folder, it keeps the parsed table there: see Compose(5).
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { xdgHome } from '../system/files';

export function withComposeCache<Result>(startTk: () => Result): Result {
  // Xlib keeps none for root.
  if (process.env.XCOMPOSECACHE !== undefined || process.geteuid?.() === 0) return startTk();
  try {
    const folder = join(xdgHome('CACHE'), 'xpg');
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    process.env.XCOMPOSECACHE = folder;
  } catch {
    // A home that cannot be written to only makes the launch slower.
  }
  try {
    return startTk();
  } finally {
    delete process.env.XCOMPOSECACHE;
  }
}
