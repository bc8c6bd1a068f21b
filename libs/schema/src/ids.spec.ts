import fc from 'fast-check';
import {
  deliveryId,
  deliveryIdFloor,
  deliveryTime,
  derivedEventId,
  derivedUuid,
  hashCredential,
  isEventId,
  isUuid,
  randomEventId,
} from './ids';

const SUBSCRIPTION = '11111111-2222-4333-8444-555555555555';

// Receivers drop repeats by these ids, and keys are stored by this hash, so no release may change them.
it('derived ids and hashes stay as they are', () => {
  const event = derivedEventId('id', 'acme', 'order-1');
  expect(event).toBe('evt_054e7a6e054865494371979c94374b44');
  expect(deliveryId(event, 1768471200000, SUBSCRIPTION)).toBe(
    '019bc119-0100-7991-8d17-dc14fa33e7cc',
  );
  expect(derivedUuid('input', 3)).toBe('0cf7b5ca-613d-87bf-8a2d-53fd989654c3');
  expect(hashCredential('key')).toBe(
    '2c70e12b7a0646f92279f427c7b38e7334d8e5389cff167a1dc30e73f826b683',
  );
});

it('parts that join to the same text give different ids', () => {
  const splits = [
    ['a/b', 'c'],
    ['a', 'b/c'],
    ['a","b', 'c'],
    ['a', 'b', 'c'],
    ['\ud800'],
    ['\ud801'],
  ];
  expect(new Set(splits.map((parts) => derivedEventId(...parts))).size).toBe(splits.length);
});

it('a delivery id tells its time, and sorts between the floors around it', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 48 - 2 }), fc.uuid(), (time, subscription) => {
      const id = deliveryId(derivedEventId(time), time, subscription);
      expect([isUuid(id), id[14], deliveryTime(id)]).toEqual([true, '7', time]);
      expect(deliveryIdFloor(time) < id && id < deliveryIdFloor(time + 1)).toBe(true);
    }),
    { seed: 1 },
  );
});

it('an id is recognised only whole and in lower case', () => {
  const [event, uuid] = [randomEventId(), derivedUuid('a')];
  const variants = (id: string) => [id, id.toUpperCase(), `${id}\n`, ` ${id}`, id.slice(0, -1)];
  expect(variants(event).filter(isEventId)).toEqual([event]);
  expect(variants(uuid).filter(isUuid)).toEqual([uuid]);
});
