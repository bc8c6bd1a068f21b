import { Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { writeTogether } from './write-together';

it("writes a turn's requests at its end, though one of their sockets has closed", async () => {
  const written: string[] = [];
  const send = (text: string) => {
    const socket = new Writable({
      write: (chunk, _encoding, done) => done(void written.push(String(chunk))),
    });
    writeTogether(socket);
    socket.write(text);
    return socket;
  };
  send('first');
  send('given up').destroy();
  send('last');
  expect(written).toEqual([]);
  await nextTurn();
  expect(written).toEqual(['first', 'last']);
  send('later');
  await nextTurn();
  expect(written).toEqual(['first', 'last', 'later']);
});
