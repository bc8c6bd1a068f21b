import { replayStart } from './replay-start';

const NOW = Date.parse('2026-03-20T12:00:00Z');
const disabled = {
  status: 'disabled' as const,
  status_changed_at: '2026-03-10T12:00:00Z',
  created_at: '2026-01-01T00:00:00Z',
  retry_schedule_seconds: [36_000],
};

test.each([
  ['a whole schedule before it was disabled', {}, '2026-03-10T11:00:00Z', '2026-03-10T00:00:00Z'],
  ['before a longer run of failures', {}, '2026-03-01T11:00:00Z', '2026-03-01T10:00:00Z'],
  [
    'no earlier than the subscription',
    { created_at: '2026-03-10T10:00:00Z' },
    null,
    '2026-03-10T10:00:00Z',
  ],
  [
    'a day and a schedule ago if it is active',
    { status: 'active' as const },
    null,
    '2026-03-19T01:00:00Z',
  ],
])('a replay starts %s', (_, fields, failingSince, start) => {
  expect(replayStart({ ...disabled, ...fields }, failingSince, NOW)).toBe(Date.parse(start));
});
