import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cronSchedule, timeZoneNamed } from '#dist/modules/schedulers/index.js';
import { fixedRate } from '#dist/sdk/schedule.js';
import { assertRefused, flow } from '../../support/flows.js';

// A Wednesday.
const START = Date.parse('2025-01-01T12:00:00Z');

function runs(expression, zone = 'UTC') {
  const schedule = cronSchedule(expression, timeZoneNamed(zone));
  const first = schedule.next(undefined, START);
  return [first, schedule.next(first, first)]
    .map((time) => time && new Date(time).toISOString().slice(5, 16))
    .join(' ');
}

for (const [expression, expected, zone] of [
  ['0 0/5 * * * ?', '01-01T12:05 01-01T12:10'],
  ['0 0 8 ? * 1', '01-05T08:00 01-12T08:00'],
  ['0 0 8 ? * mon-fri', '01-02T08:00 01-03T08:00'],
  ['0 0 8 ? * SAT-MON', '01-04T08:00 01-05T08:00'],
  ['0 0 8 ? * L', '01-04T08:00 01-11T08:00'],
  ['0 0 8 ? * 6L', '01-31T08:00 02-28T08:00'],
  ['0 0 8 ? * 2#1', '01-06T08:00 02-03T08:00'],
  ['0 0 8 L * ?', '01-31T08:00 02-28T08:00'],
  ['0 0 8 15W * ?', '01-15T08:00 02-14T08:00'],
  ['0 0 23-1 * * ?', '01-01T23:00 01-02T00:00'],
  ['0 0 0 1 3 ? 2026', '03-01T00:00 '],
  ['0 0 8 * * ?', '01-02T07:00 01-03T07:00', 'Europe/Oslo'],
  ['0 0 8 * * ?', '01-02T06:00 01-03T06:00', 'GMT+2'],
]) {
  test(`cron ${expression} ${zone ?? ''}`, () => assert.equal(runs(expression, zone), expected));
}

test('a bad expression or zone fails the deployment', async () => {
  const polled = (attributes) =>
    flow('main', `<poll><schedulers:cron-scheduler ${attributes}/><logger/></poll>`);
  await assertRefused(polled('expression="*/5 * * * *"'), /not a cron expression/);
  await assertRefused(polled('expression="0 61 * * * ?"'), /not a cron expression/);
  await assertRefused(polled('expression="0 0 * * * ?" timeZone="Mars/Olympus"'), /not a known time zone/);
});

test('a fixed rate does not drift, and does not make up for missed runs', () => {
  const { next } = fixedRate(100, 30);
  assert.deepEqual([next(undefined, 0), next(30, 45), next(130, 900), next(900, 901)], [30, 130, 900, 1000]);
});
