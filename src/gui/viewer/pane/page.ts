// Turns screen lines, and what is highlighted in them, into runs of tagged text for the widget.
import {
  rowEnd,
  visibleMatches,
  type Fold,
  type Glyphs,
  type Range,
  type Rows,
  type TextStyle,
  type StyleRun,
} from '../../../query';
import {
  OverBudgetError,
  timeLimitedBudget,
  termKey,
  type SearchTerm,
  type Span,
} from '../../../text';
import type { TextRun } from '../../../tk';
import { now } from '../../../system/clock';
import { UserError } from '../../../system/errors';
import { indexAt } from '../model/ranges';
import { type LabelMode, fileLabelOf } from './file-labels';
import { type ScreenLine, drawnIndexAt } from './layout';

export const Tag = {
  selection: 'sel',
  /** Elides the text to the left and right of the view, so that Tk does not lay it out. */
  hidden: 'hidden',
  gutter: 'gutter',
  heading: 'heading',
  fold: 'fold',
  /** Dims what matters less than the message, such as the time. */
  quiet: 'quiet',
  marked: 'marked',
  /** Highlights the row that a jump led to. */
  target: 'target',
  /** Variants of `target` that keep the hue of an error or a warning. */
  targetError: 'targetError',
  targetWarning: 'targetWarning',
  error: 'error',
  warning: 'warning',
  extracted: 'extracted',
  found: 'found',
} as const;

export interface Tint {
  readonly term: SearchTerm;
  readonly tag: string;
}

export interface Highlights {
  readonly selected?: readonly Range[];
  readonly tints?: readonly Tint[];
  /** The tag for the whole width of a row. Where several features give one, the first counts. */
  rowTag?(key: number): string | undefined;
}

export interface PageParts extends Required<Highlights> {
  readonly rows: Rows;
  /** The number of digits in the margin's line numbers, or 0 for no numbers. */
  readonly gutterDigits: number;
  /** Whether the margin names each row's file. A tab stop is then at the end of the names. */
  readonly namesFiles: boolean;
  readonly labelMode?: LabelMode;
  /** Whether the margin has room for the marks of folds. A tab stop is then at their end. */
  readonly marksFolds?: boolean;
  styleTag(style: TextStyle): string | undefined;
}

/** Picks the first of a row's tags, except that a jump's target keeps the hue of an error or a warning. */
export function tagKeepingLevel(tags: readonly string[]): string | undefined {
  if (!tags.includes(Tag.target) || tags[0] === Tag.marked) return tags.at(0);
  if (tags.includes(Tag.error)) return Tag.targetError;
  return tags.includes(Tag.warning) ? Tag.targetWarning : tags[0];
}

/** A tag on a part of a line, between two indexes into its text. */
interface Layer {
  readonly from: number;
  readonly to: number;
  readonly tag: string;
}

/** Time limits for tinting. A regular expression that exceeds them is left untinted. */
const LONGEST_LINE_TINTING_MS = 20;
const LONGEST_PAGE_TINTING_MS = 60;

/** An extract's row starts with a star or a space, its label, and then this. */
const AFTER_LABEL = ' : ';

const knownMatches = new WeakMap<Glyphs, Map<string, readonly Span[]>>();

function matchesIn(
  { row, glyphs }: ScreenLine,
  term: SearchTerm,
  deadline: number,
): readonly Span[] {
  const known = knownMatches.get(glyphs) ?? new Map<string, readonly Span[]>();
  const key = termKey(term);
  if (known.has(key) || now() > deadline) return known.get(key) ?? [];
  knownMatches.set(glyphs, known.set(key, []));
  const part = { start: glyphs.places[0], end: glyphs.places[glyphs.text.length] };
  try {
    known.set(key, visibleMatches(row, part, term, timeLimitedBudget(LONGEST_LINE_TINTING_MS)));
  } catch (error) {
    if (!(error instanceof OverBudgetError || error instanceof UserError)) throw error;
  }
  return known.get(key) ?? [];
}

function layersOf(
  line: ScreenLine,
  parts: PageParts,
  selected: readonly Range[],
  deadline: number,
): Layer[] {
  const { glyphs, row, held, drawn } = line;
  const layers: Layer[] = [];
  const labelMode = parts.labelMode === 'bars' ? 'sources' : parts.labelMode;
  const add = (
    from: number,
    to: number,
    tag: string | undefined,
    [low, high]: readonly number[],
  ): void => {
    if (tag && from < high && to > low)
      layers.push({ from: Math.max(from, low), to: Math.min(to, high), tag });
  };
  add(held[0], drawn[0], Tag.hidden, held);
  add(drawn[1], held[1], Tag.hidden, held);
  glyphs.runs.forEach(({ from, style }: StyleRun, index: number) => {
    const to = glyphs.runs[index + 1]?.from ?? glyphs.text.length;
    if (from < drawn[1] && to > drawn[0]) add(from, to, parts.styleTag(style), drawn);
  });
  if (row.kind === 'line' && row.prefix !== '') {
    const [from, to] = [1 - row.prefix.length, -AFTER_LABEL.length].map((at) =>
      indexAt(glyphs, at),
    );
    if (from < to) add(from, to, fileLabelOf(parts.rows, row.key, labelMode)?.tag, drawn);
  }
  if (parts.rows.folding) add(indexAt(glyphs, row.length), glyphs.text.length, Tag.fold, drawn);
  const isInColumns = row.text !== parts.rows.document.text && glyphs.places[0] === 0;
  for (const { name, start, width } of (isInColumns && parts.rows.headings) || []) {
    // A long message shifts the later columns, so their positions are unknown.
    if (name === 'message') break;
    if (name === 'time') add(start, start + width, Tag.quiet, drawn);
    if (name === 'source')
      add(start, start + width, fileLabelOf(parts.rows, row.key, labelMode)?.tag, drawn);
  }
  for (const { term, tag } of parts.tints) {
    for (const { start, end } of matchesIn(line, term, deadline)) {
      if (end < glyphs.places[drawn[0]] || start > glyphs.places[drawn[1]]) continue;
      add(drawnIndexAt(line, start), indexAt(glyphs, end), tag, drawn);
    }
  }
  for (const { from, to } of selected) {
    const start = from.row < row.key ? 0 : drawnIndexAt(line, from.at);
    add(start, to.row > row.key ? Infinity : indexAt(glyphs, to.at), Tag.selection, held);
  }
  return layers;
}

function runsOf(
  { glyphs, held }: ScreenLine,
  layers: readonly Layer[],
  rowTags: readonly string[],
): TextRun[] {
  const edges = [...new Set([...held, ...layers.flatMap(({ from, to }: Layer) => [from, to])])];
  edges.sort((a: number, b: number) => a - b);
  const runs = edges.slice(1).map((to: number, index: number) => ({
    text: glyphs.text.slice(edges[index], to),
    tags: [...rowTags],
  }));
  for (const { from, to, tag } of layers) {
    for (let index = edges.indexOf(from); edges[index] < to; index++) runs[index].tags.push(tag);
  }
  return runs;
}

/** A line number for the margin. Without `line` it is blank, as beside a wrapped row or an uncounted one. */
export function gutterText(digits: number, line?: number): string {
  return digits === 0
    ? ''
    : `${String(line === undefined ? '' : line + 1).padStart(digits, '\u2007')} `;
}

/** The fold whose mark is drawn in a line's margin, if any. */
export function foldAt({ row, startsRow }: ScreenLine, rows: Rows): Fold | undefined {
  return startsRow
    ? rows.folding?.foldsOver(row.key).find(({ key }) => key === row.key)
    : undefined;
}

export function foldMark({ kind, count, isOpen }: Fold): string {
  const number = count < 10_000 ? String(count) : `${Math.floor(count / 1000)}k`;
  return `${isOpen ? '▾' : '▸'}${number.length < 4 ? ' ' : ''}${kind === 'run' ? '×' : '+'}${number}`;
}

/** The margin before a line's text. The margin is not part of the row, so it is never copied or searched. */
export function marginOf(
  line: ScreenLine,
  parts: Pick<PageParts, 'rows' | 'gutterDigits' | 'namesFiles' | 'labelMode' | 'marksFolds'>,
  rowTags: readonly string[] = [],
): TextRun[] {
  const labels = labelsOf(line, parts);
  if (line.indent) labels.push({ text: ' '.repeat(line.indent), tags: rowTags });
  if (!parts.marksFolds) return labels;
  const fold = foldAt(line, parts.rows);
  return [{ text: `${fold ? foldMark(fold) : ''}\t`, tags: [Tag.fold] }, ...labels];
}

function labelsOf(
  { row, startsRow }: ScreenLine,
  {
    rows,
    gutterDigits,
    namesFiles,
    labelMode,
  }: Pick<PageParts, 'rows' | 'gutterDigits' | 'namesFiles' | 'labelMode'>,
): TextRun[] {
  const counted = gutterDigits > 0 && startsRow ? rows.lineOf(row.key) : undefined;
  const number =
    counted === undefined ? undefined : rows.document.origins.placeOf(counted).line - 1;
  const gutter = { text: gutterText(gutterDigits, number), tags: [Tag.gutter] };
  if (!namesFiles) return [gutter];
  const { text = '', tag = Tag.gutter } = fileLabelOf(rows, row.key, labelMode) ?? {};
  return [
    { text: `${startsRow ? text : ''}\t`, tags: [tag] },
    gutter,
    { text: gutterDigits > 0 ? '' : ' ', tags: [] },
  ];
}

/** The runs of each line, its line end included. */
export function paintPage(lines: readonly ScreenLine[], parts: PageParts): TextRun[][] {
  const deadline = now() + LONGEST_PAGE_TINTING_MS;
  return lines.map((line: ScreenLine) => {
    const { key, kind } = line.row;
    const selected = parts.selected.filter(
      ({ from, to }: Range) => from.row <= key && to.row >= key,
    );
    const rowTag = kind === 'heading' ? Tag.heading : parts.rowTag(key);
    const rowTags = rowTag ? [rowTag] : [];
    const isEndSelected =
      line.endsRow && selected.some(({ to }: Range) => to.row > key || to.at > rowEnd(line.row));
    return [
      ...marginOf(line, parts, rowTags),
      ...runsOf(line, layersOf(line, parts, selected, deadline), rowTags),
      { text: '\n', tags: isEndSelected ? [...rowTags, Tag.selection] : rowTags },
    ];
  });
}
