// Encodes the state of the image finder or the title-block maker as the value of --state: `1:`, then deflated
// JSON in base64url.
import type * as Zlib from 'node:zlib';
import { UserError } from '../system/errors';
import { loadLate } from '../system/load-late';

const VERSION = 1;
/** Linux takes no argument over 128 KiB, and the session's encoding of an argument adds a third. */
const MOST_CHARACTERS = 90_000;
const MOST_JSON_BYTES = 16 << 20;

export type Fields = Readonly<Record<string, unknown>>;

function zlib(): typeof Zlib {
  return loadLate<typeof Zlib>('node:zlib');
}

/** Returns undefined for a state that is too large for a command. */
export function stateArgument(state: object): string | undefined {
  const json = Buffer.from(JSON.stringify(state));
  const text = zlib().deflateRawSync(json).toString('base64url');
  const fits = json.length <= MOST_JSON_BYTES && text.length <= MOST_CHARACTERS;
  return fits ? `--state=${VERSION}:${text}` : undefined;
}

function damaged(): UserError {
  return new UserError('The --state of this saved command is damaged.');
}

export function checkState(isValid: boolean): asserts isValid {
  if (!isValid) throw damaged();
}

export function fieldsOf(value: unknown): Fields {
  checkState(typeof value === 'object' && value !== null && !Array.isArray(value));
  return value as Fields;
}

export function textOf(value: unknown): string {
  checkState(typeof value === 'string');
  return value;
}

export function readState(value: string): Fields {
  const parts = /^(\d+):(.*)$/s.exec(value);
  if (!parts) throw damaged();
  if (Number(parts[1]) > VERSION)
    throw new UserError('The --state of this saved command is from a later version of xpg.');
  try {
    const packed = Buffer.from(parts[2], 'base64url');
    const json = zlib().inflateRawSync(packed, { maxOutputLength: MOST_JSON_BYTES });
    return fieldsOf(JSON.parse(json.toString()));
  } catch {
    throw damaged();
  }
}
