// These run the project's own ESLint configuration, without the rules that need types.
import { ESLint } from 'eslint';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import typescript from 'typescript-eslint';
import { expect, onTestFinished, test } from 'vitest';

const ROOT = join(__dirname, '..');
const VIEWER = 'src/gui/viewer';

async function complaints(rule, filePath, text, cwd = ROOT) {
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: join(ROOT, 'eslint.config.mjs'),
    overrideConfig: typescript.configs.disableTypeChecked,
  });
  const [{ messages }] = await eslint.lintText(text, { filePath });
  // A message without a rule says that the file was ignored or could not be parsed.
  return messages.filter(({ ruleId }) => ruleId === rule || !ruleId).map(({ message }) => message);
}

/** Lints a.ts, which imports a type from b.ts, which imports a type from c.ts. */
function circlesWith(textOfC) {
  const project = mkdtempSync(join(tmpdir(), 'xpg-lint-'));
  onTestFinished(() => rmSync(project, { recursive: true }));
  const textOfA = "import type { B } from './b';";
  mkdirSync(join(project, 'src'));
  writeFileSync(join(project, 'src/a.ts'), textOfA);
  writeFileSync(join(project, 'src/b.ts'), "import type { C } from './c';");
  writeFileSync(join(project, 'src/c.ts'), textOfC);
  return complaints('xpg/no-import-circle', 'src/a.ts', textOfA, project);
}

test.each([
  "import type { A } from './a';",
  "export type * from './a';",
  "export type C = import('./a').A;",
  "void import('./a');",
])('a circle that is closed by %s is refused', async (text) => {
  expect(await circlesWith(text)).toEqual([
    'Circle of imports: src/a.ts -> src/b.ts -> src/c.ts -> src/a.ts.',
  ]);
});

test('a chain of imports that does not lead back is allowed', async () => {
  expect(await circlesWith('export type C = string;')).toEqual([]);
});

test.each([
  ['src/log/time/a.ts', '../record/format', 1],
  ['src/text/core/a.ts', '../input/raw/spool', 1],
  ['src/log/record/a.ts', '../time/zone', 0],
])('%s importing %s closes %i circles of folders', async (file, from, count) => {
  const text = `import type { X } from '${from}';`;
  expect(await complaints('xpg/no-folder-circle', file, text)).toHaveLength(count);
});

test.each([
  ['src/text/a.ts', '../log/log', 1],
  ['src/log/a.ts', '../query', 1],
  ['src/query/a.ts', '../log/log', 0],
  ['src/gui/a.ts', '../log/log', 1],
  ['src/gui/a.ts', '../log', 0],
])('%s importing %s breaks the layers %i times', async (file, from, count) => {
  const text = `import type { X } from '${from}';`;
  expect(await complaints('no-restricted-imports', file, text)).toHaveLength(count);
});

test.each([
  ['model/a.ts', '../../../tk', 1],
  ['model/a.ts', '../../../kit/colors', 1],
  ['model/a.ts', '../../../selectors', 1],
  ['model/a.ts', '../frames/status', 1],
  ['model/a.ts', '../features', 1],
  ['model/deep/a.ts', '../../pane/layout', 1],
  ['model/a.ts', '../../../text', 0],
  ['features/a.ts', './b', 1],
  ['features/a.ts', '.', 1],
  ['features/a/index.ts', '../b/part', 1],
  ['features/a/index.ts', './part', 0],
  ['features/a.ts', '../model/a', 0],
  ['features/index.ts', './a', 0],
])("the viewer's %s importing %s breaks %i boundaries", async (file, from, count) => {
  const text = `import type { X } from '${from}';`;
  expect(await complaints('xpg/viewer-boundaries', `${VIEWER}/${file}`, text)).toHaveLength(count);
});

test.each([
  ['src/a.ts', '[a, b] = [x, y];', 1],
  ['bench/a.ts', 'const [a, b] = [x, y];', 1],
  ['scripts/a.mjs', 'for (;; a++, b++);', 1],
  ['src/a.ts', 'const [a, b] = pair;', 0],
])('in %s, %s packs statements %i times', async (file, text, count) => {
  expect(await complaints('no-restricted-syntax', file, text)).toHaveLength(count);
});

test.each([
  'export const a = (host) => host.initial.workbench;',
  'export const a = ({ workbench }) => workbench;',
])('a feature may not ask which layout it is in: %s', async (text) => {
  expect(await complaints('no-restricted-properties', `${VIEWER}/features/a.ts`, text)).toEqual([
    expect.stringContaining('what it can do'),
  ]);
});
