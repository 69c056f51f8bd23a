// An ESLint rule that refuses a circle among the folders and the loose files of one folder, even
// where no single file leads back to itself.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { importsIn, importsOnDisk, shortestChain } from './imports.mjs';

/**
 * Returns the folder or the file directly in `parent` that holds a path, if there is one.
 * @param {string} parent @param {string} path
 */
function siblingOf(parent, path) {
  const [name] = relative(parent, path).split(sep);
  return name === '..' ? undefined : join(parent, name);
}

/** Returns the siblings that a folder or a file imports. @param {string} sibling */
function siblingsImportedBy(sibling) {
  const isFolder = statSync(sibling, { throwIfNoEntry: false })?.isDirectory();
  const names = isFolder ? readdirSync(sibling, { recursive: true }) : [''];
  return names
    .map((name) => join(sibling, String(name)))
    .filter((path) => path.endsWith('.ts'))
    .flatMap(importsOnDisk)
    .flatMap(({ target }) => siblingOf(dirname(sibling), target) ?? []);
}

/** @type {import('eslint').Rule.RuleModule} */
export const noFolderCircle = {
  meta: { type: 'problem', schema: [], messages: { circle: 'Circle of folders: {{circle}}.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      /** @type {Map<string, string[]>} */
      const known = new Map();
      /** @param {string} sibling */
      const targetsOf = (sibling) =>
        known.get(sibling) ?? known.set(sibling, siblingsImportedBy(sibling)).get(sibling) ?? [];
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        let parent = dirname(filename);
        while (!siblingOf(parent, target)) parent = dirname(parent);
        const [own, other] = [filename, target].map((path) => siblingOf(parent, path) ?? path);
        // An import from a loose file is skipped: its circle is reported at a folder's import, or by
        // no-import-circle.
        const chain = own === filename ? undefined : shortestChain(other, own, targetsOf);
        if (!chain) continue;
        const circle = [own, ...chain].map((path) => relative(cwd, path)).join(' -> ');
        const loc = sourceCode.getLocFromIndex(pos);
        context.report({ loc, messageId: 'circle', data: { circle } });
      }
    },
  }),
};
