// A run's lines as the rules read them: file by file, each line by itself, and with no stamp.
import { pacer } from '../../../system/pacing';
import { loadBlock } from '../../../text/core/blocks';
import { blockCount } from '../../../text/core/bytes';
import { type OriginFile, nameOf } from '../../../text/core/origins';
import { readPiece } from '../../../text/core/plain-text';
import type { Document } from '../../../text/document';
import { kernel } from '../../../text/kernel/kernel';
import type { InputLog } from '../input-log';

export interface RunLine {
  /** The line in the document, from 0. */
  readonly line: number;
  /** The text keeps its indent, and is never blank. */
  readonly text: string;
}

/** The end of one file. */
export interface Tail {
  readonly file: string;
  readonly lines: readonly RunLine[];
  /** Whether earlier lines were left unread. */
  readonly isPartial: boolean;
}

const LONGEST_LINE = 500;

/** What a runner puts before a tool's line. Each is taken off in turn. */
const PREFIXES: readonly RegExp[] = [
  // A stamp may follow columns that name the step, and be followed by a stream or a host.
  /^(?:[^\t]+\t){0,2}\uFEFF?\[?(?:[\d/-]{8,10}[T ]|[A-Z][a-z]{2} [ \d]\d )?\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?\]?(?: \d\d[OE]\+?| \|(?: [\w.-]+ \|)?)?(?: |$)/,
  // A container build gives the number of the step and its seconds.
  /^#\d+ \d+\.\d+(?: |$)/,
];

export function bareText(line: string): string {
  return PREFIXES.reduce((text, prefix) => text.replace(prefix, ''), line).trimEnd();
}

/** Lines that differ only in numbers, ids and spacing have the same shape. */
export function shapeOf(text: string): string {
  return text
    .replace(/\b[\da-f]{7,}\b|\d+(?:[.,]\d+)*/g, '0')
    .replace(/\s+/g, ' ')
    .trim();
}

function textsOfBlock({ text }: Document, block: number): string[] {
  const { address, length, longLine } = loadBlock(text, block);
  const texts = kernel()
    .bytes.toString('utf8', address, address + length)
    .split('\n')
    .slice(0, -1);
  if (longLine !== undefined)
    texts.push(readPiece(text, longLine, longLine + LONGEST_LINE).plain.toString());
  return texts;
}

/**
 * Gives the last lines of each file that the user's filters take, as soon as they have been read.
 * The document is read backwards, and a block is loaded only if it has a line that is wanted.
 */
export async function* readTails(
  { document, taken }: InputLog,
  mostLines: number,
  abort: AbortSignal,
): AsyncGenerator<Tail> {
  const { index, origins } = document;
  const pace = pacer(abort);
  const open = new Map<OriginFile, RunLine[]>();
  const done = new Set<OriginFile>();
  const close = (file: OriginFile, isPartial: boolean): Tail => {
    const lines = open.get(file)?.reverse() ?? [];
    open.delete(file);
    done.add(file);
    return { file: nameOf(file), lines, isPartial };
  };
  const takenBefore = (line: number): number =>
    taken && line > 0 ? (taken.previous(line - 1) ?? -1) : line - 1;

  let texts: string[] = [];
  let first = Infinity;
  let line = blockCount(document.text) > 0 ? takenBefore(index.lineCount) : -1;
  while (line >= 0) {
    const { file, from, firstInFile } = origins.runAt(line);
    if (done.has(file)) {
      line = takenBefore(from);
      continue;
    }
    if (line < first) {
      await pace();
      const block = index.blockOf(line);
      texts = textsOfBlock(document, block);
      first = index.firstLineOf(block);
    }
    const lines = open.get(file) ?? [];
    const text = bareText(texts[line - first].slice(0, LONGEST_LINE));
    if (text !== '') lines.push({ line, text });
    open.set(file, lines);
    const isFirst = line === from && firstInFile === 0;
    if (isFirst || lines.length === mostLines) yield close(file, !isFirst);
    line = takenBefore(line);
  }
  for (const file of [...open.keys()]) yield close(file, false);
}
