import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { UserError, reasonOf } from '../../system/errors';
import type { Application } from '../../tk';

/** Tk needs four bytes for each pixel, and aborts the process if it cannot allocate them. */
const MOST_PIXELS = 100_000_000;

const GIF_EXTENSION = 0x21;
const GIF_IMAGE = 0x2c;

/** Tk loads a truncated GIF without an error, and leaves the missing part blank. */
function hasWholeImage(gif: Buffer): boolean {
  const paletteSize = (flags: number): number => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let at = 13 + paletteSize(gif[10]);
  while (at < gif.length) {
    const kind = gif[at++];
    if (kind !== GIF_EXTENSION && kind !== GIF_IMAGE) continue;
    at += kind === GIF_IMAGE ? 10 + paletteSize(gif[at + 8]) : 1;
    // Data comes in sub-blocks, each preceded by its length. An empty one ends them.
    while (gif[at] > 0) at += gif[at] + 1;
    if (kind === GIF_IMAGE) return at <= gif.length;
  }
  return false;
}

function pixelCount(path: string): number {
  if (!statSync(path).isFile()) throw new UserError('it is not an ordinary file');
  const head = Buffer.alloc(24);
  const fd = openSync(path, 'r');
  readSync(fd, head);
  closeSync(fd);
  if (head.toString('latin1', 0, 4) === '\x89PNG')
    return head.readUInt32BE(16) * head.readUInt32BE(20);
  if (head.toString('latin1', 0, 4) !== 'GIF8') throw new UserError('it is not a GIF or PNG image');
  if (!hasWholeImage(readFileSync(path))) throw new UserError('the GIF is cut short');
  return head.readUInt16LE(6) * head.readUInt16LE(8);
}

/** Returns the name of a Tk image. */
export function loadImage(app: Application, path: string): string {
  try {
    const pixels = pixelCount(path);
    if (pixels === 0 || pixels > MOST_PIXELS)
      throw new UserError(`it has ${pixels} pixels; the limits are 1 and ${MOST_PIXELS}`);
    return app.loadPhoto(path);
  } catch (error) {
    throw new UserError(`Cannot load ${path}: ${reasonOf(error)}.`);
  }
}
