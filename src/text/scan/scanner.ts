// Shares tasks out between this thread and the workers. This thread starts at once, so the first
// rows do not wait for a worker to boot, and a small file never starts one.
import { LONG_SLICE_MS, nextTurn, pacer } from '../../system/pacing';
import { Signal } from '../../system/signal';
import { BLOCK_SIZE } from '../kernel/kernel';
import { OverBudgetError, timeLimitedBudget, cancellableBudget } from '../match/budget';
import { TASKS_PER_WORKER, pool } from './pool';
import { type Task, runTask } from './tasks';

/** The main thread scans fewer than this many blocks in the time that a worker takes to start. */
const BLOCKS_WORTH_A_WORKER = 128;
const BLOCKS_PER_TASK = 16;
const LONG_TASKS = { blocks: 48, perWorker: 2, leastLeft: 8 } as const;
const BLOCKS_PER_TASK_BESIDE_A_WINDOW = 2;
const MOST_TASKS_AHEAD = 64;
const LONGEST_STALL_MS = 12;

function cancelFlag(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

/** Runs a task on this thread. Throws OverBudgetError if it would stall a window. */
function runHere<Result>(task: Task<Result>, cancelled: Int32Array): Result {
  const budget = pool.mainThreadWorks
    ? cancellableBudget(cancelled)
    : timeLimitedBudget(LONGEST_STALL_MS);
  return runTask(task, budget);
}

/** Runs one task: here if it is quick, and otherwise on a worker. */
export async function perform<Result>(task: Task<Result>, abort: AbortSignal): Promise<Result> {
  try {
    return runHere(task, cancelFlag());
  } catch (error) {
    if (!(error instanceof OverBudgetError)) throw error;
  }
  return performOnWorker(task, abort);
}

/** Runs a task that is usually slow. If there is a window, the task goes straight to a ready worker. */
export function performLong<Result>(task: Task<Result>, abort: AbortSignal): Promise<Result> {
  return (pool.mainThreadWorks || pool.readyCount === 0 ? perform : performOnWorker)(task, abort);
}

async function performOnWorker<Result>(task: Task<Result>, abort: AbortSignal): Promise<Result> {
  const cancelled = cancelFlag();
  const finished = new Signal();
  const result = pool.run(task, cancelled);
  const announce = (): void => finished.emit();
  result.then(announce, announce);
  await finished.next(abort).finally(() => Atomics.store(cancelled, 0, 1));
  return result;
}

export interface ScanRequest<Result> {
  readonly fromBlock: number;
  readonly toBlock: number;
  readonly backward?: boolean;
  /** Set if each result is costly to process whatever its size, so that fewer, longer tasks are better. */
  readonly prefersLongTasks?: boolean;
  taskFor(firstBlock: number, blockCount: number): Task<Result>;
}

interface Slot<Result> {
  outcome?: { result: Result } | { error: unknown };
}

/** The blocks that no task has taken yet. */
class Backlog<Result> {
  private low: number;
  private high: number;

  constructor(private readonly request: ScanRequest<Result>) {
    this.low = request.fromBlock;
    this.high = request.toBlock;
  }

  get size(): number {
    return this.high - this.low;
  }

  /**
   * Makes the next task. Tasks start small and grow, since a search often ends near its start. A resumed
   * scan that prefers long tasks starts at full size.
   */
  take(most: number): Task<Result> {
    const { taskFor, backward, fromBlock, toBlock, prefersLongTasks } = this.request;
    const grown = prefersLongTasks && fromBlock > 0 ? most : toBlock - fromBlock - this.size + 1;
    const blockCount = Math.min(most, this.size, grown);
    const firstBlock = backward ? (this.high -= blockCount) : (this.low += blockCount) - blockCount;
    return taskFor(firstBlock, blockCount);
  }
}

/** Starts the workers early if a scan of this many bytes will need them. */
export function expectScan(bytes: number): void {
  if (bytes <= BLOCKS_WORTH_A_WORKER * BLOCK_SIZE) return;
  if (pool.firstPageDrawn) void pool.firstPageDrawn.then(() => pool.start());
  else pool.start();
}

/** Yields results in the order of the scan. */
export async function* scan<Result>(
  request: ScanRequest<Result>,
  abort: AbortSignal,
): AsyncGenerator<Result> {
  const backlog = new Backlog(request);
  const slots: Slot<Result>[] = [];
  const cancelled = cancelFlag();
  const replied = new Signal();
  const pace = pacer(abort);
  const paceAnswers = pacer(abort, LONG_SLICE_MS);
  /** Whether the last task's result was already known, which suggests that the whole scan will be quick. */
  let isAnswered = false;
  let inFlight = 0;
  let tooSlowForHere = false;

  function send(task: Task<Result>): void {
    isAnswered = task.result !== undefined;
    if (task.result !== undefined) return void slots.push({ outcome: { result: task.result } });
    const slot: Slot<Result> = {};
    const settle = (outcome: Slot<Result>['outcome']): void => {
      slot.outcome = outcome;
      inFlight--;
      replied.emit();
    };
    slots.push(slot);
    inFlight++;
    pool.run(task, cancelled).then(
      (result) => settle({ result }),
      (error: unknown) => settle({ error }),
    );
  }

  function workHere(): void {
    const task = backlog.take(
      pool.mainThreadWorks ? BLOCKS_PER_TASK : BLOCKS_PER_TASK_BESIDE_A_WINDOW,
    );
    try {
      slots.push({ outcome: { result: runHere(task, cancelled) } });
    } catch (error) {
      tooSlowForHere = true;
      if (error instanceof OverBudgetError) send(task);
      else slots.push({ outcome: { error } });
    }
  }

  const mayTake = (): boolean => backlog.size > 0 && slots.length < MOST_TASKS_AHEAD;
  if (backlog.size > BLOCKS_PER_TASK && pool.firstPageDrawn) await pool.firstPageDrawn;
  if (backlog.size > BLOCKS_WORTH_A_WORKER && !abort.aborted) pool.start();
  try {
    while (backlog.size > 0 || slots.length > 0) {
      await ((isAnswered as boolean) ? paceAnswers : pace)();
      const workers = Math.max(pool.readyCount, Number(tooSlowForHere));
      // Near the end, long tasks would leave some threads idle.
      const { blocks, perWorker } =
        request.prefersLongTasks && backlog.size > LONG_TASKS.leastLeft * LONG_TASKS.blocks
          ? LONG_TASKS
          : { blocks: BLOCKS_PER_TASK, perWorker: TASKS_PER_WORKER };
      while (mayTake() && inFlight < workers * perWorker) send(backlog.take(blocks));
      const outcome = slots[0]?.outcome;
      if (outcome) {
        slots.shift();
        if ('error' in outcome) throw outcome.error;
        yield outcome.result;
      } else if (mayTake() && !tooSlowForHere && (pool.mainThreadWorks || workers === 0)) {
        workHere();
        if (inFlight > 0) await nextTurn();
      } else {
        await replied.next(abort);
      }
    }
  } finally {
    Atomics.store(cancelled, 0, 1);
  }
}
