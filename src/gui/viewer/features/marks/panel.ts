// The tab that lists the marks, and the mouse and the keys that choose one in it.
import { type AppWindow, PACK_LEFT, PACK_ROW, toHex } from '../../../../kit';
import { type Button, type Frame, type Text, type TextRun, pack } from '../../../../tk';
import { listMoves } from '../../panel-keys';
import { addScrolledText } from '../../panel-parts';
import type { MarkedEntry } from './marked-entries';

const LONGEST_TEXT = 140;
/** Lengths in pixels at 96 dpi. */
const MARGIN = 8;
const GAP = 4;
/** Each mark has a line for its time and place, one for its text and one for its note. */
const LINES_PER_MARK = 3;
const MARKS_PER_PAGE = 5;

const HOW_TO_MARK =
  'Nothing is marked yet.\n\nClick a row and press m to mark it, or M to mark it with a note. Marks are kept with the log, and copy as a timeline for a ticket.';

export interface MarkActions {
  go(line: number): unknown;
  markRow(): unknown;
  editNote(line: number): unknown;
  remove(line: number): unknown;
  copy(): unknown;
}

function runsOf({ time, place, text, note }: MarkedEntry, index: number): TextRun[] {
  const start = [...text].slice(0, LONGEST_TEXT).join('');
  const parts = [
    ['heading', `${[time.replace('T', ' '), place].filter(Boolean).join('   ')}\n`],
    ['text', `${start}${start === text ? '' : '…'}\n`],
    [note ? 'note' : 'gap', `${note}\n`],
  ];
  return parts.map(([tag, part]) => ({
    text: part.replace(/\n(?!$)/g, ' '),
    tags: [tag, `mark${index}`],
  }));
}

export class MarksPanel {
  readonly frame: Frame;
  private readonly list: Text;
  private readonly needingMarks: readonly Button[];
  private entries: readonly MarkedEntry[] = [];
  private chosen = 0;

  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    private readonly actions: MarkActions,
  ) {
    const { style } = window;
    const frame = (this.frame = parent.frame('fRmarks'));
    const bar = frame.frame('fRbutts');
    const foot = frame.frame('fRfoot');
    const button = (row: Frame, name: string, text: string, command: () => unknown): Button => {
      const made = row.button(name, { ...style.smallButton, text, command });
      pack(PACK_LEFT, made);
      return made;
    };
    button(bar, 'buttMARK', 'Mark row', () => actions.markRow());
    this.needingMarks = [
      button(bar, 'buttNOTE', 'Note...', () => this.withChosen(actions.editNote)),
      button(bar, 'buttREMOVE', 'Remove', () => this.withChosen(actions.remove)),
      button(foot, 'buttCOPY', 'Copy as Markdown', () => actions.copy()),
    ];
    pack(PACK_ROW, bar);
    pack({ side: 'bottom', fill: 'x' }, foot);
    this.list = addScrolledText(frame, {
      width: 1,
      height: 1,
      borderwidth: 0,
      highlightthickness: 0,
      relief: 'flat',
      wrap: 'word',
      cursor: 'arrow',
    });
    this.bindInput();
    window.restyled.listen(() => this.paint());
  }

  /** An empty list does not take the focus. */
  focus(): void {
    if (this.entries.length > 0) this.list.focus();
  }

  /** A mark that is new to the list becomes the chosen one. `whyEmpty` is shown if the list is empty. */
  show(entries: readonly MarkedEntry[], whyEmpty: string = HOW_TO_MARK): void {
    const known = new Set(this.entries.map(({ line }) => line));
    const added = entries.findIndex(({ line }) => !known.has(line));
    this.entries = entries;
    const runs =
      entries.length > 0 ? entries.flatMap(runsOf) : [{ text: whyEmpty, tags: ['heading'] }];
    this.list.replaceLines(0, Infinity, runs);
    for (const button of this.needingMarks)
      button.configure({ state: entries.length > 0 ? 'normal' : 'disabled' });
    this.choose(added < 0 ? this.chosen : added);
  }

  private withChosen(act: (line: number) => unknown): unknown {
    const entry = this.entries.at(this.chosen);
    return entry && act(entry.line);
  }

  private choose(index: number): void {
    this.chosen = Math.max(0, Math.min(this.entries.length - 1, index));
    this.paint();
    for (const line of [LINES_PER_MARK - 1, 0])
      this.list.markLine('seen', this.chosen * LINES_PER_MARK + line);
  }

  private paint(): void {
    const { list } = this;
    const { colors, style } = this.window;
    const gap = style.px(GAP);
    list.configure({
      font: style.fonts.small,
      background: toHex(colors.field),
      foreground: toHex(colors.text),
    });
    list.configureTag('heading', { foreground: toHex(colors.quietText), spacing1: gap });
    list.configureTag('note', { foreground: toHex(colors.accent), spacing3: gap });
    list.configureTag('gap', { font: `sans-serif -${gap}` });
    const margin = style.px(MARGIN);
    for (const tag of ['heading', 'text', 'note'])
      list.configureTag(tag, { lmargin1: margin, lmargin2: margin, rmargin: margin });
    for (const at of this.entries.keys())
      list.configureTag(`mark${at}`, { background: at === this.chosen ? toHex(colors.hover) : '' });
  }

  private bindInput(): void {
    const { list, actions } = this;
    list.intercept('Button-1', ({ x, y }) => {
      const index = Math.floor(list.characterAt(x, y).line / LINES_PER_MARK);
      if (index >= this.entries.length) return undefined;
      this.focus();
      this.choose(index);
      return this.withChosen(actions.go);
    });
    list.intercept('B1-Motion B1-Leave', () => undefined);
    list.intercept('Return KP_Enter', () => this.withChosen(actions.go));
    list.intercept('Key-m', () => actions.markRow());
    list.intercept('Key-M', () => this.withChosen(actions.editNote));
    list.intercept('Delete BackSpace', () => this.withChosen(actions.remove));
    list.intercept('Control-c Control-C', () => actions.copy());
    for (const [key, step] of listMoves(MARKS_PER_PAGE))
      list.intercept(key, () => this.choose(this.chosen + step));
  }
}
