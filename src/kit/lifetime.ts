// A process ends with its last window, but not in the middle of writing a file.

const unfinished = new Set<Promise<unknown>>();

export function keepAlive<T>(work: Promise<T>): Promise<T> {
  const settled = work.catch(() => undefined).finally(() => unfinished.delete(settled));
  unfinished.add(settled);
  return work;
}

export async function allFinished(): Promise<void> {
  while (unfinished.size > 0) await Promise.all(unfinished);
}
