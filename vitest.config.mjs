import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/**
 * Vitest turns each use of an imported name into a call of a getter, which makes the parsers several times
 * slower. So the source reads its imports once. That is safe, since it has no import cycles and no `export let`.
 */
const importsAsConstants = {
  name: 'imports-as-constants',
  transform(code, path) {
    if (!path.startsWith(`${import.meta.dirname}/src/`)) return undefined;
    const rewritten = code.replace(
      /^import (\{[^}]*\}) from (["']\..*["']);/gm,
      (_, names, from, at) =>
        `import * as module${at} from ${from}; const ${names.replaceAll(' as ', ': ')} = module${at};`,
    );
    // Each line keeps its place, so the source map still fits.
    return { code: rewritten, map: null };
  },
};

/** These files load Tk or replace a module, so each needs a process of its own. */
const ISOLATED = [
  'test/{e2e,gui,kit,tk}/**/*.test.ts',
  'test/cli/{package,watch-upkeep}.test.ts',
  'test/query/entry-index.test.ts',
];

/** The installs take a minute, and would otherwise start last and run alone. */
class InstallsFirst extends BaseSequencer {
  async sort(files) {
    const isInstall = ({ moduleId }) => Number(moduleId.endsWith('/package.test.ts'));
    return (await super.sort(files)).toSorted((a, b) => isInstall(b) - isInstall(a));
  }
}

export default defineConfig({
  plugins: [importsAsConstants],
  test: {
    pool: 'forks',
    // A third worker fills the time in which the others wait for a window or a program.
    maxWorkers: 3,
    sequence: { sequencer: InstallsFirst },
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000, interval: 30 } },
    projects: [
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
      {
        extends: true,
        test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: ISOLATED, isolate: false },
      },
    ],
  },
});
