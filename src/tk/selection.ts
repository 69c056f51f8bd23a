import type { Widget } from './widget';

/** X's PRIMARY selection, with text that is produced only when another program asks for it. */
export class PrimarySelection {
  private readonly lostCommand: string;
  private pending = '';

  constructor(
    private readonly owner: Widget,
    produce: () => string,
    onLost: () => void,
  ) {
    this.lostCommand = owner.register(onLost);
    const serve = owner.register((offset: string, count: string) => {
      if (offset === '0') this.pending = produce();
      return this.pending.slice(Number(offset), Number(offset) + Number(count));
    });
    owner.interp.call('selection', 'handle', owner.path, serve);
  }

  claim(): void {
    this.owner.interp.call('selection', 'own', '-command', this.lostCommand, this.owner.path);
  }
}

export function copyToClipboard(owner: Widget, text: string): void {
  owner.interp.call('clipboard', 'clear');
  owner.interp.call('clipboard', 'append', '--', text);
}
