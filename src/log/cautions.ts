// What the user should hear of how a log was read. Asking does not load the code that reads one.
import type { Document } from '../text/document';

export interface Cautions {
  /** It tells of a guess, once a vote has been taken. */
  readonly doubt?: string;
  /** It tells of lines that fit no format. */
  readonly misfitNote?: string;
}

const known = new WeakMap<Document, Cautions>();

/** There are none for a document that has not been read as a log. */
export function cautionsOn(document: Document): Cautions {
  return known.get(document) ?? {};
}

export function setCautionsOn(document: Document, cautions: Cautions): void {
  known.set(document, cautions);
}
