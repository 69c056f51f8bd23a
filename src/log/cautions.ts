// Warnings about how a log was read, kept apart so that asking for them does not load the parsers.
import type { Document } from '../text/document';

export interface Cautions {
  /** Describes a doubtful guess about the format, once that has been detected. */
  readonly doubt?: string;
  /** Warns of lines that fit no format. */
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
