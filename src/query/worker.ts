// The entry point of a worker thread.
import { setPriority } from 'node:os';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { reasonOf } from '../system/errors';
import { FileChangedError } from '../text/core/bytes';
import { kernel } from '../text/kernel/kernel';
import { cancellableBudget } from '../text/match/budget';
import type { WorkerReply, WorkerRequest } from '../text/scan/pool';
import { runTask, transferListOf } from '../text/scan/tasks';
// These modules are imported for their side effect: each registers kinds of task.
import '../text/scan/locate';
import '../text/scan/text-tasks';
import './changes/details/sample-task';
import './count/count-tasks';
import './entry-index/index-task';
import './entry-index/pattern-tasks';
import './filter/entry-tasks';
import './filter/record-task';
import './merge/time-prefetcher';
import './rows/column-task';

const BACKGROUND_NICENESS = 10;

function answer({ task, cancelled }: WorkerRequest): WorkerReply {
  try {
    const budget = cancellableBudget(cancelled);
    budget.check();
    return { result: runTask(task, budget) };
  } catch (error) {
    return { failure: reasonOf(error), fileChanged: error instanceof FileChangedError };
  }
}

try {
  // On Linux this lowers only the calling thread's priority, so the window stays responsive.
  if (workerData === 'background') setPriority(BACKGROUND_NICENESS);
} catch {
  // The process already has a lower priority than that.
}
const port = parentPort as MessagePort;
port.on('message', (request: WorkerRequest) => {
  const reply = answer(request);
  port.postMessage(reply, 'result' in reply ? transferListOf(request.task, reply.result) : []);
});
kernel();
port.postMessage('ready');
