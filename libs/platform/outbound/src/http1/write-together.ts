import type { Socket } from 'node:net';

let held: Socket[] = [];

function release(): void {
  const sockets = held;
  held = [];
  for (const socket of sockets) socket.uncork();
}

/**
 * Holds the socket's next writes until the end of this turn of the event loop. Making many requests and
 * then writing them all keeps our code and the kernel's from pushing each other out of the processor's cache.
 */
export function writeTogether(socket: Socket): void {
  socket.cork();
  if (held.push(socket) === 1) setImmediate(release);
}
