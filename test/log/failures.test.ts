// The field `exception`, and the patterns of traces and of requests.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { shell, useWarmProcess, xpg } from '../support/commands';
import { countsIn, printedCounts, textOf, wordOf } from '../support/counts';
import { file } from '../support/files';
import { withDocument } from '../support/reference';

useWarmProcess();

const TRACES = {
  'java.net.ConnectException': `shop.CartException: no cart
\tat shop.Cart.load(Cart.java:41)
Caused by: java.sql.SQLException: no connection
\tat db.Pool.take(Pool.java:9)
Caused by: java.net.ConnectException: refused
\t... 12 more
\tSuppressed: java.io.IOException: not closed
\t\tat db.Pool.close(Pool.java:70)
\tCaused by: java.io.EOFException
\t\t... 3 more`,
  'java.lang.NullPointerException': 'java.lang.NullPointerException\n\tat a.B.c(B.java:1)',
  'shop.OutOfStock': 'shop.OutOfStock: item 7\n\tat a.B.c(B.java:1)',
  'socket.timeout': `Traceback (most recent call last):
  File "/srv/net.py", line 8, in fetch
    return peer.recv(64)
           ^^^^^^^^^^^^^
socket.timeout: timed out

During handling of the above exception, another exception occurred:

Traceback (most recent call last):
  File "/srv/app.py", line 30, in view
    raise RuntimeError("no price")
RuntimeError: no price`,
  'System.Net.Sockets.SocketException': `System.AggregateException: One or more errors occurred.
 ---> System.Net.Http.HttpRequestException: No route
 ---> System.Net.Sockets.SocketException (113): No route to host
   at Shop.Client.Connect() in /src/Client.cs:line 12
   --- End of inner exception stack trace ---`,
  RangeError: `TypeError: fetch failed
    at load (/srv/app.js:3:9) {
  [cause]: RangeError [ERR_SOCKET_BAD_PORT]: bad port
      at connect (node:net:10:5)
}`,
  Error: 'Error: no such cart\n    at load (/srv/app.js:3:9)',
  'runtime error': `panic: runtime error: index out of range [3] with length 2

goroutine 1 [running]:
main.pick(...)
\t/src/main.go:9 +0x1d`,
  'Errno::ENOENT': `app.rb:6:in 'rescue in load': no settings (RuntimeError)
\tfrom app.rb:3:in 'load'
app.rb:4:in 'read': No such file or directory (Errno::ENOENT)
\tfrom app.rb:4:in 'load'`,
  'Shop\\Db\\Gone': `PHP Fatal error:  Uncaught Shop\\Db\\Gone: away in /srv/db.php:4
Stack trace:
#0 {main}

Next RuntimeException: no cart in /srv/cart.php:9`,
};
const TYPES = Object.keys(TRACES);
const TIME = '2026-03-01T10:00:00Z';
const entryOf = (trace) => `${TIME} ERROR Request failed\n${trace}`;
const CALM = Array.from({ length: 30 }, () => `${TIME} INFO all is well`);
const plain = () => textOf([...CALM, ...Object.values(TRACES).map(entryOf)]);
const wrapped = (text, wrap) => textOf(text.slice(0, -1).split('\n').map(wrap));
const cri = (line) => `${TIME} stderr F ${line}`;
const json = (fields) => JSON.stringify({ time: TIME, msg: 'Request failed', ...fields });
const columnOf = (name, text) =>
  xpg('--columns', name, '--stdout', file('f', text))
    .stdout.replaceAll('\\\\', '\\')
    .split('\n')
    .filter(Boolean);
const countsOf = (text, key = 'pattern') =>
  withDocument(text, 4096, async (document) =>
    Object.fromEntries(countsIn(await printedCounts(document, key))),
  );

describe('exception', () => {
  test.each([
    ['later lines', plain],
    ['CRI', () => wrapped(plain(), cri)],
    [
      'Docker',
      () =>
        wrapped(plain(), (line) =>
          JSON.stringify({ log: `${line}\n`, stream: 'stderr', time: TIME }),
        ),
    ],
    ['a field', () => textOf(Object.values(TRACES).map((stack) => json({ err: { stack } })))],
  ])('is the root cause of a trace in %s', (_, log) => {
    expect(columnOf('exception', log())).toEqual(TYPES);
    // In a container's stream, a panic is an entry of its own.
    const named = columnOf('pattern', log()).filter((pattern) => /\]$/.test(pattern));
    expect(named.map((pattern) => /\[([^[]*)\]$/.exec(pattern)[1])).toEqual(TYPES);
  });

  test('may be on the first line, and is never joined there', () => {
    const types = ['A', 'B', 'C', 'D', 'E'].map((name) => `shop.${name}Exception`);
    const log = textOf(types.map((type) => `${TIME} ERROR the job died of ${type}: no luck`));
    expect(columnOf('exception', log)).toEqual(types);
    expect(new Set(columnOf('pattern', log)).size).toBe(5);
  });

  test('is not made of ordinary words', () => {
    const log = textOf([
      `${TIME} ERROR Error: no disk\n  Reason: full`,
      `${TIME} INFO onError: none`,
    ]);
    expect(xpg('--count-by', 'exception', file('f', log)).stderr).toContain('no field "exception"');
  });

  test("gives way to the log's own key, and is not among the rest", () => {
    const log = textOf([
      json({ exception: 'mine', error: { type: 'KeyError' } }),
      json({ error: { type: 'IOError' } }),
    ]);
    expect(columnOf('exception', log)).toEqual(['mine', 'IOError']);
    expect(columnOf('.exception', log)).toEqual(['mine']);
    expect(columnOf('*', plain()).join()).not.toContain('exception=');
  });

  test.each([
    ['a file', '"$0" "$@" f'],
    ['a pipe', '{ head -c 262200 f; sleep 0.1; tail -c +262201 f; } | "$0" "$@"'],
    ['a compressed file', '"$0" "$@" f.gz'],
    ['a merge', '"$0" --merge "$@" f'],
  ])('is the same from %s, across the edges of blocks', (_, command) => {
    const frames = '\tat shop.Cart.load(Cart.java:41)\n'.repeat(300);
    const log = `${entryOf(`a.OuterException: no\n${frames}Caused by: a.Inner: no`)}\n`.repeat(150);
    file('f', log);
    file('f.gz', gzipSync(log));
    expect(shell(command, '--count-by', 'pattern').stdout).toBe('150\tRequest failed [a.Inner]\n');
    expect(shell(command, '--field', 'exception=a.Inner', '--count').stdout).toBe('150\n');
    expect(shell(command, '--columns', 'exception', '--stdout').stdout).toBe(
      'a.Inner\n'.repeat(150),
    );
  });
});

describe('the pattern of a request', () => {
  const access = (requests) =>
    textOf(
      requests.map(
        ([path, status], at) =>
          `192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET ${path} HTTP/1.1" ${status} 9 "-" "${wordOf(at)}"`,
      ),
    );
  const STATUSES = [200, 301, 404, 500, 502];

  test.each([
    ['an access log', access],
    ['an envelope', (requests) => wrapped(access(requests), cri)],
    [
      'a W3C log',
      (requests) =>
        textOf([
          '#Fields: date time cs-method cs-uri-stem sc-status',
          ...requests.map((request) => `2026-03-01 10:00:00 GET ${request.join(' ')}`),
        ]),
    ],
  ])('keeps statuses apart in %s', async (_, write) => {
    const requests = STATUSES.flatMap((status) => [
      ['/v2/orders/17?full=yes', status],
      ['/v2/orders/9', status],
    ]);
    expect(await countsOf(write(requests))).toEqual(
      Object.fromEntries(STATUSES.map((status) => [`GET /v2/orders/<*> ${status}`, 2])),
    );
  });

  test('joins the names of a large folder, and keeps those of resources', async () => {
    const words = Array.from({ length: 16 }, (_, at) => wordOf(at));
    const log = access([
      ...words.flatMap((word) => [
        [`/people/${word}/cart`, 200],
        [`/${word}`, 404],
        [`/static/${word}/a.png`, 200],
      ]),
      ['/people/ann/orders', 200],
      ['/people/groups/7', 200],
      ['/health', 200],
    ]);
    expect(await countsOf(log)).toEqual({
      'GET /people/<*>/cart 200': 16,
      'GET /<*> 404': 16,
      'GET /static/<*> 200': 16,
      'GET /people/<*>/orders 200': 1,
      'GET /people/groups/<*> 200': 1,
      'GET /health 200': 1,
    });
  });
});
