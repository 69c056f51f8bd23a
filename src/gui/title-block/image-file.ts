import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { UserError, reasonOf } from '../../system/errors';
import type { Application } from '../../tk';

/** Tk keeps four bytes for each, and gives up the process if it cannot have them. */
const MOST_PIXELS = 100_000_000;

function pixelCount(path: string): number {
  if (!statSync(path).isFile()) throw new UserError('it is not an ordinary file');
  const head = Buffer.alloc(24);
  const fd = openSync(path, 'r');
  readSync(fd, head);
  closeSync(fd);
  if (head.toString('latin1', 0, 4) === '\x89PNG')
    return head.readUInt32BE(16) * head.readUInt32BE(20);
  if (head.toString('latin1', 0, 4) === 'GIF8') return head.readUInt16LE(6) * head.readUInt16LE(8);
  throw new UserError('it is not a GIF or PNG image');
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
