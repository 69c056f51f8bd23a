// Dialogs that belong to a main window. None blocks: each answer comes as a promise.
import { readableName } from '../system/file-names';
import { type Application, type Frame, type Text, type Toplevel, pack } from '../tk';
import type { Settings } from './settings';
import { type Style, PACK_ROW } from './style';

/** The parts of a main window that its dialogs use. */
export interface DialogOwner {
  readonly app: Application;
  readonly settings: Settings;
  readonly style: Style;
}

const WIDEST_NOTE = 100;
const TALLEST_NOTE = 25;

/** These sizes are in pixels at 96 dpi. */
const SMALLEST_WIDTH = 200;
const SMALLEST_HEIGHT = 60;
const OFFSET_X = 300;
const OFFSET_Y = 120;
const BORDER = 2;
const PROMPT_WIDEST = '15c';
const PROMPT_PAD_X = 6;
const PROMPT_PAD_Y = 4;
/** This many pixels are left free for the window manager's frame. */
const SCREEN_MARGIN = 50;

/**
 * Opens an empty dialog, which Escape closes. The dialog is placed over its owner once it has been filled.
 */
export function openDialog({ app, style }: DialogOwner, name: string, title: string): Toplevel {
  const { root, screen } = app;
  const dialog = root.toplevel(name);
  dialog.wm({ title, minsize: [style.px(SMALLEST_WIDTH), style.px(SMALLEST_HEIGHT)] });
  dialog.makeDialog(root);
  dialog.placeWhenLaidOut((width: number, height: number) => {
    const x = Math.min(
      root.measure('rootx') + style.px(OFFSET_X),
      screen.width - width - style.px(SCREEN_MARGIN),
    );
    const y = Math.min(
      root.measure('rooty') + style.px(OFFSET_Y),
      screen.height - height - style.px(SCREEN_MARGIN),
    );
    return `+${Math.max(0, x)}+${Math.max(0, y)}`;
  });
  dialog.bind('<Escape>', () => dialog.destroy());
  return dialog;
}

/** Packs a read-only, selectable text that is as large as the message. */
export function messageText(window: DialogOwner, parent: Frame, message: string): Text {
  const lengths = message.split('\n').map((line: string) => line.length);
  const width = Math.min(WIDEST_NOTE, Math.max(...lengths) + 1);
  const height = lengths.reduce(
    (sum: number, length: number) => sum + Math.max(1, Math.ceil(length / width)),
    0,
  );
  const text = parent.text('text', {
    relief: 'raised',
    borderwidth: window.settings.feBDwidth_text ?? BORDER,
    font: window.style.fonts.text,
    width,
    height: Math.min(TALLEST_NOTE, height),
  });
  text.show(readableName(message));
  pack({ side: 'top', fill: 'both', expand: true }, text);
  return text;
}

/**
 * Shows a message in a dialog. The dialog replaces the window's last note, but never an unanswered question.
 */
export function showNote(window: DialogOwner, message: string, name: string = 'topmsg'): void {
  const isTaken = window.app.root.hasChild(`${name}.fRbutts`);
  const note = openDialog(window, isTaken ? `${name}Note` : name, 'ShowFile Note');
  note.wm({ iconname: 'ShoFilNote' });
  messageText(window, note, message);
  const close = (): void => note.destroy();
  const { font, borderwidth } = window.style.button;
  const button = note.button('buttClose', { text: 'Close', font, borderwidth, command: close });
  pack({ side: 'top' }, button);
  note.bind('<Return>', close);
  note.bind('<KP_Enter>', close);
  window.app.bell();
}

interface Question<Choice> {
  readonly name: string;
  readonly title: string;
  readonly message: string;
  /** The Return key picks the first choice. */
  readonly choices: readonly Choice[];
}

function answerOf<Answer>(
  window: DialogOwner,
  dialog: Toplevel,
  choices: readonly string[],
  answerFor: (choice: string) => Answer,
): Promise<Answer | undefined> {
  return new Promise((resolve: (answer: Answer | undefined) => void) => {
    const choose = (choice: string): void => {
      resolve(answerFor(choice));
      dialog.destroy();
    };
    const bar = dialog.frame('fRbutts', { borderwidth: BORDER, relief: 'raised' });
    const buttons = choices.map((choice: string) =>
      bar.button(`butt${choice}`, {
        text: choice,
        font: window.style.button.font,
        command: () => choose(choice),
      }),
    );
    pack(PACK_ROW, bar);
    pack({ side: 'left', expand: true }, ...buttons);
    dialog.bind('<Return>', () => choose(choices[0]));
    dialog.bind('<KP_Enter>', () => choose(choices[0]));
    dialog.onDestroy(() => resolve(undefined));
  });
}

/** Resolves to the user's choice, or to undefined if the dialog is closed without one. */
export function ask<Choice extends string>(
  window: DialogOwner,
  { name, title, message, choices }: Question<Choice>,
): Promise<Choice | undefined> {
  const dialog = openDialog(window, name, title);
  const body = dialog.frame('fRmsg', { borderwidth: BORDER });
  pack(PACK_ROW, body);
  messageText(window, body, message);
  window.app.bell();
  return answerOf(window, dialog, choices, (choice: string) => choice as Choice);
}

/**
 * Shows a text, and asks for one of the choices, with radio buttons. The answer is undefined if the user
 * cancels.
 */
export function pick(
  window: DialogOwner,
  { name, title, message, choices }: Question<string>,
  { label, initial }: { label: string; initial: string },
): Promise<string | undefined> {
  const { style } = window;
  const dialog = openDialog(window, name, title);
  const value = window.app.variable(initial, `${name}CHOICE`);
  const body = dialog.frame('fRmsg', { borderwidth: BORDER });
  const row = dialog.frame('fRchoices', { borderwidth: BORDER });
  pack(PACK_ROW, body, row);
  messageText(window, body, message).configure({ wrap: 'word' });
  const buttons = choices.map((choice) =>
    row.radiobutton(`radio${choice}`, {
      text: choice,
      value: choice,
      variable: value,
      font: style.fonts.small,
    }),
  );
  pack(
    { side: 'left', pady: PROMPT_PAD_Y },
    row.label('label', { ...style.smallLabel, text: label }),
    ...buttons,
  );
  for (const [key, step] of [
    ['Left', -1],
    ['Right', 1],
  ] as const)
    dialog.bind(`<Key-${key}>`, () =>
      value.set(choices.at((choices.indexOf(value.get()) + step) % choices.length) ?? initial),
    );
  dialog.focus();
  return answerOf(window, dialog, ['OK', 'Cancel'], (choice) =>
    choice === 'OK' ? value.get() : undefined,
  );
}

/** Asks for a line of text. The answer is undefined if the user cancels. */
export function prompt(
  window: DialogOwner,
  { name, title, message }: Omit<Question<never>, 'choices'>,
  initial: string = '',
): Promise<string | undefined> {
  const dialog = openDialog(window, name, title);
  const value = window.app.variable(initial, `${name}TEXT`);
  const label = dialog.label('label', { ...window.style.smallLabel, text: message });
  label.configure({ wraplength: label.pixels(PROMPT_WIDEST) });
  const entry = dialog.entry('entry', { ...window.style.entry, width: 30, textvariable: value });
  pack({ ...PACK_ROW, padx: PROMPT_PAD_X, pady: PROMPT_PAD_Y }, label, entry);
  entry.focus();
  entry.selectAll();
  return answerOf(window, dialog, ['OK', 'Cancel'], (choice: string) =>
    choice === 'OK' ? value.get() : undefined,
  );
}
