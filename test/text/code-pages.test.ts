import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { COMMON_ENCODINGS } from '../../src/text';
import { detectNarrowEncoding } from '../../src/text/input/encoding/detect';
import { withDocument } from '../support/reference';

const SAMPLES = {
  turkish: 'Sunucu başlatılıyor|Şifre geçersiz, yeniden deneyin|İstek zaman aşımına uğradı',
  turkishCapitals: 'YAZICI BAĞLI DEĞİL|ÖDEME BAŞARISIZ|SİPARİŞ İPTAL EDİLDİ',
  hungarian: 'A kiszolgáló nem elérhető|Sikerült a mentés|Túl sok egyidejű kérés érkezett',
  polish: 'Nie można otworzyć pliku|Hasło wygasło|Wiadomość została wysłana',
  czech: 'Soubor nelze otevřít|Požadavek vypršel|Služba byla spuštěna',
  slovak: 'Používateľ sa odhlásil|Súbor sa nedá otvoriť|Služba je dočasne nedostupná',
  slovene: 'Datoteke ni mogoče odpreti|Napačno geslo|Strežnik je začel delovati',
  croatian: 'Nije moguće otvoriti datoteku|Pogrešna lozinka za račun|Uređaj nije pronađen',
  romanian: 'Conexiunea a eşuat|Fişierul nu a fost găsit|Operaţia s-a încheiat cu o excepţie',
  lithuanian: 'Nepavyko įkelti failo|Neteisingas slaptažodis|Užklausų eilė perpildyta',
  latvian: 'Neizdevās atvērt datni|Lietotājs ir bloķēts|Savienojuma kļūda',
  estonian:
    'Ühendus ebaõnnestus|Tšeki trükkimine lõpetati|Režiim on vale, võti puudub|Garaaži uks on lahti|Dušš ja šokolaad|Brošüür on valmis',
  greek: 'Το αρχείο δεν βρέθηκε|Άκυρος κωδικός|Η υπηρεσία σταμάτησε',
  ukrainian: 'Не вдалося відкрити файл|Невірний пароль|Службу зупинено',
  hebrew: 'הקובץ לא נמצא|הסיסמה שגויה|השירות הופסק',
  arabic: 'الملف غير موجود|كلمة المرور خاطئة|توقفت الخدمة',
  french: 'Le coût a dû être recalculé|Êtes-vous sûr ?|Sauvegarde d’août terminée, « cœur » prêt',
  german: 'Schlüssel ungültig|Änderung übernommen|Straße gelöscht',
  portuguese:
    'As configurações não são válidas|Três conexões encerradas|Opções põem em risco a sessão',
  icelandic: 'Það tókst ekki að opna skrána|Lykilorðið er útrunnið|Þjónustan býður nýja útgáfu',
  faroese: 'Fílan varð ikki funnin|Loyniorðið er skeivt|Tænastan er steðgað, royn aftur í morgin',
  norwegian: 'Kunne ikke åpne filen|Forespørselen må være gyldig|Prøv på nytt',
  swedish: 'Lösenordet är ogiltigt|Åtkomst nekad|Tjänsten körs',
  finnish: 'Käyttäjää ei löydy|Yhteys päättyi|Väärä salasana',
  italian: 'Il file è già aperto|Non è più possibile|Lunedì l’attività riprenderà, però così',
  spanish: '¿Contraseña olvidada?|¡Atención!|Tamaño máximo: 3 m³, nº 5',
  names: 'login Søren Ærø|login José Muñoz|login François Müller|login Þórður|login Conceição',
  signs: 'flow 12 m³ at 20°C|cost £5 ±½|took 30 µs ©|area 4 m² ¼',
};

const messagesOf = (language) => SAMPLES[language].split('|');
const logOf = (messages) => messages.map((text, index) => `10:00:${index} INFO ${text}\n`).join('');

function verdictOn(bytes) {
  return withDocument(bytes, 4096, ({ text }) => detectNarrowEncoding(text, 0, text.size));
}

const WESTERN = { encoding: 'utf-8', hasStrayBytes: true, isGuess: true };
const CENTRAL = ['hungarian', 'polish', 'czech', 'slovak', 'slovene', 'croatian', 'romanian'];

test.each([
  ...CENTRAL.flatMap((language) => [
    [language, 'windows-1250'],
    [language, 'iso-8859-2'],
  ]),
  ['turkish', 'windows-1254'],
  ['turkish', 'iso-8859-9'],
  ['turkishCapitals', 'windows-1254'],
  ['lithuanian', 'windows-1257'],
  ['lithuanian', 'iso-8859-4'],
  ['latvian', 'windows-1257'],
  ['latvian', 'iso-8859-13'],
  ['estonian', 'windows-1257'],
  ['greek', 'windows-1253'],
  ['greek', 'iso-8859-7'],
  ['ukrainian', 'windows-1251'],
  ['ukrainian', 'koi8-u'],
  ['hebrew', 'windows-1255'],
  ['arabic', 'windows-1256'],
])('%s in %s is guessed, and the menu has both names', async (language, encoding) => {
  const log = logOf(messagesOf(language));
  const bytes = iconv.encode(log, encoding);
  const verdict = await verdictOn(bytes);
  expect([iconv.decode(bytes, verdict.encoding), verdict.isGuess]).toEqual([log, true]);
  expect(COMMON_ENCODINGS).toEqual(expect.arrayContaining([encoding, verdict.encoding]));
});

const WESTERN_SAMPLES = Object.keys(SAMPLES).slice(Object.keys(SAMPLES).indexOf('french'));

test.each(WESTERN_SAMPLES)(
  '%s stays in Windows-1252, whole or one message over and over',
  async (language) => {
    const messages = messagesOf(language);
    for (const some of [messages, ...messages.map((message) => Array(5).fill(message))]) {
      expect(await verdictOn(iconv.encode(logOf(some), 'windows-1252')), some[0]).toEqual(WESTERN);
    }
  },
);

test.each([
  ['turkish', 'windows-1254'],
  ['polish', 'windows-1250'],
  ['ukrainian', 'windows-1251'],
])('one long line of %s does not decide for a German log', async (language, encoding) => {
  const odd = iconv.encode(`${SAMPLES[language].repeat(500)}\n`, encoding);
  const rest = iconv.encode(logOf(messagesOf('german')), 'windows-1252');
  expect(await verdictOn(Buffer.concat([odd, rest]))).toEqual(WESTERN);
});

test.each([
  ['Icelandic', iconv.encode(SAMPLES.icelandic, 'windows-1252')],
  ['UTF-8', Buffer.from(SAMPLES.greek.repeat(20))],
  [
    'damage',
    Buffer.from(Array.from({ length: 900 }, (_, at) => (at % 3 ? 128 + ((at * 37) % 128) : 1))),
  ],
])('one line of %s does not decide for a Turkish log', async (_, odd) => {
  const rest = iconv.encode(`\n${logOf(messagesOf('turkish'))}`, 'windows-1254');
  expect(await verdictOn(Buffer.concat([odd, rest]))).toEqual({
    encoding: 'windows-1254',
    isGuess: true,
  });
});

test('UTF-8 and binary files are no guess, but stray bytes are', async () => {
  const binary = Buffer.from(Array.from({ length: 4096 }, (_, at) => (at * 167) % 256));
  expect(await verdictOn('été\n')).toEqual({ encoding: 'utf-8' });
  expect(await verdictOn(binary)).toEqual({ encoding: 'utf-8', hasStrayBytes: true });
  expect(await verdictOn(Buffer.from('\xc3\xa9\n\xe9\n', 'latin1'))).toEqual(WESTERN);
});
