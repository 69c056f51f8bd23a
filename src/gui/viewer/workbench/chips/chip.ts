// One step on the screen: its switch, its words, its count and its controls.
import { type AppWindow, blend, toHex } from '../../../../kit';
import { type Frame, type Label, pack } from '../../../../tk';
import { type Step, mainFilterIndex } from '../../model/chain';
import { type ChipAction, contextOfStep, takesContext } from './actions';
import { fullWordsOf, wordsOf } from '../step-words';

/** The chip's parts from left to right, each with its action on a click and its hint. */
const PARTS = {
  toggle: ['toggle', 'Switch off or on  (Space)'],
  words: ['edit', ''],
  count: ['toggle', 'The lines that are left after this step'],
  context: ['context', 'Lines around each match  (+ and -)'],
  invert: ['invert', 'Invert  (!)'],
  edit: ['edit', 'Edit  (Return)'],
  remove: ['remove', 'Remove  (Delete)'],
} as const satisfies Record<string, readonly [ChipAction, string]>;

type Part = keyof typeof PARTS;

/** These parts are a single symbol, so they get padding to make them easy to click. */
const BUTTONS: readonly Part[] = ['toggle', 'context', 'invert', 'edit', 'remove'];

const BUTTON_PADDING = 8;

export interface ChipOwner {
  act(action: ChipAction, step: Step): unknown;
  hint(text: string): void;
}

export class Chip {
  readonly frame: Frame;
  private readonly labels = new Map<Part, Label>();
  private look = '';

  constructor(
    private readonly window: AppWindow,
    parent: Frame,
    name: string,
    private step: Step,
    owner: ChipOwner,
  ) {
    this.frame = parent.frame(name, { highlightthickness: 1 });
    const look = { font: window.style.fonts.small, pady: 5, borderwidth: 0 };
    for (const part of Object.keys(PARTS) as Part[]) {
      const [action, hint] = PARTS[part];
      const label = this.frame.label(part, {
        ...look,
        padx: BUTTONS.includes(part) ? BUTTON_PADDING : 3,
        cursor: 'hand2',
      });
      label.bind('<Button-1>', () => owner.act(action, this.step));
      label.bind('<Enter>', () => owner.hint(hint || fullWordsOf(this.step.filters)));
      pack({ side: 'left' }, label);
      this.labels.set(part, label);
    }
  }

  /** The size is summed from the labels, since a frame learns its own only when Tk is idle. */
  get size(): { width: number; height: number } {
    const labels = [...this.labels.values()];
    return {
      width: labels.reduce((sum, label) => sum + label.measure('reqwidth'), 2),
      height: Math.max(...labels.map((label) => label.measure('reqheight'))) + 2,
    };
  }

  show(step: Step, count: string, isMarked: boolean): void {
    const { colors } = this.window;
    const look = JSON.stringify([count, isMarked, colors]);
    if (step === this.step && look === this.look) return;
    this.step = step;
    this.look = look;
    const color = step.filters[mainFilterIndex(step.filters)].not ? colors.error : colors.accent;
    const background = toHex(step.isOn ? blend(colors.field, color, 0.12) : colors.background);
    const border = step.isOn ? blend(colors.field, color, 0.35) : colors.border;
    this.frame.configure({
      background,
      highlightbackground: toHex(isMarked ? colors.text : border),
    });
    const texts: Record<Part, string> = {
      toggle: step.isOn ? '☑' : '☐',
      words: wordsOf(step.filters),
      count,
      context: takesContext(step) ? `±${contextOfStep(step) || ''}` : '',
      invert: '≠',
      edit: '✎',
      remove: '✕',
    };
    for (const [part, label] of this.labels) {
      const strong = part === 'toggle' ? color : part === 'words' ? colors.text : colors.quietText;
      const foreground = toHex(step.isOn ? strong : colors.quietText);
      label.configure({ text: texts[part], background, foreground });
      if (part === 'context') label.configure({ padx: texts.context ? BUTTON_PADDING : 0 });
    }
  }
}
