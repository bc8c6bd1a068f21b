import fc from 'fast-check';
import { isoTime, wholeSeconds } from './iso-time';

it('writes each time as a date does, whichever came before it', () => {
  const start = fc.oneof(fc.constant(0), fc.integer({ min: -8e15, max: 8e15 }));
  const steps = fc.array(fc.double({ min: -1500, max: 1500, noNaN: true }), { minLength: 2 });
  const property = fc.property(start, steps, (from, offsets) => {
    for (const time of offsets.map((offset) => from + offset)) {
      const wanted = new Date(time).toISOString();
      expect(isoTime(time)).toBe(wanted);
      expect(wholeSeconds(time, '+00:00')).toBe(wanted.replace(/\.\d+Z/, '+00:00'));
    }
  });
  fc.assert(property, { seed: 22 });
});

it('refuses what is no time, however often it is asked', () => {
  for (const time of [NaN, NaN, 9e15, 9e15]) expect(() => isoTime(time)).toThrow(RangeError);
});
