// Tracks the work that must finish before the process exits, such as open windows and the writing of files.

const unfinished = new Set<Promise<unknown>>();
const notSaving = new WeakSet<Promise<unknown>>();

/** The process does not end before `work` does, and a log-out waits for it too. */
export function keepAlive<T>(work: Promise<T>): Promise<T> {
  const forget = (): unknown => unfinished.delete(work);
  unfinished.add(work);
  work.then(forget, forget);
  return work;
}

/** Like `keepAlive`, for work that saves nothing and so must not delay a log-out. */
export function keepAliveUntilLogOut<T>(work: Promise<T>): Promise<T> {
  notSaving.add(work);
  return keepAlive(work);
}

async function finished(counts: (work: Promise<unknown>) => boolean): Promise<void> {
  const awaited = (): Promise<unknown>[] => [...unfinished].filter(counts);
  while (awaited().length > 0) await Promise.allSettled(awaited());
}

export function allFinished(): Promise<void> {
  return finished(() => true);
}

export function savesFinished(): Promise<void> {
  return finished((work: Promise<unknown>) => !notSaving.has(work));
}
