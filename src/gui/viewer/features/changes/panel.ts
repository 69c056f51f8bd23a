// The widgets of "What changed", and the mouse and the keys that choose a finding in it.
import { isDeepStrictEqual } from 'node:util';
import { type AppWindow, PACK_RIGHT, PACK_ROW, PACK_STRETCHED, toHex } from '../../../../kit';
import type { Finding } from '../../../../query';
import { type Button, type Canvas, type Frame, type Label, type Text, pack } from '../../../../tk';
import type { Changes, ChangesState } from '../../model/changes';
import { percentDone } from '../../model/jobs';
import { listMoves } from '../../panel-keys';
import { addScrolledText, keepHeightShare } from '../../panel-parts';
import { neutralColors } from '../../themes';
import { HiddenNotice } from './hidden-notice';
import { sameFinding, sameParagraph } from './keeping-place';
import { chosenBackground, applyTextStyles } from './text-styles';
import { type Paragraph, pageOf } from './page';

/** The share of the window's height that the panel asks for when it lies below the text. */
const SHARE_OF_HEIGHT = 0.3;
const LEAST_LINES = 4;
const FINDINGS_PER_PAGE = 3;
/** In pixels at 96 dpi. */
const PROGRESS_HEIGHT = 2;

export interface PanelActions {
  preview(finding: Finding): unknown;
  open(finding: Finding): unknown;
  /** Switches off the filters that hide a finding. */
  reveal(finding: Finding): unknown;
  runOrStop(): unknown;
  copy(): unknown;
  markNormal(finding: Finding): unknown;
  turnOff(): void;
}

export class ChangesPanel {
  readonly frame: Frame;
  private readonly text: Text;
  private readonly hint: Label;
  private readonly progress: Canvas;
  private readonly buttons: Readonly<Record<'run' | 'copy' | 'normal', Button>>;
  private hidden?: HiddenNotice;
  private state: ChangesState = { kind: 'unasked' };
  private page: readonly Paragraph[] = [];
  private chosen = 0;
  private hasFocus = false;

  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    private readonly actions: PanelActions,
  ) {
    const { style } = window;
    const frame = (this.frame = parent.frame('fRchanges'));
    const bar = frame.frame('fRbutts');
    const button = (name: string, text: string, command: () => unknown): Button =>
      bar.button(name, { ...style.smallButton, text, command });
    this.buttons = {
      run: button('buttRUN', '', () => actions.runOrStop()),
      copy: button('buttCOPY', 'Copy', () => actions.copy()),
      normal: button('buttNORMAL', 'This is normal', () => this.markNormal()),
    };
    this.hint = bar.label('label', { ...style.smallLabel, anchor: 'w' });
    this.hint.bind('<Configure>', () => this.showHint());
    const flat = { width: 1, borderwidth: 0, highlightthickness: 0 };
    const height = style.px(PROGRESS_HEIGHT);
    this.progress = frame.canvas('progress', { ...flat, height });
    pack(PACK_ROW, bar, this.progress);
    this.text = addScrolledText(frame, { ...flat, wrap: 'word', relief: 'flat', cursor: 'arrow' });
    pack(PACK_RIGHT, this.buttons.copy, this.buttons.run, this.buttons.normal);
    pack({ ...PACK_STRETCHED, padx: 8 }, this.hint);
    this.bindInput();
    window.restyled.listen(() => this.restyle());
    this.restyle();
    keepHeightShare(window, this.text, SHARE_OF_HEIGHT, LEAST_LINES);
  }

  focus(): void {
    this.text.focus();
  }

  /** Puts a child of `frame` between the buttons and the report. */
  addRow(row: Frame): void {
    pack({ ...PACK_ROW, before: this.progress.path }, row);
  }

  /** Says that the filters hide the chosen finding, and offers to show it. Undefined removes the notice. */
  showHidden(notice: string | undefined): void {
    if (notice !== undefined)
      this.hidden ??= new HiddenNotice(this.window, this.frame, this.progress, () => this.reveal());
    this.hidden?.show(notice);
  }

  show({ state, freshness, isRunning }: Changes): void {
    const before = this.findings;
    this.state = state;
    this.buttons.run.configure({ text: isRunning ? 'Stop' : 'Run again' });
    this.buttons.copy.configure({ state: state.kind === 'done' ? 'normal' : 'disabled' });
    const moved = before.map((finding) => sameFinding(finding, this.findings));
    if (moved.at(this.chosen) === undefined) this.showHidden(undefined);
    this.chosen = moved.at(this.chosen) ?? 0;
    const page = pageOf(state, freshness);
    if (!isDeepStrictEqual(page, this.page)) this.write(page, moved);
    this.paint();
  }

  private get findings(): readonly Finding[] {
    return this.state.kind === 'done' ? this.state.report.findings : [];
  }

  /** `moved` has the new index of each finding of the old page. The paragraph at the top stays in place. */
  private write(page: readonly Paragraph[], moved: readonly (number | undefined)[]): void {
    const top = this.text.scrollPosition;
    const line = sameParagraph(top.line, this.page, page, moved);
    this.page = page;
    const runs = page.flatMap(({ style, runs, finding }) =>
      [...runs, { text: '\n', tags: [] }].map(({ text, tags }) => ({
        text,
        tags: [style, ...tags, ...(finding === undefined ? [] : [`finding${finding}`])],
      })),
    );
    this.text.replaceLines(0, Infinity, runs);
    this.text.scrollTo({ ...top, line });
  }

  private restyle(): void {
    applyTextStyles(this.window, this.text, neutralColors(this.window.colors));
    this.paint();
  }

  private paint(): void {
    const { state, progress, findings, hasFocus } = this;
    const colors = neutralColors(this.window.colors);
    this.buttons.normal.configure({
      state: findings.at(this.chosen)?.silencing ? 'normal' : 'disabled',
    });
    const background = toHex(chosenBackground(colors, hasFocus));
    for (const at of findings.keys())
      this.text.configureTag(`finding${at}`, { background: at === this.chosen ? background : '' });
    progress.configure({ background: toHex(colors.border) });
    progress.clear();
    if (state.kind === 'working') {
      const right = state.progress * progress.measure('width');
      progress.createRectangle(
        { left: 0, top: 0, right, bottom: progress.measure('height') },
        toHex(colors.accent),
      );
    }
    this.showHint();
  }

  /** Alternative wordings of the hint, the longest first. The first that fits is shown. */
  private get hints(): readonly string[] {
    const { state } = this;
    if (state.kind === 'working')
      return [`Reading the log... ${percentDone(state.progress)}`, percentDone(state.progress)];
    if (this.findings.length === 0) return ['What changed', ''];
    return this.hasFocus
      ? ['Return shows the entries', 'Return shows them', 'Press Return', '']
      : ['Click a finding, or press D', 'Click, or press D', 'Press D', ''];
  }

  private showHint(): void {
    const { hint, hints } = this;
    const { fonts } = this.window.app;
    const widthOf = (text: string): number => fonts.measure(hint.cget('font'), text);
    const margins = hint.measure('reqwidth') - widthOf(hint.cget('text'));
    const room = hint.measure('width') - margins;
    hint.configure({ text: hints.find((text) => widthOf(text) <= room) ?? hints.at(-1) });
  }

  private choose(index: number): unknown {
    const { findings, page, text } = this;
    if (findings.length === 0) return undefined;
    const chosen = (this.chosen = Math.max(0, Math.min(findings.length - 1, index)));
    const isPart = ({ finding }: Paragraph): boolean => finding === chosen;
    // Moving past the first or last finding scrolls to the text above or below it.
    const above = index < 0 ? [0] : [];
    const below = index >= findings.length ? [page.length - 1] : [];
    for (const line of [page.findLastIndex(isPart), page.findIndex(isPart), ...above, ...below])
      text.markLine('seen', line);
    this.paint();
    return this.actions.preview(findings[chosen]);
  }

  private open(): unknown {
    const finding = this.findings.at(this.chosen);
    return finding && this.actions.open(finding);
  }

  private reveal(): unknown {
    const finding = this.findings.at(this.chosen);
    return finding && this.hidden?.isShown && this.actions.reveal(finding);
  }

  private markNormal(): unknown {
    const finding = this.findings.at(this.chosen);
    return finding?.silencing && this.actions.markNormal(finding);
  }

  private bindInput(): void {
    const { text, actions } = this;
    const findingAt = (x: number, y: number): number | undefined =>
      this.page.at(text.characterAt(x, y).line)?.finding;
    text.intercept('Button-1', ({ x, y }) => {
      const index = findingAt(x, y);
      text.focus();
      return index !== undefined && this.choose(index);
    });
    text.intercept('Double-Button-1', ({ x, y }) => findingAt(x, y) !== undefined && this.open());
    text.intercept('B1-Motion B1-Leave', () => undefined);
    text.intercept('Return KP_Enter', () => this.open());
    text.intercept('Control-c Control-C', () => actions.copy());
    text.intercept('Key-r', () => actions.runOrStop());
    text.intercept('Key-n', () => this.markNormal());
    text.intercept('Key-u', () => this.reveal());
    text.intercept('Key-d', () => actions.turnOff());
    for (const [name, step] of listMoves(FINDINGS_PER_PAGE))
      text.intercept(`${name} KP_${name}`, () => this.choose(this.chosen + step));
    for (const event of ['FocusIn', 'FocusOut'])
      text.bind(`<${event}>`, () => {
        this.hasFocus = event === 'FocusIn';
        this.paint();
      });
  }
}
