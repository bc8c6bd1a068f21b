import { type ReactNode, useMemo, useState } from 'react';
import { layOut } from '../json/json-text';

/** A coloured token is an element, and a megabyte of them would stall the page. */
const MOST_COLOURED_PIECES = 20_000;
const FEEDBACK_MS = 2000;

export function CopyButton({ text, what }: { text: string; what: string }): ReactNode {
  const [outcome, setOutcome] = useState<string>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome('Copied');
    } catch {
      // There is no clipboard over plain HTTP, or in a frame that was not allowed one.
      setOutcome('Select it to copy');
    }
    setTimeout(() => setOutcome(undefined), FEEDBACK_MS);
  };
  return (
    <button type="button" className="quiet small" aria-live="polite" onClick={() => void copy()}>
      {outcome ?? 'Copy'}
      <span className="unseen"> {what}</span>
    </button>
  );
}

/** Any text, indented and coloured if it is JSON. Copying gives the text as it came. */
export function CodeBlock({ label, text }: { label: string; text: string }): ReactNode {
  const content = useMemo(() => {
    const pieces = layOut(text);
    if (pieces.length > MOST_COLOURED_PIECES) return pieces.map((piece) => piece.text).join('');
    return pieces.map((piece, index) =>
      piece.kind ? (
        <span key={index} className={piece.kind}>
          {piece.text}
        </span>
      ) : (
        piece.text
      ),
    );
  }, [text]);
  return (
    <div className="code">
      <div className="code-head">
        <span>{label}</span>
        <CopyButton text={text} what={label} />
      </div>
      <pre tabIndex={0} role="group" aria-label={label}>
        {content}
      </pre>
    </div>
  );
}

export function Identifier({ value, what }: { value: string; what: string }): ReactNode {
  return (
    <span className="identifier">
      <code>{value}</code>
      <CopyButton text={value} what={what} />
    </span>
  );
}

export function Tags({ values, most = Infinity }: { values: string[]; most?: number }): ReactNode {
  return (
    <span className="tags">
      {values.slice(0, most).map((value) => (
        <code key={value}>{value}</code>
      ))}
      {values.length > most && <span className="muted">+{values.length - most}</span>}
    </span>
  );
}
