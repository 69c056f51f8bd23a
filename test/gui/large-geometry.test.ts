// The size that a workbench opens at.
import { expect, test } from 'vitest';
import { largeGeometry } from '../../src/gui/viewer/placement';

const LAPTOP = { width: 1280, height: 720 };

test.each([
  ['fills a small screen', {}, LAPTOP, undefined, '1264x632+0+0'],
  ['does not span two screens', {}, { width: 3840, height: 1080 }, undefined, '1800x992+1012+0'],
  ['is the remembered one', {}, LAPTOP, { width: 1000, height: 600 }, '1000x600+132+16'],
  ['stays within a smaller screen', {}, LAPTOP, { width: 2500, height: 1400 }, '1264x632+0+0'],
  [
    'obeys the settings',
    { WINsizex: 800, WINlocy: 9 },
    LAPTOP,
    { width: 1000, height: 600 },
    '800x600+232+9',
  ],
])('the size %s', (_, settings, screen, remembered, geometry) => {
  expect(largeGeometry(settings, screen, 1, remembered)).toBe(geometry);
});
