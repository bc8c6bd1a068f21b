import type { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { localTarget, whole } from './option-values';
import { createProgram } from './program';

const leaves = (command: Command, path: string[] = []): [string, Command][] =>
  command.commands.length === 0
    ? [[path.join(' '), command]]
    : command.commands.flatMap((each) => leaves(each, [...path, each.name()]));

it.each(leaves(createProgram('0')))('docs/cli.md has %s and its options', (name, { options }) => {
  const page = readFileSync(join(__dirname, '../../../../docs/cli.md'), 'utf8');
  const words = [
    `cartwire ${name}`,
    ...options.flatMap(({ long, envVar }) => [long, envVar ?? '']),
  ];
  expect(words.filter((word) => !page.includes(word!))).toEqual([]);
});

it.each([
  ['3000', 'http://localhost:3000'],
  [':3000/hooks', 'http://localhost:3000/hooks'],
  ['127.0.0.1:3000', 'http://127.0.0.1:3000'],
  ['https://shop.test/a?b', 'https://shop.test/a?b'],
])('--forward %s means %s', (text, url) => expect(localTarget(text)).toBe(url));

it.each(['', '0', '1.5', '-1', '1e3', 'ten'])('--count %p is refused', (text) => {
  expect(() => whole(1)(text)).toThrow('a whole number of 1 or more');
});
