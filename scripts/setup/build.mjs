// Builds dist/: the SIMD kernel, the bundles and their bytecode.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureNpmPackages, giveUp, root, run } from './project.mjs';

ensureNpmPackages();
const { buildBundles } = await import('./bundles.mjs');
const { main: compile } = await import('assemblyscript/asc');

/** 960 pages of 64 KiB make 60 MiB, which must equal Region.end in kernel.ts. */
const MEMORY_PAGES = '960';

rmSync(join(root, 'dist'), { recursive: true, force: true });
const { error, stderr } = await compile([
  ...['src/text/kernel/assembly/index.ts', '--baseDir', root, '-o', 'dist/kernel.wasm'],
  ...['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='],
  ...['--initialMemory', MEMORY_PAGES, '--maximumMemory', MEMORY_PAGES],
]);
if (error) giveUp(stderr.toString());

await buildBundles();
run([process.execPath, 'scripts/setup/compile.mjs', 'windows', 'logs', 'worker']);
for (const args of [
  ['--matches', 'xpg|log', '--context', '1', '--stdout', 'README.md'],
  ['--matches', 'x.g', '--regexp', '--count', '-'],
]) {
  run([process.execPath, 'scripts/setup/warm-up.mjs', ...args], {
    input: 'xpg\n',
    stdio: ['pipe', 'ignore', 'ignore'],
  });
}
