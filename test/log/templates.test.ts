// Templates, against a plain reference and on a source that is open.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { restoreArguments } from '../../src/gui/viewer/view-state';
import { logOf, templateOf } from '../../src/log';
import { Field } from '../../src/log/fields';
import { templateMatcherOf } from '../../src/log/templates/template-matcher';
import { openSource, setTemplates } from '../../src/query';
import { Region, kernel } from '../../src/text/kernel/kernel';
import { file } from '../support/files';

function fitted(template, line) {
  const { bytes } = kernel();
  const matcher = templateMatcherOf(templateOf(template));
  if (!matcher.match(Region.plain, Region.plain + bytes.write(line, Region.plain)))
    return undefined;
  const { names, spans } = matcher;
  return names.map((_, index) => bytes.toString('utf8', spans[2 * index], spans[2 * index + 1]));
}

test('a template takes what a lazy expression does', () => {
  const text = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom('a', 'b', 'é', ':', ' ', '\t'), minLength, maxLength });
  const holes = fc.array(fc.tuple(text(1, 3), fc.boolean()), { maxLength: 3 });
  const spelt = (literal) => literal.replace(/[ \t]+/g, '[ \\t]+(?![ \\t])');
  fc.assert(
    fc.property(text(0, 2), holes, text(0, 2), text(0, 40), (head, more, tail, line) => {
      let template = `${head}<first>`;
      let source = `${spelt(head)}(.*?)`;
      more.forEach(([literal, isNamed], index) => {
        template += literal + (isNamed ? `<n${index}>` : '<*>');
        source += spelt(literal) + (isNamed ? '(.*?)' : '.*?');
      });
      const expected = new RegExp(source + (spelt(tail) || '$')).exec(line)?.slice(1);
      expect(fitted(template + tail, line)).toEqual(expected);
    }),
    { numRuns: 5000 },
  );
});

test('a long line that nearly fits is no trap', () => {
  expect(fitted('<a> x<b> y<c> z', ' '.repeat(200_000))).toBeUndefined();
  expect(fitted('<a>a<b>a<c>a<d>b', 'a'.repeat(200_000))).toBeUndefined();
});

test.each([false, true])('templates are replaced, kept and saved (merged: %s)', async (merge) => {
  const path = file('app.log', '2026-03-01 10:00:00 INFO took 5 ms\n');
  const source = openSource({ operands: [{ path }], merge, rotated: false }, {});
  const value = async () => {
    while (!source.document.isFinal) await source.changed.next();
    return new Field('ms').text(logOf(source.document).readLine(0).record);
  };
  expect(await value()).toBeUndefined();
  setTemplates(source, [templateOf('took <ms> ms'), templateOf('(?<n>\\d)', true)]);
  expect(await value()).toBe('5');
  source.reload();
  expect(await value()).toBe('5');
  expect(restoreArguments({ filters: [] }, source).slice(0, 5)).toEqual([
    ...['--parse', 'took <ms> ms', '--parse', '(?<n>\\d)', '--regexp'],
  ]);
  setTemplates(source, []);
  expect(await value()).toBeUndefined();
  source.close();
});
