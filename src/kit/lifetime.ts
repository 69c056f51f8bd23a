// A process ends with its last window, but not in the middle of writing a file.

const unfinished = new Set<Promise<unknown>>();
const noSaves = new WeakSet<Promise<unknown>>();

/** The process does not end before `work` does, and a log-out waits for it too. */
export function keepAlive<T>(work: Promise<T>): Promise<T> {
  const forget = (): unknown => unfinished.delete(work);
  unfinished.add(work);
  work.then(forget, forget);
  return work;
}

/** Like `keepAlive`, for work that saves nothing and so must not delay a log-out. */
export function keepAliveUntilLogOut<T>(work: Promise<T>): Promise<T> {
  noSaves.add(work);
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
  return finished((work: Promise<unknown>) => !noSaves.has(work));
}
