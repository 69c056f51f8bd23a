// A run's lines as the rules read them: each by itself, with no stamp and no colours.
import { pacer } from '../../../system/pacing';
import { loadBlock } from '../../../text/core/blocks';
import { blockCount } from '../../../text/core/bytes';
import { readPiece } from '../../../text/core/plain-text';
import { kernel } from '../../../text/kernel/kernel';
import type { Side } from '../sides';

export interface RunLine {
  /** Its line in the document, from 0. */
  readonly line: number;
  /** It keeps its indent, and is never blank. */
  readonly text: string;
}

export interface Tail {
  readonly lines: readonly RunLine[];
  /** Whether earlier lines were left unread. */
  readonly isPartial: boolean;
}

/** How much of a log's end is read. The reading stops at whichever is reached first. */
export interface Reach {
  readonly bytes: number;
  readonly lines: number;
}

const LONGEST_LINE = 500;
/** Colours whose escape character has been spelt out. The engine hides the real ones. */
const SPELT_COLOUR = /\^\[\[[\d;]*[A-Za-z]/g;
/** A stamp that a runner has put before a tool's line, perhaps after columns that name the step. */
const RUNNERS_STAMP =
  /^(?:[^\t]+\t){0,2}\uFEFF?\[?(?:[\d/-]{8,10}[T ]|[A-Z][a-z]{2} [ \d]\d )?\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?\]?(?: \d\d[OE]\+?)?(?: |$)/;

export function bareText(line: string): string {
  return line.slice(0, LONGEST_LINE).replace(SPELT_COLOUR, '').replace(RUNNERS_STAMP, '').trimEnd();
}

/** Lines that differ only in numbers, ids and spacing have the same shape. */
export function shapeOf(text: string): string {
  return text
    .replace(/\b[\da-f]{7,}\b|\d+(?:[.,]\d+)*/g, '0')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The lines that start in a block, and that the user's filters take. */
function linesOfBlock({ document, taken }: Side, block: number): RunLine[] {
  const { text, index } = document;
  const { address, length, longLine } = loadBlock(text, block);
  const texts = kernel()
    .bytes.toString('utf8', address, address + length)
    .split('\n')
    .slice(0, -1);
  if (longLine !== undefined)
    texts.push(readPiece(text, longLine, longLine + LONGEST_LINE).plain.toString());
  const first = index.firstLineOf(block);
  return texts
    .map((whole, at) => ({ line: first + at, text: bareText(whole) }))
    .filter((each) => each.text !== '' && (taken?.has(each.line) ?? true));
}

/** It passes over the blocks of which the filters take nothing. */
export async function readTail(side: Side, reach: Reach, abort: AbortSignal): Promise<Tail> {
  const { text, index } = side.document;
  const pace = pacer(abort);
  const blockBefore = (line: number): number => {
    const last = side.taken && line > 0 ? side.taken.previous(line - 1) : line - 1;
    return last === undefined || last < 0 ? -1 : index.blockOf(last);
  };
  const blocks: RunLine[][] = [];
  let count = 0;
  let block = blockCount(text) > 0 ? blockBefore(index.lineCount) : -1;
  while (block >= 0 && count < reach.lines && blocks.length * text.blockSize < reach.bytes) {
    await pace();
    blocks.unshift(linesOfBlock(side, block));
    count += blocks[0].length;
    block = blockBefore(index.firstLineOf(block));
  }
  return { lines: blocks.flat(), isPartial: block >= 0 };
}
