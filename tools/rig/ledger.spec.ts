import { countOutOfOrder } from '../chaos/under-load';
import { Ledger } from './ledger';

test('counts repeats and what never came, and sees an ordered delivery overtake another', () => {
  const ledger = new Ledger(600);
  while (!ledger.isFull) ledger.accept(ledger.send());
  // 0 and 500 share a key of an ordered subscription; 5 and 505 one of a plain subscription.
  const late = [0, 5];
  for (let number = 0; number < 599; number++)
    if (!late.includes(number)) ledger.receive(number, 0);
  for (const number of [...late, 7]) ledger.receive(number, 0);
  expect([ledger.received, ledger.duplicates, countOutOfOrder(ledger)]).toEqual([599, 1, 1]);
});
