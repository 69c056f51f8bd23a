// Quotes an entry in full, and gives its place under the file's present name.
import { findStartOfEntry, restOfEntry } from '../../../../log';
import { visibleText } from '../../../../query';
import { printable, readableName } from '../../../../system/file-names';
import { type Document, type Source, readPiece } from '../../../../text';
import { codeBlock, codeSpan } from '../../model/markdown';
import { currentLocationOf } from '../../model/current-names';

/** An entry is cut after about this many characters, which is more than a ticket would take. */
const LONGEST_ENTRY = 500_000;

function* piecesOfEntry(document: Document, start: number): Generator<string> {
  const { text } = document;
  function* piecesOfLine(offset: number): Generator<string> {
    for (let isDone = false; !isDone;) {
      const { plain, next, endsLine } = readPiece(text, offset, text.size);
      isDone = endsLine || next >= text.size;
      offset = next;
      yield plain.toString();
    }
  }
  yield* piecesOfLine(start);
  for (const offset of restOfEntry(document, start)) {
    yield '\n';
    yield* piecesOfLine(offset);
  }
}

export function quoted(text: string): string {
  return codeBlock(visibleText(text));
}

/** The entry that holds an offset, as a block of code. */
export async function quotedEntry(
  document: Document,
  offset: number,
  abort: AbortSignal,
): Promise<string> {
  let text = '';
  for (const piece of piecesOfEntry(document, await findStartOfEntry(document, offset, abort))) {
    if (text.length >= LONGEST_ENTRY)
      return `${quoted(text)}\n\nThe entry goes on, but is too long to quote whole.`;
    text += piece;
  }
  return quoted(text);
}

/**
 * A place as `file:number`, with the file's present name. `line` is the document's, and `number` is the file's.
 */
export function placeNow(source: Source, line: number, number: number): string {
  const { path, isGone } = currentLocationOf(source, source.document.origins.runAt(line).file);
  const place = codeSpan(`${printable(readableName(path))}:${number}`);
  return isGone ? `${place} (the file has since been removed or rewritten)` : place;
}
