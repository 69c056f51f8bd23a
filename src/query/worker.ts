// This is the entry point of a worker thread.
import { setPriority } from 'node:os';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { reasonOf } from '../system/errors';
import { FileChangedError } from '../text/core/bytes';
import { kernel } from '../text/kernel/kernel';
import { patientBudget } from '../text/match/budget';
import type { Reply, Request } from '../text/scan/pool';
import type { ScanResult } from '../text/scan/scan-result';
import { runTask } from '../text/scan/tasks';
// Each of these defines kinds of task.
import '../text/scan/locate';
import '../text/scan/text-tasks';
import './changes/details/sample-task';
import './count/count-tasks';
import './entry-index/index-task';
import './entry-index/pattern-tasks';
import './filter/entry-tasks';
import './filter/record-task';
import './merge/times-ahead';
import './rows/column-task';

const BACKGROUND_NICENESS = 10;

function answer({ task, cancelled }: Request): Reply {
  try {
    const budget = patientBudget(cancelled);
    budget.check();
    return { result: runTask(task, budget) };
  } catch (error) {
    return { failure: reasonOf(error), fileChanged: error instanceof FileChangedError };
  }
}

try {
  // On Linux this is for the calling thread alone, so the window keeps its turn.
  if (workerData === 'background') setPriority(BACKGROUND_NICENESS);
} catch {
  // The process already has a lower priority than that.
}
const port = parentPort as MessagePort;
port.on('message', (request: Request) => {
  const reply = answer(request);
  // Handed over, not copied: with very short lines, the copies would pile up as garbage.
  const isScan = 'result' in reply && request.task.kind === 'mark';
  port.postMessage(reply, isScan ? [(reply.result as ScanResult).hits.buffer as ArrayBuffer] : []);
});
kernel();
port.postMessage('ready');
