import { distance } from 'fastest-levenshtein';
import { CATALOGUE } from './catalogue';

/** Longer text is no slip of the hand, and comparing it would take long. */
const MAX_CHARACTERS = 200;

function letters(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}

/** The nearest spelling of any topic, if at most a third of the letters differ. */
export function suggestTopic(
  name: string,
  customNames: readonly string[] = [],
): string | undefined {
  if (name.length > MAX_CHARACTERS) return undefined;
  const wanted = letters(name);
  const known = [...CATALOGUE.flatMap((topic) => [topic.name, ...topic.aliases]), ...customNames];
  const [nearest] = known
    .map((spelling) => ({ spelling, edits: distance(wanted, letters(spelling)) }))
    .filter(({ edits }) => edits <= wanted.length / 3)
    // Among one topic's spellings, prefer the style that was typed.
    .sort((a, b) => a.edits - b.edits || distance(name, a.spelling) - distance(name, b.spelling));
  return nearest?.spelling;
}
