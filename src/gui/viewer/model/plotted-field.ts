// The field whose numbers the timeline plots.
import { Signal } from '../../../system/signal';

export class PlottedField {
  readonly changed: Signal = new Signal();

  private chosen?: string;

  get key(): string | undefined {
    return this.chosen;
  }

  /** With no key, nothing is plotted. */
  choose(key: string | undefined): void {
    this.chosen = key;
    this.changed.emit();
  }
}
