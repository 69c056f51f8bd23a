// xsm, the X.Org session manager, in the test's own home.
import { readFileSync } from 'node:fs';
import { start } from './commands';
import { until } from './desktop';
import { file, scratch, shellScript } from './files';

export class SessionManager {
  /** A program that has these variables joins the session. */
  env;
  program;

  /** Starts a first session, with `programs` in it. */
  async logIn(...programs) {
    const tell = shellScript('tell', 'echo "$SESSION_MANAGER" > ~/address');
    file('.xsmstartup', [...programs, tell, ''].join('\n'));
    this.program = start('stdbuf', ['-oL', 'xsm', '-verbose']);
    const address = await until(() => readFileSync(scratch('address'), 'utf8').trim());
    this.env = { SESSION_MANAGER: address };
    return this;
  }

  logInAgain() {
    this.program = start('xsm', ['-session', 'Default']);
  }

  /** Waits until xsm has received a message, such as CONNECTION CLOSED, `count` times. */
  heard(message, count = 1) {
    return until(() => this.program.stdout.split(`received ${message}`).length > count);
  }

  get saved() {
    return readFileSync(scratch('.XSM-Default'), 'utf8');
  }

  /** Returns the names of the scripts that the next log-in would start. */
  async logOut() {
    // A new client saves once, and xsm must not be asked for another save meanwhile.
    await this.heard('SAVE YOURSELF DONE', this.program.stdout.split('CLIENT REPLY').length - 1);
    this.program.child.kill('SIGTERM');
    await until(() => this.program.child.exitCode !== null);
    const commands = this.saved.matchAll(/\nCloneCommand\n(?:.*\n){2}.*\/scripts\/(.*)/g);
    return [...commands].map(([, name]) => name).sort();
  }
}
