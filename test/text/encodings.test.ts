import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test, vi } from 'vitest';
import { FileRows, allChunks, textFilter } from '../../src/query';
import { FileSource } from '../../src/text';
import { createDecoder } from '../../src/text/input/encoding/encodings';
import { file } from '../support/files';
import { joined, rowsOf } from '../support/reference';

async function read(bytes, use = textOf, options = {}) {
  const source = new FileSource(file('sample', bytes), options);
  while (source.isReading) await new Promise(setImmediate);
  try {
    return await use(source);
  } finally {
    source.close();
  }
}

function textOf({ document }) {
  const rows = new FileRows(document);
  rows.close();
  return joined(allChunks(rows));
}

function logOf(...messages) {
  return messages
    .map((message, index) => `2026-03-01 10:00:0${index} INFO [main] server.Main - ${message}\n`)
    .join('');
}

const SAMPLES = {
  french: ['Démarrage du serveur terminé', 'Échec de la connexion à la base', 'Coût total : 15 €'],
  german: ['Größe der Datei überschritten', 'Benutzer Müller hat sich angemeldet'],
  polish: [
    'Błąd połączenia z bazą danych',
    'Użytkownik zalogował się pomyślnie',
    'Zakończono żądanie',
  ],
  czech: ['Připojení k databázi se nezdařilo', 'Uživatel byl úspěšně přihlášen'],
  danish: ['Forbindelsen blev afbrudt på grund af en fejl', 'Brugeren Søren prøver at læse filen'],
  spanish: ['¿Está seguro? La conexión falló', 'El año pasó: 20 m³ de agua, ¡señal débil!'],
  shouted: ['ОШИБКА: нет доступа к файлу «отчёт» № 5', 'ВНИМАНИЕ: диск заполнен'],
  russian: ['Ошибка подключения к базе данных', 'Пользователь вошёл в систему', 'Сервер запущен'],
  greek: [
    'Σφάλμα σύνδεσης με τη βάση δεδομένων',
    'Ο χρήστης συνδέθηκε στο σύστημα',
    'Ο διακομιστής ξεκίνησε',
  ],
  japanese: [
    'データベースへの接続に失敗しました',
    'ユーザーがログインしました',
    'サーバーを起動します',
  ],
  chinese: ['数据库连接失败，正在重试', '用户已经登录系统', '服务器启动完成'],
  traditional: ['資料庫連線失敗，正在重試', '使用者已經登入系統', '伺服器啟動完成'],
  korean: ['데이터베이스 연결에 실패했습니다', '사용자가 로그인했습니다', '서버를 시작합니다'],
};

const LEGACY = [
  ['french', 'windows-1252'],
  ['german', 'latin1'],
  ['polish', 'windows-1250'],
  ['polish', 'iso-8859-2'],
  ['czech', 'windows-1250'],
  ['czech', 'iso-8859-2'],
  ['danish', 'latin1'],
  ['spanish', 'latin1'],
  ['shouted', 'windows-1251'],
  ['russian', 'windows-1251'],
  ['russian', 'koi8-r'],
  ['russian', 'cp866'],
  ['greek', 'windows-1253'],
  ['japanese', 'shift_jis'],
  ['japanese', 'euc-jp'],
  ['chinese', 'gbk'],
  ['russian', 'gbk'],
  ['traditional', 'big5'],
  ['korean', 'euc-kr'],
];

describe('text that is saved another way reads the same', () => {
  test.each(LEGACY)('%s in %s', async (language, encoding) => {
    const log = logOf(...SAMPLES[language]);
    expect(await read(iconv.encode(log, encoding))).toBe(log);
    expect(await read(iconv.encode(SAMPLES[language].join('\r\n'), encoding))).toBe(
      `${SAMPLES[language].join('\n')}\n`,
    );
  });

  const unicode = ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'].flatMap((name) => [
    [name, true],
    [name, false],
  ]);
  test.each(unicode)('%s, with a byte-order mark: %s', async (encoding, addBOM) => {
    for (const log of [
      logOf('plain'),
      logOf('😀 é'),
      ...Object.values(SAMPLES).map((lines) => `${lines.join('\n')}\n`),
    ]) {
      for (const lineEnd of ['\n', '\r\n', '\r']) {
        expect(await read(iconv.encode(log.replaceAll('\n', lineEnd), encoding, { addBOM }))).toBe(
          log,
        );
      }
    }
  });
});

test('one bad byte spoils nothing else', async () => {
  const bytes = Buffer.concat([
    Buffer.from('中文 é '),
    Buffer.of(0xff),
    Buffer.from(' ж\n日本語\n'),
  ]);
  expect(await read(bytes)).toBe('中文 é ÿ ж\n日本語\n');
});

test.each(['latin1', 'utf8'])(
  'accents in %s after megabytes of ASCII are found',
  async (encoding) => {
    const filler = Buffer.from('plain ascii line\n'.repeat(400_000));
    const bytes = Buffer.concat([filler, Buffer.from('café\n', encoding), filler]);
    expect(await read(bytes, ({ document }) => rowsOf(document, [textFilter('CAFÉ')]))).toBe(
      '*400001 : café \n',
    );
  },
);

test('UTF-8 is read where it lies, with or without a byte-order mark', async () => {
  for (const text of ['é\r\n', '\ufeffé\n'])
    expect(await read(text, (source) => source.plainFile !== undefined)).toBe(true);
});

test('a chosen encoding overrides detection', async () => {
  expect(await read(Buffer.of(0xe4, 0x0a), textOf, { encoding: 'windows-1251' })).toBe('д\n');
});

test('the encoding stays put as a file grows, even by half a character', async () => {
  const grow = async (source) => {
    const more = iconv.encode('中文\n', 'utf-16le');
    for (const part of [more.subarray(0, 1), more.subarray(1)]) {
      appendFileSync(source.path, part);
      source.checkFile();
    }
    await vi.waitFor(() => expect(textOf(source)).toBe('first\n中文\n'));
    return source.encodingName;
  };
  expect(await read(iconv.encode('first\n', 'utf-16le'), grow, { follow: true })).toBe('utf-16le');
});

test('a GB 18030 character whose last byte starts a chunk costs no text', () => {
  const decode = createDecoder('gb18030');
  const chunks = [Buffer.from('903081', 'hex'), Buffer.from('0abc'), undefined];
  expect(chunks.map((chunk) => decode(chunk)).join('')).toBe('𐀀abc');
});

test('a decoder gives the same text wherever its chunks end', () => {
  const encodings = fc.constantFrom('utf-16le', 'utf-16be', 'utf-32le', 'utf-32be', 'gb18030');
  fc.assert(
    fc.property(
      fc.string({ unit: 'grapheme' }),
      encodings,
      fc.integer({ min: 1, max: 5 }),
      (text, encoding, size) => {
        const bytes = iconv.encode(text, encoding);
        const decode = createDecoder(encoding);
        const parts = [];
        for (let at = 0; at < bytes.length; at += size)
          parts.push(decode(bytes.subarray(at, at + size)));
        expect(joined([...parts, decode()])).toBe(text);
      },
    ),
  );
});

test('fuzzed bytes are read to their end, as valid text', async () => {
  const head = fc.constantFrom(
    [],
    [0xff, 0xfe],
    [0xfe, 0xff],
    [0xef, 0xbb, 0xbf],
    [0xff, 0xfe, 0, 0],
    [0, 0, 0xfe, 0xff],
  );
  const encoding = fc.constantFrom(
    undefined,
    undefined,
    'shift_jis',
    'gbk',
    'utf-16le',
    'utf-32be',
    'big5',
  );
  await fc.assert(
    fc.asyncProperty(
      head,
      fc.uint8Array({ maxLength: 300, size: 'max' }),
      encoding,
      (start, body, encoding) =>
        read(
          Buffer.from([...start, ...body]),
          (source) => {
            const rows = new FileRows(source.document);
            rows.close();
            const bytes = Buffer.concat(Array.from(allChunks(rows), (chunk) => Buffer.from(chunk)));
            expect([source.problem, source.document.isFinal]).toEqual([undefined, true]);
            expect(Buffer.from(bytes.toString()).equals(bytes)).toBe(true);
          },
          { encoding },
        ),
    ),
  );
});
