import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import type { Test } from "../api/types";
import { sentence } from "../text/words";
import { Button } from "./Button";
import { Notice, Problem } from "./States";
import { useWording } from "./wording";

/** `test` is a route of the API, or a function. */
export function TestButton({ test, children }: { test: string | (() => Promise<Test>); children: string }): JSX.Element {
  const action = useAction();
  const plain = useWording();
  const [result, setResult] = useState<Test>();
  const run = async (): Promise<void> => {
    setResult(undefined);
    setResult(await (typeof test === "string" ? change<Test>("POST", test) : test()));
  };
  return (
    <div class="stack tight">
      <div class="buttons">
        <Button action={action} onClick={() => action.run(run)}>
          {action.isBusy ? "Testing…" : children}
        </Button>
      </div>
      <Problem failure={action.failure} />
      {result && <Notice tone={result.works ? "good" : "bad"}>{sentence(plain(result.detail))}</Notice>}
    </div>
  );
}
