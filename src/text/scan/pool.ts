// The worker threads, which all windows share. None starts until there is work for it.
import { availableParallelism } from 'node:os';
import type * as Threads from 'node:worker_threads';
import { UserError } from '../../system/errors';
import { loadLate } from '../../system/load-late';
import { packageFile } from '../../system/package';
import { FileChangedError } from '../core/bytes';
import type { Task } from './tasks';

export interface WorkerRequest {
  readonly task: Task<unknown>;
  readonly cancelled: Int32Array;
}

export type WorkerReply = { result: unknown } | { failure: string; fileChanged: boolean };

/** Each thread costs some 10 MB, and more would mostly wait for memory. */
const MOST_THREADS = 4;
/** The queue length that keeps a worker supplied while the main thread is busy. */
export const TASKS_PER_WORKER = 4;

class Thread {
  isReady = false;
  isAlive = true;
  readonly waiting: ((reply: WorkerReply) => void)[] = [];
  private readonly worker: Threads.Worker;

  constructor(role: 'background' | 'peer') {
    const { Worker } = loadLate<typeof Threads>('node:worker_threads');
    this.worker = new Worker(packageFile('scripts/worker.js'), {
      workerData: role,
      execArgv: [],
      // Otherwise Node opens process.stdout, which makes a pipe non-blocking.
      stdout: true,
      stderr: true,
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    this.worker.on('message', (message: WorkerReply | 'ready') => this.receive(message));
    this.worker.on('error', (error: Error) => {
      this.isAlive = this.isReady = false;
      for (const settle of this.waiting.splice(0)) {
        settle({ failure: `A search thread failed: ${error.message}`, fileChanged: false });
      }
    });
    this.worker.unref();
  }

  send(request: WorkerRequest): Promise<WorkerReply> {
    this.worker.ref();
    this.worker.postMessage(request);
    return new Promise((settle: (reply: WorkerReply) => void) => this.waiting.push(settle));
  }

  private receive(message: WorkerReply | 'ready'): void {
    if (message === 'ready') this.isReady = true;
    else this.waiting.shift()?.(message);
    if (this.waiting.length === 0) this.worker.unref();
  }
}

class Pool {
  /** Set when there is no window to keep responsive, so that the main thread can run tasks too. */
  mainThreadWorks = false;
  /**
   * Long scans wait for this promise. The first window sets it, so that its first page is drawn before they
   * start.
   */
  firstPageDrawn?: Promise<void>;
  private threads: Thread[] = [];

  get readyCount(): number {
    return this.threads.filter((thread: Thread) => thread.isReady).length;
  }

  /** Whether some worker's queue has room for another task. */
  get hasRoom(): boolean {
    return this.threads.some(
      ({ isReady, waiting }) => isReady && waiting.length < TASKS_PER_WORKER,
    );
  }

  start(): void {
    const cores = Math.min(MOST_THREADS, availableParallelism());
    this.threads = this.threads.filter((thread: Thread) => thread.isAlive);
    while (this.threads.length < Math.max(1, cores - Number(this.mainThreadWorks))) {
      this.threads.push(new Thread(this.mainThreadWorks ? 'peer' : 'background'));
    }
  }

  async run<Result>(task: Task<Result>, cancelled: Int32Array): Promise<Result> {
    if (this.readyCount === 0) this.start();
    const load = (thread: Thread): number => thread.waiting.length + (thread.isReady ? 0 : 1000);
    const idlest = this.threads.reduce((a: Thread, b: Thread) => (load(b) < load(a) ? b : a));
    const reply = await idlest.send({ task, cancelled });
    if ('result' in reply) return reply.result as Result;
    throw reply.fileChanged ? new FileChangedError() : new UserError(reply.failure);
  }
}

export const pool: Pool = new Pool();
