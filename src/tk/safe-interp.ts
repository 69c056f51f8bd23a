import type { Interp } from './interp';
import { TclError } from './interp';

export interface ScriptFailure {
  readonly message: string;
  /** Unknown when the script was stopped for taking too long. */
  readonly line?: number;
}

const TIME_LIMIT_MS = 1000;

/** Runs Tcl that people wrote, with no files, programs, sockets or Tk in reach. */
export class SafeInterp {
  private readonly name: string;

  constructor(private readonly parent: Interp) {
    this.name = parent.call('interp', 'create', '-safe');
  }

  set(variable: string, value: string): void {
    this.call('set', variable, value);
  }

  /** The value of a scalar variable, if it has one. */
  get(variable: string): string | undefined {
    if (this.call('info', 'exists', variable) === '0') return undefined;
    return this.call('array', 'exists', variable) === '1' ? undefined : this.call('set', variable);
  }

  /** Tells `onWrite` each time the script sets one of the `watched` variables. */
  run(
    script: string,
    watched: readonly string[],
    onWrite: (variable: string) => void,
  ): ScriptFailure | undefined {
    const listener = this.parent.createCommand((name: string) => onWrite(name.replace(/^::/, '')));
    this.parent.call('interp', 'alias', this.name, listener, '', listener);
    const trace = (action: 'add' | 'remove'): void => {
      for (const variable of watched)
        this.call('trace', action, 'variable', variable, 'write', listener);
    };
    try {
      trace('add');
      return this.runInTime(script);
    } finally {
      trace('remove');
      this.parent.deleteCommand(listener);
    }
  }

  delete(): void {
    this.parent.call('interp', 'delete', this.name);
  }

  private runInTime(script: string): ScriptFailure | undefined {
    const deadline = Date.now() + TIME_LIMIT_MS;
    this.limitTime(Math.floor(deadline / 1000), deadline % 1000);
    let code: string;
    try {
      code = this.call('catch', script, '::failureMessage', '::failureDetails');
    } catch (error) {
      if (!(error instanceof TclError)) throw error;
      return { message: error.message };
    } finally {
      this.limitTime('', '');
    }
    if (code !== '1') return undefined;
    const details = this.call('set', '::failureDetails');
    return {
      message: this.call('set', '::failureMessage'),
      line: this.parent.callForNumber('dict', 'get', details, '-errorline'),
    };
  }

  private limitTime(seconds: number | '', milliseconds: number | ''): void {
    const limit = ['-seconds', seconds, '-milliseconds', milliseconds];
    this.parent.call('interp', 'limit', this.name, 'time', ...limit);
  }

  // Tcl runs a pure list as it stands, without parsing it.
  private call(...words: string[]): string {
    return this.parent.call('interp', 'eval', this.name, words);
  }
}
