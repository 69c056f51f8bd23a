import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, onTestFinished } from 'vitest';
import { scratch, script } from './files';
import { canRunWarm, runWarm } from './warm-process';

let sharesProcess = false;

/** In this test file, the xpg commands that only read and print share a process. See warm-process.ts. */
export function useWarmProcess() {
  beforeAll(() => {
    sharesProcess = true;
    return () => void (sharesProcess = false);
  });
}

/** Runs a command with no display, to its end. */
export function run(name, args, { env = {}, ...options } = {}) {
  const variables = { ...process.env, DISPLAY: undefined, ...env };
  if (sharesProcess && name === 'xpg' && canRunWarm(args, options))
    return runWarm(args, variables, options.input);
  const stdio = [options.input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'];
  const { status, stdout, stderr } = spawnSync(script(name), args, {
    cwd: scratch(),
    encoding: 'utf8',
    maxBuffer: 1 << 30,
    timeout: 50_000,
    env: variables,
    stdio,
    ...options,
  });
  return { status, stdout, stderr };
}

export function xpg(...args) {
  return run('xpg', args);
}

/** Starts a program that is ended with the test. Its output and status fill in as they come. */
export function start(program, args, { env = {}, stdin = 'ignore', ...options } = {}) {
  const child = spawn(program, args, {
    cwd: scratch(),
    env: { ...process.env, ...env },
    stdio: [stdin, 'pipe', 'pipe'],
    ...options,
  });
  const running = { child, stdout: '', stderr: '', status: undefined };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  child.stdin?.on('error', () => undefined);
  child.on('close', (code, signal) => (running.status = code ?? signal));
  onTestFinished(() => void child.kill('SIGKILL'));
  return running;
}

/** Runs a line of bash, in which $0 is xpg. */
export function shell(command, ...args) {
  const { status, stdout, stderr } = spawnSync('bash', ['-c', command, script('xpg'), ...args], {
    cwd: scratch(),
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  return { status, stdout, stderr };
}

/** How many bytes a running program has read so far, from anywhere. */
export function bytesReadBy({ child }) {
  return Number(/^rchar: (\d+)/.exec(readFileSync(`/proc/${child.pid}/io`, 'utf8'))[1]);
}
