import { expect, it } from 'vitest';
import { BackOff } from '../../../infra/local/supervisor.ts';

/** The seconds at which a program is started, if it is dead whenever it is looked at. */
function attempts(backOff, from, to) {
  const seconds = [];
  for (let second = from; second < to; second++) {
    if (!backOff.isDue(second * 1000)) continue;
    backOff.attempted(second * 1000);
    seconds.push(second - from);
  }
  return seconds;
}

it('starts a program at once, then after waits that double up to five minutes, and never gives up', () => {
  expect(attempts(new BackOff(), 0, 1500)).toEqual([0, 2, 6, 14, 30, 62, 126, 254, 510, 810, 1110, 1410]);
});

it('forgets the deaths of a program that has since run for ten minutes', () => {
  const backOff = new BackOff();
  attempts(backOff, 0, 1500);
  expect(attempts(backOff, 2100, 2110)).toEqual([0, 2, 6]);
});
