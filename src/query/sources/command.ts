// `--run`: what a shell command writes, on both its outputs.
import { UserError } from '../../system/errors';
import { readableName } from '../../system/file-names';
import { startTethered } from '../../system/tethered';
import type { Chunks } from '../../text/input/raw/input';
import type { StreamedFile } from './streamed-file';

/** Node gives a program sockets, on which /dev/stdout cannot be opened, so the command gets a pipe. */
const THROUGH_A_PIPE = '{ /bin/sh -c -- "$1" </dev/null 2>&1; echo $? >&2; } | cat';

async function* outputOf(command: string, abort: AbortSignal): Chunks {
  const program = startTethered(['/bin/sh', '-c', THROUGH_A_PIPE, 'xpg', command], abort);
  try {
    yield* program.output;
    const { status, message } = await program.outcome;
    const own = message.split('\n').at(-1) || status;
    if (own !== '0') throw new UserError(`The command failed with status ${own}.`);
  } finally {
    program.stop();
  }
}

export function commandOutput(command: string): StreamedFile {
  return {
    path: command,
    name: readableName(command).trim().replace(/\s+/g, ' '),
    size: 0,
    read: (abort) => outputOf(command, abort),
  };
}
