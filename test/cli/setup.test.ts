// The set-up that `npm test` and `npm start` begin with.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NODE_FOR_TESTS, canRunTests } from '../../scripts/setup/node-version.mjs';
import { canLoad } from '../../scripts/setup/system.mjs';
import { ROOT, file, scratch, shellScript } from '../support/files';

/** Runs Node as if it were another version, in a copy of the set-up whose npm only keeps count. */
function runAs(version, ...args) {
  cpSync(join(ROOT, 'scripts'), scratch('scripts'), { recursive: true });
  file('package-lock.json', '{}');
  shellScript('bin/npm', 'mkdir -p node_modules; echo "$1" >> ~/npm-calls');
  const disguise = file(
    'disguise.cjs',
    `Object.defineProperty(process, 'version', { value: 'v${version}' });
     Object.defineProperty(process.versions, 'node', { value: '${version}' });`,
  );
  return spawnSync(process.execPath, ['--require', disguise, ...args], {
    cwd: scratch(),
    encoding: 'utf8',
    env: { ...process.env, PATH: `${scratch('bin')}:${process.env.PATH}` },
  });
}

test('on too old a Node, the tests say which they need, and install nothing', () => {
  const { status, stderr } = runAs('20.12.2', 'scripts/setup/test.mjs');
  expect([status, stderr, existsSync(scratch('npm-calls'))]).toEqual([
    2,
    'xpg set-up: the tests need Node ^20.19.0 || >=22.12.0, and this is v20.12.2\n',
    false,
  ]);
});

test('the Node that the tests ask for is the one that their packages need', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  for (const name of ['vite', 'rolldown'])
    expect(packages[`node_modules/${name}`].engines.node).toBe(NODE_FOR_TESTS);
  const versions = ['18.20.0', '20.18.3', '20.19.0', '21.7.3', '22.11.0', '22.12.0', '24.0.0'];
  expect(versions.filter(canRunTests)).toEqual(['20.19.0', '22.12.0', '24.0.0']);
});

test('the npm packages are installed again when Node changes, and only then', () => {
  const install = 'import("./scripts/setup/project.mjs").then((it) => it.ensureNpmPackages())';
  const callsAfter = (version) => {
    runAs(version, '--eval', install);
    return readFileSync(scratch('npm-calls'), 'utf8');
  };
  expect(['20.12.2', '20.12.2', '20.19.0'].map(callsAfter)).toEqual(['ci\n', 'ci\n', 'ci\nci\n']);
});

test('a library is there if it loads', () => {
  const files = ['libpcre2-8.so.0', 'libxpg-has-no-such.so', file('libbroken.so', 'not a library')];
  expect(files.map(canLoad)).toEqual([true, false, false]);
});
