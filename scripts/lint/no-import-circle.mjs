// An ESLint rule that refuses an import which leads back to its own file. It counts type imports,
// which the no-cycle rule of eslint-plugin-import skips, and re-exports and dynamic imports too.
import { readFileSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import { importsIn } from './imports.mjs';

/** Each file's imports are kept until the file changes, since an editor's ESLint runs for long. */
const storedImports = new Map();

/** @param {string} path @returns {ReturnType<typeof importsIn>} */
function importsOnDisk(path) {
  const { mtimeMs } = statSync(path, { throwIfNoEntry: false }) ?? {};
  if (mtimeMs === undefined) return [];
  if (storedImports.get(path)?.mtimeMs !== mtimeMs) {
    storedImports.set(path, { mtimeMs, imports: importsIn(path, readFileSync(path, 'utf8')) });
  }
  return storedImports.get(path).imports;
}

/**
 * Returns a shortest chain of imports from `start` to `goal`, or undefined if there is none.
 * `deadEnds` gathers the files that are known not to lead to `goal`.
 * @param {string} start @param {string} goal @param {Set<string>} deadEnds
 */
function shortestChain(start, goal, deadEnds) {
  const chains = new Map([[start, [start]]]);
  for (const [path, chain] of chains) {
    if (path === goal) return chain;
    if (deadEnds.has(path)) continue;
    for (const { target } of importsOnDisk(path)) {
      if (!chains.has(target)) chains.set(target, [...chain, target]);
    }
  }
  for (const path of chains.keys()) deadEnds.add(path);
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const noImportCircle = {
  meta: { type: 'problem', schema: [], messages: { circle: 'Circle of imports: {{circle}}.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      const deadEnds = new Set();
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const chain = shortestChain(target, filename, deadEnds);
        if (!chain) continue;
        const circle = [filename, ...chain].map((path) => relative(cwd, path)).join(' -> ');
        const loc = sourceCode.getLocFromIndex(pos);
        context.report({ loc, messageId: 'circle', data: { circle } });
      }
    },
  }),
};
