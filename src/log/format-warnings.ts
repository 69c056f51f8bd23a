// Warnings about how a log was read, kept apart so that asking for them does not load the parsers.
import type { Document } from '../text/document';

export interface FormatWarnings {
  /** Describes a doubtful guess about the format, once that has been detected. */
  readonly doubt?: string;
  /** Warns of lines that fit no format. */
  readonly unparsedNote?: string;
}

const known = new WeakMap<Document, FormatWarnings>();

/** A document that has not been read as a log has no warnings. */
export function formatWarningsOf(document: Document): FormatWarnings {
  return known.get(document) ?? {};
}

export function setFormatWarnings(document: Document, warnings: FormatWarnings): void {
  known.set(document, warnings);
}
