import { defineConfig } from 'vitest/config';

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

export default defineConfig({
  plugins: [importsAsConstants],
  test: {
    // Tcl, and the display that a test file sets in its environment, need a process of their own.
    pool: 'forks',
    maxWorkers: 2,
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000, interval: 15 } },
  },
});
