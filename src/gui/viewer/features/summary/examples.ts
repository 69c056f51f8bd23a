// Reads an example entry for each of the summary's values.
import { logOf } from '../../../../log';
import { type RankedValue, placeAt } from '../../../../query';
import { type Document, FileChangedError } from '../../../../text';

export interface PlacedText {
  /** The place, as `file:line`. */
  readonly place: string;
  readonly text: string;
}

/** The document's line at a place that a count has kept. */
export function lineAtPlace({ index }: Document, place: number): number {
  const { block, line } = placeAt(place);
  return index.firstLineOf(block) + line;
}

export function exampleOf(document: Document, { place }: RankedValue): PlacedText | undefined {
  const at = lineAtPlace(document, place);
  try {
    const offset = Number.isNaN(at) ? undefined : document.index.offsetOf(at);
    if (offset === undefined) return undefined;
    const { file, line } = document.origins.placeOf(at);
    return { place: `${file}:${line}`, text: logOf(document).readLine(offset).record.lineText() };
  } catch (error) {
    // The viewer's status already reports a changed file.
    if (error instanceof FileChangedError) return undefined;
    throw error;
  }
}
