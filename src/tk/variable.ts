import type { Interp } from './interp';

type Value = string | number | boolean;

let lastVariableId = 0;

/** A global Tcl variable that widgets show and change. It lives as long as its interpreter. */
export class Variable<T extends Value> {
  constructor(
    private readonly interp: Interp,
    private readonly initial: T,
    readonly name: string = `variable${++lastVariableId}`,
  ) {
    this.set(initial);
  }

  get(): T {
    const text = this.interp.call('set', this.name);
    if (typeof this.initial === 'boolean') return (text === '1') as T;
    return (typeof this.initial === 'number' ? Number(text) : text) as T;
  }

  set(value: T): void {
    this.interp.call('set', this.name, value);
  }

  /** The listener runs after every write, by the user or the program, until `end` aborts. */
  onChange(listener: (value: T) => unknown, end?: AbortSignal): void {
    const { interp, name } = this;
    const command = interp.createCommand(() => listener(this.get()));
    interp.call('trace', 'add', 'variable', name, 'write', command);
    end?.addEventListener('abort', () => {
      if (interp.isDeleted) return;
      interp.call('trace', 'remove', 'variable', name, 'write', command);
      interp.deleteCommand(command);
    });
  }
}
