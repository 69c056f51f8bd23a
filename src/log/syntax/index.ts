import { UserError } from '../../system/errors';
import { printable } from '../../system/file-names';
import { access } from './access';
import { cri } from './cri';
import { csv } from './csv';
import { docker } from './docker';
import { journal } from './journal';
import { json } from './json';
import { logfmt } from './logfmt';
import { nestedParser } from './nested';
import { otlp } from './otlp';
import { plain } from './plain';
import { prefix } from './prefix';
import { slowQuery } from './slow-query';
import { stanzas } from './stanzas';
import type { Layout, Parser, Syntax, Workspace } from './syntax';
import { syslog } from './syslog';
import { w3c } from './w3c';
import { zeek } from './zeek';

/** In the order of detection: the first that recognises a log wins. `plain` accepts anything. */
export const SYNTAXES: readonly Syntax[] = [
  docker,
  cri,
  journal,
  otlp,
  json,
  w3c,
  zeek,
  stanzas,
  slowQuery,
  csv,
  prefix,
  logfmt,
  syslog,
  access,
  plain,
];

export const SYNTAX_NAMES: readonly string[] = SYNTAXES.map(({ name }) => name).sort();

/** The layouts for lines that fit none of those that a log voted for. */
export const FALLBACKS: readonly Layout[] = SYNTAXES.flatMap(({ fallback }) =>
  fallback ? { ...fallback, isStrict: true, isFallback: true } : [],
);

export function syntaxOf({ syntax }: Pick<Layout, 'syntax'>): Syntax {
  return SYNTAXES.find(({ name }) => name === syntax) as Syntax;
}

export function parserFor(layout: Layout, workspace: Workspace): Parser {
  return (layout.outer ? nestedParser : syntaxOf(layout).parser)(layout, workspace);
}

export function checkSyntaxName(name: string): void {
  if (!SYNTAX_NAMES.includes(name))
    throw new UserError(
      `"${printable(name)}" is not a syntax. The syntaxes are ${SYNTAX_NAMES.join(', ')}.`,
    );
}
