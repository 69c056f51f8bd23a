// The pane that lists one entry's fields, one of which is chosen.
import { type AppWindow, PACK_LEFT, PACK_ROW, toHex } from '../../../../kit';
import type { DetailLine } from '../../../../log';
import { visibleText } from '../../../../query';
import { type Button, type Frame, type Label, type Text, BREAK, pack } from '../../../../tk';
import type { Action } from './actions';

export interface PaneSpec {
  /** A double click runs the first. */
  readonly actions: readonly Action[];
  /** With it, the pane is flat, keeps to a share of the window, and has a button that closes it. */
  readonly turnOff?: () => void;
  say(message: string): void;
}

const LINES_SHOWN = 8;
const LEAST_LINES = 3;
const SHARE_OF_HEIGHT = 0.25;
const LONGEST_TEXT = 4000;
const NO_LINE: DetailLine = { label: '', text: '' };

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
    const { actions, turnOff } = spec;
    const frame = (this.frame = parent.frame('fRdetails'));
    const bar = frame.frame('fRbutts');
    const act = (action: Action) => (): unknown => this.run(action);
    const scrollbar = frame.scrollbar('scrolly');
    const text = (this.text = frame.text('text', {
      font: style.fonts.text,
      height: LINES_SHOWN,
      wrap: 'char',
      relief: 'sunken',
      borderwidth: 2,
      takefocus: true,
    }));
    scrollbar.attachTo(text);
    this.caption = bar.label('label', {
      ...style.smallLabel,
      text: 'Entries with the chosen value:',
    });
    this.buttons = actions.map((action) =>
      bar.button(action.name, { ...style.smallButton, text: action.label, command: act(action) }),
    );
    pack(PACK_ROW, bar);
    if (turnOff) this.arrangeForWorkbench(bar, turnOff);
    else pack(PACK_LEFT, this.caption, ...this.buttons);
    pack({ side: 'right', fill: 'y' }, scrollbar);
    pack({ side: 'left', fill: 'both', expand: true }, text);

    text.bind('<Button-1>', ({ x, y }) => this.choose(text.characterAt(x, y).line));
    text.bind('<Double-Button-1>', act(actions[0]));
    const move = (step: number) => (): void => this.choose(this.chosen + step);
    const keys: [names: readonly string[], run: () => unknown][] = [
      ...actions.map((action): [readonly string[], () => unknown] => [action.keysyms, act(action)]),
      [['Up', 'KP_Up'], move(-1)],
      [['Down', 'KP_Down'], move(1)],
      [['Prior', 'KP_Prior'], move(-LINES_SHOWN)],
      [['Next', 'KP_Next'], move(LINES_SHOWN)],
      [['Home', 'KP_Home'], move(-Infinity)],
      [['End', 'KP_End'], move(Infinity)],
      turnOff ? [['Key-i'], turnOff] : [['Control-c'], () => text.copySelection()],
    ];
    // The window has its own use for each of these keys, which must not follow.
    for (const [names, run] of keys)
      for (const name of names) {
        text.bind(`<${name}>`, () => {
          Promise.resolve()
            .then(run)
            .catch((error) => window.report(error));
          return BREAK;
        });
      }
    window.restyled.listen(() => this.color());
    this.color();
  }

  focus(): void {
    this.text.focus();
  }

  /** The same field stays chosen, if the new entry has it. */
  show(lines: readonly DetailLine[]): void {
    const key = this.lines[this.chosen]?.field?.key;
    this.lines = lines;
    const runs = lines.flatMap(({ label, text }) => [
      { text: visibleText(label).replaceAll('\n', ' '), tags: ['label'] },
      {
        text: `${visibleText(text.slice(0, LONGEST_TEXT))}${text.length > LONGEST_TEXT ? '...' : ''}\n`,
        tags: [],
      },
    ]);
    this.text.replaceLines(0, Infinity, runs);
    const same = key === undefined ? -1 : lines.findIndex(({ field }) => field?.key === key);
    this.choose(same < 0 ? lines.findIndex(({ field }) => field) : same);
  }

  private get line(): DetailLine {
    return this.lines.at(this.chosen) ?? NO_LINE;
  }

  private run(action: Action): unknown {
    const obstacle = action.obstacle?.(this.line);
    return obstacle ? this.spec.say(obstacle) : action.run(this.line, this.lines);
  }

  /** What the button under the pointer does is said beside the buttons, if there is room. */
  private arrangeForWorkbench(bar: Frame, turnOff: () => void): void {
    const { window, caption, buttons, text } = this;
    const { root, fonts } = window.app;
    const close = bar.label('close', {
      text: '✕',
      padx: 6,
      cursor: 'hand2',
      font: window.style.fonts.small,
    });
    close.bind('<Button-1>', turnOff);
    pack({ side: 'right' }, close);
    pack(PACK_LEFT, ...buttons, caption);
    caption.configure({ text: '', width: 1 });
    pack({ side: 'left', fill: 'x', expand: true }, caption);
    this.spec.actions.forEach((action, at) => {
      buttons[at].bind('<Enter>', () => {
        const hint = action.obstacle?.(this.line) ?? action.hint ?? '';
        const fits =
          fonts.measure(window.style.fonts.small, `${hint}  `) < caption.measure('width');
        return fits ? caption.configure({ text: hint }) : this.spec.say(hint);
      });
      buttons[at].bind('<Leave>', () => caption.configure({ text: '' }));
    });
    const fitHeight = (): void => {
      const lines =
        (SHARE_OF_HEIGHT * root.measure('height')) / fonts.lineHeight(window.style.fonts.text);
      text.configure({ height: Math.max(LEAST_LINES, Math.floor(lines)) });
    };
    text.configure({ relief: 'flat', width: 1, cursor: 'arrow' });
    root.bind('<Configure>', ({ widget }) => widget === root.path && fitHeight());
    window.restyled.listen(fitHeight);
    fitHeight();
  }

  private choose(line: number): void {
    this.chosen = Math.max(0, Math.min(this.lines.length - 1, line));
    this.text.markLine('chosen', this.chosen);
    this.spec.actions.forEach((action, at) =>
      this.buttons[at].configure({ state: action.obstacle?.(this.line) ? 'disabled' : 'normal' }),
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
