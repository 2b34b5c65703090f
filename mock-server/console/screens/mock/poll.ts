import { useEffect, useState } from "preact/hooks";
import { callMock } from "../../state/control.js";
import { type Loadable, useLoad } from "../../state/load.js";

const INTERVAL = 1000;

/** Polls a control route, one second after each response, while the tab is visible. */
export function usePoll<Body>(route: string, isPaused = false): Loadable<Body> {
  const [round, setRound] = useState(0);
  const result = useLoad(() => callMock<Body>(route), round);
  // Stop polling after a failure until the user retries, so that the error message does not flicker.
  const isDue = !isPaused && !result.isLoading && result.error === undefined;
  useEffect(() => {
    if (!isDue) return;
    const timer = setInterval(() => document.hidden || setRound((last) => last + 1), INTERVAL);
    return () => clearInterval(timer);
  }, [isDue]);
  return result;
}
