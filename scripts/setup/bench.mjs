// `npm run bench`: sets up whatever is missing, then builds and runs the benchmark.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ensureBuilt, giveUp, root, run, runNpm } from './project.mjs';
import { RIPGREP, TO_BENCHMARK, hasProgram, requireSystemPackages } from './system.mjs';

/** Only the benchmark needs its peers, so they are kept apart from the project's own packages. */
const PEERS = join(root, 'build/peers');

function ensureDuckDb() {
  const name = '@duckdb/node-api';
  if (existsSync(join(PEERS, 'node_modules', name))) return;
  if (runNpm(['install', '--prefix', PEERS, '--no-package-lock', name]) !== 0)
    giveUp('cannot install DuckDB');
}

/** A distribution's ripgrep can be years old, so conda-forge's comes first where it can be had. */
function ensureRipgrep() {
  const folder = join(PEERS, 'ripgrep');
  const isInstalled = () => existsSync(join(folder, 'bin/rg'));
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  if (!isInstalled() && hasProgram('micromamba'))
    run(['micromamba', 'create', '--yes', '--quiet', '--prefix', folder, ...channel, 'ripgrep']);
  if (isInstalled()) process.env.PATH = [join(folder, 'bin'), process.env.PATH].join(delimiter);
  else requireSystemPackages([RIPGREP]);
}

requireSystemPackages(TO_BENCHMARK);
ensureBuilt();
ensureDuckDb();
ensureRipgrep();

const { build } = await import('esbuild');
const outfile = join(root, 'build/bench.js');
await build({
  entryPoints: [join(root, 'bench/main.ts')],
  outfile,
  bundle: true,
  platform: 'node',
  packages: 'external',
});
const command = [process.execPath, outfile, ...process.argv.slice(2)];
process.exit(run(command, { cwd: process.env.INIT_CWD ?? root, stdio: 'inherit' }));
