// The zone and the syntax that the user chooses for some files, and their command-line options.
import { zoneNamed } from '../../log/time/zone';
import { checkSyntaxName } from '../../log/syntax';
import { UserError } from '../../system/errors';
import { fullPath } from '../../system/file-names';
import { nonOptionPath } from '../../system/programs';
import type { FormatOverrides } from '../../text/core/origins';
import type { Operand } from '../sources/address';
import { logPathOf } from './file-labels';

export type ChoiceKind = keyof FormatOverrides;

/** A zone or a syntax for one source of a merge, wherever its files were found. */
export interface SourceChoice {
  /** The path of the log or of its newest file, or the last components of that path. */
  readonly source: string;
  readonly kind: ChoiceKind;
  readonly value: string;
}

/** The syntax name that turns detection back on. */
export const AUTO_SYNTAX = 'auto';

const EXAMPLES: Readonly<Record<ChoiceKind, string>> = {
  zone: 'SOURCE=ZONE, as in app.log=Europe/Paris',
  syntax: 'SOURCE=NAME, as in app.log=logfmt',
};

/** Throws a UserError for an unknown zone or syntax. */
export function checkChoice(kind: ChoiceKind, value: string): void {
  if (kind === 'zone') zoneNamed(value);
  else if (value !== AUTO_SYNTAX) checkSyntaxName(value);
}

/** Reads `SOURCE=VALUE`, or throws a UserError. */
export function parseSourceChoice(kind: ChoiceKind, text: string): SourceChoice {
  const [, source, value] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  if (!source) throw new UserError(`--${kind}-of takes ${EXAMPLES[kind]}.`);
  checkChoice(kind, value);
  return { source, kind, value };
}

export function sourceChoiceWords({ source, kind, value }: SourceChoice): string[] {
  return [`--${kind}-of`, `${source}=${value}`];
}

/** Whether a choice applies to the source whose newest file is at `path`. */
export function namesSource({ source }: SourceChoice, path: string): boolean {
  return [logPathOf(path), fullPath(path)].some(
    (own) => own === fullPath(source) || `/${own}`.endsWith(`/${source}`),
  );
}

/**
 * The choices for the source whose newest file is at `path`. A choice that names the source overrides the
 * operand's.
 */
export function choicesFor(
  path: string,
  operand: FormatOverrides,
  ofSources: readonly SourceChoice[] = [],
): FormatOverrides {
  const chosen = (kind: ChoiceKind): string | undefined =>
    ofSources.findLast((each) => each.kind === kind && namesSource(each, path))?.value ??
    operand[kind];
  const syntax = chosen('syntax');
  return { zone: chosen('zone'), syntax: syntax === AUTO_SYNTAX ? undefined : syntax };
}

/**
 * The options to put before an operand. An option holds for all later files, so a default may have to be
 * named.
 */
function choiceWords(operands: readonly FormatOverrides[], index: number): string[] {
  const { zone, syntax } = operands[index];
  const before: FormatOverrides = operands[index - 1] ?? {};
  return [
    ...(zone === before.zone
      ? []
      : ['--zone', zone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone]),
    ...(syntax === before.syntax ? [] : ['--syntax', syntax ?? AUTO_SYNTAX]),
  ];
}

/** The words that give one operand, of which the last is its path or its command. */
export function operandWords(operands: readonly Operand[], index: number): string[] {
  const { path, label, isCommand } = operands[index];
  return [
    ...choiceWords(operands, index),
    ...(label === undefined ? [] : ['--label', label]),
    ...(isCommand ? ['--run', path] : [path === '-' ? path : nonOptionPath(path)]),
  ];
}
