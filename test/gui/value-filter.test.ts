// "Find everywhere" must find a value however a log spells it.
import { expect, test } from 'vitest';
import { filterForValue } from '../../src/gui/viewer/model/value-filter';
import { filterWords } from '../../src/query';
import { xpg } from '../support/commands';
import { file } from '../support/files';

test.each([
  ['José', ['José', 'Jos\\u00e9', 'Jos\\u00E9', 'Jos\\\\u00e9'], ['Jose', 'JOSÉ']],
  ['ok 😀', ['ok 😀', 'ok \\ud83d\\ude00'], ['ok \\ud83d\\ude01']],
  ['/a/b', ['/a/b', '\\/a\\/b'], ['/a/bc']],
  ['a&b<c', ['a&b<c', 'a\\u0026b\\u003cc'], ['a&b>c']],
  ['say "no"', ['say "no"', 'say \\"no\\"', 'say \\\\\\"no\\\\\\"', 'say ""no""'], ['say no']],
  ['C:\\tmp', ['C:\\tmp', 'C:\\\\tmp'], ['C:tmp']],
  ['1.5+x|y', ['1.5+x|y', '1.5\\u002Bx|y'], ['125+x|y', 'y']],
  ['é'.repeat(500), ['\\u00e9'.repeat(500)], ['é']],
])('value %# is found in each spelling', (value, spellings, others) => {
  const linesOf = (texts) => texts.map((text) => `got (${text})\n`).join('');
  const path = file('a.log', linesOf([...spellings, ...others]));
  const { stdout } = xpg(...filterWords(filterForValue(value)), '--stdout', '--plain', path);
  expect(stdout).toBe(linesOf(spellings));
});
