// Finds a line again by its text, after its file has been renamed, trimmed or rewritten.
import type * as Crypto from 'node:crypto';
import { loadLate } from '../system/load-late';
import { pacer } from '../system/pacing';
import type { Document } from './document';
import { readPiece } from './core/plain-text';
import { termProbe } from './scan/probe';

export interface LineFingerprint {
  /** The line's first characters, by which it can be searched for. */
  readonly start: string;
  readonly hash: string;
  /** The hash of the line before it, which tells equal lines apart. It is empty for a first line. */
  readonly hashBefore: string;
}

const START_LENGTH = 32;
const HASHED_BYTES = 4096;
const HASH_LENGTH = 16;
/** The search gives up after this many lines that start the same way. */
const MOST_LINES_TRIED = 20_000;

function textOf({ text, index }: Document, line: number): Buffer {
  const start = index.offsetOf(line) as number;
  return readPiece(text, start, start + HASHED_BYTES).plain;
}

function hashOf(document: Document, line: number): string {
  const hash = loadLate<typeof Crypto>('node:crypto').createHash('sha256');
  return hash.update(textOf(document, line)).digest('base64url').slice(0, HASH_LENGTH);
}

/** Hashes the previous line of the same file. In a merged log that line may be far above, or absent. */
function hashBefore(document: Document, line: number): string {
  const { origins } = document;
  const { file, from } = origins.runAt(line);
  const before = line > from ? line - 1 : origins.lineOf(file, origins.lineInFile(line) - 1);
  return before === undefined ? '' : hashOf(document, before);
}

/** Returns the fingerprint of a line, which the document must have counted already. */
export function fingerprintOf(document: Document, line: number): LineFingerprint {
  return {
    start: [...textOf(document, line).toString()].slice(0, START_LENGTH).join(''),
    hash: hashOf(document, line),
    hashBefore: hashBefore(document, line),
  };
}

/** A line that is now the first of its file matches by its own hash alone. */
export function hasFingerprint(document: Document, line: number, wanted: LineFingerprint): boolean {
  if (hashOf(document, line) !== wanted.hash) return false;
  return ['', wanted.hashBefore].includes(hashBefore(document, line));
}

/** Returns, for each fingerprint, the line before `end` that has it, or undefined if none or several do. */
export async function findFingerprints(
  document: Document,
  wanted: readonly LineFingerprint[],
  end: number,

  abort: AbortSignal,
): Promise<(number | undefined)[]> {
  const pace = pacer(abort);
  const found = wanted.map((): number[] => []);
  // A line end in a term separates alternatives.
  const text = wanted
    .map(({ start }) => start)
    .filter(Boolean)
    .join('\n');
  if (text === '') return wanted.map(() => undefined);
  const { pass, release } = document.usePass(
    termProbe({ text, syntax: 'literal', caseSensitive: true }),
  );
  try {
    while (pass.isBusy && pass.knownLines < end) await pass.changed.next(abort);
    let tried = 0;
    for (
      let line = pass.hits.next(0);
      line !== undefined && line < end;
      line = pass.hits.next(line + 1)
    ) {
      if (++tried > MOST_LINES_TRIED) return wanted.map(() => undefined);
      const hash = hashOf(document, line);
      for (const [index, fingerprint] of wanted.entries())
        if (fingerprint.hash === hash && hasFingerprint(document, line, fingerprint))
          found[index].push(line);
      await pace();
    }
  } finally {
    release();
  }
  return found.map((lines) => (lines.length === 1 ? lines[0] : undefined));
}
