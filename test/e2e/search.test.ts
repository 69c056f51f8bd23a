// Search(again), its options, its keys and its highlights.
import { expect, test } from 'vitest';
import { ENTRY, TEXT, until, useDesktop, view, xdotool } from '../support/desktop';
import { file, scratch } from '../support/files';
import {
  SLOW_LINE_COUNT,
  longFile,
  searchInTwoProcesses,
  shortFile,
  slowFile,
} from '../support/samples';

useDesktop();

test('an empty search string gets a note', async () => {
  const window = await view(shortFile());
  await window.search('');
  await expect.poll(() => window.note()).toBe("Need a search string for 'Search (again)'.");
});

test('hits add up, a note gives their total, and it starts again in the other colour', async () => {
  const window = await view(shortFile());
  const hits = ['start: [Error]', 'an [error]', 'an error, and an [ERROR]', 'end [error]'];
  for (const count of [1, 2, 3, 4]) {
    await window.search('error');
    await expect.poll(() => window.hits).toEqual(hits.slice(0, count));
  }
  const color = () => window.ask(TEXT, 'tag', 'cget', 'sel', '-background');
  expect(color()).toBe('#00C8C8');
  await window.search();
  await expect
    .poll(() => window.note())
    .toMatch(/found\/high-lighted: 4\n[^]*\(Line.Column\): 8.9$/);
  await window.closeNote();
  await window.search();
  await expect.poll(() => [window.hits, color()]).toEqual([[hits[0]], '#C8C800']);
});

test('a string that is not in the file gets a note', async () => {
  const window = await view(shortFile());
  await window.search('missing');
  await expect.poll(() => window.note()).toMatch(/^No string match for string:\nmissing/);
});

test('CaseSense and Backward find the exact hits from the end, after a search that found none', async () => {
  const window = await view(shortFile());
  await window.clickOption('chkbuttCASE');
  await window.search('missing');
  await until(() => window.note());
  await window.closeNote();
  await window.clickOption('chkbuttDIRECTION');
  await window.search('error');
  await expect.poll(() => window.hits).toEqual(['end [error]']);
  await window.search();
  await expect.poll(() => window.hits).toEqual(['an [error]', 'end [error]']);
});

test('RegExp marks the line of an empty match, and counts it once', async () => {
  const window = await view(shortFile());
  await window.clickOption('chkbuttMATCH');
  await window.search('^$');
  await expect.poll(() => window.list(TEXT, 'tag', 'ranges', 'target')).toEqual(['3.0', '4.0']);
  await window.search();
  await expect.poll(() => window.note()).toContain('high-lighted: 1');
});

test('a bad regular expression gets a note', async () => {
  const window = await view(shortFile());
  await window.clickOption('chkbuttMATCH');
  await window.search('(');
  await expect.poll(() => window.note()).toContain('Bad regular expression');
});

test('a far hit comes with four more lines', async () => {
  const window = await view(longFile(1700));
  await window.search('needle');
  await expect.poll(() => window.page).toEqual(expect.arrayContaining(['needle 1700', 'row 1704']));
});

test('a click sets where the search starts', async () => {
  const window = await view(longFile(1700));
  await window.search('needle');
  await until(() => window.page.includes('row 1704'));
  await window.clickText('row 1702');
  await window.search('row');
  await expect
    .poll(() => window.page[Number(window.list(TEXT, 'tag', 'ranges', 'sel')[0]) - 1])
    .toBe('row 1702');
});

test('Tcl and shell characters in a search string are text', async () => {
  const text = '[exit] $x "{\\ %W';
  const window = await view(file('a', `a ${text} b`));
  await window.search(text);
  await expect.poll(() => window.tagged()).toEqual([text]);
});

test('ClearStr can be undone', async () => {
  const text = '[exit] $x "{\\ %W';
  const window = await view(file('a', `a ${text} b`));
  window.fill(ENTRY, text);
  for (const expected of ['', text]) {
    await window.click('.fRtopbar.buttClear');
    await expect.poll(() => window.ask(ENTRY, 'get')).toBe(expected);
  }
});

test('Escape cancels a slow search, and the window answers meanwhile', async () => {
  const window = await view(slowFile(), '--search-options', 'regexp');
  await window.search('^(a+)+$');
  await expect.poll(() => window.status).toContain('Searching...');
  await window.press('End');
  await expect.poll(() => window.page.at(-1)).toContain(` ${SLOW_LINE_COUNT} `);
  await window.press('Escape');
  await expect.poll(() => window.status).toBe('Searching: cancelled.');
});

test('/ starts a search, and n, N and F3 go from hit to hit', async () => {
  const window = await view(longFile());
  await window.press('slash');
  xdotool('type', 'needle');
  xdotool('key', 'Return');
  const hitLine = () =>
    window.hits.length && window.page[parseInt(window.list(TEXT, 'tag', 'ranges', 'sel')[0]) - 1];
  await expect.poll(hitLine).toBe('needle 1000');
  for (const [key, line] of [
    ['n', 2000],
    ['F3', 3000],
    ['N', 2000],
    ['shift+F3', 1000],
    ['n', 2000],
  ]) {
    await window.press(key);
    await expect.poll(hitLine).toBe(`needle ${line}`);
  }
});

test('all visible matches are tinted', async () => {
  const window = await view(file('a', 'one two\ntwo three\nOne\n'));
  await window.search('two');
  await expect
    .poll(() => [window.tagged(), window.tagged('found')])
    .toEqual([['two'], ['two', 'two']]);
});

test('strings keep colours of their own beside a search, until Ctrl+U', async () => {
  const window = await view(file('a', 'one two\ntwo three\nOne\n'));
  for (const text of ['one', 'three']) {
    window.fill(ENTRY, text);
    await window.press('ctrl+k');
    await until(() => window.tagged('kept0').length > 0);
  }
  await window.search('two');
  await expect
    .poll(() => ['sel', 'found', 'kept0', 'kept1'].map((tag) => window.tagged(tag)))
    .toEqual([['two'], ['two', 'two'], ['one', 'One'], ['three']]);
  await window.press('ctrl+u');
  await expect.poll(() => window.tagged('kept0')).toEqual([]);
});

test('Up and Down recall the searches of other processes, and none is lost', async () => {
  await searchInTwoProcesses('q');
  const window = await view(scratch('long.txt'));
  await window.click(ENTRY);
  for (const [key, text] of [
    ['Up', 'needle 3'],
    ['Up', 'needle 2'],
    ['Down', 'needle 3'],
    ['Down', ''],
  ]) {
    await window.press(key);
    await expect.poll(() => window.ask(ENTRY, 'get')).toBe(text);
  }
});
