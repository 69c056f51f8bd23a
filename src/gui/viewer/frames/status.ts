// The status label, over the bottom right corner of the text. The label is hidden while there is no message.
import { type AppWindow, toHex } from '../../../kit';
import type { Label } from '../../../tk';
import type { MainArea } from './main-area';

const TOPICS = ['hosts', 'file', 'merge', 'since', 'scan', 'job', 'flash'] as const;
export type Topic = (typeof TOPICS)[number];

const FLASH_MS = 4000;
const CLASSIC_COLORS = { background: '#FFFFD0', foreground: '#000000' } as const;

/** Creates a label in the style of the status label, for placing over the text. */
export function noticeLabel({ style }: AppWindow, { frame }: MainArea, name: string): Label {
  const border = { relief: 'solid', borderwidth: 1, padx: 4 } as const;
  return frame.label(name, { ...style.smallLabel, ...border, ...CLASSIC_COLORS });
}

export class Status {
  private readonly messages = new Map<Topic, string | undefined>();
  private label?: Label;
  private shown = '';
  private flashTimer?: NodeJS.Timeout;

  constructor(
    private readonly window: AppWindow,
    private readonly area: MainArea,
  ) {
    window.restyled.listen(() => this.color());
  }

  /** Each topic has one line, which stays until it is set again. */
  set(topic: Topic, message: string | undefined): void {
    this.messages.set(topic, message && this.window.reword(message));
    const text = TOPICS.flatMap((each: Topic) => this.messages.get(each) || []).join('\n');
    if (text === this.shown || !this.window.isOpen) return;
    this.shown = text;
    this.label ??= noticeLabel(this.window, this.area, 'labSTATUS');
    this.label.configure({ text, pady: 0, wraplength: this.area.text.measure('width') - 60 });
    this.color();
    if (text === '') this.label.hide();
    else this.label.place({ in: this.area.text.path, anchor: 'se', relx: 1, rely: 1, x: -10 });
  }

  /** Shows a message for a few seconds. */
  flash(message: string, milliseconds: number = FLASH_MS): void {
    this.set('flash', message);
    clearTimeout(this.flashTimer);
    this.flashTimer = setTimeout(() => this.set('flash', undefined), milliseconds);
  }

  private color(): void {
    const { colors, theme } = this.window;
    const themed = { background: toHex(colors.hover), foreground: toHex(colors.text) };
    this.label?.configure(theme === 'classic' ? CLASSIC_COLORS : themed);
  }
}
