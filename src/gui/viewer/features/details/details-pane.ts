// The pane that lists one entry's fields, one of which is chosen.
import { type AppWindow, PACK_LEFT, PACK_ROW, toHex } from '../../../../kit';
import type { DetailLine } from '../../../../log';
import { visibleText } from '../../../../query';
import { type Frame, type Text, BREAK, pack } from '../../../../tk';

export type Field = NonNullable<DetailLine['field']>;

const LINES_SHOWN = 8;
const LONGEST_TEXT = 4000;

export class DetailsPane {
  readonly frame: Frame;
  private readonly text: Text;
  private lines: readonly DetailLine[] = [];
  private chosen = 0;

  /** `filterBy` is given the chosen field, and whether to hide the entries that have its value. */
  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    filterBy: (field: Field | undefined, hide: boolean) => unknown,
  ) {
    const { style } = window;
    const frame = (this.frame = parent.frame('fRdetails'));
    const bar = frame.frame('fRbutts');
    const act = (hide: boolean) => (): unknown => filterBy(this.lines[this.chosen]?.field, hide);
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
    pack(PACK_ROW, bar);
    pack(
      PACK_LEFT,
      bar.label('label', { ...style.smallLabel, text: 'Entries with the chosen value:' }),
      bar.button('buttSHOW', {
        ...style.smallButton,
        text: 'Show (Return)',
        command: act(false),
      }),
      bar.button('buttHIDE', { ...style.smallButton, text: 'Hide (Delete)', command: act(true) }),
    );
    pack({ side: 'right', fill: 'y' }, scrollbar);
    pack({ side: 'left', fill: 'both', expand: true }, text);

    text.bind('<Button-1>', ({ x, y }) => this.choose(text.characterAt(x, y).line));
    text.bind('<Double-Button-1>', act(false));
    const move = (step: number) => (): void => this.choose(this.chosen + step);
    const keys: [names: string[], run: () => unknown][] = [
      [['Return', 'KP_Enter'], act(false)],
      [['Delete', 'KP_Delete'], act(true)],
      [['Up', 'KP_Up'], move(-1)],
      [['Down', 'KP_Down'], move(1)],
      [['Prior', 'KP_Prior'], move(-LINES_SHOWN)],
      [['Next', 'KP_Next'], move(LINES_SHOWN)],
      [['Home', 'KP_Home'], move(-Infinity)],
      [['End', 'KP_End'], move(Infinity)],
      [['Control-c'], () => text.copySelection()],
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
    this.choose(key === undefined ? 0 : lines.findIndex(({ field }) => field?.key === key));
  }

  private choose(line: number): void {
    this.chosen = Math.max(0, Math.min(this.lines.length - 1, line));
    this.text.markLine('chosen', this.chosen);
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
