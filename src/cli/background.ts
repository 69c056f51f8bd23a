// Runs the command again in a process that outlives the terminal. The first process stays until
// the windows are up, so that it can print errors and return the exit status.
// For plain file names, the shell part of scripts/xpg acts as that first process.
import type * as Children from 'node:child_process';
import type { ChildProcess, StdioOptions } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, readdirSync } from 'node:fs';
import { hasStrayBytes, readableName } from '../system/file-names';
import { writeAll } from '../system/files';
import { redirect } from '../system/libc';
import { loadLate } from '../system/load-late';
import { packageFile } from '../system/package';
import { sealArguments } from '../system/sealed-arguments';
import { descriptorNamed } from '../text';
import { hasTerminal, isTerminal, print } from './terminal';

/** Where the first process's standard streams lead, which the background process cannot see for itself. */
export type StreamSetup = 'errors-on-terminal' | 'from-terminal' | 'without-terminal';

function streamSetup(): StreamSetup {
  if (isTerminal(2)) return 'errors-on-terminal';
  return hasTerminal() ? 'from-terminal' : 'without-terminal';
}

const O_CLOEXEC = 0o2000000;

/**
 * The open descriptors above 2 that lack close-on-exec. Node sets that on its own, and on low inherited
 * ones.
 */
function inheritedDescriptors(): number[] {
  const folder = '/proc/self/fdinfo';
  const isInherited = (fd: number): boolean => {
    try {
      const flags = /^flags:\s*(\d+)/m.exec(readFileSync(`${folder}/${fd}`, 'latin1'))?.[1] ?? '0';
      return (parseInt(flags, 8) & O_CLOEXEC) === 0;
    } catch {
      // The descriptor with which the folder was listed has gone.
      return false;
    }
  };
  const all = existsSync(folder) ? readdirSync(folder).map(Number) : [];
  return all.filter((fd) => fd > 2 && isInherited(fd));
}

/** A window must not hold its caller's lock or pipe, unless that is one of the files to show. */
export function closeInheritedDescriptors(files: readonly string[] = []): void {
  const needed = files.map(descriptorNamed);
  for (const fd of inheritedDescriptors()) if (!needed.includes(fd)) closeSync(fd);
}

function startDetached(
  script: string,
  args: readonly string[],
  variables: object,
  stdio: StdioOptions,
): ChildProcess {
  // Node would read the extra certificates at start-up, so they are hidden. scripts/launch.js restores them.
  const certificates = {
    XPG_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
    NODE_EXTRA_CA_CERTS: undefined,
  };
  const env = { ...process.env, ...certificates, ...variables };
  return loadLate<typeof Children>('node:child_process').spawn(
    process.execPath,
    [packageFile(`scripts/${script}`), ...args],
    {
      env,
      stdio,
      detached: true,
    },
  );
}

/** Returns the status that the new process reports. That process inherits the pipes that `files` name. */
export function runInBackground(
  script: string,
  args: readonly string[],
  files: readonly string[],
): Promise<number> {
  const stdio: (number | 'ignore' | 'pipe')[] = ['ignore', 'pipe', 'pipe'];
  for (const fd of files.map(descriptorNamed))
    if (fd !== undefined && fd !== 1 && fd !== 2) stdio[fd] = fd;
  const child = startDetached(
    script,
    // Node cannot pass on bytes that are not UTF-8, but a sealed copy keeps them.
    args.some(hasStrayBytes) ? sealArguments(args) : args,
    { XPG_DETACHED: streamSetup() },
    Array.from(stdio, (entry?: (typeof stdio)[number]) => entry ?? 'ignore'),
  );
  return new Promise((resolve: (status: number) => void, reject: (error: Error) => void) => {
    let status = '';
    let openStreams = 2;
    const onEnd = (): unknown => --openStreams === 0 && resolve(status === '' ? 2 : Number(status));
    child.on('error', reject);
    child.stdout?.on('data', (chunk: Buffer) => (status += chunk.toString())).on('end', onEnd);
    child.stderr?.on('data', (chunk: Buffer) => writeAll(2, chunk)).on('end', onEnd);
  });
}

/** In the background process: hands over the status, and lets the first process go. */
export function reportToForeground(status: number): void {
  print(String(status));
  const nowhere = openSync('/dev/null', 'w');
  redirect(1, nowhere);
  redirect(2, nowhere);
}

/** Shows a message from another process, so that the caller can exit while it stays up. */
export function showMessageInBackground(message: string, display: string | undefined): void {
  const variables = { XPG_MESSAGE: readableName(message.slice(0, 10_000)), DISPLAY: display };
  startDetached('shofil.tk', [], variables, 'ignore')
    .on('error', () => undefined)
    .unref();
}
