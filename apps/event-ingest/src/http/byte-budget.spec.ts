import { ByteBudget } from './byte-budget';

const MIB = 2 ** 20;
const refusal = (code) => expect.objectContaining({ code, extra: { retryAfterSeconds: 1 } });

it('stops a flooding tenant first, then everybody, and admits again after a release', () => {
  const budget = new ByteBudget();
  const [flood, other] = ['flood', 'other'].map((tenantId) => ({ tenantId, bytes: 0 }));
  budget.take(flood, 48 * MIB);
  expect(() => budget.take(flood, 1)).toThrow(refusal('too_many_requests'));
  budget.take(other, 16 * MIB);
  expect(() => budget.take(other, 1)).toThrow(refusal('overloaded'));

  budget.release(flood);
  budget.take(flood, 48 * MIB);
  expect([flood.bytes, other.bytes]).toEqual([48 * MIB, 16 * MIB]);
});
