// The units of work. Each is plain data in and plain data out, and runs on any thread.
import { type Budget, cancellableBudget } from '../match/budget';

export interface Task<Result> {
  readonly kind: string;
  readonly input: unknown;
  /** Set if the result is already known, so that the task need not be run. */
  readonly result?: Result;
}

const runners = new Map<string, (input: never, budget: Budget) => unknown>();
const transferLists = new Map<string, (result: never) => readonly ArrayBufferView[]>();
const ownBudget = cancellableBudget(new Int32Array(1));
let taskBudget: Budget | undefined;

/**
 * Returns a function that makes tasks of a new kind. The worker must import the file that calls this.
 * `largeArraysOf` names the arrays of a result that a worker gives away, since copies would pile up as garbage.
 */
export function taskKind<Input, Result>(
  kind: string,
  run: (input: Input, budget: Budget) => Result,
  largeArraysOf: (result: Result) => readonly ArrayBufferView[] = () => [],
): (input: Input) => Task<Result> {
  runners.set(kind, run);
  transferLists.set(kind, largeArraysOf);
  return (input) => ({ kind, input });
}

export function transferListOf({ kind }: Task<unknown>, result: unknown): ArrayBuffer[] {
  const arrays = transferLists.get(kind)?.(result as never) ?? [];
  return arrays.map(({ buffer }) => buffer as ArrayBuffer);
}

export function answeredTask<Result>(result: Result): Task<Result> {
  return { kind: '', input: undefined, result };
}

export function runTask<Result>({ kind, input, result }: Task<Result>, budget: Budget): Result {
  if (result !== undefined) return result;
  const outer = taskBudget;
  taskBudget = budget;
  try {
    return runners.get(kind)?.(input as never, budget) as Result;
  } finally {
    taskBudget = outer;
  }
}

/** Returns the running task's budget. Outside a task, each call restarts a `cancellableBudget`. */
export function budgetInForce(): Budget {
  if (taskBudget) return taskBudget;
  ownBudget.begin();
  return ownBudget;
}
