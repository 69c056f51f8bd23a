import { access } from './access';
import { json } from './json';
import { logfmt } from './logfmt';
import { plain } from './plain';
import type { Layout, Parser, Syntax, Workspace } from './syntax';
import { syslog } from './syslog';
import { w3c } from './w3c';

/** The first that detects itself wins. Plain text always does. */
export const SYNTAXES: readonly Syntax[] = [json, logfmt, w3c, access, syslog, plain];

export function parserFor(layout: Layout, workspace: Workspace): Parser {
  return (SYNTAXES.find(({ name }) => name === layout.syntax) as Syntax).parser(layout, workspace);
}
