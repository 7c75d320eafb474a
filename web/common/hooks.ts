import { useEffect, useState } from "preact/hooks";

export interface Answer<T> {
  value?: T;
  error?: unknown;
}

/** Asks again whenever `inputs` change. The last answer stays until the next comes; an outdated one is dropped. */
export function useAnswer<T>(ask: () => Promise<T> | undefined, inputs: readonly unknown[]): Answer<T> {
  const [answer, setAnswer] = useState<Answer<T>>({});
  useEffect(() => {
    let isCurrent = true;
    const asked = ask();
    if (!asked) setAnswer({});
    asked?.then(
      (value) => isCurrent && setAnswer({ value }),
      (error) => isCurrent && setAnswer({ error }),
    );
    return () => {
      isCurrent = false;
    };
  }, inputs);
  return answer;
}

export interface Task {
  /** What is being done; empty while nothing is. */
  doing: string;
  error: unknown;
  run(doing: string, work: () => Promise<unknown>): Promise<void>;
  fail(error: unknown): void;
}

/** Runs what a visitor asks for, and keeps how it went. */
export function useTask(): Task {
  const [state, setState] = useState<{ doing: string; error: unknown }>({ doing: "", error: undefined });
  const fail = (error: unknown): void => setState({ doing: "", error });
  return {
    ...state,
    fail,
    async run(doing, work) {
      setState({ doing, error: undefined });
      await work().then(() => fail(undefined), fail);
    },
  };
}

/** Returns the time, and renders again every second. */
export function useNowMs(): number {
  const [nowMs, setNowMs] = useState(Date.now());
  useEffect(() => {
    const timer = setInterval(() => setNowMs(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return nowMs;
}
