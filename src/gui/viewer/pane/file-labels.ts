// The coloured names that say which file each row of a merged log is from.
import type { OriginFile, Rows } from '../../../text';
import { MergedOrigins, nameOf } from '../../../text';
import { fileTag } from './tag-styles';

const LONGEST_LABEL = 28;

export interface FileLabel {
  readonly text: string;
  readonly tag: string;
}

/** It is empty unless the rows are from several files. */
export function labelledFiles({ document: { origins } }: Rows): readonly OriginFile[] {
  return origins instanceof MergedOrigins && origins.hasLabels ? origins.files : [];
}

/** A long name loses its middle, since either end may be what tells it from the others. */
export function labelText(file: OriginFile): string {
  const characters = Array.from(nameOf(file).replace(/\p{Cc}/gu, '?'));
  const excess = characters.length - LONGEST_LABEL;
  if (excess > 0) characters.splice(LONGEST_LABEL / 2, excess + 1, '…');
  return characters.join('');
}

/** A row has none until its line has been counted. */
export function fileLabelOf(rows: Rows, key: number): FileLabel | undefined {
  const files = labelledFiles(rows);
  const line = files.length > 0 ? rows.lineOf(key) : undefined;
  if (line === undefined || line >= rows.document.index.lineCount) return undefined;
  const { file } = rows.document.origins.runAt(line);
  return { text: labelText(file), tag: fileTag(files.indexOf(file)) };
}
