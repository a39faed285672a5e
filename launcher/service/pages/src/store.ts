import { useEffect, useState } from "preact/hooks";

/** A value outside the components, which draws those that use it again when it is set. */
export class Store<T> {
  private readonly listeners = new Set<() => void>();

  constructor(private held: T) {}

  get value(): T {
    return this.held;
  }

  get isUsed(): boolean {
    return this.listeners.size > 0;
  }

  set(value: T): void {
    if (value === this.held) return;
    this.held = value;
    for (const listener of [...this.listeners]) listener();
  }

  /** Returns what ends the listening. */
  listen(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useStore<T>(store: Store<T>): T {
  const [, setSeen] = useState<[T]>();
  const drawn = store.value;
  useEffect(() => {
    const draw = (): void => setSeen([store.value]);
    if (store.value !== drawn) draw();
    return store.listen(draw);
  }, [store]);
  return drawn;
}
