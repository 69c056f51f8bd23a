// Rotates a log in the ways that logrotate does.
import {
  copyFileSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { gzipSync } from 'node:zlib';

function shiftCopies(path) {
  const nameOf = (number) => ['', '.gz'].map((end) => `${path}.${number}${end}`).find(existsSync);
  let count = 0;
  while (nameOf(count + 1)) count++;
  for (; count > 0; count--) {
    const name = nameOf(count);
    renameSync(name, `${path}.${count + 1}${name.endsWith('.gz') ? '.gz' : ''}`);
  }
}

export function compress(path) {
  const { atime, mtimeMs } = statSync(path);
  writeFileSync(`${path}.gz`, gzipSync(readFileSync(path)));
  utimesSync(`${path}.gz`, atime, mtimeMs / 1000);
  rmSync(path);
}

export function renameAndCreate(path, content = '') {
  shiftCopies(path);
  renameSync(path, `${path}.1`);
  writeFileSync(path, content);
}

export function copyAndTruncate(path) {
  shiftCopies(path);
  copyFileSync(path, `${path}.1`);
  truncateSync(path, 0);
}
