import { expect, test } from 'vitest';
import {
  allFinished,
  keepAlive,
  keepAliveUntilLogOut,
  savesFinished,
} from '../../src/kit/lifetime';
import { nextTurn } from '../../src/system/pacing';

test('a log-out waits for a save, and the process for a window too', async () => {
  let finishSave;
  let closeWindow;
  const events = [];
  void keepAlive(new Promise((resolve) => (finishSave = resolve)));
  void keepAliveUntilLogOut(new Promise((resolve) => (closeWindow = resolve)));
  void savesFinished().then(() => events.push('log-out'));
  void allFinished().then(() => events.push('exit'));
  await nextTurn();
  expect(events).toEqual([]);
  finishSave();
  await nextTurn();
  expect(events).toEqual(['log-out']);
  closeWindow();
  await nextTurn();
  expect(events).toEqual(['log-out', 'exit']);
});
