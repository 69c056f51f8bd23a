// The list of sources, and the mouse and the keys that act on it.
import { type AppWindow, PACK_LEFT, PACK_ROW, PACK_STRETCHED, blend, toHex } from '../../../../kit';
import { printable } from '../../../../system/file-names';
import {
  type Frame,
  type Label,
  type Text,
  type TextRun,
  type Variable,
  pack,
} from '../../../../tk';
import { grouped } from '../../../../system/numbers';
import { SOURCE_COLORS } from '../../pane/file-labels';
import { keepPanelKeys, listMoves } from '../../panel-keys';
import { addScrolledText } from '../../panel-parts';
import { type ListedSource, filesText, formatText, zoneText } from './listed-sources';

/** A source's lines give its name, its format and zone, and its files. */
const LINES_PER_SOURCE = 3;
const PAGE_SOURCES = 5;
/** A list longer than FEW_SOURCES gets an entry that narrows it. At most MOST_ROWS are shown. */
const FEW_SOURCES = 10;
const MOST_ROWS = 200;
/** Lengths in pixels at 96 dpi. */
const INDENT = 30;
const GAP = 6;

export interface SourceRow extends ListedSource {
  readonly isShown: boolean;
  readonly count?: number;
}

export interface ListActions {
  toggle(row: SourceRow): unknown;
  setShown(sources: readonly ListedSource[], isShown: boolean): unknown;
  setZone(listed: ListedSource): unknown;
  explain(listed: ListedSource): unknown;
  add(): unknown;
  leave(): void;
}

export class SourceList {
  readonly frame: Frame;
  readonly text: Text;
  /** The name of the source that the keys act on, which may not be listed yet. */
  current?: string;

  private readonly head: Label;
  private readonly finder: Frame;
  private readonly wanted: Variable<string>;
  private all: readonly SourceRow[] = [];
  /** The rows that are in the widget, after narrowing. */
  private rows: readonly SourceRow[] = [];
  private notes: readonly string[] = [];
  private written = '';

  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    private readonly actions: ListActions,
  ) {
    const { style } = window;
    this.frame = parent.frame('list');
    const foot = this.frame.frame('foot');
    pack({ side: 'bottom', fill: 'x', pady: 3 }, foot);
    this.head = this.frame.label('head', { ...style.smallLabel, width: 1 });
    this.finder = this.frame.frame('finder');
    this.wanted = window.app.variable('');
    this.text = addScrolledText(this.frame, {
      font: style.fonts.small,
      width: 1,
      height: 1,
      wrap: 'word',
      relief: 'flat',
      cursor: 'hand2',
    });
    const button = (name: string, text: string, command: () => unknown): void =>
      pack({ side: 'left', padx: 2 }, foot.button(name, { ...style.smallButton, text, command }));
    button('add', 'Add a source...', () => actions.add());
    button('zone', 'Zone... (z)', () => this.act('setZone'));
    button('syntax', 'Syntax... (e)', () => this.act('explain'));
    this.buildFinder();
    this.bind();
    this.restyle();
    window.restyled.listen(() => this.restyle());
  }

  /** `summary` stays above the rows, and `notes` follow them. */
  show(rows: readonly SourceRow[], summary: readonly string[], notes: readonly string[]): void {
    const { head, finder } = this;
    const before = `${this.frame.path}.scrolly`;
    if (rows.length > FEW_SOURCES && this.all.length <= FEW_SOURCES)
      pack({ ...PACK_ROW, before }, finder);
    this.all = rows;
    if (head.cget('text') !== summary.join('\n')) {
      head.configure({ text: summary.join('\n') });
      if (summary.length === 0) head.hide();
      else
        pack(
          {
            ...PACK_ROW,
            padx: GAP / 2,
            pady: GAP / 2,
            before: this.all.length > FEW_SOURCES ? finder.path : before,
          },
          head,
        );
    }
    this.notes = notes;
    this.write();
  }

  private get cursor(): number {
    return Math.max(
      0,
      this.rows.findIndex(({ name }) => name === this.current),
    );
  }

  private get matching(): readonly SourceRow[] {
    const wanted = this.wanted.get().trim().toLowerCase();
    return this.all.filter(({ name }) => name.toLowerCase().includes(wanted));
  }

  private buildFinder(): void {
    const { finder, text, wanted, actions } = this;
    const { smallLabel, smallButton, entry: look, fonts } = this.window.style;
    const entry = finder.entry('entry', {
      ...look,
      font: fonts.small,
      width: 1,
      textvariable: wanted,
    });
    pack({ ...PACK_LEFT, padx: GAP / 2 }, finder.label('label', { ...smallLabel, text: 'Find' }));
    pack(PACK_STRETCHED, entry);
    for (const [name, isShown] of [
      ['All', true],
      ['None', false],
    ] as const) {
      const command = (): unknown => actions.setShown(this.matching, isShown);
      const button = finder.button(`butt${name}`, {
        ...smallButton,
        text: `Tick ${name.toLowerCase()}`,
        command,
      });
      pack(PACK_LEFT, button);
    }
    entry.intercept('Key-Return Key-KP_Enter Key-Down Key-Escape', () => text.focus());
    text.intercept('Key-slash', () => this.all.length > FEW_SOURCES && entry.focus());
    wanted.onChange(() => {
      this.write();
      text.interp.call(text.path, 'yview', 'moveto', 0);
    });
  }

  private bind(): void {
    const { text, actions } = this;
    const { interp, path } = text;
    // The text widget's class bindings would select and scroll by themselves.
    text.dropClassBindings();
    keepPanelKeys(text);
    for (const [key, step] of listMoves(PAGE_SOURCES))
      text.bind(`<Key-${key}>`, () => this.moveTo(this.cursor + step));
    text.bind('<Key-space>', () => this.act('toggle'));
    text.intercept('Key-z', () => this.act('setZone'));
    text.intercept('Key-e', () => this.act('explain'));
    text.intercept('Key-a', () => actions.add());
    text.bind('<Key-Escape>', () => actions.leave());
    text.bind('<Configure>', () => this.placeCounts());
    this.frame.bind('<Configure>', () =>
      this.head.configure({
        wraplength: this.frame.measure('width') - this.window.style.px(2 * GAP),
      }),
    );
    text.bindWheel('', (notches) =>
      interp.call(path, 'yview', 'scroll', Math.round(notches * LINES_PER_SOURCE), 'units'),
    );
    text.bind('<Button-1>', ({ x, y }) => {
      const index = Math.floor(text.characterAt(x, y).line / LINES_PER_SOURCE);
      const tags = interp.callForList(path, 'tag', 'names', `@${x},${y}`);
      text.focus();
      if (index >= this.rows.length) return undefined;
      this.moveTo(index);
      if (tags.includes('head')) return this.act('toggle');
      if (tags.includes('format')) return this.act('explain');
      return tags.includes('zone') ? this.act('setZone') : undefined;
    });
  }

  private act(action: 'toggle' | 'setZone' | 'explain'): unknown {
    const row = this.rows.at(this.cursor);
    return row && this.actions[action](row);
  }

  private moveTo(index: number): void {
    const { interp, path } = this.text;
    this.current = this.rows.at(Math.max(0, Math.min(this.rows.length - 1, index)))?.name;
    this.write();
    for (const line of [LINES_PER_SOURCE, 1])
      interp.call(path, 'see', `${this.cursor * LINES_PER_SOURCE + line}.0`);
  }

  private runsOf(row: SourceRow, isCurrent: boolean): TextRun[] {
    const run = (text: string, ...tags: string[]): TextRun => ({
      text,
      tags: isCurrent ? [...tags, 'current'] : tags,
    });
    const dimmed = row.isShown ? [] : ['quiet'];
    return [
      run(row.isShown ? '☑' : '☐', 'head', 'tick', ...dimmed),
      run('\t', 'head'),
      run('● ', 'head', `color${row.order % SOURCE_COLORS.length}`),
      run(printable(row.name), 'head', 'name', ...dimmed),
      run('\t', 'head'),
      run(row.count === undefined ? '…' : grouped(row.count), 'head', 'count', ...dimmed),
      run('\n', 'head'),
      run(formatText(row), 'under', 'format'),
      run('  ·  zone: ', 'under', 'quiet'),
      run(zoneText(row), 'under', 'zone'),
      run('\n', 'under'),
      run(`${filesText(row)}\n`, 'under', 'quiet', 'last'),
    ];
  }

  private write(): void {
    const { interp, path } = this.text;
    const { matching } = this;
    this.rows = matching.slice(0, MOST_ROWS);
    const { cursor } = this;
    const more = matching.length - this.rows.length;
    const rest = more > 0 ? [`There are ${grouped(more)} more. Find narrows the list.`] : [];
    if (matching.length === 0 && this.all.length > 0) rest.push('No source has that in its name.');
    const runs = [
      ...this.rows.flatMap((row, index) => this.runsOf(row, index === cursor)),
      ...[...rest, ...this.notes].map((note) => ({ text: `${note}\n`, tags: ['note'] })),
    ];
    const whole = JSON.stringify(runs);
    if (whole === this.written) return;
    this.written = whole;
    const top = interp.call(path, 'index', '@0,0');
    this.text.replaceLines(0, Infinity, runs);
    interp.call(path, 'yview', top);
  }

  private placeCounts(): void {
    const { style } = this.window;
    const indent = style.px(INDENT);
    const right = Math.max(2 * indent, this.text.innerBox().width - style.px(GAP));
    this.text.interp.call(this.text.path, 'configure', '-tabs', [indent, 'left', right, 'right']);
  }

  private restyle(): void {
    const { text } = this;
    const { colors, style } = this.window;
    const [gap, indent] = [GAP, INDENT].map((pixels) => style.px(pixels));
    text.configure({ background: toHex(colors.field), foreground: toHex(colors.text) });
    text.configureTag('current', { background: toHex(blend(colors.field, colors.selection, 0.4)) });
    text.configureTag('head', { spacing1: gap, lmargin1: gap, lmargin2: indent });
    text.configureTag('under', { lmargin1: indent, lmargin2: indent });
    text.configureTag('last', { spacing3: gap });
    text.configureTag('quiet', { foreground: toHex(colors.quietText) });
    for (const link of ['format', 'zone'])
      text.configureTag(link, { foreground: toHex(colors.accent), underline: true });
    text.configureTag('note', {
      foreground: toHex(colors.warning),
      spacing1: gap,
      lmargin1: gap,
      lmargin2: gap,
    });
    SOURCE_COLORS.forEach((color, index) =>
      text.configureTag(`color${index}`, { foreground: toHex(color) }),
    );
    this.placeCounts();
  }
}
