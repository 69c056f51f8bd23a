// The size that the user last gave a workbench.
import { Store } from './store';

/** Both lengths are in pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

function sizeIn(value: unknown): Size | undefined {
  const { width, height } = (value ?? {}) as Record<string, unknown>;
  const isLength = (length: unknown): length is number =>
    Number.isInteger(length) && Number(length) > 0;
  return isLength(width) && isLength(height) ? { width, height } : undefined;
}

const store = new Store<Size | null>('window', null, [sizeIn]);

export function rememberedSize(): Size | undefined {
  return store.read() ?? undefined;
}

/** Resolves to a warning for the user, if there is one. */
export function rememberSize(size: Size): Promise<string | undefined> {
  return store.update(() => size);
}
