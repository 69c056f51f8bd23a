// Recognizes scripts that are sure to finish at once: only comments, and `set NAME VALUE` with no command in
// the value. Any other script runs in a separate process, which is merely slower.
import type { ScriptJob } from './script-process';

/** The limit on the total length of all values, since lines such as `set a $a$a` double a value each time. */
const MOST_CHARACTERS = 4 << 20;

const VARIABLE = String.raw`\$(?:\{\w+\}|\w+\(\w+\)|\w+(?![\w(]|::))`;
const BRACED = String.raw`\{(?:[^{}\\]|\\[^]|\{[^{}\\]*\})*\}`;
const QUOTED = String.raw`"(?:[^"\\[$]|\\[^]|${VARIABLE})*"`;
const BARE = String.raw`(?:[^\s;"{\\[$]|\\[^\n]|${VARIABLE})+`;
const GAP = String.raw`(?:[ \t]|\\\n)`;
const SET = String.raw`set${GAP}+(\w+)${GAP}+(${BRACED}|${QUOTED}|${BARE})${GAP}*(?=[\n;]|$)`;
const STATEMENT = String.raw`[ \t\n;]+|#(?:[^\\\n]|\\[^])*|${SET}`;

export function isPlainJob({ scripts, variables }: ScriptJob): boolean {
  const statements = new RegExp(STATEMENT, 'gy');
  const uses = new RegExp(VARIABLE, 'g');
  const longest = new Map<string, number>();
  const lengthOf = (name: string): number =>
    longest.get(name) ?? (Object.hasOwn(variables, name) ? variables[name].length : 0);
  let total = 0;
  for (const script of scripts) {
    let recognised = 0;
    for (const [statement, name, value] of script.matchAll(statements)) {
      recognised += statement.length;
      if (name === undefined) continue;
      let length = value.length;
      for (const use of value.match(uses) ?? []) length += lengthOf(use.replace(/[${}]/g, ''));
      // An error may end the script before this line, and leave the older value.
      longest.set(name, Math.max(length, lengthOf(name)));
      total += length;
      if (total > MOST_CHARACTERS) return false;
    }
    if (recognised < script.length) return false;
  }
  return true;
}
