// One run of the user's ssh, with a shell at its far end that answers one request at a time.
import { closeSync, openSync } from 'node:fs';
import { zoneNamed } from '../../../log/time/zone';
import { now } from '../../../system/clock';
import { UserError } from '../../../system/errors';
import { findProgram } from '../../../system/programs';
import { type TetheredProgram, startTethered } from '../../../system/tethered';
import type { Chunks } from '../../../text/input/raw/input';
import { unpackedIfNeeded } from '../../../text/input/raw/streams';
import { REMOTE_COMMAND, SERVER, newMark, requestLine, escaped } from './protocol';
import { Sections, bytesOf } from './sections';

/** A host is given up after this long with no answer. */
const SILENCE_MS = 15_000;
/** The longer limit that applies while ssh may be asking the user for a password. */
const PROMPT_MS = 120_000;
/** Below this size, starting zstd here takes longer than gzip does there. */
const BYTES_WORTH_ZSTD = 1 << 20;
const BYTES_WORTH_PACKING = 4096;

/** Like scp's, these options switch off only what an interactive session uses. */
const SSH = ['ssh', '-T', '-x', '-oClearAllForwardings=yes', '-oRemoteCommand=none', '--'];

/** The `message` is a clause, to follow a file's name. */
export class ConnectionLostError extends UserError {
  /** The same words as a sentence that stands alone. */
  readonly sentence: string;

  constructor(subject: 'The host' | 'The connection' | 'ssh', predicate: string) {
    super(`${subject.toLowerCase()} ${predicate}`);
    this.sentence = `${subject} ${predicate}.`;
  }
}

export interface ShellRequest {
  readonly words: readonly string[];
  /**
   * The expected size of the output, which decides how to compress it. Omit it if the output is compressed
   * already.
   */
  readonly packedBytes?: number;
  readonly silenceMs?: number;
}

export interface ShellReply<Result> {
  readonly result: Result;
  readonly status: number;
  /** What the program wrote to standard error. */
  readonly message: string;
}

/** ssh asks for passwords on /dev/tty, wherever its standard streams lead. */
function hasControllingTerminal(): boolean {
  try {
    closeSync(openSync('/dev/tty', 'r'));
    return true;
  } catch {
    return false;
  }
}

/** The first of the host's names for its zone that has the host's offset now, or else that offset. */
function zoneOf(offset: string, names: readonly string[]): string | undefined {
  const offsetOf = (name: string): number | undefined => {
    try {
      return zoneNamed(name).offsetAtUtc(Date.now());
    } catch {
      return undefined;
    }
  };
  const own = offsetOf(offset);
  if (own === undefined) return undefined;
  const zones = names.map((name) => name.replace(/^:|^.*zoneinfo\/(posix\/)?/, ''));
  return zones.find((name) => name !== '' && offsetOf(name) === own) ?? offset;
}

export class SshConnection {
  /** The separator between the parts of one output. */
  readonly partMark: string = newMark();
  zone?: string;
  heardAt: number = now();

  private readonly ssh: TetheredProgram;
  private readonly sections: Sections;
  private tools: readonly string[] = [];
  private isOpen = false;
  private silenceMs = SILENCE_MS;
  private wasSilent = false;

  constructor(host: string) {
    const mark = newMark();
    this.ssh = startTethered([...SSH, host.replace(/[[\]]/g, ''), REMOTE_COMMAND]);
    this.ssh.input.write(`${escaped(SERVER)}\n${escaped(mark)} ${escaped(this.partMark)}\n`);
    this.sections = new Sections(this.watchedOutput(), mark, () => this.loss());
  }

  async open(): Promise<void> {
    if (hasControllingTerminal() || process.env.SSH_ASKPASS) this.silenceMs = PROMPT_MS;
    // A login may print a greeting of its own.
    await this.sections.nextText();
    this.isOpen = true;
    const { result } = await this.ask({ words: ['greet'] }, async (output) =>
      (await bytesOf(output)).toString().split('\n'),
    );
    this.zone = zoneOf(result[0], result.slice(1, 4));
    this.tools = result.slice(4).map((path) => path.replace(/^.*\//, ''));
  }

  /**
   * Sends a request. `read` must consume all of the output. After any error, the connection cannot be used
   * again.
   */
  async ask<Result>(
    { words, packedBytes = 0, silenceMs = SILENCE_MS }: ShellRequest,
    read: (output: Chunks) => Promise<Result>,
  ): Promise<ShellReply<Result>> {
    const packer = this.packerFor(packedBytes);
    this.silenceMs = silenceMs;
    this.heardAt = now();
    this.ssh.input.write(requestLine([packer ?? 'cat', ...words]));
    const output = this.sections.next();
    const result = await read(
      packer ? unpackedIfNeeded(output, new AbortController().signal) : output,
    );
    const [, message = '', status = '1'] =
      /^(.*) (\d+)$/s.exec(await this.sections.nextText()) ?? [];
    return { result, status: Number(status), message: message.trim() };
  }

  /** Why the connection was lost, or undefined while it is still open. */
  async errorIfLost(): Promise<ConnectionLostError | undefined> {
    const { output } = this.ssh;
    return output.destroyed || output.readableEnded ? this.loss() : undefined;
  }

  close(): void {
    this.ssh.stop();
  }

  private packerFor(bytes: number): string | undefined {
    if (bytes >= BYTES_WORTH_ZSTD && this.tools.includes('zstd') && findProgram('zstd'))
      return 'zstd -1 -q -c';
    return bytes >= BYTES_WORTH_PACKING && this.tools.includes('gzip') ? 'gzip -1 -c' : undefined;
  }

  /** Only the time spent waiting for the host counts as its silence. */
  private async *watchedOutput(): Chunks {
    const chunks: AsyncIterator<Buffer> = this.ssh.output[Symbol.asyncIterator]();
    for (;;) {
      const timer = setTimeout(() => {
        this.wasSilent = true;
        this.close();
      }, this.silenceMs);
      const next = await chunks.next().catch(() => undefined);
      clearTimeout(timer);
      if (!next || next.done) return;
      this.heardAt = now();
      yield next.value;
    }
  }

  private async loss(): Promise<ConnectionLostError> {
    if (this.wasSilent)
      return new ConnectionLostError('The host', `gave no answer in ${this.silenceMs / 1000} s`);
    const { message, status } = await this.ssh.outcome;
    const said = message.split(/\r?\n/).at(-1)?.replace(/\.$/, '');
    if (this.isOpen)
      return new ConnectionLostError('The connection', `was lost${said ? ` (${said})` : ''}`);
    const wouldAsk =
      /Permission denied|Host key verification failed/.test(message) && !hasControllingTerminal();
    return new ConnectionLostError(
      'ssh',
      `could not reach the host (${said || `status ${status}`})${wouldAsk ? '. With xpg -f, ssh can prompt you on the terminal' : ''}`,
    );
  }
}
