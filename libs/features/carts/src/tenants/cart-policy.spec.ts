import { Directory } from '@cartwire/directory';
import { cartOf, event, HOUR, MINUTE, NOON, WINDOWS } from '../rules/carts.fixture';
import { CartPolicy } from './cart-policy';

it('plans no deadline by settings that only a newer version knows', () => {
  const directory = new Directory({ keyIds: [] } as any);
  const policy = new CartPolicy({ retentionDays: 30 } as any, directory);
  const row = { tenantId: 't', cartId: 'c', version: 0, cart: cartOf(event('filled', 0)) };
  const wakeUnder = (version, abandonment) => {
    const state: any = { id: 't', createdAt: 0, abandonment };
    directory.apply({ kind: 'tenant', id: 't', version, state });
    return policy.plan(row, NOON).wakeAt - NOON;
  };
  expect(wakeUnder(1, WINDOWS)).toBe(HOUR);
  expect(wakeUnder(2, { ...WINDOWS, quietHours: [22, 7] })).toBe(MINUTE);
});
