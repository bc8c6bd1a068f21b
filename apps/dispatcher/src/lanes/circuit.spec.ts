import type { Attempt } from '@cartwire/schema';
import { Circuit } from './circuit';

const answered = (httpStatus: number | null, error: string | null = 'http_error') =>
  ({ httpStatus, error }) as Attempt;

function afterTimes(count: number, attempt: Attempt, circuit = new Circuit()) {
  for (let made = 0; made < count; made++) circuit.record(attempt, false, 0);
  return circuit;
}

test.each([500, 503, 429, 408, null])('opens on the twentieth %s in a row', (status) => {
  expect(afterTimes(19, answered(status)).isOpen).toBe(false);
  expect(afterTimes(20, answered(status)).isOpen).toBe(true);
});

test('stays closed for a living server’s refusals, and for our own faults', () => {
  expect(afterTimes(100, answered(404)).isOpen).toBe(false);
  expect(afterTimes(100, answered(null, 'internal_error')).isOpen).toBe(false);
});

test('a success starts the count again', () => {
  const circuit = afterTimes(1, answered(200, null), afterTimes(19, answered(500)));
  expect(afterTimes(19, answered(500), circuit).isOpen).toBe(false);
});

test('admits one probe at a time, at pauses that double up to 30 s', () => {
  const circuit = afterTimes(20, answered(500));
  let now = 0;
  const pauses = Array.from({ length: 7 }, () => {
    const pause = circuit.probeAt(now)! - now;
    now += pause;
    expect([circuit.admits(now - 1), circuit.admits(now)]).toEqual([false, true]);
    expect(circuit.start()).toBe(true);
    expect(circuit.admits(now)).toBe(false);
    circuit.record(answered(500), true, now);
    return pause / 1000;
  });
  expect(pauses).toEqual([1, 2, 4, 8, 16, 30, 30]);
  circuit.record(answered(200, null), circuit.start(), now);
  expect(circuit.isOpen).toBe(false);
});

test('attempts that were already in flight do not lengthen the pause', () => {
  expect(afterTimes(50, answered(500)).probeAt(0)).toBe(1000);
});
