import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { Checkbox } from './fields';

interface ChecklistProps<Name extends string> {
  label: string;
  choices: { name: Name; description: string; allowed: boolean }[];
  value: Name[];
  onChange: (value: Name[]) => void;
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const boxes = [...event.currentTarget.querySelectorAll<HTMLElement>('input:enabled')];
  const from = boxes.findIndex((box) => box === event.target);
  const to = { ArrowUp: from - 1, ArrowDown: from + 1, Home: 0, End: boxes.length - 1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  boxes[to]?.focus();
}

/** One stop for Tab however long it is. The arrow keys move within it. */
export function Checklist<Name extends string>(props: ChecklistProps<Name>): ReactNode {
  const { label, choices, value, onChange } = props;
  const [visited, setVisited] = useState<Name>();
  const stop =
    choices.find(({ name }) => name === visited) ?? choices.find(({ allowed }) => allowed);
  return (
    <div
      className="choices"
      role="group"
      aria-label={`${label}. Arrow keys move.`}
      onKeyDown={moveFocus}
    >
      {choices.length === 0 && <p className="muted">Nothing matches.</p>}
      {choices.map(({ name, description, allowed }) => (
        <Checkbox
          key={name}
          label={name}
          hint={description}
          value={value.includes(name)}
          onChange={(checked) =>
            onChange(checked ? [...value, name] : value.filter((each) => each !== name))
          }
          input={{
            disabled: !allowed,
            tabIndex: name === stop?.name ? 0 : -1,
            onFocus: () => setVisited(name),
          }}
        />
      ))}
    </div>
  );
}
