// Cuts the source into bundles, so that a command loads only what it uses. Every command loads
// `main`. Another is loaded when a name that is imported from it is first read.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import { root } from './project.mjs';

/**
 * Assigns modules to bundles by the longest prefix of their path from src/. With no match a module is in
 * `main`. A module that registers a callback as it loads must be in `windows`: see `registerCallback`. For
 * any other module, the wrong bundle costs only time.
 */
const HOMES = {
  main: `log/format-warnings log/levels/ log/line/ascii log/source-templates log/templates/template.
    query/merge/merged-source query/merge/source-choices query/sources/address
    query/sources/journal-file
    gui/viewer/view-state kit/theme-names text/input/archive/sniff`,
  logs: `log/ query/changes/ query/count/ query/entry-index/ query/merge/ query/sources/ query/stored-views text/core/value-table
    text/input/text-sample
    query/filter/entry- query/filter/find-time query/filter/missing- query/filter/record-
    query/filter/source-count query/filter/index- query/filter/time- query/filter/value-
    query/output/col query/output/count- query/output/entry- query/output/formats
    query/output/match- query/output/paint query/output/taken- query/output/terminal-
    query/rows/column- query/rows/entry- query/rows/readable-`,
  windows: `gui/viewer/ kit/ tk/ query/rows/glyphs query/rows/styles query/rows/visible-
    gui/viewer/features/changes/alarm gui/viewer/features/changes/judging
    gui/viewer/features/changes/index gui/viewer/features/details/index
    gui/viewer/features/summary/index gui/viewer/features/timeline/index`,
  extras: `gui/ selectors/ query/sources/ssh/ cli/completion cli/desktop text/input/archive/ gui/viewer/workbench/
    gui/viewer/features/changes/ gui/viewer/features/details/ gui/viewer/features/export/writing
    gui/viewer/features/marks/panel gui/viewer/features/summary/ gui/viewer/features/timeline/
    gui/viewer/pane/wrapped- gui/viewer/reopening gui/viewer/saving
    kit/desktop-chooser kit/editors kit/file-chooser kit/settings-editing kit/sm-library
    kit/ttk-style kit/widget-options tk/file-dialog`,
};
/** These modules only re-export names, so each bundle has its own copy. */
const INDEXES = ['log/index', 'query/index', 'text/index', 'kit/index', 'tk/index'];

/** @param {string} path */
function homeOf(path) {
  const claims = Object.entries(HOMES).flatMap(([name, starts]) =>
    starts
      .split(/\s+/)
      .filter((start) => `${path}.ts`.startsWith(start))
      .map(({ length }) => ({ name, length })),
  );
  return claims.sort((a, b) => b.length - a.length)[0]?.name ?? 'main';
}

/** The path from src/ of a module that a file imports. @param {string} importer @param {string} path */
function moduleAt(importer, path) {
  const full = resolve(dirname(importer), path);
  return relative(join(root, 'src'), existsSync(`${full}.ts`) ? full : join(full, 'index'));
}

/** @param {string} path */
async function namesExportedBy(path) {
  const entryPoints = [join(root, `src/${path}.ts`)];
  const { metafile } = await build({ entryPoints, format: 'esm', metafile: true, write: false });
  return Object.values(metafile.outputs)[0].exports;
}

/** The source of a stub that forwards to a module of another bundle. @param {string} path */
async function standIn(path) {
  const loading = `bundle('${homeOf(path)}')['${path}']()`;
  // Names from `main` are used for each line of a log, so they are bound directly, with no proxy.
  if (homeOf(path) === 'main')
    return `export const { ${(await namesExportedBy(path)).join()} } = ${loading};`;
  // esbuild copies an import's own properties but keeps its prototype, so the lazy proxy is the prototype.
  return `let loaded;
    const get = (_, name) => (name === '__esModule' ? true : (loaded ??= ${loading})[name]);
    module.exports = Object.create(new Proxy({}, { get }));`;
}

/**
 * @param {string} name
 * @param {Set<string>} crossings Collects the modules that are imported from another bundle.
 * @returns {import('esbuild').Plugin}
 */
function keepingTo(name, crossings) {
  return {
    name: 'bundles',
    setup(build) {
      build.onResolve({ filter: /^\./, namespace: 'file' }, ({ importer, path }) => {
        const target = moduleAt(importer, path);
        if (INDEXES.includes(target) || homeOf(target) === name) return undefined;
        crossings.add(target);
        return { path: target, namespace: 'elsewhere', sideEffects: false };
      });
      build.onLoad({ filter: /./, namespace: 'elsewhere' }, async ({ path }) => ({
        contents: await standIn(path),
      }));
    },
  };
}

/** A bundle is one function, which load-bundle.js calls. @type {import('esbuild').BuildOptions} */
const AS_FUNCTION = {
  banner: {
    js: '(function (module, exports, require, __filename, __dirname, bundle) {"use strict";',
  },
  footer: { js: '})' },
};

/** @type {import('esbuild').BuildOptions} */
const USUAL = {
  absWorkingDir: root,
  outdir: join(root, 'dist'),
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  // `import()` of a built-in module would start Node's ES module loader, which takes time.
  supported: { 'dynamic-import': false },
  minify: true,
  logLevel: 'warning',
};

/**
 * Builds the bundles. Each exports the modules that others import, so the build repeats until that set is
 * stable.
 */
async function buildHomes() {
  const crossings = new Set(['cli/main']);
  /** @param {string} name */
  function buildHome(name) {
    const own = [...crossings].filter((path) => homeOf(path) === name).sort();
    const contents = own.map((path) => `exports['${path}'] = () => require('./${path}');`);
    return build({
      ...USUAL,
      ...AS_FUNCTION,
      outdir: undefined,
      outfile: join(root, `dist/${name}.js`),
      stdin: { contents: contents.join('\n'), resolveDir: join(root, 'src') },
      plugins: [keepingTo(name, crossings)],
    });
  }
  for (let known = 0; known < crossings.size;) {
    known = crossings.size;
    await Promise.all(Object.keys(HOMES).map(buildHome));
  }
}

/** Escapes the non-ASCII characters that esbuild leaves in regular expressions. @param {string} name */
function writeAsAscii(name) {
  const path = join(root, `dist/${name}.js`);
  const escaped = (/** @type {string} */ unit) =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(/[\x80-\uffff]/g, escaped));
}

export async function buildBundles() {
  await buildHomes();
  await build({ ...USUAL, ...AS_FUNCTION, entryPoints: ['src/query/worker.ts'] });
  await build({ ...USUAL, entryPoints: ['src/tk/script-process.ts'] });
  [...Object.keys(HOMES), 'worker'].forEach(writeAsAscii);
}
