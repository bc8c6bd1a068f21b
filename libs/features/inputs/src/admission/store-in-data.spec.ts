import { members } from '@cartwire/json';
import { storeInData } from './store-in-data';

it.each([
  ['{"store":{"id":8,"name":"Main Street"}}', '8'],
  ['{"cart":{"store_id":141}}', '141'],
  ['{"store":"Main Street","store_id":"eu"}', 'eu'],
  ['{"store":{"id":9007199254740993}}', '9007199254740993'],
  ['{"store":{"id":1.5},"cart":{"store_id":""},"store_id":"a\\u0000"}', undefined],
  ['{"store":[8]}', undefined],
  ['{"\\u0073tore_id":1,"\\u0073tore_id":2.0}', '2'],
  ['{"store_id":true,"cart":{"store_id":null}}', undefined],
])('finds in %s the store %s', (json, id) => {
  expect(storeInData(members(Buffer.from(json)))).toBe(id);
});
