// The pane that lists one entry's fields, one of which is chosen.
import { type AppWindow, PACK_LEFT, PACK_ROW, toHex } from '../../../../kit';
import type { DetailLine } from '../../../../log';
import { visibleText } from '../../../../query';
import { type Button, type Frame, type Label, type Text, pack } from '../../../../tk';
import { listMoves } from '../../panel-keys';
import { addCloseCross, addScrolledText, keepHeightShare } from '../../panel-parts';
import type { ValueAction } from './actions';

export interface PaneSpec {
  /** A double click runs the first action. */
  readonly actions: readonly ValueAction[];
  /** See `WindowLayout.hasPanelControls`. */
  readonly hasControls?: boolean;
  readonly turnOff: () => void;
  say(message: string): void;
}

const LINES_SHOWN = 8;
const LEAST_LINES = 3;
const SHARE_OF_HEIGHT = 0.22;
const LONGEST_TEXT = 4000;
const NO_LINE: DetailLine = { label: '', text: '' };
const FLAT_TEXT = { relief: 'flat', wrap: 'word', width: 1, cursor: 'arrow' } as const;

export class DetailsPane {
  readonly frame: Frame;
  private readonly text: Text;
  private readonly caption: Label;
  private readonly buttons: readonly Button[];
  private lines: readonly DetailLine[] = [];
  private chosen = 0;

  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    private readonly spec: PaneSpec,
  ) {
    const { style } = window;
    const { actions, hasControls, turnOff } = spec;
    const frame = (this.frame = parent.frame('fRdetails'));
    const bar = frame.frame('fRbutts');
    const act = (action: ValueAction) => (): unknown => this.run(action);
    pack(PACK_ROW, bar);
    const text = (this.text = addScrolledText(frame, {
      font: style.fonts.text,
      height: LINES_SHOWN,
      wrap: 'char',
      relief: 'sunken',
      borderwidth: 2,
    }));
    this.caption = bar.label('label', style.smallLabel);
    this.buttons = actions.map((action) =>
      bar.button(action.name, { ...style.smallButton, text: action.label, command: act(action) }),
    );
    if (hasControls) {
      addCloseCross(window, bar, turnOff);
      text.intercept('Key-i', turnOff);
      // The text is made flat only now, since a theme pads and colours a text that is created sunken.
      text.configure(FLAT_TEXT);
      keepHeightShare(window, text, SHARE_OF_HEIGHT, LEAST_LINES);
    } else {
      this.caption.configure({ text: 'Entries with the chosen value:' });
      pack(PACK_LEFT, this.caption);
    }
    pack(PACK_LEFT, ...this.buttons);
    if (hasControls) this.addHints();

    text.bind('<Button-1>', ({ x, y }) => this.choose(text.characterAt(x, y).line));
    text.bind('<Double-Button-1>', act(actions[0]));
    if (!actions.some(({ keys }) => keys === 'Control-c'))
      text.intercept('Control-c', () => text.copySelection());
    for (const action of actions) text.intercept(action.keys, act(action));
    for (const [key, step] of listMoves(LINES_SHOWN))
      text.intercept(`${key} KP_${key}`, () => this.choose(this.chosen + step));
    window.restyled.listen(() => this.color());
    this.color();
  }

  focus(): void {
    this.text.focus();
  }

  /** The choice stays on the same kind of line, or else on the same field, or else goes to the first field. */
  show(lines: readonly DetailLine[]): void {
    const { label: chosenLabel, field: chosenField } = this.line;
    const key = chosenField?.key;
    const inPlace = lines.at(this.chosen);
    const hadFields = this.lines.some(({ field }) => field);
    const keepsLine = hadFields && inPlace?.label === chosenLabel && inPlace.field?.key === key;
    this.lines = lines;
    const runs = lines.flatMap(({ label, text }) => [
      { text: visibleText(label).replaceAll('\n', ' '), tags: ['label'] },
      {
        text: `${visibleText(text.slice(0, LONGEST_TEXT))}${text.length > LONGEST_TEXT ? '...' : ''}\n`,
        tags: [],
      },
    ]);
    this.text.replaceLines(0, Infinity, runs);
    if (keepsLine) return this.choose(this.chosen);
    const same = key === undefined ? -1 : lines.findIndex(({ field }) => field?.key === key);
    this.choose(same < 0 ? lines.findIndex(({ field }) => field) : same);
  }

  private get line(): DetailLine {
    return this.lines.at(this.chosen) ?? NO_LINE;
  }

  /** A pane without hints leaves every button enabled, and the action itself reports a wrong line. */
  private whyDisabled(action: ValueAction): string | undefined {
    return this.spec.hasControls ? action.whyDisabled?.(this.line) : undefined;
  }

  private run(action: ValueAction): unknown {
    const reason = this.whyDisabled(action);
    return reason ? this.spec.say(reason) : action.run(this.line, this.lines);
  }

  /** A button's hint is shown beside the buttons if it fits, and otherwise as a notice. */
  private addHints(): void {
    const { window, caption, buttons } = this;
    const { fonts } = window.app;
    caption.configure({ width: 1 });
    pack({ ...PACK_LEFT, fill: 'x', expand: true }, caption);
    this.spec.actions.forEach((action, at) => {
      buttons[at].bind('<Enter>', () => {
        const hint = this.whyDisabled(action) ?? action.hint;
        const fits =
          fonts.measure(window.style.fonts.small, `${hint}  `) < caption.measure('width');
        return fits ? caption.configure({ text: hint }) : this.spec.say(hint);
      });
      buttons[at].bind('<Leave>', () => caption.configure({ text: '' }));
    });
  }

  private choose(line: number): void {
    this.chosen = Math.max(0, Math.min(this.lines.length - 1, line));
    this.text.markLine('chosen', this.chosen);
    this.spec.actions.forEach((action, at) =>
      this.buttons[at].configure({ state: this.whyDisabled(action) ? 'disabled' : 'normal' }),
    );
  }

  private color(): void {
    const { accent, selection } = this.window.colors;
    this.text.configureTag('label', { foreground: toHex(accent) });
    this.text.configureTag('chosen', {
      background: toHex(selection),
      foreground: toHex(this.window.colors.text),
    });
    this.text.raiseTag('sel');
  }
}
