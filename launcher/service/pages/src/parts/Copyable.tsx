import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { Button } from "./Button";
import { tell } from "./Toast";

export function Copyable({ label, text }: { label: string; text: string }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const copy = async (): Promise<void> => {
    input.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      tell("Copied.");
    } catch {
      // A site without TLS has no clipboard.
      tell("It is selected. Copy it with your keyboard or menu.");
    }
  };
  return (
    <div class="joined">
      <input ref={input} readOnly aria-label={label} value={text} onFocus={(event) => event.currentTarget.select()} />
      <Button onClick={() => void copy()}>Copy</Button>
    </div>
  );
}
