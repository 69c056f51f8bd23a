// A new process spends most of its time compiling the parsers. Tests of what xpg reads, as opposed to how it
// starts and ends, can share a process that has compiled them already.
import { execFileSync, spawn } from 'node:child_process';
import { ftruncateSync, mkdtempSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { file, scratch } from './files';

const PRINTS = /^--(stdout|count|count-by|output|explain)$/;
/** Reading a reply blocks, so only the end of the process can end a hang. */
const LONGEST_SECONDS = '1800';

/** The process ends with this one, and removes its folder. */
class WarmProcess {
  folder = mkdtempSync(join(tmpdir(), 'xpg-warm-'));
  outputPaths = ['stdout', 'stderr'].map((name) => join(this.folder, name));
  outputs = this.outputPaths.map((path) => openSync(path, 'a'));

  constructor(env) {
    execFileSync('mkfifo', ['requests', 'replies'], { cwd: this.folder });
    const server = [process.execPath, join(__dirname, 'warm-server.mjs')];
    const stdio = ['ignore', ...this.outputs];
    spawn('timeout', [LONGEST_SECONDS, ...server, this.folder], { env, stdio }).unref();
    this.replies = openSync(join(this.folder, 'replies'), 'r');
    this.requests = openSync(join(this.folder, 'requests'), 'w');
  }

  run(args, env, input) {
    for (const fd of this.outputs) ftruncateSync(fd);
    const stdin = input === undefined ? '/dev/null' : this.pipeOf(input);
    writeSync(this.requests, `${JSON.stringify({ args, cwd: scratch(), env, stdin })}\n`);
    const reply = Buffer.alloc(8);
    const length = readSync(this.replies, reply);
    const [stdout, stderr] = this.outputPaths.map((path) => readFileSync(path, 'utf8'));
    if (length === 0) throw new Error(`The shared xpg process has ended. ${stderr}`);
    return { status: Number(reply.toString('latin1', 0, length)), stdout, stderr };
  }

  /** Each input needs a new pipe, since the process still has the last one open. */
  pipeOf(input) {
    const pipe = join(mkdtempSync(join(this.folder, 'input-')), 'pipe');
    execFileSync('mkfifo', [pipe]);
    spawn('cp', [file('.input', input), pipe], { stdio: 'ignore' });
    return pipe;
  }
}

/** There is one process for each time zone, since xpg looks its zone up once. */
const processes = new Map();

/** For an argument that holds U+FFFD, xpg reads the exact bytes from its own command line. */
export function canRunWarm(args, options) {
  return (
    args.some((word) => PRINTS.test(word)) &&
    !args.some((word) => word === '--follow' || word.includes('\ufffd')) &&
    Object.keys(options).every((name) => name === 'input')
  );
}

export function runWarm(args, env, input) {
  if (!processes.has(env.TZ)) processes.set(env.TZ, new WarmProcess(env));
  return processes.get(env.TZ).run(args, env, input);
}
