// ShowAllMatches, and the windows that it opens.
import { expect, test } from 'vitest';
import { ENTRY, opening, until, useDesktop, view, xdotool } from '../support/desktop';
import { file, scratch } from '../support/files';
import { longFile, shortFile, slowFile } from '../support/samples';

useDesktop();

test('an extract opens in a window with a heading and rows', async () => {
  const window = await view(shortFile());
  window.ask('.fRsearch.optbuttPLUSMINUS.menu', 'invoke', 1);
  const extract = await window.extract('warning|START');
  await expect
    .poll(() => extract.page)
    .toEqual([
      `File:    ${scratch('short.txt')}`,
      "Strings: 'warning|START'  (any case, plus or minus 1 line)",
      'Matches: 2 lines, of 8',
      ...[
        '*1 : start: Error in /etc/my.conf\tnow ',
        ' 2 : second ',
        '',
        ' 5 : quiet ',
        '*6 : warning ',
        ' 7 : quiet too ',
      ],
    ]);
});

test('an extract can be filtered again', async () => {
  const window = await view(shortFile());
  window.ask('.fRsearch.optbuttPLUSMINUS.menu', 'invoke', 1);
  const extract = await window.extract('warning|START');
  await extract.clickOption('chkbuttSAMNOT');
  const second = await extract.extract('quiet|1');
  await expect.poll(() => second.rows.map((row) => row.slice(0, 2))).toEqual([' 1', ' 2', ' 6']);
  expect([extract.name, second.page[2]]).toEqual([
    'shofil.tk #2',
    "   then: 'quiet|1'  (NOT, any case)",
  ]);
});

test('a search in an extract of an extract finds text in its rows', async () => {
  const window = await view(shortFile());
  window.ask('.fRsearch.optbuttPLUSMINUS.menu', 'invoke', 1);
  const extract = await window.extract('warning|START');
  await extract.clickOption('chkbuttSAMNOT');
  const second = await extract.extract('quiet|1');
  await until(() => second.rows.length === 3);
  await second.search('n');
  await expect.poll(() => second.hits).toEqual([' 1 : start: Error i[n]']);
});

test("the licence log: one user's check-outs, with their dates", async () => {
  const log = [
    '0:10:00 (lmgrd) TIMESTAMP 5/1/2026',
    '8:01:10 (vendor) OUT: "cad" abc00@host1',
    '8:02:00 (vendor) OUT: "cad" xyz11@host2',
    '9:00:00 (vendor) IN: "cad" abc00@host1',
    '0:10:00 (lmgrd) TIMESTAMP 5/2/2026',
    '7:30:00 (vendor) OUT: "cam" abc00@host1',
  ];
  async function extractByClicks(window, text) {
    await window.click(ENTRY);
    xdotool('type', text);
    return opening(() => window.click('.fRsearch.buttGETmatches'));
  }
  const outs = await extractByClicks(
    await view(file('licence.log', log.join('\n'))),
    'out:|timestamp',
  );
  const ofUser = await extractByClicks(outs, 'abc00|timestamp');
  await expect
    .poll(() => ofUser.rows)
    .toEqual([1, 2, 5, 6].map((line) => `*${line} : ${log[line - 1]} `));
  await expect
    .poll(() => ofUser.tagged('extracted'))
    .toEqual(['TIMESTAMP', 'OUT:', 'abc00', 'TIMESTAMP', 'OUT:', 'abc00']);
});

test('a double click on a row shows it in the file', async () => {
  const window = await view(longFile());
  const extract = await window.extract('needle');
  await extract.clickText('needle 3000', 1, 2);
  await expect.poll(() => window.tagged('target')).toEqual(['needle 3000\n']);
});

test('Return on a row opens the window of the file again, at that row', async () => {
  const window = await view(longFile());
  const extract = await window.extract('needle');
  await window.click('.fRtopbar.buttExit');
  await until(() => !window.isOpen);
  await extract.clickText('needle 2000');
  const again = await opening(() => extract.press('Return'));
  await expect
    .poll(() => again.page)
    .toEqual(expect.arrayContaining(['row 1995', 'needle 2000', 'row 2005']));
});

test('an extract widens in place when N changes', async () => {
  const extract = await view(longFile(), '--matches', 'needle 2');
  extract.ask('.fRsearch.optbuttPLUSMINUS.menu', 'invoke', 1);
  await expect
    .poll(() => extract.rows)
    .toEqual([' 1999 : row 1999 ', '*2000 : needle 2000 ', ' 2001 : row 2001 ']);
  expect(extract.page[1]).toContain('plus or minus 1 line');
});

test('the RegExp and Records switches apply to the next extract', async () => {
  const window = await view(file('a', 'fine\nfailed\n  at code 42\nfine 4\n'));
  await window.choose('SAM RegExp');
  await window.choose('SAM Records');
  const extract = await window.extract('\\d{2}');
  await expect.poll(() => extract.rows).toEqual([' 2 : failed ', '*3 :   at code 42 ']);
});

test('an extract leaves a strip along the scrollbar, and a click on it goes to the match', async () => {
  const window = await view(longFile());
  await window.extract('needle');
  await expect.poll(() => window.list('.fRmain.overview', 'find', 'all')).toHaveLength(5);
  await window.raise('.fRmain.overview');
  await window.clickAt(
    '.fRmain.overview',
    4,
    Math.round(0.6 * window.number('winfo', 'height', '.fRmain.overview')),
  );
  await expect.poll(() => window.tagged('target')).toEqual(['needle 3000\n']);
});

test('the process ends with the last of its windows', async () => {
  const window = await view(shortFile());
  const extract = await window.extract('error');
  await window.click('.fRtopbar.buttExit');
  await until(() => !window.isOpen);
  await extract.click('.fRtopbar.buttExit');
  await expect.poll(() => window.program).toMatchObject({ status: 0, stderr: '' });
});

test('Escape stops a slow extract, and its heading says so', async () => {
  const path = slowFile((line) => (line === 1 ? 'aa\n' : ''));
  const window = await view(path, '--matches', '^(a+)+$', '--regexp');
  await expect.poll(() => window.status).toContain('Extracting...');
  await window.press('Escape');
  await expect.poll(() => window.page[2]).toContain('STOPPED');
});

test.each([
  ['CRLF', ['\r\n']],
  ['lone CR', ['\r']],
  ['mixed', ['\r\n', '\r', '\n']],
])('an extract of a text with %s line ends has clean rows and true numbers', async (_, ends) => {
  const lines = Array.from({ length: 60_000 }, (_, at) => `row ${at + 1}${ends[at % ends.length]}`);
  const args = ['--matches', ' 5999[7-9]$', '--regexp', '--context', '1'];
  const window = await view(file('a', lines.join('')), ...args);
  await expect
    .poll(() => window.rows.slice(0, 5))
    .toEqual([
      ' 59996 : row 59996 ',
      '*59997 : row 59997 ',
      '*59998 : row 59998 ',
      '*59999 : row 59999 ',
      ' 60000 : row 60000 ',
    ]);
});
