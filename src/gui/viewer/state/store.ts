// A small JSON file under $XDG_STATE_HOME/xpg that several processes share. Each update reads and rewrites
// the file under a lock, so no process overwrites another's change. See docs/reference/settings.md.
import { closeSync, mkdirSync, openSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { keepAlive } from '../../../kit';
import { UserError, errorCode, reasonOf } from '../../../system/errors';
import { writeAtomically, xdgHome } from '../../../system/files';
import { tryLock } from '../../../system/libc';

const LOCK_RETRY_MS = 5;
const LONGEST_LOCK_WAIT_MS = 5000;

async function lock(path: string): Promise<number> {
  const fd = openSync(path, 'a', 0o600);
  const deadline = Date.now() + LONGEST_LOCK_WAIT_MS;
  while (!tryLock(fd)) {
    if (Date.now() > deadline) {
      closeSync(fd);
      throw new UserError(`another process holds ${path}`);
    }
    await new Promise((resolve: (value: unknown) => void) => setTimeout(resolve, LOCK_RETRY_MS));
  }
  return fd;
}

/** Converts the value in one version of a file to the current form. Returns undefined if it is damaged. */
export type VersionReader<Value> = (value: unknown) => Value | undefined;

export class Store<Value> {
  private queue: Promise<unknown> = Promise.resolve();

  /** The value is kept under the key `name`, in `name`.json. `readers` start at version 1. */
  constructor(
    private readonly name: string,
    private readonly empty: Value,
    private readonly readers: readonly VersionReader<Value>[],
  ) {}

  /** Returns the empty value if the file cannot be used. The next `update` reports the problem. */
  read(): Value {
    try {
      return this.load() ?? this.empty;
    } catch {
      return this.empty;
    }
  }

  /** Never rejects. Resolves to a warning for the user, if there is one. */
  update(change: (value: Value) => Value): Promise<string | undefined> {
    const done = this.queue
      .then(() => this.updateUnderLock(change))
      .catch(
        (error: unknown) => `The ${this.name} cannot be kept in ${this.path}: ${reasonOf(error)}.`,
      );
    this.queue = done;
    return keepAlive(done);
  }

  private get path(): string {
    return join(xdgHome('STATE'), 'xpg', `${this.name}.json`);
  }

  /** Undefined if the file is damaged. */
  private load(): Value | undefined {
    let content: Record<string, unknown> | null;
    try {
      content = JSON.parse(readFileSync(this.path, 'utf8')) as typeof content;
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      if (errorCode(error) === 'ENOENT') return this.empty;
      throw error;
    }
    const version = Number(content?.version);
    if (version > this.readers.length) throw new UserError('a later version of xpg wrote it');
    return this.readers[version - 1]?.(content?.[this.name]);
  }

  private async updateUnderLock(change: (value: Value) => Value): Promise<string | undefined> {
    const { path } = this;
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const held = await lock(join(dirname(path), `${this.name}.lock`));
    try {
      const value = this.load();
      const aside = value === undefined ? `${path}.damaged-${Date.now()}` : undefined;
      if (aside) renameSync(path, aside);
      await writeAtomically(
        path,
        `${JSON.stringify({ version: this.readers.length, [this.name]: change(value ?? this.empty) })}\n`,
        0o600,
      );
      return aside && `The ${this.name} file was damaged, and has been moved to ${aside}`;
    } finally {
      closeSync(held);
    }
  }
}
