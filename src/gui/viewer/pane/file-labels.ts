// The coloured names that say which file each row of a merged log is from.
import { printable } from '../../../system/file-names';
import type { Rows } from '../../../query';
import { type OriginFile, nameOf } from '../../../text';
import type { Rgb } from '../../../tk';

const LONGEST_LABEL = 28;

/** Red and yellow come last, since they also stand for errors and warnings. */
export const FILE_COLORS: readonly Rgb[] = [
  [90, 175, 255],
  [80, 205, 110],
  [205, 130, 255],
  [255, 160, 60],
  [50, 215, 210],
  [255, 120, 185],
  [170, 170, 170],
  [205, 210, 60],
];

export interface FileLabel {
  readonly text: string;
  readonly tag: string;
}

export function fileTag(index: number): string {
  return `file${index % FILE_COLORS.length}`;
}

/** It is empty unless the rows are from several files. */
export function labelledFiles({ document: { origins } }: Rows): readonly OriginFile[] {
  return origins.hasLabels ? origins.files : [];
}

/** A long name loses its middle, since either end may be what tells it from the others. */
export function labelText(file: OriginFile): string {
  const characters = Array.from(printable(nameOf(file)));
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
