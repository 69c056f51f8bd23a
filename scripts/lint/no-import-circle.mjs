// An ESLint rule that refuses an import which leads back to its own file. It counts type imports,
// which the no-cycle rule of eslint-plugin-import skips, and re-exports and dynamic imports too.
import { relative } from 'node:path';
import { importsIn, importsOnDisk, shortestChain } from './imports.mjs';

/** @param {string} path */
const targetsOf = (path) => importsOnDisk(path).map(({ target }) => target);

/** @type {import('eslint').Rule.RuleModule} */
export const noImportCircle = {
  meta: { type: 'problem', schema: [], messages: { circle: 'Circle of imports: {{circle}}.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      const deadEnds = new Set();
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const chain = shortestChain(target, filename, targetsOf, deadEnds);
        if (!chain) continue;
        const circle = [filename, ...chain].map((path) => relative(cwd, path)).join(' -> ');
        const loc = sourceCode.getLocFromIndex(pos);
        context.report({ loc, messageId: 'circle', data: { circle } });
      }
    },
  }),
};
