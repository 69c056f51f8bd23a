// Builds dist/: the SIMD kernel, the worker, the runner of settings files, and the main bundle with its bytecode.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureNpmPackages, giveUp, root, run } from './project.mjs';

ensureNpmPackages();
const { build } = await import('esbuild');
const { main: compile } = await import('assemblyscript/asc');

/** These pages make 60 MiB, which must equal Region.end in kernel.ts. */
const MEMORY_PAGES = '960';

rmSync(join(root, 'dist'), { recursive: true, force: true });
const { error, stderr } = await compile([
  ...['src/text/kernel/assembly/index.ts', '--baseDir', root, '-o', 'dist/kernel.wasm'],
  ...['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='],
  ...['--initialMemory', MEMORY_PAGES, '--maximumMemory', MEMORY_PAGES],
]);
if (error) giveUp(stderr.toString());

await build({
  absWorkingDir: root,
  entryPoints: {
    worker: 'src/query/worker.ts',
    'script-process': 'src/tk/script-process.ts',
    main: 'src/cli/main.ts',
  },
  outdir: join(root, 'dist'),
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  // `import()` of a built-in module would start Node's ES module loader, which takes time.
  supported: { 'dynamic-import': false },
  minify: true,
  logLevel: 'warning',
});

for (const args of [
  ['--matches', 'xpg|log', '--context', '1', '--stdout', 'README.md'],
  ['--matches', 'x.g', '--regexp', '--count', '-'],
]) {
  run([process.execPath, 'scripts/setup/warm-up.mjs', ...args], {
    input: 'xpg\n',
    stdio: ['pipe', 'ignore', 'ignore'],
  });
}
