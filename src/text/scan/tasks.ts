// The units of work. Each is plain data in and plain data out, and runs on any thread.
import { type Budget, cancellableBudget } from '../match/budget';

export interface Task<Result> {
  readonly kind: string;
  readonly input: unknown;
  /** Set if the result is already known, so that the task need not be run. */
  readonly result?: Result;
}

interface TaskKind {
  readonly run: (input: never, budget: Budget) => unknown;
  readonly largeArraysOf: (result: never) => readonly ArrayBufferView[];
}

const kinds = new Map<string, TaskKind>();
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
  kinds.set(kind, { run, largeArraysOf });
  return (input) => ({ kind, input });
}

export function transferListOf({ kind }: Task<unknown>, result: unknown): ArrayBuffer[] {
  const arrays = kinds.get(kind)?.largeArraysOf(result as never) ?? [];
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
    return kinds.get(kind)?.run(input as never, budget) as Result;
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
