// The sources that have been added to a workbench, newest first.
import type { Operand } from '../../../query';
import { Store } from './store';

const MOST_SOURCES = 20;

export type RecentSource = Pick<Operand, 'path' | 'label' | 'isCommand'>;

function isRecentSource(value: unknown): value is RecentSource {
  const { path, label = '', isCommand = false } = (value ?? {}) as Record<string, unknown>;
  return typeof path === 'string' && typeof label === 'string' && typeof isCommand === 'boolean';
}

const store = new Store<RecentSource[]>(
  'sources',
  [],
  [(value) => (Array.isArray(value) && value.every(isRecentSource) ? value : undefined)],
);

export function isSameSource(a: RecentSource, b: RecentSource): boolean {
  return a.path === b.path && !a.isCommand === !b.isCommand;
}

export function recentSources(): RecentSource[] {
  return store.read();
}

/** Resolves to a warning for the user, if there is one. */
export function rememberSources(added: readonly RecentSource[]): Promise<string | undefined> {
  const newest = added.map(({ path, label, isCommand }) => ({ path, label, isCommand }));
  return store.update((old) =>
    [...newest, ...old.filter((each) => !newest.some((own) => isSameSource(own, each)))].slice(
      0,
      MOST_SOURCES,
    ),
  );
}
