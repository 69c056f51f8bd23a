// The coloured names that say which file each row of a merged log is from.
import { printable } from '../../../system/file-names';
import { type Rows, fileOfRow } from '../../../query';
import { type OriginFile, nameOf, sourceNameOf } from '../../../text';
import type { Rgb } from '../../../tk';

const LONGEST_LABEL = 28;

/** Red and yellow come last, since they also mean errors and warnings. */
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

/** The colours of sources. Red, pink, orange and yellow are left out, since they mean errors and warnings. */
export const SOURCE_COLORS: readonly Rgb[] = [
  [90, 175, 255],
  [80, 205, 110],
  [190, 130, 255],
  [50, 215, 210],
  [150, 155, 165],
  [70, 90, 235],
  [30, 140, 90],
  [130, 60, 200],
  [20, 125, 150],
  [150, 215, 90],
  [165, 175, 255],
  [95, 115, 140],
  [150, 225, 195],
  [95, 145, 50],
  [160, 215, 245],
  [110, 95, 165],
];

/** What the margin shows: each file's name, or its source's name, or only that source's colour. */
export type LabelMode = 'files' | 'sources' | 'bars';

export interface FileLabel {
  readonly text: string;
  readonly tag: string;
}

export function fileTag(index: number): string {
  return `file${index % FILE_COLORS.length}`;
}

export function sourceTag(index: number, labelMode: LabelMode): string {
  return `${labelMode}${index % SOURCE_COLORS.length}`;
}

const knownSources = new WeakMap<readonly OriginFile[], { count: number; names: string[] }>();

/** A source's index in this list picks its colour. Files are only ever appended, so the index is stable. */
function sourceNamesOf(files: readonly OriginFile[]): readonly string[] {
  let known = knownSources.get(files);
  if (known?.count !== files.length) {
    known = { count: files.length, names: [...new Set(files.map(sourceNameOf))] };
    knownSources.set(files, known);
  }
  return known.names;
}

/** The files that get labels: none, unless the rows are from several files. */
export function labelledFiles({ document: { origins } }: Rows): readonly OriginFile[] {
  return origins.hasLabels ? origins.files : [];
}

/** A long name loses its middle, since either end may be what tells it from the others. */
export function labelText(file: OriginFile, labelMode: LabelMode): string {
  if (labelMode === 'bars') return '';
  const characters = Array.from(printable((labelMode === 'files' ? nameOf : sourceNameOf)(file)));
  const excess = characters.length - LONGEST_LABEL;
  if (excess > 0) characters.splice(LONGEST_LABEL / 2, excess + 1, '…');
  return characters.join('');
}

export function fileLabelOf(
  rows: Rows,
  key: number,
  labelMode: LabelMode = 'files',
): FileLabel | undefined {
  const files = labelledFiles(rows);
  const file = files.length > 0 ? fileOfRow(rows, key) : undefined;
  if (!file) return undefined;
  const tag =
    labelMode === 'files'
      ? fileTag(files.indexOf(file))
      : sourceTag(sourceNamesOf(files).indexOf(sourceNameOf(file)), labelMode);
  return { text: labelText(file, labelMode), tag };
}
