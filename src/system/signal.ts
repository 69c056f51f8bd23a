/** A signal announces one kind of event to any number of listeners. */
export class Signal<Args extends unknown[] = []> {
  private readonly listeners = new Set<(...args: Args) => void>();

  /** Returns a function that removes the listener. */
  listen(listener: (...args: Args) => void): () => void {
    this.listeners.add(listener);
    return (): void => void this.listeners.delete(listener);
  }

  /** Listens until `end` aborts, for a listener that does not live as long as the signal. */
  listenUntil(end: AbortSignal, listener: (...args: Args) => void): void {
    if (!end.aborted) end.addEventListener('abort', this.listen(listener));
  }

  /** Settles at the next emit, or rejects when aborted. */
  next(abort?: AbortSignal): Promise<void> {
    return nextOf([this], abort);
  }

  emit(...args: Args): void {
    for (const listener of [...this.listeners]) if (this.listeners.has(listener)) listener(...args);
  }
}

/** Settles at the next emit of any of the signals, or rejects when aborted. */
export function nextOf(
  signals: readonly Pick<Signal, 'listen'>[],
  abort?: AbortSignal,
): Promise<void> {
  return new Promise((resolve: () => void, reject: (reason: Error) => void) => {
    abort?.throwIfAborted();
    const finish = (): void => {
      for (const stop of stops) stop();
      abort?.removeEventListener('abort', finish);
      if (abort?.aborted) reject(abort.reason as Error);
      else resolve();
    };
    const stops = signals.map((signal) => signal.listen(finish));
    abort?.addEventListener('abort', finish);
  });
}
