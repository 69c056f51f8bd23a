// Progress bars in a build's log end in a lone CR, which ends a line for xpg but not for grep, sed
// or an editor. A report goes into a ticket, so it numbers lines as those do.
import { pacer } from '../../../system/pacing';
import { CR, LF, readBytes } from '../../../text/core/bytes';
import type { Document } from '../../../text/document';
import type { Example } from '../report';

const PIECE_BYTES = 1 << 20;

export const LINE_NUMBERS_CAVEAT =
  'Lines are numbered as grep and editors do. xpg also ends a line at each lone carriage return, as progress bars write them, so its windows and commands have higher numbers.';

type Place = Pick<Example, 'line' | 'row' | 'offset'>;

function loneReturnsIn({ text }: Document, from: number, to: number): number {
  const bytes = readBytes(text, from, Math.min(text.size, to + 1));
  let count = 0;
  for (let at = bytes.indexOf(CR); at >= 0 && at < to - from; at = bytes.indexOf(CR, at + 1))
    count += Number(bytes[at + 1] !== LF);
  return count;
}

/** A merged text has no CRs left, so its line numbers stay as they are. */
export async function numberedByLineFeeds<Item extends { readonly example: Place }>(
  document: Document,
  findings: readonly Item[],
  abort: AbortSignal,
): Promise<Item[]> {
  const pace = pacer(abort);
  const offsets = findings.flatMap(({ example }) => example.offset ?? []).sort((a, b) => a - b);
  const returnsBefore = new Map<number | undefined, number>();
  let count = 0;
  let done = 0;
  for (const offset of offsets) {
    for (; done < offset; await pace())
      count += loneReturnsIn(document, done, (done = Math.min(offset, done + PIECE_BYTES)));
    returnsBefore.set(offset, count);
  }
  return findings.map((finding) => {
    const { example } = finding;
    const line = example.line - (returnsBefore.get(example.offset) ?? 0);
    // Where every line ends in a CR, there are no line feeds to go by.
    const isKept = line === example.line || line <= 1;
    return isKept ? finding : { ...finding, example: { ...example, line, row: example.line } };
  });
}
