import { profileOf } from '@cartwire/profiles';
import type { Attempt } from '@cartwire/schema';
import { standingAfter } from './outcome';

const NOW = Date.UTC(2026, 0, 15, 10);
const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

function after(name: string, step: number, httpStatus: number, circumstances = {}) {
  const profile = profileOf(name);
  const error = httpStatus === 200 ? null : 'http_error';
  const attempt = { startedAt: NOW - 250, durationMs: 250, httpStatus, error } as Attempt;
  const policy = { ...profile, gapsSeconds: profile.retryScheduleSeconds };
  return standingAfter(attempt, step, policy, { random: 0.5, ...circumstances });
}

function gapAfter(...args: Parameters<typeof after>) {
  const standing = after(...args);
  return standing.state === 'retrying' ? (standing.dueAt - NOW) / 1000 : standing;
}

test.each([
  [
    'standard',
    [5, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, DAY],
  ],
  ['heseya', [10, 100, 1000]],
])('%s waits each gap from the end of the attempt, then gives up', (name, gaps) => {
  const walked = [...gaps, 0].map((_, step) => gapAfter(name, step, 500));
  expect(walked).toEqual([...gaps, { state: 'failed', reason: 'exhausted' }]);
});

test('the last attempt may still succeed', () => {
  expect(after('heseya', 3, 200)).toEqual({ state: 'succeeded' });
});

test('jitter goes both ways, and only where the profile has it', () => {
  expect([0, 1].map((random) => gapAfter('standard', 1, 500, { random }))).toEqual([270, 330]);
  expect([0, 1].map((random) => gapAfter('heseya', 0, 500, { random }))).toEqual([10, 10]);
});

test('410 is final only where the profile says so', () => {
  expect(after('standard', 0, 410)).toEqual({ state: 'failed', reason: 'gone' });
  expect(gapAfter('heseya', 0, 410)).toBe(10);
});

test.each([
  ['120', 120],
  [' 120 ', 120],
  ['1', 5],
  ['99999999999999999999', DAY],
  ['Thu, 15 Jan 2026 10:10:00 GMT', 600],
  ['Thursday, 15-Jan-26 10:10:00 GMT', 600],
  ['Thu Jan 15 10:10:00 2026', 600],
  ['Thu, 15 Jan 2026 09:00:00 GMT', 5],
  ['Fri, 15 Jan 2027 10:00:00 GMT', DAY],
  ['-5', 5],
  ['1.5', 5],
  ['soon 99:99:99', 5],
])('Retry-After: %s makes the first gap %d s', (retryAfter, seconds) => {
  expect(gapAfter('standard', 0, 429, { retryAfter })).toBe(seconds);
});

test('Retry-After neither moves a vendor’s schedule nor adds an attempt', () => {
  expect(gapAfter('heseya', 0, 429, { retryAfter: '120' })).toBe(10);
  expect(after('standard', 9, 429, { retryAfter: '120' }).state).toBe('failed');
});
