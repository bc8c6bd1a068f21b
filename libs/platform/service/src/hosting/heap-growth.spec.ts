import { growthPercent } from './heap-growth';

test.each([
  [20, 150],
  [56, 100],
  [112, 50],
  [400, 50],
])('a heap of %d MiB may grow by %d%%', (mebibytes, percent) => {
  expect(growthPercent(mebibytes * 1024 * 1024)).toBe(percent);
});

test('a service may ask for less room', () => {
  expect(growthPercent(40 * 1024 * 1024, 30)).toBe(75);
});
