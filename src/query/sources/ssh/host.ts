// Another host. Everything that is read from a host shares one connection, so the user logs in once.
import { now } from '../../../system/clock';
import { Signal } from '../../../system/signal';
import type { Chunks } from '../../../text/input/raw/input';
import { type ShellReply, type ShellRequest, SshConnection } from './connection';
import { bytesOf } from './sections';

const RETRY_AFTER_MS = 5000;

const hosts = new Map<string, RemoteHost>();

export class RemoteHost {
  readonly changed: Signal = new Signal();
  /** The host's time zone, known once it has answered. */
  zone?: string;
  hasAnswered = false;
  /** Why the host cannot be reached, as a sentence. */
  problem?: string;
  /** Whether each path is a folder, as `isFolderOnHost` asked it. Reading the path takes the answer away. */
  readonly folderAnswers: Map<string, Promise<boolean | undefined>> = new Map();

  private connection?: SshConnection;
  private turn: Promise<unknown> = Promise.resolve();
  private users = 0;
  /** The failure of a first connection, which is reused for RETRY_AFTER_MS, so that each source does not try again. */
  private refusal?: { readonly error: Error; readonly at: number };

  private constructor(readonly name: string) {}

  /** The host stays connected until `done` is aborted for each of its users. */
  static named(name: string, done: AbortSignal): RemoteHost {
    const host = hosts.get(name) ?? new RemoteHost(name);
    hosts.set(name, host);
    host.users++;
    done.addEventListener('abort', () => host.release(), { once: true });
    return host;
  }

  get silentForMs(): number {
    return now() - (this.connection?.heardAt ?? now());
  }

  /**
   * Requests run one at a time, so `read` must wait for nothing but the output. Throws a
   * ConnectionLostError if the host cannot be reached, and the next request connects again.
   */
  ask<Result>(
    request: ShellRequest,
    abort: AbortSignal,
    read: (output: Chunks, partMark: string) => Promise<Result>,
  ): Promise<ShellReply<Result>> {
    const reply = this.turn.then(() => this.askNow(request, abort, read));
    this.turn = reply.catch(() => undefined);
    return reply;
  }

  async connect(abort: AbortSignal): Promise<void> {
    await this.ask({ words: [':'] }, abort, bytesOf);
  }

  private async askNow<Result>(
    request: ShellRequest,
    abort: AbortSignal,
    read: (output: Chunks, partMark: string) => Promise<Result>,
  ): Promise<ShellReply<Result>> {
    abort.throwIfAborted();
    if (this.refusal && now() - this.refusal.at < RETRY_AFTER_MS) throw this.refusal.error;
    const isNew = !this.connection;
    const connection = (this.connection ??= new SshConnection(this.name));
    const stop = (): void => connection.close();
    try {
      if (isNew) await this.open(connection);
      abort.throwIfAborted();
      abort.addEventListener('abort', stop);
      return await connection.ask(request, (output) => read(output, connection.partMark));
    } catch (error) {
      // Compressed output that is cut off looks damaged, but the cause is the connection.
      const loss = await connection.errorIfLost();
      stop();
      this.connection = undefined;
      abort.throwIfAborted();
      if (loss && !this.hasAnswered) this.refusal = { error: loss, at: now() };
      if (loss) this.problem = loss.sentence;
      this.changed.emit();
      throw loss ?? error;
    } finally {
      abort.removeEventListener('abort', stop);
    }
  }

  private async open(connection: SshConnection): Promise<void> {
    await connection.open();
    this.zone = connection.zone;
    this.hasAnswered = true;
    this.problem = undefined;
    this.changed.emit();
  }

  private release(): void {
    if (--this.users > 0) return;
    this.connection?.close();
    if (hosts.get(this.name) === this) hosts.delete(this.name);
  }
}
