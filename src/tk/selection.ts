import { guardEmojiTransfers, hasEmoji } from './emoji-transfer';
import type { Widget } from './widget';

/** What this process has put in each selection. */
const offers = new Map<string, (ownerWindow: number) => string | undefined>();

function offer(
  selection: 'PRIMARY' | 'CLIPBOARD',
  textFor: (ownerWindow: number) => string | undefined,
): void {
  guardEmojiTransfers((name: string, window: number) => offers.get(name)?.(window));
  offers.set(selection, textFor);
}

/** X's PRIMARY selection, with text that is produced only when another program asks for it. */
export class PrimarySelection {
  private readonly lostCommand: string;

  constructor(
    private readonly owner: Widget,
    private readonly produce: () => string,
    onLost: () => void,
  ) {
    this.lostCommand = owner.register(onLost);
    let pending = '';
    const serve = owner.register((offset: string, count: string) => {
      if (offset === '0') pending = produce();
      return pending.slice(Number(offset), Number(offset) + Number(count));
    });
    for (const type of ['STRING', 'UTF8_STRING']) {
      owner.interp.call('selection', 'handle', '-type', type, '-format', type, owner.path, serve);
    }
  }

  claim(): void {
    const { interp, path } = this.owner;
    const id = interp.callForNumber('winfo', 'id', path);
    interp.call('selection', 'own', '-command', this.lostCommand, path);
    offer('PRIMARY', (window: number) => (window === id ? this.produce() : undefined));
  }
}

export function copyToClipboard(owner: Widget, text: string): void {
  owner.interp.call('clipboard', 'clear');
  owner.interp.call('clipboard', 'append', '--', text);
  const read = (): string | undefined =>
    owner.exists && owner.interp.succeeds('clipboard', 'get')
      ? owner.interp.call('clipboard', 'get')
      : undefined;
  const asTkHasIt = hasEmoji(text) && read();
  // An entry or a note of this process may have copied something else since.
  offer('CLIPBOARD', () => (asTkHasIt && read() === asTkHasIt ? text : undefined));
}
