// The workbench's details, its timeline and its findings.
import { expect, test } from 'vitest';
import { until, useDesktop, view, windowNames, xdotool } from '../support/desktop';
import { file, numberedLines } from '../support/files';

useDesktop();

const PANE = '.fRbelow.details.fRdetails';
const STRIP = '.fRabove.timeline.timeline';
const iso = (second) => new Date(Date.UTC(2026, 2, 1, 12) + 1000 * second).toISOString();
const served = (n) =>
  `${JSON.stringify({ time: iso(n), level: 'info', msg: 'served', req: `r${n}`, ms: n % 60 === 30 ? 900 : 10 })}\n`;
const api = () => file('api.log', Array.from({ length: 6000 }, (_, n) => served(n)).join(''));
const orders = () =>
  file(
    'orders.log',
    numberedLines(
      50,
      (n) =>
        `${iso(n)} ERROR [main] shop.Orders - order ${7000 + n} lost for r${n}\nshop.GoneException: no\n\tat shop.Orders.run(Orders.java:17)`,
    ),
  );
const bench = (path, ...args) =>
  view(path, '--workbench', '--panel', 'off', '-geometry', '800x600', ...args);
const details = (window) => window.ask(`${PANE}.text`, 'get', '1.0', 'end');
const texts = (window, tag) =>
  window
    .list(STRIP, 'find', 'withtag', tag)
    .filter((id) => window.ask(STRIP, 'type', id) === 'text')
    .map((id) => window.ask(STRIP, 'itemcget', id, '-text'));

async function choose(window, start) {
  await until(() => details(window).includes(start) && details(window).includes('pattern: '));
  const line = details(window)
    .split('\n')
    .findIndex((each) => each.trimStart().startsWith(start));
  await window.press('I');
  await until(() => window.ask('focus') === `${PANE}.text`);
  xdotool('key', 'Home', ...Array(line).fill('Down'));
  await until(() => window.list(`${PANE}.text`, 'tag', 'ranges', 'chosen')[0] === `${line + 1}.0`);
}

async function name(window, text) {
  xdotool('key', 'n');
  await until(() => window.has('.topname.entry'));
  await window.raise('.topname.entry');
  window.fill('.topname.entry', text);
  xdotool('key', 'Return');
}

test('a double click opens the details, and leaves the filters on', async () => {
  const window = await bench(orders(), '--level', 'error');
  await until(() => window.page.join().includes('7003'));
  await window.clickText('7003', 1, 2);
  await until(() => window.has(PANE));
  await expect
    .poll(() => details(window))
    .toContain(
      'pattern: order <*> lost for <*> [shop.GoneException]\n  <*> 1: 7003\n  <*> 2: r3\n',
    );
  expect(details(window)).toContain(
    'thread: main\nlogger: shop.Orders\nexception: shop.GoneException\n',
  );
  expect(window.number('winfo', 'height', PANE)).toBeLessThanOrEqual(200);
  await expect.poll(() => window.command).toContain('--level');
});

test.each([
  ['a workbench', ['--workbench', '--panel', 'off'], PANE],
  ['a classic window', [], '.fRdetails'],
])('in %s, panels that open keep the current row in view', async (_, args, pane) => {
  const log = numberedLines(200, (n) => `${iso(n)} INFO step s${n}e`);
  const window = await view(file('a.log', log), '-geometry', '800x600', ...args);
  const steps = () => window.page.join().match(/s\d+e/g) ?? [];
  await until(() => steps().length > 10);
  const { length } = steps();
  const low = steps().at(-3);
  await window.clickText(low);
  await window.press('i');
  await until(() => window.has(pane) && steps().length < length);
  await expect.poll(() => window.ask(`${pane}.text`, 'get', '1.0', 'end')).toContain(low);
  for (const key of ['t', 'd']) {
    await window.press(key);
    await expect.poll(steps).toContain(low);
  }
  expect(window.ask(`${pane}.text`, 'get', '1.0', 'end')).toContain(low);
});

test('Find everywhere takes whole entries from every source, with the other steps off', async () => {
  const window = await bench(orders(), '--merge', api(), '--details', '--field', 'req=r3');
  await choose(window, 'req: r3');
  expect(window.option(`${PANE}.fRbutts.buttEVERYWHERE`, 'text')).toBe('Find everywhere');
  xdotool('key', 'f');
  await expect.poll(() => window.command).toContain('\\br3\\b');
  expect(window.command.join(' ')).toContain('req=r3 --off');
  await expect
    .poll(() =>
      window.page
        .join()
        .match(/\br\d+|Orders.java/g)
        ?.sort(),
    )
    .toEqual(['Orders.java', 'r3', 'r3']);
  expect(windowNames()).toHaveLength(1);
});

test.each([[[]], [['--merge']]])('a <*> that is named becomes a field %j', async (args) => {
  const window = await bench(orders(), ...args, '--details', '--level', 'error');
  await until(() => window.page.join().includes('7003'));
  await window.clickText('7003');
  await choose(window, '<*> 1: 7003');
  await name(window, 'my id');
  await expect.poll(() => window.note()).toContain('cannot name a field');
  await window.closeNote();
  await choose(window, '<*> 1: 7003');
  await name(window, 'order');
  await expect.poll(() => window.command).toContain('order <order> lost for <*>');
  await choose(window, 'order: 7003');
  xdotool('key', 'c');
  await expect.poll(() => window.command).toContain('time,level,order,message,*');
  expect(window.command).toContain('--level');
});

test('Plot draws the median and the 99th percentile of each bar, and is saved', async () => {
  const window = await bench(api(), '--details');
  await choose(window, 'ms: 10');
  xdotool('key', 'v');
  await expect.poll(() => window.command.join(' ')).toContain('--plot ms');
  await expect.poll(() => texts(window, 'numbers')).toEqual(['1k', '500', '0']);
  await window.moveTo(STRIP, 300, 70);
  await expect.poll(() => texts(window, 'legend')).toEqual(['ms ▾', 'p99 900', 'median 10']);
});

test('a drag on the timeline adds a range in place, and the next narrows it', async () => {
  const window = await bench(api(), '--timeline');
  const count = () =>
    Number(
      texts(window, 'caption')[0]
        ?.match(/^([\d,]+) entries/)?.[1]
        .replace(',', ''),
    );
  await until(() => window.has(STRIP) && count() === 6000);
  for (const [from, to] of [
    [200, 600],
    [300, 400],
  ]) {
    const before = count();
    await window.moveTo(STRIP, from, 70);
    xdotool(
      'mousedown',
      1,
      'mousemove',
      ...window.point(STRIP, to, 70),
      'mouseup',
      1,
      'mousemove',
      0,
      0,
    );
    await until(() => count() < before && texts(window, 'note').length === 0);
  }
  await expect.poll(() => window.command.filter((word) => word === '--since')).toHaveLength(1);
  expect(windowNames()).toHaveLength(1);
});

test('with no stamps the timeline is one line', async () => {
  const window = await bench(file('a.txt', numberedLines(50)), '--timeline');
  await until(() => window.has(STRIP));
  await expect.poll(() => texts(window, 'note').join()).toContain('no timestamps');
  await expect.poll(() => window.number('winfo', 'height', STRIP)).toBeLessThan(25);
});

const troubled = () =>
  file(
    'a.log',
    numberedLines(
      6000,
      (n) =>
        `${iso(n)} ${n > 5000 && n % 2 ? `ERROR disk is full at job ${n}` : `INFO job ${n} done`}`,
    ),
  );

test('the whole log is judged, and the onset marked, with the tab out of sight', async () => {
  const window = await bench(troubled(), '--timeline', '--matches', 'done');
  await until(() => window.has(STRIP));
  await expect.poll(() => texts(window, 'flag')).toContain('Trouble began');
});

test('Return on a finding adds one step, and lands on its example', async () => {
  const window = await view(troubled(), '--workbench', '--details');
  const findings = '.fRside.body.changes.fRchanges.text';
  await until(() => window.ask(findings, 'get', '1.0', 'end').includes('disk is full'));
  await window.press('D');
  await until(() => window.ask('focus') === findings);
  xdotool('key', 'Return', 'Return');
  await expect
    .poll(() => window.command.filter((word) => word.startsWith('pattern=')))
    .toHaveLength(1);
  await expect.poll(() => details(window)).toContain('message: disk is full at job 5001');
});

test("a failed build's finding goes to its line, though a step had hidden it", async () => {
  const steps = numberedLines(300, (n) => `[INFO] Compiling module ${n}`);
  const fault = '[ERROR] /src/Cart.java:[12,8] cannot find symbol';
  const path = file(
    'fail.log',
    `${steps}${fault}\n${steps}[INFO] BUILD FAILURE\n##[error]Process completed with exit code 1.\n`,
  );
  const window = await view(path, '--workbench', '--details', '--matches', 'Compiling');
  const findings = '.fRside.body.changes.fRchanges.text';
  await until(() => window.ask(findings, 'get', '1.0', 'end').includes('cannot find symbol'));
  await window.press('D');
  await until(() => window.ask('focus') === findings);
  xdotool('key', 'Return');
  await until(() => window.has('.fRside.body.changes.fRchanges.fRhidden'));
  xdotool('key', 'u');
  await expect.poll(() => details(window)).toContain('line: 301\n');
});
