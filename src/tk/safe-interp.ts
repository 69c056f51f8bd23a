import { type Interp, TclError } from './interp';

export interface ScriptFailure {
  readonly message: string;
  readonly line?: number;
}

/** One or more complete commands, with the line of the script on which they start. */
export interface ScriptPart {
  readonly text: string;
  readonly line: number;
}

export interface ScriptOutcome {
  /** The watched scalar variables that the script set, in the order of their last write. */
  readonly values: readonly (readonly [name: string, value: string])[];
  readonly failure?: ScriptFailure;
}

/**
 * A value or a message is cut to this many characters plus one, so that the caller can tell it was too long.
 */
export const LONGEST_VALUE = 16_384;

/**
 * Runs users' Tcl with no access to files, programs, sockets or Tk. Time and memory are not limited here,
 * since Tcl checks its limits only between commands. See script-process.ts.
 */
export class SafeInterp {
  private readonly name: string;

  constructor(
    private readonly parent: Interp,
    variables: Readonly<Record<string, string>>,
  ) {
    this.name = parent.call('interp', 'create', '-safe');
    for (const [name, value] of Object.entries(variables)) this.call('set', name, value);
  }

  /** Runs the parts of one script, until one fails or returns. */
  run(parts: Iterable<ScriptPart>, watched: readonly string[]): ScriptOutcome {
    const written = new Set<string>();
    const listener = this.parent.createCommand((variable: string) => {
      const name = variable.replace(/^::/, '');
      written.delete(name);
      if (watched.includes(name)) written.add(name);
    });
    this.parent.call('interp', 'alias', this.name, listener, '', listener);
    const trace = (action: 'add' | 'remove'): void => {
      for (const variable of watched)
        this.call('trace', action, 'variable', variable, 'write', listener);
    };
    try {
      trace('add');
      const failure = this.runParts(parts);
      trace('remove');
      const scalars = [...written].filter((name: string) => this.isScalar(name));
      return { values: scalars.map((name: string) => [name, this.get(name)]), failure };
    } catch (error) {
      // A script can delete or redefine the commands that are used here.
      if (error instanceof TclError) return { values: [], failure: { message: error.message } };
      throw error;
    } finally {
      this.parent.deleteCommand(listener);
    }
  }

  delete(): void {
    this.parent.call('interp', 'delete', this.name);
  }

  private runParts(parts: Iterable<ScriptPart>): ScriptFailure | undefined {
    for (const { text, line } of parts) {
      const code = this.call('catch', text, '::failureMessage', '::failureDetails');
      if (code === '0') continue;
      if (code !== '1') break;
      const errorLine = this.call('eval', 'dict get $::failureDetails -errorline');
      return { message: this.get('::failureMessage'), line: line + Number(errorLine) - 1 };
    }
    return undefined;
  }

  private isScalar(variable: string): boolean {
    return (
      this.call('info', 'exists', variable) === '1' &&
      this.call('array', 'exists', variable) === '0'
    );
  }

  /** The value is cut within Tcl, since it may be too long to be worth fetching. */
  private get(variable: string): string {
    const cut = ['name', `string range [set ::$name] 0 ${LONGEST_VALUE}`];
    return this.parent.call('interp', 'eval', this.name, ['apply', cut, variable]);
  }

  // The words are passed as a list, which Tcl evaluates without parsing.
  private call(...words: string[]): string {
    return this.parent.call('interp', 'eval', this.name, words);
  }
}
