import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useAction } from "../api/changes";
import { Button, onSubmit } from "./Button";
import { Icon } from "./Icon";
import { Problem } from "./States";

interface Props {
  title: string;
  /** Without it, the dialog cannot be closed. */
  onClose?: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, onClose, children }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => void setTimeout(() => opener instanceof HTMLElement && document.activeElement === document.body && opener.focus());
  }, []);
  // A browser tells of the closing only later, by when the dialog may have been opened again.
  const escape = (event: Event): void => {
    event.preventDefault();
    onClose?.();
  };
  return (
    <dialog ref={dialog} aria-labelledby={id} onCancel={escape} onClose={() => (onClose ? onClose() : dialog.current?.showModal())}>
      <header class="bar">
        <h2 id={id} dir="auto">
          {title}
        </h2>
        {onClose && (
          <Button look="quiet" label="Close" onClick={onClose}>
            <Icon name="close" />
          </Button>
        )}
      </header>
      {children}
    </dialog>
  );
}

interface Question {
  question: string;
  /** What the button that does it says. */
  yes: string;
  work: () => Promise<unknown>;
  children?: ComponentChildren;
}

function Confirmation({ question, yes, work, onClose, children }: Question & { onClose: () => void }): JSX.Element {
  const action = useAction();
  return (
    <Dialog title={question} onClose={onClose}>
      <form class="stack" onSubmit={onSubmit(() => action.run(() => work().then(onClose)))}>
        {children}
        <Problem failure={action.failure} />
        <div class="buttons">
          <Button look="danger" action={action}>
            {yes}
          </Button>
          <Button onClick={onClose}>Go back</Button>
        </div>
      </form>
    </Dialog>
  );
}

/** A button for what cannot be undone. */
export function AskFirst({ text, label, ...question }: Question & { text: string; label?: string }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button label={label} onClick={() => setOpen(true)}>
        {text}
      </Button>
      {isOpen && <Confirmation {...question} onClose={() => setOpen(false)} />}
    </>
  );
}
