// The window that both selectors use, with its OK, Cancel and Help buttons and their keys.
import { AppWindow, PACK_LEFT, PACK_ROW } from '../kit';
import { type Frame, type WishOptions, pack } from '../tk';

export interface SelectorContext {
  readonly wish: WishOptions;
  /** Shows a file of helps/. The caller supplies this, since the selectors cannot import the viewer. */
  showHelp(name: string, wish: WishOptions): unknown;
  /** The window that is asking. The selector closes when its owner does. */
  readonly owner?: AppWindow;
  /** The command's name, where it is not the usual one. */
  readonly script?: string;
}

interface SelectorSpec {
  readonly script: string;
  readonly title: string;
  readonly iconname: string;
  readonly help: string;
}

const labels = { ok: 'OK', cancel: 'Cancel', help: 'Help' } as const;

export class SelectorWindow extends AppWindow {
  readonly buttonBar: Frame;
  private onOk?: () => void;

  constructor({ script, title, iconname, help }: SelectorSpec, context: SelectorContext) {
    const { wish, owner } = context;
    super({ script: context.script ?? script, title, iconname, wish, owner });
    const { root } = this.app;
    if (!owner) root.makeDialog();
    const bar = (this.buttonBar = root.frame('fRbuttons'));
    const ok = (): void => this.onOk?.();
    const cancel = (): void => this.close();
    const showHelp = (): unknown => context.showHelp(help, this.inheritedWish);
    pack({ ...PACK_ROW, pady: 2 }, bar);
    pack(
      PACK_LEFT,
      bar.button('buttOK', { ...this.style.button, text: labels.ok, command: ok }),
      bar.button('buttCANCEL', { ...this.style.button, text: labels.cancel, command: cancel }),
      bar.button('buttHELP', { ...this.style.button, text: labels.help, command: showHelp }),
    );
    root.bind('<Return>', ok);
    root.bind('<KP_Enter>', ok);
    root.bind('<Escape>', cancel);
    root.bind('<F1>', showHelp);
  }

  /** Resolves to undefined if cancelled. A UserError from `read` is shown, and the window stays open. */
  async answer<Choice>(read: () => Choice): Promise<Choice | undefined> {
    let choice: Choice | undefined;
    this.onOk = (): void => {
      choice = read();
      this.close();
    };
    await this.app.closed;
    return choice;
  }
}
