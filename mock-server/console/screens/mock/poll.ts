import { useEffect, useState } from "preact/hooks";
import { askMock } from "../../state/control.js";
import { type Loadable, useLoad } from "../../state/load.js";

const INTERVAL = 1000;

/** A control route's answer, asked for again a second after each, while the tab is in view. */
export function usePoll<Answer>(route: string, isPaused = false): Loadable<Answer> {
  const [round, setRound] = useState(0);
  const result = useLoad(() => askMock<Answer>(route), round);
  // After a failure it waits to be asked, so that the message holds still.
  const isDue = !isPaused && !result.isLoading && result.error === undefined;
  useEffect(() => {
    if (!isDue) return;
    const timer = setInterval(() => document.hidden || setRound((last) => last + 1), INTERVAL);
    return () => clearInterval(timer);
  }, [isDue]);
  return result;
}
