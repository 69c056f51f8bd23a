// Reads the start of each file of a log, to say how the file is read.
import { type Explanation, explain } from '../../log/format/explanation';
import { BYTES_VOTED_ON } from '../../log/format/vote';
import { logOf } from '../../log/log';
import { UserError } from '../../system/errors';
import { remoteSourcesOf } from '../sources/remote';
import { listFiles } from './list-files';
import type { LeftOut, LogFile } from './log-file';
import type { MergeRequest } from './request';
import { openFile } from './open-file';

export interface ExplainedFile {
  readonly name: string;
  readonly explanation: Explanation;
}

async function explainFile(file: LogFile, request: MergeRequest): Promise<ExplainedFile> {
  const source = openFile(file, request, { ringBytes: 2 * BYTES_VOTED_ON });
  try {
    while (!source.document.isFinal && source.document.text.size < BYTES_VOTED_ON)
      await source.changed.next();
    if (source.problem !== undefined) throw new UserError(source.problem);
    return { name: file.name, explanation: explain(logOf(source.document).detection, file) };
  } finally {
    source.close();
  }
}

export async function* explainFiles(
  request: MergeRequest,
): AsyncGenerator<ExplainedFile | LeftOut> {
  const abort = new AbortController().signal;
  const remote = await remoteSourcesOf(request.operands, request, abort);
  await remote?.whenRead(false, abort);
  const { series, leftOut } = await listFiles(request.operands, { ...request, remote }, abort);
  for (const file of series.flat())
    yield await explainFile(file, request).catch((error: unknown): LeftOut => {
      if (!(error instanceof UserError)) throw error;
      return { path: file.path, reason: error.message, isNamed: true };
    });
  yield* leftOut.filter(({ isMerged }) => !isMerged);
}
