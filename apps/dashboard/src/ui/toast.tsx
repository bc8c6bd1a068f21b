import { type ReactNode, useSyncExternalStore } from 'react';
import { Store } from './store';

const SHOWN_MS = 5000;

const message = new Store('');
let timer: number | undefined;

export function announce(text: string): void {
  message.set(text);
  clearTimeout(timer);
  timer = setTimeout(() => message.set(''), SHOWN_MS);
}

export function Toast(): ReactNode {
  const text = useSyncExternalStore(message.subscribe, message.get);
  return <div role="status">{text && <p className="toast">{text}</p>}</div>;
}
