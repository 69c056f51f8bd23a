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

  /** The listener runs after every write, by the user or the program. */
  onChange(listener: (value: T) => unknown): void {
    const command = this.interp.createCommand(() => listener(this.get()));
    this.interp.call('trace', 'add', 'variable', this.name, 'write', command);
  }
}
