// The user's own rows of meanings, in a text file. See docs/reference/changes.md.
import { appendFileSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WILDCARD } from '../../../log/patterns/wildcards';
import { UserError, errorCode, reasonOf } from '../../../system/errors';
import { printable } from '../../../system/file-names';
import { xdgHome } from '../../../system/files';
import type { Meaning } from './table';

export interface UserRow {
  readonly meaning: Meaning;
  /** Whether `text` must equal an entry's whole pattern. Otherwise it may be any part of the message. */
  readonly isPattern: boolean;
  readonly text: string;
  /** The entry's message or exception must hold this too. */
  readonly phrase?: string;
}

const FORMAT = 1;
const LARGEST_FILE_BYTES = 1 << 20;
const MEANINGS: readonly Meaning[] = [
  'normal',
  'grave',
  'cannot-run',
  'failure',
  'effect',
  'change',
];
const ROW = /^([\w-]+)( pattern)?(?: with "([^"]+)")?: *(\S.*)$/;

export function userTablePath(): string {
  return join(xdgHome('CONFIG'), 'xpg', 'meanings');
}

function refusal(fault: string): UserError {
  return new UserError(printable(`${userTablePath()} ${fault}. It is left as it is.`));
}

function rowsIn(line: string, index: number): UserRow[] {
  if (line === '' || line.startsWith('#')) return [];
  const [, word, kind, phrase, text] = ROW.exec(line) ?? [];
  if (word === 'format' && Number(text) === FORMAT) return [];
  if (word === 'format') throw refusal(`has format ${text}, which this version of xpg cannot read`);
  const meaning = MEANINGS.find((each) => each === word);
  if (meaning) return [{ meaning, isPattern: kind !== undefined, text, phrase }];
  throw refusal(
    `is damaged: line ${index + 1} is not "MEANING: text", with one of ${MEANINGS.join(', ')}`,
  );
}

function readText(): string | undefined {
  try {
    const stats = statSync(userTablePath());
    if (!stats.isFile() || stats.size > LARGEST_FILE_BYTES)
      throw new UserError('it is no small, plain file');
    return new TextDecoder().decode(readFileSync(userTablePath()));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw refusal(`cannot be read: ${reasonOf(error)}`);
  }
}

/** A file that cannot be used throws a UserError. */
export function readUserTable(): UserRow[] {
  return (readText() ?? '').split('\n').flatMap((line, index) => rowsIn(line.trim(), index));
}

function lineOf({ meaning, isPattern, text, phrase }: UserRow): string {
  const condition = phrase ? ` with "${phrase.replaceAll('"', WILDCARD)}"` : '';
  return `${meaning}${isPattern ? ' pattern' : ''}${condition}: ${text}`;
}

/** Rows are only ever appended, so the user's comments stay. A file that cannot be used throws a UserError. */
export function addToUserTable(rows: readonly UserRow[]): void {
  readUserTable();
  const old = readText();
  const opening = old === undefined ? `format: ${FORMAT}\n` : /[^\n]$/.test(old) ? '\n' : '';
  const lines = rows.map((row) => `${lineOf(row).replaceAll('\n', ' ')}\n`);
  try {
    mkdirSync(dirname(userTablePath()), { recursive: true, mode: 0o700 });
    appendFileSync(userTablePath(), opening + lines.join(''));
  } catch (error) {
    throw refusal(`cannot be written: ${reasonOf(error)}`);
  }
}

/** `texts` are an entry's message and the line of its exception. */
export function fits(
  { isPattern, text, phrase }: UserRow,
  pattern: string,
  texts: readonly string[],
): boolean {
  const fitsText = isPattern ? text === pattern.trim() : isPartOfAny(text, texts);
  return fitsText && (phrase === undefined || isPartOfAny(phrase, texts));
}

function isPartOfAny(text: string, texts: readonly string[]): boolean {
  const pieces = text.toLowerCase().split(WILDCARD);
  return texts.some((each) => {
    const whole = each.toLowerCase();
    let at = 0;
    return pieces.every((piece) => {
      const found = whole.indexOf(piece, at);
      at = found + piece.length;
      return found >= 0;
    });
  });
}
